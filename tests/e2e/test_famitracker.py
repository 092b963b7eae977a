"""FamiTracker's modules and instruments."""
import gzip
import pathlib
import random

from ftm import (ARPEGGIO, DUTY, HIGH_PITCH, MMC5, PITCH, VOLUME, VRC6, Instrument, Module, Sequence, Song,
                 ints)
from support import Case, corpus
from traces import TraceCase, corpus_traces

RECORDED = pathlib.Path(__file__).with_name("famitracker.txt.gz")
FRAMES = 100
LINEAR = [("PARAMS_EXTRA", 2, ints(1) + bytes(2))]
INSTRUMENTS = [
    Instrument(),
    Instrument({VOLUME: Sequence([15, 11, 9, 5, 2], 1, 2), PITCH: Sequence([2, -1], 0), DUTY: Sequence([3, 1])}),
    Instrument({ARPEGGIO: Sequence([50, 40], mode=1), HIGH_PITCH: Sequence([0, 0, 0, 1, -2])}),
    Instrument({ARPEGGIO: Sequence([0, 64, 128 + 12, 192], 0, mode=3)}),
    Instrument({ARPEGGIO: Sequence([-3], 0, mode=2), PITCH: Sequence([4, -4], 0, mode=1)}),
]
for each in INSTRUMENTS:
    each.keys = {0: (1, 0, -1), 36: (0, 15, -1), 40: (1, 0x89, 32), 72: (0, 1, -1), 95: (0, 2, -1)}

# Each is played on every track of the 2A03 and of one other chip.
PLAYS = {
    "sequences": "C-3 01 F | === | E-3 02 9 | ... 01 8 | C-3 03 . 037 | E-3 04 . 000",
    "arpeggio": "C-3 00 F 047 F04 | E-3 | ... .. . 0C0 | C-3 .. . 104 | ... .. . 000",
    "slides": "C-3 00 F 203 | ... .. . 1FF | C-0 .. . 101 | ... .. . 2FF | E-3 .. . 200",
    "glide": "C-3 00 F 308 | E-3 | --- | C-3 | E-3 .. . Q13 | C-3 | ... .. . 304",
    "note slides": "C-3 00 F Q25 | ... .. . R1C | E-3 01 . RF3 | --- | ... .. . Q45 | C-3 00 . T23 | ... .. . T95",
    "vibrato": "C-3 00 F 457 | ... .. . 4AF P70 | B-7 | C-0 .. . 400 P80",
    "volumes": "C-3 00 F A03 | E-3 01 . 758 | ... .. 2 A10 | ... .. . A00 700 | C-3 00 . M24 | E-3 .. 1 A01",
    "timers": "C-3 01 F S03 | E-3 .. . L02 | C-3 .. . G02 S01 | E-3 00 . S09 | C-3 | E-3 && 8 V02",
    "long delays": "C-3 00 F G09 | E-3 | --- | C-3 .. 5 G0E | E-3 .. 7 | C-3 .. 9",
    "hardware": "C-3 00 F H23 | E-3 | C-3 .. . I12 | E-3 .. 5 EE1 | C-3 .. . E05 1FF | E-3 .. . EE0 S85",
    "samples": "C-3 00 . W03 | E-3 .. . X02 | ... .. . X01 | === | C-3 .. . Y01 Z40 | E-3 .. . S02",
    "echoes": "C-3 00 F | E-3 .. . Q12 | ^-1 | ^-1 | ^-0 .. 6",
    "tempo": "C-3 00 F F85 | E-3 .. . F05 | C-3 .. . O00 | E-3 | C-3 | E-3 | C-3 .. . F03 | E-3 .. . D02",
}


def playing(rows, **options):
    module = Module([], INSTRUMENTS, [bytes(129), bytes(300)], [[7, 11, 5]], **options)
    cells = dict(enumerate(rows.split(" | ")))
    # FamiTracker converts a width for the pulses only, which one instrument here cannot do for both.
    tracks = [track for track in range(len(module.tracks())) if module.tracks()[track] != 7 or " 01" not in rows]
    module.songs = [Song({(track, 0): cells for track in tracks}, rows=12)]
    return module


def cases():
    for number, (name, rows) in enumerate(PLAYS.items()):
        yield name, playing(rows, chips=MMC5 if number % 2 else VRC6)
    yield "fades on the MMC5", playing(PLAYS["volumes"], chips=MMC5)
    yield "vibrato on the VRC6", playing(PLAYS["vibrato"], chips=VRC6)
    yield "old vibrato", playing("C-3 00 F 457 | ... .. . 4AF | ... .. . 400 | E-3 .. . 432", old_vibrato=True)
    yield "linear pitch", playing("C-3 01 F 457 | E-3 00 . 107 | C-6 .. . P85 400", more_blocks=LINEAR)
    yield "tuning", playing("C-3 00 F | E-3", more_blocks=[("PARAMS_EXTRA", 2, ints(0) + bytes([1, 20]))])
    yield "scale", playing("C-3 00 F | E-3", more_blocks=[("DETUNETABLES", 1, bytes([1, 0, 1, 36]) + ints(5))])
    saw = playing("C-3 00 F | E-3 .. A | C-3 .. 5 753 | E-3 .. 1", chips=VRC6)
    saw.instruments = [Instrument({VOLUME: Sequence([63, 41, 22, 9, 2], mode=1)}, chip=2)]
    saw.songs[0].patterns = {(7, 0): saw.songs[0].patterns[7, 0]}
    yield "the saw's 64 levels", saw
    fixed = playing("C-3 00 F F21 | E-3 .. . F02 | C-3")
    fixed.songs[0].tempo = 0
    yield "fixed tempo", fixed


def heard(trace):
    """A line for each frame of a trace: the registers of the voices that sound."""
    frames = [[] for _ in range(FRAMES)]
    for frame, chip, register, value in map(str.split, trace.splitlines()):
        frames[max(int(frame), 0)].append((chip, int(register, 16), int(value, 16)))
    registers, lines = {}, []
    for writes in frames:
        registers.update({(chip, register): value for chip, register, value in writes})
        words = []
        for chip, base, level, masks in VOICES:
            values = [registers.get((chip, base + offset), 0) & mask for offset, mask in enumerate(masks)]
            is_on = values[0] & level and (chip != "vrc6" or values[2] & 0x80)
            words.append(bytes(values).hex() if is_on else "-")
        if ("2a03", 0x15, 0x1f) in writes:
            words.append(bytes([registers["2a03", 0x10] & 0x4f, registers["2a03", 0x13]]).hex())
        lines.append(" ".join(words))
    return lines


PULSE = (0xff, 0xff, 0xff, 7)
VOICES = [("2a03", 0, 15, PULSE), ("2a03", 4, 15, PULSE), ("2a03", 8, 0x7f, (0xff, 0, 0xff, 7)),
          ("2a03", 12, 15, (0x3f, 0, 0x8f)), ("mmc5", 0, 15, PULSE), ("mmc5", 4, 15, PULSE),
          ("vrc6", 0, 15, (0xff, 0xff, 0x8f)), ("vrc6", 4, 15, (0xff, 0xff, 0x8f)),
          ("vrc6", 8, 63, (63, 0xff, 0x8f))]


class Modules(Case):
    def write(self, module, name="song.ftm"):
        (self.dir / name).write_bytes(module if isinstance(module, bytes) else module.data())
        return name

    def trace(self, module):
        return self.chiptrq("trace", self.write(module), "--frames", FRAMES).stdout

    def convert(self, module, name="song.ftm"):
        """The .ctq's text, and what was said."""
        done = self.chiptrq("convert", self.write(module, name), "song.ctq")
        return (self.dir / "song.ctq").read_text(), done.stderr

    def refusal(self, module, name="song.ftm"):
        said = self.chiptrq("info", self.write(module, name), status=1).stderr
        self.assertEqual(said.count("\n"), 1, said)
        return said

    def test_each_effect_plays_as_in_the_nsf_that_0cc_exports(self):
        """RECORDED holds `heard` of each case's NSF, from 0CC-FamiTracker's exporter."""
        recorded = dict(part.split("\n", 1) for part in gzip.decompress(RECORDED.read_bytes()).decode().split("\n\n"))
        for name, module in cases():
            with self.subTest(name):
                self.assertEqual(heard(self.trace(module)), recorded[name].splitlines())

    def test_each_version_of_the_blocks_gives_the_same_music(self):
        rows = "C-3 01 F 047 | === | E-3 02 9 | C-3 00"
        expected = self.trace(playing(rows))
        for versions in ({"PARAMS": 3, "SEQUENCES": 4}, {"PARAMS": 4, "SEQUENCES": 5},
                         {"PARAMS": 9, "HEADER": 4, "INSTRUMENTS": 8, "PATTERNS": 6}):
            with self.subTest(versions):
                self.assertEqual(self.trace(playing(rows, versions=versions)), expected)
        self.assertEqual(self.trace(playing(rows, mark=b"Dn-FamiTracker Module", version=0x450)), expected)

    def test_names_comments_and_bookmarks_are_kept_as_text(self):
        blocks = [("COMMENTS", 1, ints(1) + b"caf\xe9\r\n\r\n\x1b[31mred\0"),
                  ("BOOKMARKS", 1, ints(1) + bytes([1, 0, 0]) + ints(4, 16) + b"\0chorus\0")]
        text, said = self.convert(Module([Song({}, name=b"one"), Song({}, name=b"two")],
                                         info=(b"Tune", b"Ann", b"2012"), more_blocks=blocks))
        for part in ('title "Tune"', 'author "Ann"', 'comment "Copyright: 2012"', 'comment "café"\ncomment ""',
                     'song "one"', 'song "two"', '"chorus"', '"sound"'):
            self.assertIn(part, text)
        self.assertNotIn("\x1b", text)
        self.assertEqual(said, "")

    def test_songs_share_equal_patterns_only_when_there_is_no_room_otherwise(self):
        def songs(count):
            return Module([Song({(0, n): {0: f"C-3 00 . P{n:02X}"} for n in range(100)}, range(100), rows=1)] * count)
        self.assertEqual(self.convert(songs(2))[0].count("pattern 1:A"), 200)
        text, said = self.convert(songs(3))
        self.assertEqual((text.count("pattern 1:A"), said), (100, ""))

    def test_what_cannot_be_kept_is_listed(self):
        module = Module([Song({(0, 0): {0: "C-3 00 F K02"}})] * 33, samples=[bytes(5000)], grooves=[[40]],
                        more_blocks=[("JSON", 1, b'{"apu1-offset":-0.5}\0'), ("NEWS", 1, b"")])
        said = self.chiptrq("info", self.write(module)).stderr
        for part in ("Kxx", "32 of 33 songs", "sample 00", "groove 00", "levels", "NEWS"):
            self.assertIn(part, said)

    def test_another_chip_is_refused_by_its_name(self):
        for bit, name in ((2, "VRC7"), (4, "FDS"), (16, "N163"), (32, "5B")):
            self.assertIn(name, self.refusal(Module([Song({})], chips=bit)))

    def test_a_module_that_is_cut_short_is_refused(self):
        data = playing("C-3 00 F").data()
        for size in [20, len(data) - 3, *random.Random(1).sample(range(22, len(data)), 6)]:
            with self.subTest(size):
                self.assertIn("cut short", self.refusal(data[:size]))

    def test_a_module_that_contradicts_itself_is_refused(self):
        good = playing("C-3 00 F")
        blocks = good.blocks()
        for cause, data in (("a pattern's track is 5", Module([Song({(5, 0): {}})]).data()),
                            ("a row's number is 256", Module([Song({(0, 0): {256: "---"}})]).data()),
                            ("octave is 8", Module([Song({(0, 0): {0: "C-8"}})]).data()),
                            ("steps is 0", Module([Song({}, order=[])]).data()),
                            ("count of tracks", good.data([("PARAMS", 6, b"\1" + blocks[0][2][1:])] + blocks[1:])),
                            ("second INFO block", good.data(blocks + blocks[1:2])),
                            ("no PARAMS block", good.data(blocks[1:])),
                            ("version 2.03", Module([Song({})], version=0x203).data())):
            with self.subTest(cause):
                self.assertIn(cause, self.refusal(data))

    def test_a_module_is_never_written(self):
        name = self.write(playing("C-3 00 F"))
        before = (self.dir / name).read_bytes()
        self.chiptrq("convert", name, name, status=1)
        self.convert(before)
        self.assertIn("does not write .ftm", self.chiptrq("convert", "song.ctq", name, status=1).stderr)
        self.assertEqual((self.dir / name).read_bytes(), before)

    def test_an_instrument_file_loads_as_a_song_with_that_instrument(self):
        drum = Instrument({VOLUME: Sequence([15, 8, 3], 1, 1), PITCH: Sequence([2])}, {36: (0, 0x8c, 5)}, name=b"kit")
        text, _ = self.convert(drum.fti([bytes([7] * 17)]), "kit.fti")
        for part in ('"kit"', "01 = 15 | 8 / 3", "01 = -2", "07" * 17):
            self.assertIn(part, text)
        self.assertRegex(text, r"01 \| +24 +00 +C +1 +05")
        text, _ = self.convert(Instrument({DUTY: Sequence([7])}, chip=2).fti(), "saw.fti")
        self.assertIn("table vrc6 timbre\n  01 = 7", text)
        self.assertIn("FDS", self.refusal(Instrument(chip=4).fti(), "bell.fti"))
        self.assertIn("cut short", self.refusal(drum.fti([bytes(17)])[:-1], "kit.fti"))


class Corpus(TraceCase):
    def test_the_songs_play_as_in_the_nsfs_that_0cc_exports(self):
        traces = corpus_traces("famitracker", 88)
        # The exporter makes this PAL module's NSF for NTSC.
        pal = [trace for trace in traces if trace.file.name == "music-4.ftm"]
        # It misplaces an instrument's sequences after one that is switched on but empty.
        garbled = [trace for trace in traces if trace.file.name == "music-10.ftm"]
        self.assert_traces([trace for trace in traces if trace not in pal + garbled], through=["ctq"],
                           diff_options=["--any-address"])
        self.assert_traces(pal, options=["--region", "ntsc"], diff_options=["--any-address"])

    def test_the_modules_without_a_trace_open_or_name_the_chip_that_they_need(self):
        for name in ("brain-age", "gato", "in-another-world-vrc6", "tactus-vrc6"):
            self.chiptrq("trace", corpus(f"famitracker/{name}.dnm"), "--frames", 200)
        self.assertIn("FDS", self.chiptrq("info", corpus("famitracker/metroid.0cc"), status=1).stderr)
