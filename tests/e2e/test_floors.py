"""The include check of `make lint` finds each kind of fault."""
import subprocess

from support import ROOT, Case


class Floors(Case):
    def faults(self, includes):
        for file, header in includes.items():
            (self.dir / file).parent.mkdir(parents=True, exist_ok=True)
            (self.dir / file).write_text(f'#include "{header}"\n')
        done = subprocess.run([ROOT / "scripts/check-floors", self.dir], capture_output=True,
                              text=True, check=False)
        self.assertEqual(done.returncode, 1 if done.stderr else 0)
        return done.stderr

    def test_a_folder_may_use_those_above_it(self):
        self.assertEqual(self.faults({"lib/song/a.c": "lib/base/b.h", "lib/base/b.h": "chiptrq/c.h",
                                      "formats/d64/d.c": "formats/jch/e.h"}), "")

    def test_a_folder_may_not_use_one_below(self):
        self.assertIn("lib/song/a.c:1: ", self.faults({"lib/song/a.c": "lib/player/b.h"}))

    def test_the_program_may_not_name_a_driver(self):
        self.assertIn("src/ui/term/a.c:1: ", self.faults({"src/ui/term/a.c": "drivers/jr/b.h"}))

    def test_formats_may_not_use_each_other_in_a_circle(self):
        self.assertIn("each other", self.faults({"formats/a/a.c": "formats/b/b.h",
                                                 "formats/b/b.c": "formats/a/a.h"}))

    def test_a_new_folder_needs_a_floor(self):
        self.assertIn("no floor", self.faults({"lib/new/a.c": "lib/base/b.h"}))
