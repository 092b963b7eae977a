"""The editor's speed, on a bare pseudo-terminal: what it writes, when, and at what cost."""
import fcntl
import itertools
import os
import pathlib
import pty
import random
import re
import select
import statistics
import struct
import tempfile
import termios
import time

from rows import row, skip
from support import CHIPTRQ, EXAMPLES, wait_for

SONG = EXAMPLES / "four-chips.ctq"
SECONDS = 8
QUIET = 0.02  # seconds without output, after which a screen is taken to be whole


class Editor:
    def __init__(self, home, song):
        self.terminal, far_end = pty.openpty()
        fcntl.ioctl(far_end, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
        attach = [(os.POSIX_SPAWN_OPEN, 0, os.ttyname(far_end), os.O_RDWR, 0),
                  (os.POSIX_SPAWN_DUP2, 0, 1), (os.POSIX_SPAWN_DUP2, 0, 2)]
        self.began = time.perf_counter()
        # Not a fork: copying and dropping Python's memory would be counted as the editor's time.
        self.pid = os.posix_spawn(CHIPTRQ, [CHIPTRQ, "--audio", "none", str(song)],
                                  {"TERM": "xterm-256color", "LANG": "C.UTF-8", "HOME": home},
                                  file_actions=attach, setsid=True)
        os.close(far_end)
        seen = b""
        while b"help" not in seen:
            seen += os.read(self.terminal, 1 << 16)
        self.first_screen = time.perf_counter() - self.began
        self.first_cpu = self.cpu()

    def __enter__(self):
        self.read_for(0.1)
        return self

    def __exit__(self, *_):
        os.write(self.terminal, b":quit!\r")
        try:
            while os.read(self.terminal, 1 << 16):
                pass
        except OSError:
            pass
        os.waitpid(self.pid, 0)
        os.close(self.terminal)

    def read_for(self, seconds):
        """How many bytes come in this time."""
        end, count = time.perf_counter() + seconds, 0
        while select.select([self.terminal], [], [], max(0, end - time.perf_counter()))[0]:
            count += len(os.read(self.terminal, 1 << 16))
        return count

    def answer_time(self, keys):
        """Seconds from a key to the last byte of the screen that answers it."""
        began = last = time.perf_counter()
        os.write(self.terminal, keys)
        while select.select([self.terminal], [], [], 1 if last == began else QUIET)[0]:
            os.read(self.terminal, 1 << 16)
            last = time.perf_counter()
        return last - began

    def cpu(self):
        """Seconds of all threads so far, where the system says; else None."""
        tasks = f"/proc/{self.pid}/task"
        if not os.path.exists(f"{tasks}/{self.pid}/schedstat"):
            return None
        total = 0
        for task in os.listdir(tasks):
            with open(f"{tasks}/{task}/schedstat", encoding="ascii") as file:
                total += int(file.read().split()[0])
        return total / 1e9

    def watch(self, seconds):
        """Bytes a second, and the share of a core in percent."""
        before = self.cpu()
        count = self.read_for(seconds)
        return count / seconds, None if before is None else 100 * (self.cpu() - before) / seconds


def median_ms(editor, keys, count=41):
    return 1000 * statistics.median(editor.answer_time(keys) for _ in range(count))


def grown(home, times):
    """The song with `times` as many steps, each with patterns of its own while any are free."""
    path = f"{home}/grown.ctq"
    steps = len(re.findall(r"^  [0-9A-F]+ \|", SONG.read_text().split("\norder")[1]
                           .split("\n\n")[0], re.M))
    with Editor(home, SONG) as editor:
        for step in range(steps):
            os.write(editor.terminal,
                     f":goto {step * times:x}\r".encode() + b":clone-step\r" * (times - 1))
            editor.read_for(QUIET)
        os.write(editor.terminal, f":save {path}\r".encode())
        wait_for(lambda: editor.read_for(QUIET) == 0 and os.path.exists(path), "the save")
    return path


def four_columns(home):
    """A song on the standard driver with a volume and four effects on every row."""
    rng = random.Random(1)
    lines = ["chiptrq 2", "rows 40", "chip 2a03-std", "song tempo 150", "order",
             *(f"  {step:02X} |" + f" {step:02X}" * 5 for step in range(8))]
    for voice, step in itertools.product("ABC", range(8)):
        lines.append(f"pattern {voice} {step:02X}")
        for line in range(0x40):
            effects = " ".join(f"{key}{rng.randrange(0x70, 0x90):02X}" for key in "047P")
            lines.append(f"  {line:02X}  {rng.choice('CDEFGAB')}-4 00 {rng.randrange(16):X} {effects}")
    path = f"{home}/four-columns.ctq"
    pathlib.Path(path).write_text("\n".join([*lines, "end", ""]), encoding="ascii")
    return path


def keys_and_following(editor, what):
    """Returns how long a cursor key takes."""
    editor.answer_time(b":goto 6\r")
    move = median_ms(editor, b"\033[B")
    row(f"editor: a cursor key{what or ' to the screen'}", move, " ms", at_most=10)
    # Two notes in turn: one, at this pace, would be a key that is held.
    notes = statistics.median(editor.answer_time(bytes([key])) for key in b"zx" * 20)
    row(f"editor: a note{what or ' to the screen'}", 1000 * notes, " ms", at_most=10)
    os.write(editor.terminal, b":goto 6\r ")
    editor.read_for(0.5)
    written, share = editor.watch(SECONDS)
    row(f"editor: following{what or ' a song at 80x24'}", written / 1000, " kB/s",
        "" if share is None else f"{share:.1f}% of a core", at_most=10)
    return move


def main(home):
    starts, costs = [], []
    for _ in range(9):
        with Editor(home, SONG) as editor:
            starts.append(1000 * editor.first_screen)
            costs.append(1000 * (editor.first_cpu or 0))
    row("editor: start to first screen", statistics.median(starts), " ms",
        f"{statistics.median(costs):.0f} ms of CPU" if all(costs) else "", at_most=30)

    with Editor(home, SONG) as editor:
        written, share = editor.watch(2)
        row("editor: written when idle", written, " B/s", at_most=0)
        if share is None:
            skip("editor: CPU when idle", "no /proc")
        else:
            row("editor: CPU when idle", share, "%", at_most=1)
        move = keys_and_following(editor, "")

    with Editor(home, four_columns(home)) as editor:
        keys_and_following(editor, ", four effect columns")

    with Editor(home, grown(home, 10)) as editor:
        editor.answer_time(b":goto 3c\r")
        row("editor: redraw of a ten-times song", median_ms(editor, b"\033[B") / move, "x",
            at_most=10)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(folder)
