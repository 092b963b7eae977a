"""Keys in a real kitty, and the screen under other terminals' names."""
import re
import subprocess

from sound import LOUD, SoundServer, need, peak, start
from support import CHIPTRQ, EXAMPLES, Case, wait_for
from terminal import Terminal


class Kitty:
    """kitty on a display of its own, where keys go down, repeat and come up as on a keyboard."""

    def __init__(self, case, *arguments):
        display = start(case, [need("Xvfb"), "-displayfd", 1, "-screen", 0, "800x600x24", "-nolisten", "tcp",
                               "-ardelay", 200], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.env = {**case.env, "DISPLAY": ":" + display.stdout.readline().decode().strip(),
                    "LIBGL_ALWAYS_SOFTWARE": "1"}
        self.socket = f"unix:{case.dir}/kitty"
        start(case, [need("kitty"), "--config", "NONE", "-o", "allow_remote_control=socket-only",
                     "-o", "font_size=6", "-o", "repaint_delay=200", "-o", "remember_window_size=no",
                     "-o", "initial_window_width=80c", "-o", "initial_window_height=24c",
                     "--listen-on", self.socket, "sh", "-c", '"$@"; echo "ended $?"; exec cat', "sh",
                     CHIPTRQ, *arguments], env=self.env, stderr=subprocess.DEVNULL)
        self.see("CHIPTRQ")
        self.xdotool("search", "--class", "kitty", "windowfocus", "--sync")

    def run(self, *words):
        return subprocess.run([need(words[0]), *words[1:]], env=self.env, capture_output=True, text=True,
                              check=False).stdout

    def xdotool(self, *words):
        self.run("xdotool", *words)

    def screen(self):
        return self.run("kitty", "@", "--to", self.socket, "get-text")

    def see(self, text):
        return wait_for(lambda: text in (screen := self.screen()) and screen,
                        lambda: f"{text!r} on\n{self.screen()}", 60)


class RealKeys(Case):
    def test_a_held_key_enters_one_note_which_lasts_until_the_key_comes_up(self):
        server = SoundServer(self)
        kitty = Kitty(self, "new.ctq")
        kitty.xdotool("keydown", "s")
        server.await_sound()
        server.next(1)  # the key repeats meanwhile, and a timed note would end
        self.assertGreater(peak(server.next(0.1)), LOUD)
        kitty.xdotool("keyup", "s")
        server.await_silence()

        kitty.xdotool("key", "ctrl+e", "keydown", "z", "keydown", "b", "keyup", "b")  # Live Play
        server.await_sound()
        server.next(0.6)
        self.assertGreater(peak(server.next(0.1)), LOUD, "the chord's other note has gone")
        kitty.xdotool("keyup", "z")
        server.await_silence()

        kitty.xdotool("type", ":title Held~Keys\r")
        self.assertEqual(kitty.see("Held~Keys").count("C#4"), 1)
        kitty.xdotool("key", "ctrl+s", "ctrl+q")
        kitty.see("ended 0")
        kitty.xdotool("type", "plain")
        self.assertEqual(kitty.see("plain").split(), ["ended", "0", "plain"])


class Names(Case):
    def test_direct_colour_is_the_usual_colours(self):
        term = Terminal(self, env={"TERM": "tmux-direct"})
        term.see("CHIPTRQ")
        colours = set(re.findall(r"[34]8[;:]2[;:]+(\d+[;:]\d+[;:]\d+)", term.screen(colours=True)))
        self.assertLessEqual({"188;188;188", "215;0;0"}, colours)  # xterm's 250 and 160

    def test_eight_colours_have_no_blue_on_black_and_mark_the_beats(self):
        term = Terminal(self, EXAMPLES / "2a03.ctq", env={"TERM": "xterm"})
        term.see("CHIPTRQ")
        screen = term.screen(colours=True)
        self.assertNotRegex(screen, r"\x1b\[(\d+;)*34m")
        self.assertEqual(re.findall(r"^\x1b\[(?:0;)?1m(?:\x1b\[\d+m)* (0[3-9]) ", screen, re.M), ["04", "08"])

    def test_vte_is_no_vt100(self):
        self.assertIn("│", Terminal(self, env={"TERM": "vte-256color"}).see("CHIPTRQ"))

    def test_the_linux_consoles_shift_tab_goes_back(self):
        term = Terminal(self, "--audio", "none", env={"TERM": "linux"})
        term.see("CHIPTRQ")
        term.type("\t\x1b\ts")  # in any window but the pattern, the key would enter no note
        term.see("C#4")
