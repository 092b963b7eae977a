"""Real parts for the tests of live sound, each private to its test and on loopback: a sound server
with a recorder, an SSH server, a relay that delays, a bare terminal, and a browser."""
import array
import fcntl
import getpass
import json
import os
import pty
import queue
import random
import shutil
import socket
import struct
import subprocess
import termios
import threading
import time
import unittest
import wave

from support import CHIPTRQ, EXAMPLES, Case, ServerStopped, wait_for

ONE_CHIP_SONG = EXAMPLES / "2a03.ctq"
FOUR_CHIP_SONG = EXAMPLES / "four-chips.ctq"
PAIR = 4  # bytes
LOUD = 300


def need(program):
    path = shutil.which(program, path=os.environ["PATH"] + ":/usr/sbin")
    if not path:
        raise unittest.SkipTest(f"{program} is not installed")
    return path


def start(case, command, **options):
    """Starts a process that ends with the test."""
    options = {"env": case.env, "cwd": case.dir, "stdin": subprocess.DEVNULL, **options}
    process = subprocess.Popen([*map(str, command)], **options)
    case.addCleanup(finish, process)
    return process


def finish(process):
    process.terminate()
    try:
        process.wait(10)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
    for stream in (process.stdout, process.stderr):
        if stream:
            stream.close()


def in_background(work, *arguments):
    thread = threading.Thread(target=work, args=arguments, daemon=True)
    thread.start()
    return thread


def peak(data):
    return max(map(abs, array.array("h", bytes(data[:len(data) & ~1]))), default=0)


class SoundServer:
    """PulseAudio with a sink that goes nowhere, and all that the sink has played in `heard`."""

    def __init__(self, case, rate=44100):
        self.case, self.rate = case, rate
        self.heard = bytearray()
        self.onsets = queue.Queue()  # when each sound began, after a silence
        (case.dir / ".asoundrc").write_text("pcm.!default { type pulse }\n")
        self.start()

    def start(self):
        quiet = {"stderr": subprocess.DEVNULL}
        self.server = start(self.case, [
            need("pulseaudio"), "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no",
            "-L", "module-native-protocol-unix",
            "-L", f"module-null-sink sink_name=out rate={self.rate} format=s16le norewinds=1"], **quiet)
        wait_for(lambda: subprocess.run([need("pactl"), "info"], env=self.case.env, check=False,
                                        stdout=subprocess.DEVNULL, **quiet).returncode == 0,
                 "the sound server")
        self.recorder = start(self.case, [need("parec"), "-d", "out.monitor", "--latency-msec=4",
                                          f"--rate={self.rate}"], stdout=subprocess.PIPE, **quiet)
        before = len(self.heard)
        self.reader = in_background(self._record, os.dup(self.recorder.stdout.fileno()))
        wait_for(lambda: len(self.heard) > before, "the recorder")

    def stop(self):
        self.server.kill()
        self.server.wait()
        finish(self.recorder)
        self.reader.join()

    def _record(self, source):
        loud_at = 0
        while data := os.read(source, 1 << 16):
            self.heard += data
            if any(data) and peak(data[:2048]) > LOUD:
                now = time.monotonic()
                if now - loud_at > 0.1:
                    self.onsets.put(now)
                loud_at = now
        os.close(source)

    def next(self, seconds):
        """What is played from now, for this long."""
        begin, size = len(self.heard) // PAIR * PAIR, int(seconds * self.rate) * PAIR
        try:
            wait_for(lambda: len(self.heard) >= begin + size, "the recorder", seconds + 30)
        except AssertionError as error:
            raise ServerStopped(f"PulseAudio stopped recording; its status is {self.server.poll()}") from error
        return self.heard[begin:begin + size]

    def await_sound(self):
        wait_for(lambda: peak(self.next(0.05)) > LOUD, "sound")

    def await_silence(self):
        wait_for(lambda: peak(self.next(0.3)) == 0, "silence")


def render(case, song, seconds, rate=44100):
    case.chiptrq("render", song, "-o", "render.wav", "--seconds", seconds, "--rate", rate)
    with wave.open(str(case.dir / "render.wav")) as file:
        return file.readframes(file.getnframes())


def breaks(heard, expected, block=441 * PAIR):
    """How often `heard` departs from `expected`: 0 if it holds it whole, sample for sample."""
    heard = bytes(heard)
    first = (len(expected) - len(expected.lstrip(b"\0"))) // PAIR * PAIR
    count, offset, lost = 0, None, False
    for at in range(first, len(expected) - block + 1, block):
        piece = expected[at:at + block]
        if offset is None or heard[at + offset:at + offset + block] != piece:
            found = heard.find(piece, 0 if offset is None else max(0, at + offset - 20 * block))
            count += not lost and (found < 0 or offset is not None)
            lost = found < 0
            offset = offset if lost else found - at
    return count


class SoundCase(Case):
    """A test that listens."""

    alone = True

    def assert_plays_as_rendered(self, server, song, seconds, play):
        """Real time on a shared machine can fail anyone, so `play` gets three tries."""
        expected = render(self, song, seconds, server.rate)
        self.assertGreater(peak(expected), LOUD)
        counts = []
        while len(counts) < 3 and 0 not in counts:
            begin = len(server.heard)
            play()
            server.next(0.2)
            counts.append(breaks(server.heard[begin:], expected))
        self.assertIn(0, counts, "every try had dropouts or differences")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Relay:
    """Passes TCP connections on to a port, late by `delay` seconds each way, give or take `jitter`."""

    def __init__(self, case, port, delay=0, jitter=0):
        self.target, self.delay, self.jitter = port, delay, jitter
        self.flowing = threading.Event()  # clear it for a stall
        self.flowing.set()
        self.bytes_down = 0
        self.sockets = []
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        case.addCleanup(self.close)
        in_background(self._accept)

    def _accept(self):
        while True:
            try:
                near = self.listener.accept()[0]
                self.sockets.append(near)
                far = socket.create_connection(("127.0.0.1", self.target))
            except OSError:
                return
            self.sockets.append(far)
            for source, sink in ((near, far), (far, near)):
                sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                packets = queue.Queue()
                in_background(self._take, source, packets)
                in_background(self._give, sink, packets, sink is near)

    def _take(self, source, packets):
        luck, data = random.Random(1), True
        while data:
            try:
                data = source.recv(1 << 16)
            except OSError:
                data = b""
            packets.put((time.monotonic() + self.delay + luck.uniform(-1, 1) * self.jitter, data))

    def _give(self, sink, packets, down):
        try:
            while (packet := packets.get())[1]:
                time.sleep(max(0, packet[0] - time.monotonic()))
                self.flowing.wait()
                sink.sendall(packet[1])
                self.bytes_down += down * len(packet[1])
            sink.shutdown(socket.SHUT_WR)
        except OSError:
            pass

    def cut(self):
        """Drops the present connections."""
        self._close(self.sockets)
        self.sockets = []

    def close(self):
        self._close([self.listener, *self.sockets])
        self.flowing.set()

    @staticmethod
    def _close(sockets):
        for each in sockets:
            try:
                each.shutdown(socket.SHUT_RDWR)
            except OSError:
                pass
            each.close()


class SshServer:
    """An sshd whose sessions start in `self.home`, with chiptrq on their path and no sound device."""

    def __init__(self, case, settings="", program=CHIPTRQ, line_drops=False):
        self.home = case.dir / "host"
        (self.home / "bin").mkdir(parents=True)
        (self.home / "bin/chiptrq").symlink_to(program)
        self.port = free_port()
        for name in ("host_key", "user_key"):
            subprocess.run([need("ssh-keygen"), "-q", "-t", "ed25519", "-N", "", "-f", case.dir / name],
                           check=True)
        env = {**case.env, "HOME": self.home, "XDG_RUNTIME_DIR": self.home, "TMUX_TMPDIR": self.home,
               "PATH": f"{self.home}/bin:/usr/bin:/bin"}
        if line_drops:  # the search for leaks at exit can spin for ever if a hang-up meets it
            env["ASAN_OPTIONS"] += ":detect_leaks=0"
        (case.dir / "sshd_config").write_text(
            f"{settings}\nListenAddress 127.0.0.1:{self.port}\nHostKey {case.dir}/host_key\n"
            f"AuthorizedKeysFile {case.dir}/user_key.pub\nStrictModes no\nUsePAM no\nPidFile none\n"
            f"SetEnv {' '.join(json.dumps(f'{name}={value}') for name, value in env.items())}\n"
            f'ForceCommand cd {self.home} && eval "$SSH_ORIGINAL_COMMAND"\n')
        self.config = case.dir / "ssh_config"
        self.config.write_text(
            f"Host there\nHostName 127.0.0.1\nPort {self.port}\nUser {getpass.getuser()}\n"
            f"IdentityFile {case.dir}/user_key\nIdentitiesOnly yes\nHostKeyAlias there\n"
            f"UserKnownHostsFile {case.dir}/known_hosts\nLogLevel ERROR\n")
        (case.dir / "known_hosts").write_text("there " + (case.dir / "host_key.pub").read_text())
        if os.geteuid() == 0:
            os.makedirs("/run/sshd", exist_ok=True)
        log = case.dir / "sshd.log"
        start(case, [need("sshd"), "-D", "-f", case.dir / "sshd_config", "-E", log])
        wait_for(lambda: log.exists() and "listening" in log.read_text(), "sshd")

    def end_tmux(self):
        subprocess.run(["tmux", "-S", self.home / f"tmux-{os.getuid()}/default", "kill-server"],
                       stderr=subprocess.DEVNULL, check=False)

    def login(self, *words, port=None):
        """The arguments of `chiptrq` for a session here."""
        return ["ssh", "-F", self.config, *(["-p", port] if port else []), "there", *words]


class Pty:
    """A program on a bare terminal, where a key takes no time to press and the screen can freeze."""

    def __init__(self, case, command):
        self.output = bytearray()
        self.master, self.slave = pty.openpty()
        fcntl.ioctl(self.slave, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
        case.addCleanup(os.close, self.slave)
        self.process = start(case, ["setsid", "--ctty", *command], stdin=self.slave, stdout=self.slave,
                             stderr=self.slave, env={"TERM": "xterm-256color", **case.env})
        case.addCleanup(lambda: self.process.poll() is None and self.thaw())
        in_background(self._read)

    def _read(self):
        try:
            while data := os.read(self.master, 1 << 16):
                self.output += data
        except OSError:
            os.close(self.master)

    def type(self, text):
        os.write(self.master, text.encode())

    def see(self, text):
        wait_for(lambda: text.encode() in self.output, lambda: f"{text!r} in {self.output[-2000:]}")

    def freeze(self):
        termios.tcflow(self.slave, termios.TCOOFF)

    def thaw(self):
        termios.tcflow(self.slave, termios.TCOON)


class Browser:
    """Headless Chromium with one tab, driven over its DevTools pipe."""

    def __init__(self, case):
        (orders, self.orders), (self.answers, answers) = os.pipe(), os.pipe()
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
                 "--disable-background-networking", "--disable-component-update",
                 "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
                 "--remote-debugging-pipe", f"--user-data-dir={case.dir}/browser",
                 *(["--no-sandbox"] if os.geteuid() == 0 else [])]
        self.process = start(case, ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh",
                                    need(os.environ.get("CHROMIUM", "chromium")), *flags, "about:blank"],
                             stdin=orders, stdout=answers)
        os.close(orders)
        os.close(answers)
        case.addCleanup(self.close)
        self.unread, self.count, self.session = b"", 0, {}
        tab = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.call("Target.attachToTarget", targetId=tab, flatten=True)

    def call(self, method, **parameters):
        self.count += 1
        order = {"id": self.count, "method": method, "params": parameters, **self.session}
        os.write(self.orders, json.dumps(order).encode() + b"\0")
        while True:
            while b"\0" not in self.unread:
                data = os.read(self.answers, 1 << 16)
                assert data, "the browser has gone"
                self.unread += data
            message, self.unread = self.unread.split(b"\0", 1)
            if (answer := json.loads(message)).get("id") == self.count:
                return answer.get("result", {})

    def run(self, script):
        """The script's value. It runs as if the user had clicked."""
        answer = self.call("Runtime.evaluate", expression=script, userGesture=True)
        return answer.get("result", {}).get("value")

    def text(self):
        return self.run("document.body.innerText") or ""

    def see(self, text):
        wait_for(lambda: text in self.text(), lambda: f"{text!r} in {self.text()!r}")

    def listen(self, address):
        self.call("Page.navigate", url=address)
        wait_for(lambda: self.run("!!document.getElementById('listen')?.onclick"), "the page")
        self.run("document.getElementById('listen').click()")
        self.see("Listening")

    def close(self):
        os.close(self.orders)  # at which it closes, with all its processes
        os.close(self.answers)
        self.process.wait(30)
