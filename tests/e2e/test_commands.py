"""The command line, and files as people have them."""
import gzip
import io
import json
import os
import re
import stat
import zipfile
import zlib

from support import EXAMPLES, Case

SONG = (EXAMPLES / "2a03.ctq").read_bytes()


def zipped(files, method=zipfile.ZIP_DEFLATED):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return out.getvalue()


class Usage(Case):
    def test_wrong_usage_is_one_line_and_status_2(self):
        song = EXAMPLES / "2a03.ctq"
        for line in (["render", song], ["render", song, "-o"], ["info"], ["info", song, song],
                     ["trace", song], ["trace", song, "--frames", "-1"], ["info", song, "--jsn"],
                     ["render", song, "-o", "o.wav", "--seconds", "nan"], ["rendr", song],
                     ["render", song, "-o", "o.xyz"], ["render", song, song, "-o", "o.wav"],
                     ["info", song, "--region", "secam"], ["info", song, "--model", "z80"]):
            with self.subTest(line):
                done = self.chiptrq(*line, status=2)
                self.assertEqual((done.stdout, done.stderr.count("\n")), ("", 1))
        self.assertEqual(os.listdir(self.dir), [])

    def test_version(self):
        self.assertRegex(self.chiptrq("--version").stdout, r"\Achiptrq \d+\.\d+\.\d+\n\Z")

    def test_a_trace_starts_with_the_set_up_and_counts_frames_from_0(self):
        lines = self.chiptrq("trace", EXAMPLES / "2a03.ctq", "--frames=40").stdout.splitlines()
        self.assertTrue(all(re.fullmatch(r"-?\d+ 2a03 [0-9a-f]{2} [0-9a-f]{2}", l) for l in lines))
        frames = [int(line.split()[0]) for line in lines]
        self.assertEqual((frames[0], frames), (-1, sorted(frames)))
        self.assertTrue(0 < frames[-1] < 40)

    def test_a_song_that_is_not_there_is_named(self):
        done = self.chiptrq("trace", EXAMPLES / "2a03.ctq", "--frames", "1", "--song", "40", status=1)
        self.assertIn("there is no song 40", done.stderr)

    def test_region_changes_the_frame_rate(self):
        seconds = [json.loads(self.chiptrq("info", "--json", "--region", region, EXAMPLES / "2a03.ctq").stdout)
                   ["songs"][0]["seconds"] for region in ("ntsc", "PAL")]
        self.assertAlmostEqual(seconds[1] / seconds[0], 60.0988 / 50.007, places=3)


class Files(Case):
    def info(self, data, status=0):
        (self.dir / "ANY.NAME").write_bytes(data)
        return self.chiptrq("info", "--json", "ANY.NAME", status=status)

    def test_gzipped_zipped_and_piped_files_load_like_clean_ones(self):
        expected = self.info(SONG).stdout
        for data in (gzip.compress(SONG), gzip.compress(SONG[:99]) + gzip.compress(SONG[99:]),
                     gzip.compress(SONG) + bytes(100), zipped({"a": SONG}, zipfile.ZIP_STORED),
                     zipped({"d/": b"", "d/a.ctq": SONG, "__MACOSX/d/._a.ctq": b"x", "README.TXT": b"x"}),
                     zipped({"a.gz": gzip.compress(SONG)}) + b"\x1a" * 50):
            self.assertEqual(self.info(data).stdout, expected)
        self.assertEqual(self.chiptrq("info", "--json", "-", input=SONG.decode()).stdout, expected)

    def test_what_cannot_be_loaded_gets_one_line_with_the_cause(self):
        stored = zipped({"a": SONG}, zipfile.ZIP_STORED)
        for data, cause in ((b"", "empty"), (b"hello\n" * 500, "not a song"),
                            (gzip.compress(SONG)[:200], "cut short"), (stored[:300], "cut short"),
                            (stored.replace(b"title", b"tItle"), "checksum"),
                            (zipped({"a": SONG, "b": SONG}), "holds 2 files"),
                            (gzip.compress(gzip.compress(gzip.compress(gzip.compress(SONG)))), "too many"),
                            (b"Extended Module: x".ljust(3000, b"\0"), "(XM)"), (b"IMPM" + bytes(3000), "(IT)"),
                            (zlib.compress(b"-Furnace module-" + bytes(999)), "Furnace")):
            with self.subTest(cause):
                self.assertRegex(self.info(data, 1).stderr, rf"\Achiptrq: ANY.NAME: .*{re.escape(cause)}.*\n\Z")
        self.assertIn("No such file", self.chiptrq("info", "missing", status=1).stderr)
        self.assertIn("Is a directory", self.chiptrq("info", ".", status=1).stderr)

    def test_hostile_text_stays_text(self):
        song = b'chiptrq 1\ntitle "\x1b]0;x\x07 \\"q\\" \\\\ \xc2\x9d../"\nchip 2a03\nend\n'
        self.assertEqual(json.loads(self.info(song).stdout)["title"], ' ]0;x  "q" \\  ../')
        self.assertNotIn("\x1b", self.chiptrq("info", "ANY.NAME").stdout)
        self.assertNotIn("\x1b", self.chiptrq("info", "no\x1b[2Jfile", status=1).stderr)

    def test_a_save_keeps_the_mode_and_the_link(self):
        real = self.dir / "real.ctq"
        real.write_text("old")
        real.chmod(0o640)
        (self.dir / "link.ctq").symlink_to("real.ctq")
        self.chiptrq("convert", EXAMPLES / "2a03.ctq", "link.ctq")
        self.assertTrue((self.dir / "link.ctq").is_symlink())
        self.assertEqual(stat.S_IMODE(real.stat().st_mode), 0o640)
        self.assertTrue(real.read_text().startswith("chiptrq 1\n"))

    def test_convert_writes_nothing_that_is_wrong(self):
        (self.dir / "a.ctq").write_bytes(SONG)
        (self.dir / "notes.txt").write_text("mine")
        self.assertIn("never overwritten", self.chiptrq("convert", "a.ctq", "./a.ctq", status=1).stderr)
        (self.dir / "d.d64").write_bytes(b"")
        self.assertIn("never overwritten", self.chiptrq("convert", "d.d64:A", "d.d64:a", status=1).stderr)
        (self.dir / "d.d64").unlink()
        self.assertIn("one SN76489", self.chiptrq("convert", "a.ctq", "a.trk", status=1).stderr)
        self.assertIn("it writes .ctq", self.chiptrq("convert", "a.ctq", "notes.txt", status=1).stderr)
        self.assertIn("chiptrq render", self.chiptrq("convert", "a.ctq", "a.wav", status=1).stderr)
        self.assertEqual(sorted(os.listdir(self.dir)), ["a.ctq", "notes.txt"])
