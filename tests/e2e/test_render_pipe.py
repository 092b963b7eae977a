"""A render streams into a pipe; and the sound files' tags and rates."""
import re
import signal
import struct
import subprocess

from support import CHIPTRQ, Case
from test_render import SONG


class Pipes(Case):
    def setUp(self):
        super().setUp()
        self.env["TMPDIR"] = str(self.dir / "absent")
        (self.dir / "s.ctq").write_text(SONG)

    def both(self, extension, *options):
        self.chiptrq("render", "s.ctq", *options, "-o", f"o.{extension}")
        piped = self.chiptrq("render", "s.ctq", *options, "--format", extension, "-o", "-", text=False)
        return piped.stdout, (self.dir / f"o.{extension}").read_bytes()

    def test_every_format_starts_at_once_and_ends_when_the_reader_does(self):
        for extension in ("wav", "flac", "ogg", "opus", "mp3"):
            with self.subTest(extension), subprocess.Popen(
                    [CHIPTRQ, "render", "s.ctq", "--seconds", "20000", "--format", extension, "-o", "-"],
                    cwd=self.dir, env=self.env, stdout=subprocess.PIPE) as render:
                self.addCleanup(render.kill)
                start = render.stdout.read(8000)
                render.stdout.close()
                self.assertEqual(render.wait(60), -signal.SIGPIPE)
                if extension == "wav":
                    self.assertEqual(struct.unpack_from("<I", start, start.index(b"data") + 4),
                                     (20000 * 44100 * 4,))

    def test_a_pipe_gets_the_bytes_of_the_file(self):
        for extension, *options in (("wav", "--loop-points"), ("wav", "--bits", "float"), ("wav", "--song", 1),
                                    ("wav", "--bits", 24, "--mono", "--seconds", 0.01),
                                    ("ogg", "--loop-points"), ("opus", "--seconds", 0.3)):
            with self.subTest(extension=extension, options=options):
                self.assertEqual(*self.both(extension, *options))
        piped, whole = self.both("flac", "--seconds", 0.3)  # its frame sizes and checksum come last
        self.assertEqual((piped[18:26], piped[42:]), (whole[18:26], whole[42:]))

    def test_a_long_song_that_stops_has_a_header_of_unknown_length(self):
        (self.dir / "s.ctq").write_text(SONG.replace('"two" rate 60', '"two" rate 4'))
        piped, whole = self.both("wav", "--song", 1, "--bits", "float", "--rate", 48000)
        sound = whole.index(b"data") + 8
        self.assertEqual(piped[sound - 4:sound], b"\xff" * 4)
        self.assertTrue(piped[sound:] == whole[sound:])

    def test_opus_loop_tags_count_at_48_khz(self):
        _, opus = self.both("opus", "--loop-points", "--rate", 16000)
        self.assertEqual(re.findall(rb"LOOP\w+=\d+", opus), [b"LOOPSTART=38400", b"LOOPLENGTH=38400"])

    def test_mp3_tags_hold_any_text(self):
        (self.dir / "s.ctq").write_text(SONG.replace("Tëst", "歌 🎵"))
        for mp3 in self.both("mp3", "--seconds", 0.1, "--song", 1):
            size, = struct.unpack_from(">I", mp3, 14)
            self.assertEqual((mp3[:4], mp3[10:14], mp3[20]), (b"ID3\3", b"TIT2", 1))
            self.assertEqual(mp3[21:20 + size].decode("utf-16"), "歌 🎵: two")
        self.assertRegex(mp3[10 + mp3[9]:], rb"(?s)\A\xff\xfb.{34}Xing")

    def test_a_rate_that_ogg_or_flac_lacks_is_named(self):
        for name, rate in (("o.ogg", 384000), ("o.flac", 65537)):
            done = self.chiptrq("render", "s.ctq", "--rate", rate, "-o", name, status=1)
            self.assertIn(f"has no rate of {rate} Hz", done.stderr)


class Loading(Case):
    def test_calls_and_settings_are_given_on_the_command_line(self):
        (self.dir / "g.ctq").write_text('chiptrq 2\nchip sid-goat\nsong ""\norder loop 00\n  00 00 00 00\nend\n')
        text = self.chiptrq("convert", "g.ctq", "-", "--calls", 8, "--set", "hr=ABCD,PO=0").stdout
        self.assertRegex(text, r"(?s)(?=.*calls 8)(?=.*ABCD)")
        self.assertIn("8 calls a frame", self.chiptrq("info", "g.ctq", "--calls", 8).stdout)
        self.assertIn(" HR", self.chiptrq("info", "g.ctq", "--set", "XX=1", status=1).stderr)
        self.assertIn("up to 1", self.chiptrq("info", "g.ctq", "--set", "PO=2", status=1).stderr)
        for wrong in (["--set", "HR"], ["--set", "HR=1,"], ["--calls", 17]):
            self.chiptrq("info", "g.ctq", *wrong, status=2)
