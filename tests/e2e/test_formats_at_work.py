"""Ordinary work in a file of another tracker saves whole, and what cannot is said at once."""
import json

from support import Case
from terminal import Terminal

OLDER_SOUND = """chiptrq 1
chip 2a03
table 2a03 instruments
  00 | 04 55 04 01 00 00 "my chord"
table 2a03 pitch
  01 | 00 F1
  02 | 0C F1
  03 | 18 F0
  04 | FF 01
end
"""


class Work(Case):
    def edit(self, name):
        term = Terminal(self, "--audio", "none", name, size=(160, 24))
        term.see("New file")
        return term

    def save_and_quit(self, term):
        term.command("wq")
        self.assertEqual(term.status(), 0)

    def test_ordinary_edits_raise_no_alarm(self):
        for extension, commands in {"sav": ["presets kick", "add-song"], "trk": ["add-song"],
                                    "tr2": ["add-song"], "mod": ["tempo 140"],
                                    "sng": ["presets kick", "add-song"]}.items():
            with self.subTest(extension):
                term = self.edit(f"new.{extension}")
                term.keys("z", "x", "1", "C-w", "c", "C-t", "v", "C-w", "F3", "DC", "F2")
                for line in ("bpm 130", "speed 5", *commands):
                    term.command(line)
                term.keys("b")
                self.save_and_quit(term)

    def test_speed_and_tempo_become_a_mods_own_commands(self):
        term = self.edit("new.mod")
        term.command("pattern-length 40")
        term.command("speed 4")
        term.command("tempo 140")
        term.see("210.0 BPM")
        self.save_and_quit(term)
        info = json.loads(self.chiptrq("info", "--json", "new.mod").stdout)
        self.assertAlmostEqual(info["songs"][0]["seconds"], 16 * 60 / 210, delta=0.01)

    def test_bpm_keeps_a_swing_that_commands_make_over_pairs_of_rows(self):
        rows = "".join(f"{row:02X} --- .. . F0{3 if row % 4 else 5}\n" for row in range(0, 32, 2))
        (self.dir / "swing.ctq").write_text("chiptrq 2\nrows 20\nchip 2a03-std\nsong tempo 150\n"
                                            f"pattern A 00\n{rows}end\n")
        term = Terminal(self, "--audio", "none", "swing.ctq", size=(160, 24))
        term.see("BPM 225")
        term.command("bpm 133")
        term.see("the swing is kept")
        self.save_and_quit(term)
        info = json.loads(self.chiptrq("info", "--json", "swing.ctq").stdout)
        self.assertAlmostEqual(info["songs"][0]["seconds"], 8 * 60 / 133, delta=0.05)

    def test_a_trks_song_can_be_renamed(self):
        term = self.edit("new.trk")
        term.command("song-name one")
        self.save_and_quit(term)
        for line, name in (("song-name two", "two"), ("title three", "three")):
            term = Terminal(self, "--audio", "none", "new.trk")
            term.see("CHIPTRQ")
            term.command(line)
            self.save_and_quit(term)
            self.assertEqual(json.loads(self.chiptrq("info", "--json", "new.trk").stdout)["title"], name)

    def test_a_new_song_that_its_file_cannot_hold_is_flagged_at_once(self):
        term = self.edit("new.mod")
        term.command("new sid")
        term.see("which a .mod cannot hold")

    def test_a_format_that_is_only_read_is_not_saved_under_its_name(self):
        term = self.edit("new.ftm")
        term.keys("z", "C-s")
        term.see(":save new.ctq")
        term.keys("Enter")
        term.see("Saved new.ctq")
        self.assertFalse((self.dir / "new.ftm").exists())

    def test_a_newplayer_instrument_is_saved_and_taken_onto_the_standard_driver(self):
        term = self.edit("new.ctq")
        term.command("new sid")
        term.command("presets bass")
        term.command("save-instrument bass")
        term.see("Wrote instrument")
        term.command("new sid-std")
        term.command("load-instrument bass.ctq")
        self.save_and_quit(term)
        self.assertEqual((self.dir / "new.ctq").read_text().count('"Bass"'), 1)

    def test_a_new_song_takes_an_instrument_of_ntrqs(self):
        (self.dir / "sounds.ctq").write_text(OLDER_SOUND)
        term = self.edit("new.ctq")
        term.command("take-instrument sounds.ctq")
        term.see("Enter picks")
        term.keys("Enter")
        self.save_and_quit(term)
        song = (self.dir / "new.ctq").read_text()
        self.assertRegex(song, r'(?m)^  .. \|( +(?!00)\w\w){2} .* "my chord"$')  # volume and arpeggio
