"""The editor, the player and a batch under ThreadSanitizer. Any report of its fails the test."""
import os
import shutil

from sound import Browser, SoundServer, SshServer
from support import EXAMPLES, ROOT, Case, wait_for
from terminal import Terminal

THREADED = ROOT / "build/tsan/chiptrq"
SONG = EXAMPLES / "2a03.ctq"


class Threaded(Case):
    def setUp(self):
        super().setUp()
        if not THREADED.exists():
            self.skipTest("build/tsan/chiptrq is not built")
        # libpulse hands its own blocks between threads by atomics that the sanitizer cannot see.
        (self.dir / "known").write_text("race:libpulse\n")
        self.env["TSAN_OPTIONS"] = f"log_path={self.dir}/finding suppressions={self.dir}/known"

    def tearDown(self):
        for finding in self.dir.glob("finding.*"):
            self.fail(finding.read_text())

    def start(self, *arguments):
        return Terminal(self, command=[THREADED, *arguments], size=(132, 50))

    def edit_while_it_plays(self, term):
        term.see("CHIPTRQ")
        term.keys("Space")
        term.match(r"▶ 00:0[1-9A-F]")
        term.keys(*"zxc", "+", "C-n", "C-d", "C-z", "C-z", "C-y", "*", "*", "C-t", "C-w", "F4", "Right",
                  "+", "Down", "C-n", "C-z", "F2", "F6", "F7", "F5")
        for line in ("bpm 200", "add-chip paula", "move-track 2:L1", "region pal", "pattern-length 10",
                     "add-song", "undo", "undo", "undo", "undo", "undo", "title done"):
            term.command(line)
        term.see("done")


class Editor(Threaded):
    def test_edits_undo_recovery_and_a_save_while_it_plays(self):
        shutil.copyfile(SONG, self.dir / "song.ctq")
        term = self.start("--audio", "none", "song.ctq")
        self.edit_while_it_plays(term)
        wait_for(lambda: list(self.dir.glob("*/**/*.ctq")), "a recovery copy")
        term.keys("C-s")
        term.see("Saved")
        term.command(f"open {EXAMPLES / 'paula.ctq'}")
        term.see("Paula (")
        term.keys("Space", "z")
        term.see("▶")
        term.quit()

    def test_midi_keys_and_clock(self):
        os.mkfifo(self.dir / "port")
        term = self.start("--audio", "none", "--midi", "port", "--sync")
        term.see("CHIPTRQ")
        with open(self.dir / "port", "wb", 0) as port:
            port.write(bytes([0x90, 69, 127, 0x80, 69, 0]))
            term.see("A-4")
            port.write(b"\xfa" + b"\xf8" * (6 * 3 + 1))
            term.see("▶ 00:03")
        term.quit()


class Device(Threaded):
    def test_the_editor_with_a_sound_server(self):
        server = SoundServer(self)
        term = self.start(SONG)
        self.edit_while_it_plays(term)
        term.command("audio none")
        server.await_silence()
        term.command("audio pulse")
        term.command("unmute")
        term.keys("F5")
        server.await_sound()
        term.quit()

    def test_the_player_seeks_mutes_pauses_and_changes_files(self):
        self.assertEqual(self.start("convert", SONG, "song.nsf").status(120), 0)
        server = SoundServer(self)
        term = self.start("play", SONG, "song.nsf")
        for place in ("(1 of 2)", "(2 of 2)"):
            term.see(place)
            server.await_sound()
            term.keys("Right")
            term.match(r"▶ 0:(0[5-9]|[1-5]\d) /")
            term.keys("2", "Space")
            term.see("paused")
            term.keys("Space", "Left", ">" if place == "(1 of 2)" else "q")
        self.assertEqual(term.status(), 0)


class Ends(Threaded):
    def test_the_link_from_an_editor_in_tmux_to_a_desk_with_a_keyboard(self):
        server, host = SoundServer(self), SshServer(self, program=THREADED)
        self.addCleanup(host.end_tmux)
        os.mkfifo(self.dir / "keys")
        term = self.start(*host.login("--midi", "keys", "--", "tmux", "new", f"chiptrq {SONG}"))
        self.edit_while_it_plays(term)
        (self.dir / "keys").write_bytes(bytes([0x90, 69, 127, 69, 0]))
        term.keys("C-b", "d")
        self.assertEqual(term.status(), 0)
        server.await_silence()
        term = self.start(*host.login("--", "tmux", "attach"))
        term.see("CHIPTRQ")
        term.command("unmute")
        term.keys("F5")
        server.await_sound()
        term.quit()

    def test_the_web_end_and_then_a_real_sid(self):
        term = self.start("--audio", "web:0", EXAMPLES / "four-chips.ctq")
        found = term.match(r"http://localhost:\d+/[0-9a-f]{24}|without libwebsockets")
        if "without" in found[0]:
            self.skipTest("this build has no web end")
        server = SoundServer(self, 48000)
        Browser(self).listen(found[0])
        term.keys("Space", "z")
        server.await_sound()
        os.mkfifo(self.dir / "sid")
        term.command("audio asid:sid")
        with open(self.dir / "sid", "rb") as port:
            self.assertIn(b"\xf0\x2d\x4e", port.read(200))
            term.quit()


class Batch(Threaded):
    def test_songs_of_every_chip_render_side_by_side(self):
        songs = sorted(EXAMPLES.glob("*.ctq"))
        (self.dir / "out").mkdir()
        (self.dir / "bad.ctq").write_text("no song")
        term = self.start("render", *songs, "bad.ctq", "-o", "out", "-j", 4, "--seconds", 1)
        self.assertEqual(term.status(120), 1, term.screen())
        self.assertEqual(len(os.listdir(self.dir / "out")), len(songs))
