"""`chiptrq ssh`, through a real sshd."""
import os
import pathlib
import shutil
import stat

from sound import ONE_CHIP_SONG, Relay, SoundCase, SoundServer, SshServer
from support import Case, wait_for
from terminal import Terminal


class Sessions(Case):
    def test_wrong_usage_starts_nothing(self):
        for words in ([], ["-p"], ["--colour", "there"], ["there", "a", "b"], ["there", "--midi"],
                      ["there", "a", "--", "ls"], ["--listen", "socket", "there"]):
            self.chiptrq("ssh", *words, status=2)

    def test_a_file_name_stays_a_file_name(self):
        host = SshServer(self)
        name = "-it's \"my\" $(touch x) `touch x` \\ song; é.ctq"
        term = Terminal(self, *host.login(name))
        term.see("CHIPTRQ")
        term.keys("z", "C-s")
        wait_for((host.home / name).exists, "the song to be saved")
        term.quit()
        self.assertFalse((host.home / "x").exists())

    def test_each_kind_of_login_shell_passes_the_words_on(self):
        words = "it's \"a\" wow!x $x `y` \\ é *"
        for shell in filter(shutil.which, ("dash", "zsh", "fish", "tcsh")):
            with self.subTest(shell):
                self.setUp()
                host = SshServer(self, f'ForceCommand {shell} -c "$SSH_ORIGINAL_COMMAND"')
                heard = self.chiptrq(*host.login("--", "printf", "%s", words)).stdout
                self.assertEqual(heard, words)

    def test_a_host_without_chiptrq_is_told_of_remote_command(self):
        host = SshServer(self)
        (host.home / "bin").rename(host.home / "opt")
        if not shutil.which("chiptrq", path="/usr/bin:/bin"):
            self.assertRegex(self.chiptrq(*host.login(), status=1).stderr,
                             "there has no `chiptrq`.*--remote-command")
        elsewhere = ["--remote-command", "~/opt/chiptrq"]
        self.assertEqual(self.chiptrq(*host.login(*elsewhere, "--", "echo", "a  b")).stdout, "a  b\n")
        missing = self.chiptrq(*host.login(*elsewhere, "--", "no-such-program"), status=1).stderr
        self.assertNotIn("--remote-command", missing)

    def test_a_host_that_forbids_forwarding_says_which_setting(self):
        host = SshServer(self, "AllowStreamLocalForwarding no")
        self.assertIn("AllowStreamLocalForwarding", self.chiptrq(*host.login(), status=1).stderr)

    def test_the_sockets_are_private_and_go_when_the_connection_drops(self):
        host = SshServer(self, "StreamLocalBindMask 0", line_drops=True)
        relay = Relay(self, host.port)
        term = Terminal(self, *host.login("--", 'echo "<$CHIPTRQ_LINK>"; exec cat', port=relay.port))
        there = pathlib.Path(term.match(r"<(/tmp/\S+)>")[1])
        here, = self.dir.glob("chiptrq-*/link")
        pointer, = (host.home / ".cache/chiptrq").iterdir()
        self.assertEqual([stat.S_IMODE(path.stat().st_mode) for path in (there, here, here.parent)],
                         [0o600, 0o600, 0o700])
        relay.cut()
        self.assertEqual(term.status(), 1)
        wait_for(lambda: not any(map(os.path.lexists, (there, here.parent, pointer))), "cleaning up")

    def test_the_keyboard_at_the_desk_enters_notes_on_the_host(self):
        host = SshServer(self)
        os.mkfifo(self.dir / "keys")
        term = Terminal(self, *host.login("--midi", "keys", "new.ctq"))
        term.see("CHIPTRQ")

        def press(screen):  # again and again, since the link may not be up yet
            (self.dir / "keys").write_bytes(bytes([0x90, 66, 127, 66, 0]))
            return "F#4" in screen
        term.until(press, "the note")
        term.quit()


class Listening(SoundCase):
    def test_the_sound_over_a_slow_uneven_line_is_the_render(self):
        server, host = SoundServer(self), SshServer(self)
        relay = Relay(self, host.port, delay=0.05, jitter=0.03)
        login = host.login("--", "chiptrq", "play", ONE_CHIP_SONG, "--seconds", 2, port=relay.port)
        self.assert_plays_as_rendered(server, ONE_CHIP_SONG, 2, lambda: self.chiptrq(*login))

    def test_an_editor_in_tmux_survives_a_stall_and_gets_its_sound_back(self):
        server, host = SoundServer(self), SshServer(self, line_drops=True)
        relay = Relay(self, host.port)
        term = Terminal(self, *host.login("--", "tmux", "new", f"chiptrq {ONE_CHIP_SONG}",
                                          port=relay.port), size=(80, 25))
        self.addCleanup(host.end_tmux)
        term.see("CHIPTRQ")
        term.keys("Space")
        server.await_sound()
        relay.flowing.clear()
        server.await_silence()
        relay.flowing.set()
        server.await_sound()

        relay.cut()
        term.status()
        server.await_silence()
        term = Terminal(self, *host.login("--", "tmux", "attach"), size=(80, 25))
        server.await_sound()
        term.quit()
