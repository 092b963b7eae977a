"""GoatTracker's songs and instruments: the original's traces, saving, timing and bad files."""
import collections
import re

from support import Case, corpus
from traces import TraceCase, corpus_traces

# Their wave tables go past B-7, where the original reads the addresses of its own data.
PAST_B7 = ("everlasting.sng", "garysglitteringsaliva-4x.sng")

C4, REST = 0x90, 0xBD
SAW = bytes([0x09, 0xA0, 1, 0, 0, 0, 0, 2, 9]) + b"saw".ljust(16, b"\0")


def table(*rows):
    return bytes([len(rows), *(left for left, _ in rows), *(right for _, right in rows)])


def notes(count, command=0, argument=0):
    """A pattern with a note on each row, and a command on the first."""
    return [(C4, 1, command, argument)] + [(C4, 1, 0, 0)] * (count - 1)


def sng(lists, patterns, wave=((0x21, 0), (0xFF, 0)), speed=(), mark=b"GTS5"):
    """A song of one subtune. Each list ends with its restart position."""
    data = mark + b"test".ljust(96, b"\0") + b"\1"
    for *entries, restart in lists:
        data += bytes([len(entries) + 1, *entries, 0xFF, restart])
    data += b"\1" + SAW + table(*wave) + table() + table() + table(*speed) + bytes([len(patterns)])
    for rows in patterns:
        data += bytes([len(rows) + 1, *(byte for row in rows for byte in row), 0xFF, 0, 0, 0])
    return data


class Corpus(TraceCase):
    def test_traces_are_the_original_players(self):
        traces = [t for t in corpus_traces("goattracker", 70) if t.file.name not in PAST_B7]
        self.assert_traces(traces, through=["ctq"])

    def test_songs_come_back_the_same_through_ctq(self):
        # With a trailer, odd pattern ends, a restart after a transpose, and two SIDs.
        for name in "endgame", "ninfa", "quickscore", "dojo", "6starsareus-2sid", "minuet-106-6ch":
            with self.subTest(name):
                song = corpus("goattracker") / f"{name}.sng"
                self.chiptrq("convert", song, f"{name}.ctq")
                self.assertEqual(self.chiptrq("convert", f"{name}.ctq", song.name).stderr, "")
                self.assertEqual((self.dir / song.name).read_bytes(), song.read_bytes())


class Songs(Case):
    def write(self, data, name="song.sng"):
        (self.dir / name).write_bytes(data)
        return name

    def writes(self, file, *options):
        """For each chip and register, the frames and values of its writes."""
        found = collections.defaultdict(list)
        for line in self.chiptrq("trace", file, "--frames", 200, *options).stdout.splitlines():
            frame, chip, register, value = line.split()
            found[chip, int(register, 16)].append((int(frame), int(value, 16)))
        return found

    def row_lengths(self, file, *options):
        """For each track, the calls from each of its first notes to the next."""
        tracks = []
        for (_, register), writes in sorted(self.writes(file, *options).items()):
            if register in (4, 11, 18):
                starts = [frame for frame, value in writes if value == 9][:5]
                tracks.append([b - a for a, b in zip(starts, starts[1:])])
        return tracks

    def test_each_track_keeps_its_own_tempo(self):
        song = sng([[0, 0], [1, 0], [2, 0]], [notes(8), notes(8, 15, 0x84), notes(8, 15, 0x89)])
        self.assertEqual(self.row_lengths(self.write(song)), [[6] * 4, [4] * 4, [9] * 4])

    def test_a_funktempo_reaches_both_sids(self):
        song = sng([[0, 0]] * 5 + [[1, 0]], [notes(8), notes(8, 14, 1)], speed=[(7, 4)])
        self.assertEqual(self.row_lengths(self.write(song)), [[7, 4, 7, 4]] * 6)

    def test_a_row_is_six_frames_however_many_calls_they_have(self):
        song = self.write(sng([[0, 0]] * 3, [notes(8)]))
        self.assertEqual(self.row_lengths(song, "--calls", 5), [[30] * 4] * 3)

    def test_repeats_count_and_a_transpose_lasts_over_the_loop(self):
        data = sng([[0xD1, 0, 0xFC, 0, 0]] * 3, [notes(1) + [(C4 + 2, 1, 0, 0)]])
        high_bytes = [value for _, value in self.writes(self.write(data))["sid", 1] if value]
        self.assertEqual(high_bytes[:10], [0x11, 0x13] * 2 + [0x22, 0x27] * 3)
        self.chiptrq("convert", "song.sng", "again.sng")
        self.assertEqual((self.dir / "again.sng").read_bytes(), data)

    def test_the_length_is_the_slowest_tracks(self):
        # 3 times 50 rows of 10 calls, at 50.12 a second.
        song = sng([[0, 0], [0xD2, 1, 0], [0, 0]], [notes(7), notes(50, 15, 0x8A)])
        self.assertIn("0:30", self.chiptrq("info", self.write(song)).stdout)

    def test_a_ctq_keeps_the_settings_and_a_sng_says_that_it_cannot(self):
        song = self.write(sng([[0, 0]] * 3, [notes(8)]))
        self.chiptrq("convert", song, "set.ctq", "--calls", 2, "--set", "HR=1234")
        self.assertIn(0x34, [value for _, value in self.writes("set.ctq")["sid", 6]])
        said = self.chiptrq("convert", "set.ctq", "back.sng").stderr
        self.assertIn("calls a frame", said)
        self.assertIn("-A1234", said)

    def test_a_table_that_jumps_to_itself_plays_on(self):
        song = self.write(sng([[0, 0]] * 3, [notes(8)], wave=[(0x21, 0), (0xFF, 2)]))
        self.assertIn("wave row 02 jumps to itself", self.chiptrq("info", song).stderr)
        self.assertIn(0x21, [value for _, value in self.writes(song)["sid", 4]])

    def test_saving_warns_of_what_the_packer_refuses(self):
        song = self.write(sng([[0, 0]] * 3, [notes(8)], wave=[(0xFF, 1)]))
        self.assertIn("starts on a jump", self.chiptrq("convert", song, "again.sng").stderr)

    def test_a_song_that_is_cut_short_or_too_old_gets_one_line(self):
        data = sng([[0, 0]] * 3, [notes(2)])
        for size in 50, 100, 103, 120, 140, len(data) - 1:
            error = self.chiptrq("info", self.write(data[:size]), status=1).stderr
            self.assertRegex(error, r"\A.*cut short.*\n\Z")
        self.assertIn("GTS!", self.chiptrq("info", self.write(b"GTS!" + data[4:]), status=1).stderr)

    def test_an_instrument_loads_with_its_rows_moved_to_the_top(self):
        instrument = bytearray(SAW)
        instrument[2] = 0x30
        data = b"GTI5" + instrument + table((0x41, 0), (0, 7), (0xFF, 0x31)) + table() * 3
        self.chiptrq("convert", self.write(data, "saw.ins"), "saw.ctq")
        text = re.sub(r" +", " ", (self.dir / "saw.ctq").read_text())
        self.assertIn('01 | 09 A0 01 00 00 00 00 02 09 "saw"', text)
        self.assertIn("03 | FF 02", text)
