"""Live sound, through a real sound server, sshd and browser: delay, dropouts, bandwidth and load.

It listens in real time, and takes about five minutes.
"""
import os
import pathlib
import random
import re
import shutil
import statistics
import time
import unittest

from rows import row, skip
from sound import (FOUR_CHIP_SONG, Browser, Pty, Relay, SoundServer, SshServer, breaks, render)
from support import CHIPTRQ, Case

MINUTE = 60
KEYS = 11


def load(pid, seconds):
    """The share of a core that a process uses, in percent."""
    def ticks():
        return sum(map(int, pathlib.Path(f"/proc/{pid}/stat").read_text().split()[13:15]))
    before = ticks()
    time.sleep(seconds)
    return (ticks() - before) / os.sysconf("SC_CLK_TCK") / seconds * 100


def key_to_sound(what, server, editor, round_trip, target):
    delays = []
    for _ in range(KEYS):
        server.await_silence()
        time.sleep(random.random() / 50)  # so that keys fall anywhere in a frame
        while not server.onsets.empty():
            server.onsets.get()
        pressed = time.monotonic()
        editor.type("z")
        delays.append((server.onsets.get(timeout=10) - pressed - round_trip) * 1000)
    row(what, statistics.median(delays), " ms", f"median of {KEYS}; slowest {max(delays):.0f} ms",
        at_most=target)


def open_editor(case, *arguments):
    editor = Pty(case, [CHIPTRQ, *arguments])
    editor.see("CHIPTRQ")
    time.sleep(1)
    return editor


def dropouts(what, server, editor, expected, each_second=lambda: None):
    begin = len(server.heard)
    editor.type(" ")
    server.await_sound()
    for _ in range(MINUTE + 1):
        each_second()
        server.next(1)
    row(what, breaks(server.heard[begin:], expected), "", "departures from the render in a minute",
        at_most=0)


def device_delay(case):
    server, editor = SoundServer(case), open_editor(case, "new.ctq")
    editor.type(":live\r")  # so that the notes are not entered, and the song stays empty
    key_to_sound("Key to sound, device", server, editor, 0, 40)
    editor.type(" ")
    key_to_sound("Key to sound, device, over a song", server, editor, 0, 40)
    editor.type(" ")
    time.sleep(5)
    row("Idle editor, with a device", load(editor.process.pid, 5), "%", "of a core", at_most=1)


def chip_delays(case):
    server = SoundServer(case)
    for chip in ("2a03", "2a03-std", "vrc6", "mmc5", "sid", "sid-std", "sid-goat", "sn76489", "paula"):
        editor = open_editor(case)
        editor.type(f":new {chip}\r:add-chip sid\r:live\r ")
        key_to_sound(f"Key to sound, {chip} beside a SID", server, editor, 0, 40)
        editor.type(":quit!\r")


def device_dropouts(case):
    shutil.copy(FOUR_CHIP_SONG, case.dir / "song.ctq")
    expected = render(case, FOUR_CHIP_SONG, MINUTE)
    server, editor = SoundServer(case), open_editor(case, "song.ctq")
    seconds = iter(range(2 * MINUTE))

    def freeze_and_save():
        (editor.thaw if next(seconds) % 5 == 0 else editor.freeze)()
        editor.type("\x13")
    dropouts("Dropouts, terminal frozen and saving", server, editor, expected, freeze_and_save)
    editor.thaw()
    row("Editor playing four chips", load(editor.process.pid, 5), "%", "of a core")


def play_load(case):
    server = SoundServer(case)
    player = Pty(case, [CHIPTRQ, "play", FOUR_CHIP_SONG])
    server.await_sound()
    row("Live play, four chips", load(player.process.pid, 15), "%",
        "of a core, with its screen and the sound server's client", at_most=2)


def link_delay(case):
    server, host = SoundServer(case), SshServer(case)
    editor = open_editor(case, *host.login("new.ctq", port=Relay(case, host.port, 0.05).port))
    key_to_sound("Key to sound, link, less the round trip", server, editor, 0.1, 50)


def link_dropouts(case):
    expected = render(case, FOUR_CHIP_SONG, MINUTE)
    server, host = SoundServer(case), SshServer(case)
    relay = Relay(case, host.port, 0.1, 0.03)
    editor = open_editor(case, *host.login(FOUR_CHIP_SONG, port=relay.port))
    dropouts("Dropouts, link, 100 +/- 30 ms each way", server, editor, expected)


def link_bandwidth(case):
    server, host = SoundServer(case), SshServer(case)
    relay = Relay(case, host.port)
    command = f"chiptrq play {FOUR_CHIP_SONG} </dev/null >/dev/null 2>&1"
    Pty(case, [CHIPTRQ, *host.login("--", command, port=relay.port)])
    server.await_sound()
    before = relay.bytes_down
    server.next(MINUTE / 4)
    row("Link, four chips", (relay.bytes_down - before) / (MINUTE / 4) / 1000, " kB/s",
        "with SSH's own framing", at_most=8)


def web_delay(case):
    server, editor = SoundServer(case, 48000), open_editor(case, "--audio", "web:0", "new.ctq")
    port, path = re.search(r"localhost:(\d+)(/\w{24})", editor.output.decode(errors="replace")).groups()
    Browser(case).listen(f"http://localhost:{Relay(case, int(port), 0.05).port}{path}")
    time.sleep(2)  # for the browser to settle
    # The key is pressed on the host, so it makes only half of the round trip.
    key_to_sound("Key to sound, browser, less the journey", server, editor, 0.05, 150)


def run(measure):
    scratch = Case()
    scratch.setUp()
    try:
        measure(scratch)
    except unittest.SkipTest as reason:
        skip(measure.__name__.replace("_", " ").capitalize(), reason)
    finally:
        scratch.doCleanups()


if __name__ == "__main__":
    # One at a time, since dropouts depend on how busy the machine is.
    for each in (device_delay, chip_delays, link_delay, web_delay, play_load, link_bandwidth,
                 device_dropouts, link_dropouts):
        run(each)
