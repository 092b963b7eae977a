"""Kept versions: the store, `chiptrq recover`, and getting work back in the editor."""
import json
import os
import shutil
import signal
import time
import unittest

from support import CHIPTRQ, EXAMPLES, Case, wait_for
from terminal import Terminal


def song(title):
    return (f'chiptrq 1\ntitle "{title}"\nchip 2a03\nsong "" speed 00\norder loop 00\n'
            "  00 | 00 00 00 00 00 | ...\nend\n")


class KeptCase(Case):
    def setUp(self):
        super().setUp()
        self.store = self.dir / ".local/state/chiptrq"

    def put(self, name, title):
        (self.dir / name).write_text(song(title))
        return self.dir / name

    def kept(self):
        return json.loads(self.chiptrq("recover", "--json").stdout)

    def text_of(self, entry):
        return self.chiptrq("recover", entry["id"], "-o", "-").stdout


class Store(KeptCase):
    def test_an_overwritten_song_comes_back_as_it_was_or_converted(self):
        self.assertEqual(self.kept(), [])
        odd = self.put('b "\n.ctq', "Second")
        self.chiptrq("convert", self.put("a.ctq", "First"), odd)
        entry, = self.kept()
        self.assertEqual((entry["path"], entry["why"]), (str(odd.resolve()), "overwritten"))
        self.chiptrq("recover", entry["id"], "-o", "back.ctq")
        self.assertEqual((self.dir / "back.ctq").read_text(), song("Second"))
        self.chiptrq("recover", entry["id"], "-o", "back.nsf")
        self.assertRegex((self.dir / "back.nsf").read_bytes(), rb"(?s)\ANESM.{10}Second")
        self.assertIn("no version", self.chiptrq("recover", "../x", "-o", "c.ctq", status=1).stderr)
        self.chiptrq("recover", entry["id"], status=2)

    def test_equal_bytes_are_kept_once_and_the_newest_comes_first(self):
        self.put("a.ctq", "New")
        for title in ("One", "Two", "One"):
            self.chiptrq("convert", "a.ctq", self.put("b.ctq", title))
        self.chiptrq("convert", "a.ctq", "b.ctq")  # changes nothing
        self.assertEqual([*map(self.text_of, self.kept())], [song("One"), song("Two")])

    def test_a_render_keeps_a_song_but_not_a_sound_file(self):
        self.put("a.ctq", "A")
        self.put("b.ctq", "B")
        for seconds in (0.01, 0.02):
            self.chiptrq("render", "a.ctq", "--seconds", seconds, "--format", "wav", "-o", "b.ctq")
        self.assertEqual([*map(self.text_of, self.kept())], [song("B")])

    def test_versions_expire_by_age_and_size_but_work_lost_in_a_crash_stays(self):
        self.put("a.ctq", "New")
        ids = {}
        for title in ("Stale", "Crowded out", "Large"):
            self.chiptrq("convert", "a.ctq", self.put("b.ctq", title))
            ids[title] = self.kept()[0]["id"]
            if title == "Stale":
                crash = self.put(self.store / "0000000000000000-1-1.ctq", "Crash")
                for path in (crash, self.store / f"{ids[title]}.kept"):
                    os.utime(path, (time.time() - 31 * 86400,) * 2)
        self.assertEqual([e["why"] for e in self.kept()], ["overwritten", "overwritten", "crash"])
        os.truncate(self.store / f"{ids['Large']}.kept", (256 << 20) - len(song("Last")))
        self.chiptrq("convert", "a.ctq", self.put("b.ctq", "Last"))
        self.assertEqual([e["id"] for e in self.kept()[1:-1]], [ids["Large"]])
        self.assertEqual(self.text_of(self.kept()[-1]), song("Crash"))

    def test_a_store_that_cannot_be_written_is_named_and_the_save_goes_ahead(self):
        blocker = self.put("blocker", "")
        self.env.update(XDG_STATE_HOME=str(blocker), XDG_RUNTIME_DIR=str(blocker), TMPDIR=str(blocker))
        done = self.chiptrq("convert", self.put("a.ctq", "New"), self.put("b.ctq", "Old"))
        self.assertIn("the old file is not kept", done.stderr)
        self.assertIn("New", (self.dir / "b.ctq").read_text())

    def test_convert_asks_on_a_terminal(self):
        self.put("a.ctq", "New")
        for answer, status, title in (("n", 1, "Old"), ("y", 0, "New")):
            term = Terminal(self, "convert", "a.ctq", self.put("b.ctq", "Old"))
            term.see("Overwrite it?")
            term.keys(answer, "Enter")
            self.assertEqual(term.status(), status)
            self.assertIn(title, (self.dir / "b.ctq").read_text())


class OtherUsers(KeptCase):
    def test_a_save_keeps_hard_links_and_the_mode(self):
        shutil.copy(EXAMPLES / "2a03.ctq", self.dir / "b.ctq")
        (self.dir / "b.ctq").chmod(0o664)
        os.link(self.dir / "b.ctq", self.dir / "twin.ctq")
        self.chiptrq("convert", self.put("a.ctq", "New"), "b.ctq")
        self.assertEqual((self.dir / "twin.ctq").read_text(),
                         self.chiptrq("convert", "a.ctq", "-").stdout)
        status = (self.dir / "b.ctq").stat()
        self.assertEqual((status.st_nlink, status.st_mode & 0o777), (2, 0o664))
        self.assertEqual([*self.dir.glob(".chiptrq-*")], [])

    @unittest.skipUnless(os.geteuid() == 0, "only root can act as two users")
    def test_another_users_file_keeps_its_owner_and_group(self):
        owner, saver, band = 61001, 61002, 61003
        program = shutil.copy(CHIPTRQ, self.dir)
        for folder_mode in (0o775, 0o755):
            theirs = self.put("b.ctq", "Old")
            for path, mode in ((theirs, 0o660), (self.dir, folder_mode)):
                os.chown(path, owner, band)
                path.chmod(mode)
            (self.dir / "tmp").mkdir(exist_ok=True)
            (self.dir / "tmp").chmod(0o1777)
            self.put("a.ctq", "New").chmod(0o644)
            self.chiptrq("convert", "a.ctq", "b.ctq", executable=program, user=saver, group=saver,
                         extra_groups=[band], env={**self.env, "TMPDIR": str(self.dir / "tmp")})
            status = theirs.stat()
            self.assertEqual((status.st_uid, status.st_gid, status.st_mode & 0o777), (owner, band, 0o660))
            self.assertIn("New", theirs.read_text())


class Editor(KeptCase):
    def edit(self, *arguments):
        term = Terminal(self, "--audio", "none", *arguments)
        term.see("CHIPTRQ")
        return term

    def work(self, title, *arguments):
        term = self.edit(*arguments)
        if "unsaved work on a" in term.screen():
            term.keys("Escape")
            term.lose("unsaved work on a")
        term.command(f"title {title}")
        wait_for(lambda: any(title in path.read_text() for path in self.store.glob("*.ctq")), "a copy")
        return term

    def crash(self, title, *arguments):
        term = self.work(title, *arguments)
        os.kill(term.pid, signal.SIGKILL)
        term.status()

    def test_keys_typed_ahead_answer_nothing_and_declined_work_is_kept(self):
        self.crash("Precious", "a.ctq")
        term = Terminal(self, command=["sh", "-c", f"read go; exec {CHIPTRQ} --audio none a.ctq"])
        term.type("\rzcbnm")
        term.see("unsaved work")
        term.keys("Escape")
        term.lose("unsaved work")
        self.assertEqual([e["why"] for e in self.kept()], ["crash"])
        term.command("recover")
        term.see("unsaved work")
        term.keys("n")
        term.see("Not recovered")
        term.command("title Dropped")
        term.quit()
        dropped, declined = self.kept()
        self.assertEqual((dropped["why"], declined["why"]), ("discarded", "declined"))
        self.assertIn("Dropped", self.text_of(dropped))
        self.assertIn("Precious", self.text_of(declined))

    def test_work_is_found_after_a_rename_and_does_not_overwrite_a_newer_file_unasked(self):
        (self.dir / "old").mkdir()
        self.put("old/a.ctq", "Saved")
        self.crash("Precious", "old/a.ctq")
        (self.dir / "old").rename(self.dir / "new")
        (self.dir / "new/a.ctq").rename(self.dir / "new/b.ctq")
        term = self.edit("new/b.ctq")
        term.see("unsaved work")
        term.keys("Escape")
        term.lose("unsaved work")
        term.quit()
        self.put("new/a.ctq", "Pulled")
        term = self.edit("new/a.ctq")
        term.see("unsaved work")
        term.keys("y")
        term.see("Recovered")
        term.keys("C-s")
        term.see("has changed on disk")
        term.keys("y")
        term.see("Saved new/a.ctq")
        self.assertIn("Precious", (self.dir / "new/a.ctq").read_text())
        self.assertEqual(self.text_of(self.kept()[0]), song("Pulled"))

    def test_work_is_found_under_a_live_editors_lock(self):
        self.work("Precious", "a.ctq")
        term = self.edit("a.ctq")
        term.see("unsaved work")
        term.keys("y")
        term.see("Recovered")
        term.command("save b.ctq")
        term.see("Saved")
        self.assertIn("Precious", (self.dir / "b.ctq").read_text())
        self.assertEqual([e["why"] for e in self.kept()], ["editing"])

    def test_the_page_plays_and_restores_any_of_several_songs_with_no_name(self):
        self.crash("Older")
        self.crash("Newer")
        term = self.edit(self.put("other.ctq", "Other"))
        term.command("recover")
        term.see("Kept versions")
        term.keys("Down")
        term.see("Playing Older")
        term.keys("Enter")
        term.see("Recovered")
        term.command("save back.ctq")
        term.see("Saved")
        self.assertIn("Older", (self.dir / "back.ctq").read_text())
        self.assertEqual([e["why"] for e in self.kept()], ["recovered", "crash"])

    def test_a_damaged_song_lists_its_errors_and_opens_modified(self):
        damaged = song("Torn").replace("chip 2a03\n", "what\nchip 2a03\nnonsense\n")
        (self.dir / "a.ctq").write_text(damaged)
        self.assertRegex(self.chiptrq("info", "a.ctq", status=1).stderr, r"\A.*line 3.*\n.*line 5.*\n\Z")
        term = self.edit("a.ctq")
        self.assertIn("line 5", term.see("damaged in 2 places"))
        term.keys("n")
        self.assertEqual(term.status(), 1)
        term = self.edit("a.ctq")
        term.see("damaged")
        term.keys("y")
        term.see("Opened what is undamaged")
        term.keys("C-q")
        term.see("Unsaved changes")
        term.keys("y")
        self.assertEqual(term.status(), 0)
        self.assertIn("Torn", self.chiptrq("info", "a.ctq").stdout)
        self.assertEqual(self.text_of(self.kept()[0]), damaged)
