"""`chiptrq ssh` sessions as they end, drop and come back, through a real sshd, tmux and screen."""
import contextlib
import pathlib
import socket
import subprocess

from link_v1 import GREETING, Listener
from sound import ONE_CHIP_SONG, Relay, SshServer, in_background, need, start
from support import CHIPTRQ, EXAMPLES, Case, wait_for
from terminal import Terminal

SID_SONG = EXAMPLES / "sid.ctq"


class Desk:
    """A session whose sound goes to a file of MIDI, so that it can be told from another desk's."""

    def __init__(self, case, host, name, *command):
        self.port = case.dir / name
        subprocess.run(["mkfifo", self.port], check=True)
        self.heard = 0
        self.term = Terminal(case, *host.login("--audio", f"asid:{self.port}", "--", *command), size=(80, 26))
        in_background(self._listen)

    def _listen(self):
        with open(self.port, "rb", 0) as port:
            while data := port.read(4096):
                self.heard += len(data)

    def await_music(self):
        before = self.heard
        wait_for(lambda: self.heard > before + 300, lambda: f"music on\n{self.term.screen()}")


class Multiplexers(Case):
    def come_and_go(self, host, begin, attach, detach):
        first = Desk(self, host, "first", *begin)
        first.term.see("CHIPTRQ")
        first.term.keys("Space")
        first.await_music()
        first.term.keys(*detach)
        self.assertEqual(first.term.status(10), 0)

        second = Desk(self, host, "second", *attach)
        second.await_music()
        bystander = Desk(self, host, "bystander", "echo ready; read line")
        bystander.term.see("ready")
        for _ in range(3):  # long enough for the editor to have seen the newer session
            second.await_music()
        bystander.term.keys("Enter")
        self.assertEqual((bystander.term.status(), bystander.heard), (0, 0))

        third = Desk(self, host, "third", *attach)
        third.await_music()
        third.term.keys(*detach)
        self.assertEqual(third.term.status(10), 0)
        second.await_music()
        second.term.quit()

    def test_in_tmux_the_sound_goes_to_whoever_is_attached(self):
        host = SshServer(self)
        self.addCleanup(host.end_tmux)
        self.come_and_go(host, ["tmux", "new", f"chiptrq {SID_SONG}"], ["tmux", "attach"], ["C-b", "d"])

    def test_in_screen_the_sound_goes_to_whoever_is_attached(self):
        host = SshServer(self)
        screen = ["env", f"SCREENDIR={host.home}/screens", need("screen")]
        self.addCleanup(subprocess.run, [*screen, "-X", "quit"], capture_output=True, check=False)
        self.come_and_go(host, [*screen, "chiptrq", SID_SONG], [*screen, "-x"], ["C-a", "d"])


class Lines(Case):
    def test_after_a_drop_the_terminal_is_as_it_was_and_a_line_says_how_to_go_on(self):
        host = SshServer(self, line_drops=True)
        relay = Relay(self, host.port)
        term = Terminal(self, *host.login("new.ctq", port=relay.port))

        def modes():
            return term.tmux("display", "-p", "#{alternate_on}#{mouse_any_flag}#{cursor_flag}").strip()
        term.see("CHIPTRQ")
        term.keys("z", "Enter")
        term.type("~.")  # ssh's own way to hang up
        term.command("title still here")
        term.see("still here")
        self.assertEqual(modes(), "110")
        relay.cut()
        self.assertEqual(term.status(), 1)
        self.assertRegex(term.screen().replace("\n", ""), "the line to there dropped.*unsaved work")
        self.assertEqual(modes(), "001")

    def test_a_hung_line_is_given_up_and_a_refused_one_is_no_drop(self):
        host = SshServer(self)
        relay = Relay(self, host.port)
        login = host.login("--", "echo ready; exec cat", port=relay.port)
        term = Terminal(self, "ssh", "-o", "ServerAliveInterval=1", *login[1:])
        term.see("ready")
        relay.flowing.clear()
        term.see("dropped")
        with socket.socket() as held:
            held.bind(("127.0.0.1", 0))
            said = self.chiptrq(*host.login(port=held.getsockname()[1]), status=1).stderr
        self.assertNotIn("dropped", said)

    def test_a_render_comes_home_as_the_same_bytes(self):
        render = ["render", "--seconds", 1, "-o", "-"]
        here = self.chiptrq(*render, ONE_CHIP_SONG, text=False).stdout
        host = SshServer(self)
        (host.home / "a.ctq").write_bytes(ONE_CHIP_SONG.read_bytes())
        for name, status, expected in (("~/a.ctq", 0, here), ("missing.ctq", 1, b"")):
            words = [CHIPTRQ, *host.login("--", "chiptrq", *render, name)]
            term = Terminal(self, command=["sh", "-c", '"$@" > a.wav', "sh", *words])
            self.assertEqual(term.status(), status, term.screen())
            self.assertEqual((self.dir / "a.wav").read_bytes(), expected)
        term.see("missing.ctq")

    def test_the_program_is_found_where_people_put_it(self):
        host = SshServer(self)
        (host.home / ".local").mkdir()
        (host.home / "bin").rename(host.home / ".local/bin")
        self.assertIn("chiptrq", self.chiptrq(*host.login("--", "chiptrq", "--version")).stdout)
        (host.home / ".local/bin").rename(host.home / "opt")
        for command in (["chiptrq", "--version"], ["chiptrq --version"], ["cd / && chiptrq --version"]):
            login = host.login("--remote-command", "~/opt/chiptrq", "--", *command)
            self.assertIn("chiptrq", self.chiptrq(*login).stdout)

    def test_the_desks_settings_neither_stop_the_sound_nor_leave_a_forward_behind(self):
        host = SshServer(self)
        said = self.chiptrq("ssh", "-o", "ClearAllForwardings=yes", *host.login()[1:], status=1).stderr
        self.assertIn("your ClearAllForwardings", said)
        with open(host.config, "a", encoding="utf-8") as config:
            config.write(f"ClearAllForwardings yes\nControlPath {self.dir}/shared\n")
        start(self, ["ssh", "-F", host.config, "-MN", "there"])
        wait_for((self.dir / "shared").exists, "the shared connection")
        used = self.chiptrq(*host.login("--", 'test -S "$CHIPTRQ_LINK" && echo "$CHIPTRQ_LINK"')).stdout
        listening = pathlib.Path("/proc/net/unix")
        wait_for(lambda: used.split(".")[0] not in listening.read_text(), "the forward to go")

    def test_an_option_after_the_host_is_no_file(self):
        for option in ("-v", "-oHostName=a.b", "--verbose"):
            self.assertIn("before the host", self.chiptrq("ssh", "there", option, status=2).stderr)


class NamedLink(Case):
    def test_a_link_that_cannot_be_reached_fails(self):
        with socket.socket(socket.AF_UNIX) as deaf, socket.socket(socket.AF_UNIX) as tunnel:
            deaf.bind(str(self.dir / "deaf"))
            tunnel.bind(str(self.dir / "tunnel"))
            tunnel.listen()
            in_background(lambda: tunnel.accept()[0].close())  # as sshd does when the desk has gone
            for name, cause in (("none", "No such file"), ("deaf", "refused"), ("tunnel", "no desk answers")):
                said = self.chiptrq("play", ONE_CHIP_SONG, "--audio", f"link:{name}", status=1).stderr
                self.assertRegex(said, rf"\A.*{cause}.*\n\Z")
        self.assertIn("link:none", self.chiptrq("--audio", "link:none", status=1).stderr)

    def test_a_desk_of_the_first_release_is_sent_only_the_chips_that_it_has(self):
        desk = Listener()

        def serve(server):
            with server.accept()[0] as link, contextlib.suppress(ConnectionError):
                link.sendall(desk.hello())
                link.recv(len(GREETING), socket.MSG_WAITALL)
                while data := link.recv(1 << 16):
                    link.sendall(desk.feed(data))
        with socket.socket(socket.AF_UNIX) as server:
            server.bind(str(self.dir / "link"))
            server.listen()
            in_background(serve, server)
            term = Terminal(self, "--audio", "link:link", ONE_CHIP_SONG)
            term.see("CHIPTRQ")
            term.command("add-chip vrc6")
            term.keys("Space")
            term.see("your desk's chiptrq has no vrc6")
            wait_for(lambda: len(desk.frames) > 20, "the song")
            self.assertEqual([(chip[0], chip[4]) for chip in desk.chips], [(b"2a03", 100), (b"sn76489", 0)])
            self.assertEqual({write[0] for frame in list(desk.frames) for write in frame[3]}, {0})
