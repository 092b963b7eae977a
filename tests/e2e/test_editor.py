"""The editor, driven in tmux."""
import json
import os
import re
import shutil
import signal
import termios

from support import CHIPTRQ, EXAMPLES, Case, corpus, wait_for
from terminal import Terminal

SONG = EXAMPLES / "2a03.ctq"


class EditorCase(Case):
    def setUp(self):
        super().setUp()
        self.config = self.dir / ".config/chiptrq/chiptrqrc"
        self.config.parent.mkdir(parents=True)
        self.config.write_text("set new-song ntrq\n")

    def edit(self, *arguments, **options):
        term = Terminal(self, "--audio", "none", *arguments, **options)
        term.see("CHIPTRQ")
        return term


class Editing(EditorCase):
    def test_a_new_file_takes_notes_at_once_and_saves(self):
        term = self.edit("new.ctq")
        term.keys("z", "s", "q", "C-z", "C-s")
        term.see("Saved new.ctq")
        term.keys("C-q")
        self.assertEqual(term.status(), 0)
        self.assertEqual(re.findall(r"  (C.\d) 00", (self.dir / "new.ctq").read_text()),
                         ["C-4", "C#4"])

    def test_a_new_song_starts_on_the_standard_driver_or_on_its_formats_own(self):
        self.config.unlink()
        for name, kind in (("a.ctq", "2a03-std"), ("a.sav", "2a03"), ("a.mod", "paula"),
                           ("a.trk", "sn76489"), ("a.sng", "sid-goat")):
            with self.subTest(name):
                term = self.edit(name)
                term.see("New file")
                term.keys("z", "C-s")
                term.see(f"Saved {name}")
                term.keys("C-q")
                self.assertEqual(term.status(), 0)
                self.assertEqual(json.loads(self.chiptrq("info", name, "--json").stdout)["kinds"], [kind])

    def test_an_ntrq_save_is_the_same_after_an_edit_is_undone(self):
        shutil.copyfile(corpus("ntrq/ntrq-example.sav"), self.dir / "a.sav")
        before = (self.dir / "a.sav").read_bytes()
        term = self.edit("a.sav")
        term.keys("z", "x", "c", "C-s")
        term.see("Saved")
        self.assertNotEqual((self.dir / "a.sav").read_bytes(), before)
        term.keys("C-z", "C-z", "C-z", "C-s", "C-q")
        self.assertEqual(term.status(), 0)
        self.assertEqual((self.dir / "a.sav").read_bytes(), before)

    def test_the_cursor_follows_the_song_and_records_there(self):
        term = self.edit("new.ctq")
        term.command("bpm 60")
        term.command("set record on")
        term.keys("Space")
        term.match(r"^▶0[2-9A-F] .*◀$")
        term.keys("b", "Space", "C-s")
        term.see("Saved")
        self.assertRegex((self.dir / "new.ctq").read_text(), r"(0[2-9A-F]|1.)  G-4")
        term.quit()

    def test_moving_up_or_down_leaves_the_song_playing(self):
        term = self.edit(SONG)
        term.keys("Space", "Home")
        term.match(r"▶ 00:(0[A-F]|1.)(.*\n)+ 00 │(.*\n)+ EDIT")
        term.keys("C-f")
        term.see("move up or down to edit")
        term.quit()

    def test_a_midi_keyboard_enters_notes_and_its_clock_moves_the_song(self):
        os.mkfifo(self.dir / "port")
        term = self.edit("--midi", "port", "--sync")
        with open(self.dir / "port", "wb", 0) as port:
            port.write(bytes([0x90, 69, 127, 0x80, 69, 0]))
            term.see("A-4 00 V0F")
            port.write(b"\xfa" + b"\xf8" * (6 * 3 + 1))
            term.see("▶ 00:03")
            port.write(b"\xfc")
            term.see("■ 00:03")
        term.quit()

    def test_the_browser_plays_a_song_and_opens_it(self):
        shutil.copy(SONG, self.dir / "other song.ctq")
        (self.dir / "other.txt").write_text("words")
        term = self.edit()
        term.keys("C-o")
        self.assertNotIn("other.txt", term.see("other song.ctq"))
        term.keys("Escape")
        term.lose("other song.ctq")
        term.command("set browse-all on")
        term.keys("C-o", "End")
        term.see("not a song")
        term.keys("Up")
        term.see("Playing")
        term.keys("Enter", "Down")
        term.match(r"EDIT +other song.ctq")
        term.quit()

    def test_an_export_opens_in_the_play_view_and_says_why(self):
        term = self.edit("new.ctq")
        term.keys("z")
        term.command("export new.nsf")
        term.see("Exported")
        term.command("save new.nsf")
        term.see("cannot give the song back")
        term.command("open new.nsf")
        term.see("Unsaved changes")
        term.keys("n")
        term.see("Not editable")
        term.see("triangle")
        term.keys("q")
        self.assertEqual(term.status(), 0)

    def test_a_save_that_could_not_be_opened_again_is_refused(self):
        term = self.edit("new.d64")
        term.keys("z", "C-s")
        term.see("A .d64 file cannot give the song back")
        term.command("save new.mid")
        term.see("A .mid file cannot give the song back")
        term.command("save other.d64:TUNE")
        term.see("A .d64 file cannot give the song back")
        term.quit()
        self.assertEqual([*self.dir.glob("*.d64*"), *self.dir.glob("*.mid")], [])

    def test_a_new_tr2_starts_with_both_its_chips(self):
        term = self.edit("new.tr2")
        term.keys("z", "C-s")
        term.see("Saved new.tr2")
        term.quit()

    def test_a_bad_file_or_no_terminal_gets_one_line(self):
        (self.dir / "bad.ctq").write_text("chiptrq 1\nwhat\n")
        self.assertRegex(self.chiptrq("--audio", "none", "bad.ctq", status=1).stderr,
                         r"\Achiptrq: bad.ctq: .*\n\Z")
        self.assertRegex(self.chiptrq("--audio", "none", SONG, status=1).stderr,
                         r"\A.*needs a terminal.*\n\Z")

    def test_without_a_device_it_edits_and_says_how_to_get_sound(self):
        # The sound systems' own libraries leak.
        term = Terminal(self, "--audio", "no such card", SONG, env={"ASAN_OPTIONS": "detect_leaks=0"})
        term.see("chiptrq devices")
        term.keys("Space")
        term.match(r"▶ 00:0[1-9]")
        term.quit()


class Terminals(EditorCase):
    def test_it_is_whole_and_usable_on_each_kind(self):
        for env in ({"TERM": "xterm-256color"}, {"TERM": "screen"}, {"TERM": "linux"},
                    {"TERM": "vt100"}, {"TERM": "not-in-terminfo"}, {"LANG": "C"},
                    {"NO_COLOR": "1"}):
            with self.subTest(env):
                term = self.edit(env=env)
                term.keys("z", "Down", "x")
                term.match(r"SNG(.*\n)+ 00 .C-4(.*\n)+ 02 .D-4(.*\n)+.*DTAB(.*\n)+.*help")
                coloured = re.search(r"\x1b\[(\d+;)*[34][0-8]", term.screen(colours=True))
                self.assertEqual(not coloured, "NO_COLOR" in env or env.get("TERM") == "vt100")
                self.assertEqual(term.screen().isascii(), "LANG" in env or env.get("TERM") == "vt100")
                term.quit()

    def test_it_resizes_live_and_asks_for_room(self):
        term = self.edit(SONG)
        term.resize(50, 12)
        term.see("too small")
        term.resize(130, 40)
        term.see("ENVELOPE")
        term.keys("Space")
        term.match(r"[\u2801-\u28ff].*\n(.*\n){0,3}.* A \w\w.*━")
        term.quit()

    def test_pasted_text_is_not_run_as_keys(self):
        term = self.edit()
        term.paste("zxc\n:quit!\n")
        self.assertNotIn("C-4", term.see("Pasted text"))
        term.type(":title ")
        term.paste("Two\nwords")
        term.see(":title Twowords")
        term.keys("Escape")
        term.lose(":title")
        term.quit()

    def test_the_mouse_places_the_cursor_and_scrolls(self):
        term = self.edit()
        line = next(y for y, text in enumerate(term.see("DTAB").split("\n")) if " 03 │" in text)
        term.type(f"\033[<0;37;{line + 1}M\033[<0;37;{line + 1}m")
        term.see("■ 00:03")
        term.see("triangle: keys z s x")
        term.type(f"\033[<65;37;{line + 1}M")
        term.see("■ 00:06")
        term.quit()

    def test_suspending_and_every_exit_leave_the_terminal_clean(self):
        term = Terminal(self, command=["sh", "-i"], env={"PS1": "shell> "})
        state = "#{alternate_on}#{cursor_flag}#{mouse_any_flag}"

        def back_in_the_shell(mark):
            wait_for(lambda: term.tmux("display", "-p", state) == "010\n", "a plain terminal")
            term.match(r"shell> ?\n*\Z")
            term.type(f"[ $(stty -g) = $before ] && echo clean-$(({mark}))\r")
            term.see(f"clean-{mark}")

        start = f"sh -c 'echo $$ > pid; exec {CHIPTRQ} --audio none'\r"
        term.type(f"before=$(stty -g); {start}")
        term.see("CHIPTRQ")
        term.keys("z", "C-\\")
        back_in_the_shell(1)
        term.type("fg\r")
        term.see("C-4")
        self.assertEqual(term.tmux("display", "-p", state), "101\n")
        term.keys("x", "C-q")
        term.see("Unsaved changes")
        term.keys("n")
        back_in_the_shell(2)
        term.type(start)
        term.see("CHIPTRQ")
        os.kill(int((self.dir / "pid").read_text()), signal.SIGTERM)
        back_in_the_shell(3)
        term.type(f"clear; ulimit -c 0; {start}")
        term.see("CHIPTRQ")
        os.kill(int((self.dir / "pid").read_text()), signal.SIGABRT)
        back_in_the_shell(4)


class KeepingWork(EditorCase):
    def copies(self):
        return [path for path in self.dir.rglob("*-*-*.ctq") if "E-4" in path.read_text()]

    def check_offered_back(self, *arguments):
        term = self.edit(*arguments)
        term.see("unsaved work")
        term.keys("y")
        term.see("E-4")
        return term

    def test_work_survives_a_kill(self):
        term = self.edit("new.ctq")
        term.keys("c")
        wait_for(self.copies, "a recovery copy")
        os.kill(term.pid, signal.SIGKILL)
        term.status()
        term = self.check_offered_back("./new.ctq")
        term.keys("C-s", "C-q")
        self.assertEqual(term.status(), 0)
        self.assertEqual([*self.copies(), *self.dir.rglob("*.lock")], [])

    def test_work_is_kept_while_the_terminal_is_stalled(self):
        term = self.edit("new.ctq")
        tty = os.open(term.tmux("display", "-p", "#{pane_tty}").strip(), os.O_RDWR | os.O_NOCTTY)
        self.addCleanup(os.close, tty)
        termios.tcflow(tty, termios.TCOOFF)
        term.keys("c")
        wait_for(self.copies, "a recovery copy")
        self.assertNotIn("E-4", term.screen())

    def test_a_song_with_no_name_survives_a_dropped_connection(self):
        term = self.edit()
        term.keys("c")
        term.see("E-4")
        term.hang_up()
        wait_for(lambda: self.copies() and not list(self.dir.rglob("*.lock")), "the editor to end")
        self.check_offered_back().quit()

    def test_work_goes_elsewhere_when_the_state_folder_cannot_be_written(self):
        (self.dir / ".local").write_text("in the way")
        term = self.edit("gone/new.ctq")
        term.keys("c", "C-s")
        term.see("Not saved")
        wait_for(self.copies, "a recovery copy")
        os.kill(term.pid, signal.SIGKILL)
        term.status()
        self.check_offered_back("gone/new.ctq").quit()

    def test_a_full_disk_leaves_the_file_whole_and_the_editor_running(self):
        shutil.copy(SONG, self.dir / "a.ctq")
        term = Terminal(self, command=["sh", "-c", f"ulimit -f 1; exec {CHIPTRQ} --audio none a.ctq"])
        term.see("CHIPTRQ")
        term.keys("c")
        term.see("in memory only")
        term.keys("C-s", "C-q")
        term.see("Unsaved changes")
        self.assertEqual((self.dir / "a.ctq").read_bytes(), SONG.read_bytes())
        term.keys("n")
        self.assertEqual(term.status(), 0)

    def test_quitting_asks_and_saving_keeps_mode_and_link(self):
        shutil.copy(SONG, self.dir / "real.ctq")
        (self.dir / "real.ctq").chmod(0o640)
        (self.dir / "link.ctq").symlink_to("real.ctq")
        term = self.edit("link.ctq")
        term.command("title Changed")
        term.keys("C-q")
        term.see("Unsaved changes")
        term.keys("Escape")
        term.lose("Unsaved changes")
        term.keys("C-q")
        term.see("Unsaved changes")
        term.keys("y")
        self.assertEqual(term.status(), 0)
        self.assertTrue((self.dir / "link.ctq").is_symlink())
        self.assertEqual((self.dir / "real.ctq").stat().st_mode & 0o777, 0o640)
        self.assertIn("Changed", (self.dir / "real.ctq").read_text())

    def test_another_editor_and_a_change_on_disk_are_noticed(self):
        shutil.copy(SONG, self.dir / "a.ctq")
        first, second = self.edit("a.ctq"), self.edit("a.ctq")
        second.see("open in another editor")
        second.command("title Second")
        second.keys("C-s")
        second.see("Overwrite it?")
        second.keys("y", "C-q")
        self.assertEqual(second.status(), 0)
        first.keys("z", "C-s")
        first.see("has changed on disk")
        first.keys("n")
        first.quit()
        self.assertIn("Second", (self.dir / "a.ctq").read_text())


class Playing(Case):
    def test_the_view_pauses_seeks_mutes_and_goes_to_the_next_file(self):
        term = Terminal(self, "play", "--audio", "none", SONG, EXAMPLES / "paula.ctq")
        term.see("(1 of 2)")
        term.keys("Right")
        term.match(r"▶ 0:(0[5-9]|1\d) /")
        term.keys("2", "Space")
        term.match(r"B \S+ mute(.*\n)+.*paused")
        term.keys("n")
        term.see("(2 of 2)")
        term.keys("q")
        self.assertEqual(term.status(), 0)

    def test_piped_it_prints_plain_lines_and_goes_on_past_a_bad_file(self):
        done = self.chiptrq("play", "--audio", "none", "--seconds", "0.2", "absent.ctq", SONG, status=1)
        self.assertRegex(done.stderr, r"\Achiptrq: absent.ctq: .*\n\Z")
        self.assertRegex(done.stdout, r"\A.*2a03.ctq: song 0, .*\n0:00 / 0:00\n\Z")

    def test_a_looping_song_is_played_once(self):
        (self.dir / "a.ctq").write_text(
            'chiptrq 1\nrows 02\nchip 2a03\nsong "" speed 00\norder loop 00\n'
            "  00 | 00 00 00 00 00 | ...\nend\n")
        self.chiptrq("play", "--audio", "none", "a.ctq", timeout=30)
