"""Songs merge in a real git repository, set up by the manual's line."""
import os
import re
import subprocess

from support import CHIPTRQ, ROOT, Case

SONG = """chiptrq 1
rows 04
chip sn76489
song
order loop 00
00 01 00 00 00
{steps}
pattern T1 01
00 C-4 00
{rows}
end
"""


class Merge(Case):
    def shell(self, line, status=0):
        done = subprocess.run(["sh", "-c", line], cwd=self.dir, env=self.env, text=True,
                              capture_output=True, check=False)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stderr

    def commit(self, text, name="a song.ctq"):
        (self.dir / name).write_text(text)
        self.shell("git add -A && git commit -qm edit")

    def merge(self, ours, theirs, status=0, name="a song.ctq"):
        self.env["PATH"] = os.path.dirname(CHIPTRQ) + ":" + self.env["PATH"]
        self.shell("git init -qb ours && git config user.name test && git config user.email test@localhost")
        self.shell(re.search(r"git config merge.*", (ROOT / "docs/manual/git.md").read_text())[0])
        self.commit(SONG.format(steps="", rows=""))
        self.shell("git checkout -qb theirs")
        self.commit(theirs, name)
        self.shell("git checkout -q ours")
        self.commit(ours, name)
        return self.shell("git merge -m both theirs", status)

    def assert_plays_as(self, text):
        (self.dir / "expected.ctq").write_text(text)
        self.assertEqual(self.chiptrq("trace", "a song.ctq", "--frames", 100).stdout,
                         self.chiptrq("trace", "expected.ctq", "--frames", 100).stdout)

    def test_both_branches_add_a_pattern_and_a_step(self):
        self.merge(*(SONG.format(steps="01 02 00 00 00", rows=f"pattern T1 02\n00 {note} 00")
                     for note in ("E-4", "G-4")))
        self.assert_plays_as(SONG.format(steps="01 05 00 00 00\n02 06 00 00 00",
                                         rows="pattern T1 05\n00 E-4 00\npattern T1 06\n00 G-4 00"))

    def test_a_conflict_is_named_and_leaves_a_song_that_opens(self):
        said = self.merge(SONG.format(steps="", rows="02 E-4 00"),
                          SONG.format(steps="", rows="02 G-4 00\n03 A-4 00"), status=1)
        self.assertIn("a song.ctq: conflict: track T1, pattern 01, row 02", said)
        self.assert_plays_as(SONG.format(steps="", rows="02 E-4 00\n03 A-4 00"))

    def test_a_damaged_side_leaves_ours_alone(self):
        ours = SONG.format(steps="", rows="02 E-4 00 ; mine")
        self.assertIn("a song.ctq: their side: line 10", self.merge(ours, SONG.format(steps="", rows="02 H-4"), status=1))
        self.assertEqual((self.dir / "a song.ctq").read_text(), ours)

    def test_a_file_that_both_branches_added_has_no_base(self):
        self.assertIn("new.ctq: conflict: ", self.merge(
            *(SONG.format(steps="", rows=f"02 {note} 00") for note in ("E-4", "G-4")), status=1, name="new.ctq"))
