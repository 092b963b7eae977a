"""What was written against release 1.0.0 still works. tests/released/README.md lists the files."""
import array
import json
import math
import os
import re
import shutil
import socket
import subprocess
import wave
import zlib

from link_v1 import GREETING, Listener
from sound import SoundCase, SoundServer, finish, start
from support import CHIPTRQ, ROOT, Case, wait_for
from terminal import Terminal

SONGS = ROOT / "tests/released"
RELEASE = SONGS / "1.0.0"
LOUDNESS_DB = 3  # a chip's sound may be corrected, so it is not held to the sample


def frozen(name):
    return (RELEASE / name).read_text(encoding="utf-8")


def manual_keys(page):
    """Each command's keys, read from chiptrq-keys(7). Another test checks that page against the editor."""
    commands = page.replace("\\&", "").replace("\\(dq", '"').replace("\\e", "\\").split(".Sh OPTIONS")[0]
    return {name: keys.split()
            for name, keys in re.findall(r'^\.It Ic (\S+).*\n(?:\.Sy "(.*)"\n)?', commands, re.M)}


def describe(path):
    """What a script could rely on in a file that a command wrote."""
    facts = {"starts": path.read_bytes()[:3].hex()}
    if path.suffix == ".ctq":
        facts["text"] = path.read_text().splitlines()
    if path.suffix == ".wav" and path.read_bytes()[20:22] == b"\1\0":
        with wave.open(str(path)) as file:
            facts["layout"] = list(file.getparams()[:4])
            if file.getsampwidth() == 2:
                samples = array.array("h", file.readframes(file.getnframes()))
                facts["db"] = round(10 * math.log10(max(1e3, sum(x * x for x in samples) / len(samples))), 1)
    return facts


def run_command(case, line):
    """Runs a line of shell in the scratch folder, and returns its status, output and new files."""
    before = set(case.dir.rglob("*"))
    done = subprocess.run(["sh", "-c", f'chiptrq() {{ "$0" "$@"; }}; {line}', CHIPTRQ], cwd=case.dir,
                          env={**case.env, "XDG_STATE_HOME": str(case.dir / ".state")}, timeout=120,
                          stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
    files = {str(path.relative_to(case.dir)): path for path in set(case.dir.rglob("*")) - before}
    outcome = {"status": done.returncode, "files": {
        name: describe(path) for name, path in sorted(files.items()) if path.is_file() and name[0] != "."}}
    if "--help" in line:  # its words may change
        outcome["names"] = re.findall(r"(?<![\w-])--?[a-z][a-z-]*|(?<=^  )[a-z]+", done.stdout, re.M)
    elif "--json" in line:
        outcome["json"] = json.loads(done.stdout)
    else:
        outcome["output"] = done.stdout.splitlines()
    return outcome


class Program(Case):
    def test_a_program_written_for_the_first_release_prints_the_same(self):
        # Without -Wextra, whose check for missing initialisers objects to any appended field.
        subprocess.run([os.environ.get("CC", "cc"), "-std=c11", "-Wall", "-Werror", "-fsanitize=address",
                        "-I", ROOT / "include", RELEASE / "program.c", ROOT / "build/libchiptrq.a",
                        "-lz", "-lm", "-o", self.dir / "program"], check=True)
        self.maxDiff = None
        self.assertEqual(subprocess.check_output(self.dir / "program", text=True), frozen("program.txt"))


class Commands(Case):
    def assert_holds(self, now, then, key=None):
        """Checks that nothing changed, except that JSON objects and the help may have grown."""
        if isinstance(then, dict):
            if key == "files":  # those that the command wrote
                self.assertEqual(now.keys(), then.keys())
            self.assertLessEqual(then.keys(), now.keys())
            for name in then:
                self.assert_holds(now[name], then[name], name)
        elif key == "names":
            self.assertLessEqual(set(then), set(now))
        elif key == "db":
            self.assertAlmostEqual(now, then, delta=LOUDNESS_DB)
        elif isinstance(then, list) and then and isinstance(then[0], dict):
            self.assertEqual(len(now), len(then), key)
            for pair in zip(now, then):
                self.assert_holds(*pair)
        else:
            self.assertEqual(now, then, key)

    def test_each_command_takes_the_same_flags_and_gives_the_same_output(self):
        for song in SONGS.glob("*.ctq"):
            shutil.copy(song, self.dir)
        for line, then in json.loads(frozen("commands.json")).items():
            with self.subTest(line):
                self.assert_holds(run_command(self, line), then)


class Editor(Case):
    def edit(self, config="", *arguments):
        (self.dir / ".config/chiptrq").mkdir(parents=True)
        (self.dir / ".config/chiptrq/chiptrqrc").write_text(config)
        term = Terminal(self, "--audio", "none", *arguments, size=(120, 50), env={"TMPDIR": self.dir})
        term.see("CHIPTRQ")
        return term

    def obey(self, config):
        """Starts the editor, and checks that only a wrong line, added at the end, is refused."""
        term = self.edit(config + "set no-such-option 1\n", "new.ctq")
        term.command("messages")
        term.see("Messages")
        self.assertEqual({*re.findall(r"line (\d+)", term.screen())}, {str(config.count("\n") + 1)})
        term.keys("Escape")
        term.lose("Messages")
        return term

    def test_the_config_file_sets_its_options_keys_and_colours(self):
        config = frozen("chiptrqrc")
        term = self.obey(config)
        self.assertIn("48;5;26m", term.screen(colours=True))  # the cursor
        term.keys("C-q", "F11", ";", "C-s")
        term.see("Saved")
        self.assertIn('title "Bound in the file"\nauthor "Semicolon"', (self.dir / "new.ctq").read_text())
        term.command("options")
        for option, value in re.findall(r"^set (\S+) (\S+)", config, re.M):
            term.match(rf"(?<!\S){option} +{value}\b")

    def test_every_command_can_still_be_bound(self):
        self.obey("".join(f"bind F12 {line.split()[0]}\n" for line in frozen("keys.txt").splitlines()))

    def test_every_command_has_its_name_and_its_keys(self):
        now = manual_keys((ROOT / "man/chiptrq-keys.7").read_text())
        for name, *keys in map(str.split, frozen("keys.txt").splitlines()):
            with self.subTest(name):
                self.assertLessEqual(set(keys), set(now[name]))

    def recover(self, prefix, *arguments):
        """Puts a killed editor's files in place. Their names start with `prefix`: the CRC of the song's folder."""
        state = self.dir / ".local/state/chiptrq"
        state.mkdir(mode=0o700, parents=True)
        kind = "named" if arguments else "unnamed"
        for path in (RELEASE / "recovery" / kind).iterdir():
            shutil.copy(path, state / f"{prefix:08x}{path.name[8:]}")
        term = self.edit("", *arguments)
        term.see("unsaved work")
        term.keys("y")
        term.see("E-4")
        term.command("save back.ctq")
        term.see("Saved")
        copy, = (RELEASE / "recovery" / kind).glob("*.ctq")
        self.assertEqual((self.dir / "back.ctq").read_text(), copy.read_text())

    def test_unsaved_work_on_a_file_is_recovered(self):
        shutil.copy(SONGS / "2a03.ctq", self.dir / "song.ctq")
        self.recover(zlib.crc32(bytes(self.dir.resolve())), "song.ctq")

    def test_unsaved_work_with_no_name_is_recovered(self):
        self.recover(0)


class Link(SoundCase):
    def test_a_recorded_stream_sounds_as_its_song_renders(self):
        server = SoundServer(self)
        start(self, [CHIPTRQ, "ssh", "--listen", "link"])
        wait_for((self.dir / "link").exists, "the socket")

        def send(stream):
            with socket.socket(socket.AF_UNIX) as link:
                wait_for(lambda: link.connect_ex(str(self.dir / "link")) == 0, "the listener")
                self.assertEqual(link.recv(len(GREETING), socket.MSG_WAITALL), GREETING)
                link.sendall(stream.read_bytes())
                server.next(1.2)
        for name in ("2a03", "sid", "module"):
            with self.subTest(name):
                self.assert_plays_as_rendered(server, SONGS / f"{name}.ctq", 0.8,
                                              lambda name=name: send(RELEASE / f"{name}.link"))


class LinkSender(Case):
    FRAMES = 40

    def listen_to(self, song):
        """What a listener of release 1.0.0 makes of the start of a song that is played today."""
        listener = Listener()
        with socket.socket(socket.AF_UNIX) as server:
            path = self.dir / "link"
            path.unlink(missing_ok=True)
            server.bind(str(path))
            server.listen()
            server.settimeout(60)
            player = start(self, [CHIPTRQ, "play", song, "--seconds", 600, "--audio", f"link:{path}"],
                           stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            with server.accept()[0] as link:
                link.sendall(listener.hello())
                self.assertEqual(link.recv(len(GREETING), socket.MSG_WAITALL), GREETING)
                link.settimeout(60)
                while len(listener.frames) < self.FRAMES:
                    data = link.recv(1 << 16)
                    self.assertTrue(data, "the sender hung up")
                    link.sendall(listener.feed(data))
        finish(player)
        return listener

    def test_a_listener_of_the_first_release_is_sent_the_same_music(self):
        for name in ("2a03", "sid", "module"):
            with self.subTest(name):
                then = Listener()
                then.feed((RELEASE / f"{name}.link").read_bytes().removeprefix(GREETING))
                for _ in range(3):  # a sender that is held up for seconds starts afresh, in mid-song
                    now = self.listen_to(SONGS / f"{name}.ctq")
                    if now.frames[0] == then.frames[0]:
                        break
                self.assertEqual((now.chips, now.memory), (then.chips, then.memory))
                self.assertEqual(now.frames[:self.FRAMES], then.frames[:self.FRAMES])
