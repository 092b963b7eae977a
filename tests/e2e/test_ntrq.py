"""NTRQ saves against the original player's traces, and the dpcm command."""
import math
import struct
import wave
import zipfile

from support import EXAMPLES, Case, corpus
from traces import TraceCase, corpus_traces

KIT = 0x1C910  # the table of starts, in NTRQ's .nes file
KIT_END = 0x1FE10


class Saves(TraceCase):
    def test_every_trace_is_the_original_players(self):
        self.assert_traces(corpus_traces("ntrq", 30))

    def test_real_saves_come_back_the_same_through_ctq(self):
        for name in "ntrq-example.sav", "ntrq-blank.sav", "generated/19-all-a.sav":
            with self.subTest(name):
                save = corpus("ntrq") / name
                self.assertEqual(self.chiptrq("convert", save, "song.ctq").stderr, "")
                self.assertEqual(self.chiptrq("convert", "song.ctq", "again.sav").stderr, "")
                self.assertEqual((self.dir / "again.sav").read_bytes(), save.read_bytes())

    def test_a_zipped_save_loads(self):
        self.chiptrq("convert", EXAMPLES / "2a03.ctq", "plain.sav")
        with zipfile.ZipFile(self.dir / "zipped.sav", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.write(self.dir / "plain.sav", "ntrq.sav")
        self.chiptrq("convert", "zipped.sav", "again.sav")
        self.assertEqual((self.dir / "again.sav").read_bytes(), (self.dir / "plain.sav").read_bytes())


class Dpcm(Case):
    def setUp(self):
        super().setUp()
        self.rom = bytearray(b"NES\x1a\x08".ljust(16, b"\0") + b"\xea" * 0x20000)
        self.rom[0x1C2B9:0x1C2BD] = b"NTRQ"
        self.rom[KIT:KIT + 64] = b"\x25\x27\x28".ljust(64, b"\0")
        (self.dir / "ntrq.nes").write_bytes(self.rom)

    def tone(self, name, hz, seconds):
        with wave.open(str(self.dir / name), "wb") as out:
            out.setparams((1, 2, 44100, 0, "NONE", ""))
            out.writeframes(b"".join(struct.pack("<h", int(9000 * math.sin(i * hz * math.tau / 44100)))
                                     for i in range(int(44100 * seconds))))

    def folder(self, **sizes):
        (self.dir / "kit").mkdir()
        for name, size in sizes.items():
            (self.dir / "kit" / f"{name[1:]}.dmc").write_bytes(bytes([size % 256]) * size)

    def test_the_list_shows_slots_and_space(self):
        listing = self.chiptrq("dpcm", "default").stdout
        self.assertRegex(listing, r"09 +01 +1F +576 .* low snare \(built in\)")
        self.assertIn("3072 of 13504 bytes left", listing)
        self.assertIn("13312 of 13504 bytes left", self.chiptrq("dpcm", "ntrq.nes").stdout)

    def test_an_imported_sound_plays_at_its_own_pitch(self):
        self.tone("hum.wav", 110, 0.5)
        (self.dir / "in.ctq").write_text(
            "chiptrq 1\nchip 2a03\nsong\norder\n00 00 00 00 00 01\npattern E 01\n00 $1C\nend\n")
        done = self.chiptrq("dpcm", "in.ctq", "1=hum.wav", "--rate", "c", "-o", "out.ctq")
        self.assertIn("slot 01: 1088 bytes, played by note 1C with instrument 00; 2560 bytes left",
                      done.stderr)
        self.chiptrq("render", "out.ctq", "--seconds", 0.55, "--mono", "-o", "out.wav")
        with wave.open(str(self.dir / "out.wav")) as sound:
            points = struct.unpack("<17640h", sound.readframes(24255)[-2 * 17640:])

        def strength(hz):
            return abs(sum(x * complex(math.cos(i * hz * math.tau / 44100),
                                       math.sin(i * hz * math.tau / 44100))
                           for i, x in enumerate(points)))
        self.assertGreater(strength(110), 10 * max(strength(100), strength(120)))

    def test_a_long_sound_is_cut_to_the_room_there_is(self):
        self.tone("long.wav", 110, 2)
        done = self.chiptrq("dpcm", "default", "10=long.wav", "-o", "out.ctq")
        self.assertIn("cut to the 738 ms that fit", done.stderr)
        done = self.chiptrq("dpcm", "out.ctq", "11=long.wav", "-o", "more.ctq", status=1)
        self.assertIn("the kit is full", done.stderr)
        self.assertFalse((self.dir / "more.ctq").exists())
        self.chiptrq("dpcm", "out.ctq", "2=", "11=long.wav", "-o", "more.ctq")

    def test_patching_changes_only_the_kit_of_a_copy(self):
        self.folder(_2=100, _10=200)
        self.chiptrq("dpcm", "kit", "--rom", "ntrq.nes", "-o", "mine.nes")
        patched = (self.dir / "mine.nes").read_bytes()
        self.assertEqual(patched[KIT:KIT + 364], b"\x25\x26\x29".ljust(64, b"\0") + b"d" * 100 + b"\xc8" * 200)
        self.assertEqual(patched[:KIT] + patched[KIT_END:], self.rom[:KIT] + self.rom[KIT_END:])
        self.chiptrq("dpcm", "ntrq.nes", "0=", "-o", "ntrq.nes", status=1)
        self.assertEqual((self.dir / "ntrq.nes").read_bytes(), self.rom)

    def test_a_song_sounds_the_same_with_its_kit_taken_back_from_a_rom(self):
        song = EXAMPLES / "2a03.ctq"
        self.chiptrq("dpcm", song, "--rom", "ntrq.nes", "-o", "mine.nes")
        for name, options in ("own", ()), ("back", ("--dpcm", "mine.nes")), ("other", ("--dpcm", "ntrq.nes")):
            self.chiptrq("render", song, "--seconds", 8, "-o", f"{name}.wav", *options)
        own, back, other = ((self.dir / f"{n}.wav").read_bytes() for n in ("own", "back", "other"))
        self.assertTrue(own == back and own != other)

    def test_the_stock_kit_gives_the_same_trace_as_the_default_one(self):
        trace = "trace", corpus("ntrq/generated/17-dpcm.sav"), "--frames", 600
        self.assertEqual(self.chiptrq(*trace, "--dpcm", corpus("ntrq/dpcm")).stdout,
                         self.chiptrq(*trace).stdout)

    def test_bad_input_gets_one_line_and_writes_nothing(self):
        self.folder(_a=4000, _b=4000, _c=4000, _d=4000)
        (self.dir / "other.nes").write_bytes(self.rom.replace(b"NTRQ", b"GAME"))
        (self.dir / "short.nes").write_bytes(self.rom[:KIT])
        (self.dir / "big.dmc").write_bytes(bytes(5000))
        self.tone("silent.wav", 0, 0.1)
        for arguments, words in ((["kit"], "2496 bytes more than"), (["other.nes"], "not NTRQ's"),
                                 (["short.nes"], "cut short"), (["ntrq.nes", "0=big.dmc"], "904 bytes too long"),
                                 (["default", "0=silent.wav"], "silent"), (["default", "0=none.wav"], "none.wav")):
            with self.subTest(words):
                error = self.chiptrq("dpcm", *arguments, "-o", "out.ctq", status=1).stderr
                self.assertIn(words, error)
                self.assertEqual(error.count("\n"), 1)
                self.assertFalse((self.dir / "out.ctq").exists())

    def test_wrong_usage_is_refused(self):
        for arguments in (["3F=a.wav", "-o", "a.ctq"], ["0=a.wav"], ["--rate", "10"], ["-o", "a.sav"], ["-o", "a.nes"]):
            with self.subTest(arguments):
                self.chiptrq("dpcm", "default", *arguments, status=2)
