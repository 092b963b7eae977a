"""The documents that teach the editor are true of it."""
import json
import re
import subprocess
import wave

from support import ROOT, TOOLS, Case
from terminal import Terminal

SEQUENCES = {"Space": " ", "Enter": "\r", "Tab": "\t", "Esc": "\033", "Up": "\033[A",
             "Down": "\033[B", "Right": "\033[C", "Left": "\033[D", "Home": "\033[H",
             "End": "\033[F", "PgDn": "\033[6~"}


def typed(line):
    if line.startswith(":"):
        return line + "\r"
    return "".join(key if len(key) == 1 else chr(ord(key[-1]) & 0x1f) if key.startswith("Ctrl-")
                   else SEQUENCES[key] for key in line.split())


class Tutorial(Case):
    def test_typing_it_makes_the_song_that_it_describes(self):
        term = Terminal(self, "--audio", "none", "first.ctq")
        term.see("CHIPTRQ")
        text = (ROOT / "docs/manual/tutorial.md").read_text()
        for kind, body in re.findall(r"```(keys|screen)\n(.*?)\n```", text, re.S):
            if kind == "keys":
                term.type("".join(map(typed, body.splitlines())))
            else:
                term.see(body)
        self.assertEqual(term.status(), 0)

        info = json.loads(self.chiptrq("info", "--json", "first.ctq").stdout)
        self.assertEqual((info["title"], info["chips"]), ("First loop", ["2a03", "sid"]))
        self.assertAlmostEqual(info["songs"][0]["seconds"], 16 * 60 / 128, delta=0.2)
        song = (self.dir / "first.ctq").read_text()
        patterns = dict(re.findall(r"^pattern (\S+ ..).*\n((?:  .*\n)+)", song, re.M))
        for pattern, notes in {"1:A 00": "E-5 C-5 A-4 C-5 E-5 F-5 C-5 REL",
                               "1:A 01": "E-5 G-5 E-5 C-5 D-5 OFF", "1:B 00": "A-4 F-4",
                               "1:B 01": "C-4 G-4", "1:C 00": "A-2 " * 4 + "F-2 " * 4,
                               "1:C 01": "C-3 " * 4 + "G-2 " * 4, "1:D 01": "$00 " * 16,
                               "2:1 00": "A-2"}.items():
            with self.subTest(pattern):
                self.assertEqual(re.findall(r"^  .. +([^-\s]..)", patterns[pattern], re.M), notes.split())
        names = dict(re.findall(r'^  (..) \|.* "(.*)"$', song[:song.index("table sid-std")], re.M))
        self.assertEqual([names[number] for number in re.findall(r"\$00 (..)", patterns["1:D 00"])],
                         ["noise kick", "hat", "snare", "hat"] * 4)
        for text in ("E-5 00 . 464", "D-5 00 F", "= 6 14 11 / 8 7 6 5 4 3 2 1 0", "pan 30"):
            self.assertEqual(song.count(text), 1, text)
        with wave.open(str(self.dir / "first.wav")) as sound:
            self.assertAlmostEqual(sound.getnframes() / sound.getframerate(), 15, delta=0.5)

    def test_the_manual_page_is_what_the_action_table_makes(self):
        made = subprocess.run([TOOLS / "keys_manual"], capture_output=True, text=True, check=True)
        self.assertEqual(made.stdout, (ROOT / "man/chiptrq-keys.7").read_text(),
                         "run `make keys-manual`")

    def test_the_docs_name_only_actions_and_options_that_exist(self):
        manual = (ROOT / "man/chiptrq-keys.7").read_text()
        known = set(re.findall(r"^\.It Ic ([a-z!-]+)", manual, re.M)) | {"w", "q", "wq", "e"}
        text = "".join(page.read_text() for page in ROOT.glob("docs/**/*.md"))
        named = set(re.findall(r"`:(?:set )?([a-z][a-z!-]*)", text))
        self.assertGreater(len(named), 40)
        self.assertEqual(named - known, set())

    def test_the_config_in_its_manual_page_loads(self):
        page = (ROOT / "man/chiptrqrc.5").read_text()
        config = self.dir / ".config/chiptrq/chiptrqrc"
        config.parent.mkdir(parents=True)
        config.write_text(re.search(r"\.Bd -literal.*?\n(.*?)\.Ed", page, re.S)[1], "utf-16")
        term = Terminal(self, "--audio", "none")
        self.assertNotIn("chiptrqrc", term.see("OCT 3"))
        term.type("y")
        term.see("C-3")
        term.quit()
