"""JCH music through the command line. $HVSC may name the High Voltage SID Collection."""
import gzip
import os
import pathlib
import subprocess

from support import TOOLS, Case, corpus
from traces import Trace, TraceCase, corpus_traces

SONG = """chiptrq 1
chip sid-20g4
song
order
  00 01 02 02
pattern 1 01
  00 C-4 00
table sid-20g4 wave
  00 00 21
  01 7F 00
end
"""


class Disks(Case):
    def setUp(self):
        super().setUp()
        (self.dir / "song.ctq").write_text(SONG)

    def test_a_song_goes_on_a_new_disk_as_a_program_that_plays(self):
        self.chiptrq("convert", "song.ctq", "new.d64:my song")
        self.chiptrq("convert", "song.ctq", "new.d64:again")
        listing = self.chiptrq("info", "new.d64").stdout
        self.assertRegex(listing, r"(?s)MY SONG.*AGAIN")
        self.assertIn(" sid 04 21", self.chiptrq("trace", "new.d64:MY SONG", "--frames", 9).stdout)

    def test_a_disk_whose_directory_loops_ends_with_one_line(self):
        self.chiptrq("convert", "song.ctq", "new.d64:song")
        with open(self.dir / "new.d64", "r+b") as disk:
            disk.seek(0x16600)
            disk.write(bytes([18, 1]))
        error = self.chiptrq("info", "new.d64", status=1).stderr
        self.assertEqual(error.count("\n"), 1)
        self.assertIn("sector chain loops", error)


class PackedTunes(Case):
    def test_a_tune_that_does_not_unpack_is_not_converted_and_is_counted(self):
        (self.dir / "song.ctq").write_text(SONG)
        self.chiptrq("convert", "song.ctq", "tune.sid")
        self.assertIn("not editable", self.chiptrq("convert", "tune.sid", "out.ctq", status=1).stderr)
        self.assertFalse((self.dir / "out.ctq").exists())
        (self.dir / "list").write_text("20\ttune.sid\n")
        counts = subprocess.check_output([TOOLS / "jch_survey", self.dir, self.dir / "list"], text=True)
        self.assertRegex(counts, r"version 20: 0 of 1 unpack.*\n +1  its player is no NewPlayer")


class WorkFiles(Case):
    def setUp(self):
        super().setUp()
        seed = pathlib.Path(__file__).parents[1] / "fuzz/seeds/newplayer-20.work.gz"
        self.work = gzip.decompress(seed.read_bytes())
        (self.dir / "work.prg").write_bytes(self.work)
        (self.dir / "song.ctq").write_text(SONG)

    def test_a_tune_that_does_not_unpack_does_not_replace_a_work_file(self):
        self.chiptrq("convert", "song.ctq", "tune.sid")
        self.assertIn("not editable", self.chiptrq("convert", "tune.sid", "work.prg", status=1).stderr)
        self.assertEqual((self.dir / "work.prg").read_bytes(), self.work)

    def test_the_survey_counts_one_that_is_behind_a_psid_header(self):
        (self.dir / "work.sid").write_bytes(b"PSID\0\2\0\x7c".ljust(0x7c, b"\0") + self.work)
        counts = subprocess.check_output([TOOLS / "jch_survey", self.dir], text=True)
        self.assertIn("work files: 1 of 1 play", counts)
        self.assertIn("20.G4: 1 of 1 open and save back byte for byte", counts)
        self.assertRegex(counts, r"20.G4: 0 of 1 match their own code.*\n +1  ")


class PublishedTunes(TraceCase):
    """The traces are those of each tune's own 6502 player."""

    def test_the_drivers_play_them_as_their_own_players_do(self):
        self.assert_traces(corpus_traces("jch/unpacked", 19))

    # The corpus has no packed tunes, so these tests exist only where there is a collection.
    if "HVSC" in os.environ:
        def test_they_unpack_from_the_collection_and_still_do(self):
            lines = corpus("jch/unpacked/sources.tsv").read_text().splitlines()
            sources = dict(line.split("\t") for line in lines)
            self.assert_traces([trace._replace(file=pathlib.Path(os.environ["HVSC"], sources[trace.file.name]))
                                for trace in corpus_traces("jch/unpacked", 19)], through=["ctq"])

        def test_danes_tunes_unpack_and_play_as_their_own_code_does(self):
            folder = pathlib.Path(os.environ["HVSC"], "MUSICIANS/M/Mitch_and_Dane/Dane")
            traces = [Trace(folder / f"{name}.sid", 0, self.dir / name)
                      for name in ("Scarlet", "Edge_of_Disgrace_note")]
            for tune, song, expected in traces:
                expected.write_text(self.chiptrq("trace", tune, "--song", song, "--frames", 2000).stdout)
            self.assert_traces(traces, through=["ctq"])
