"""The manual and the README say what the program does."""
import json
import re

from support import ROOT, Case

PAGE = (ROOT / "man/chiptrq.1").read_text()


def flags_in(text):
    return {flag for line in re.findall(r"^\.It Fl .*", text, re.M) for flag in re.findall(r" -([a-z-]+)", line)}


class Manual(Case):
    def test_the_page_has_exactly_each_commands_options(self):
        commands = re.findall(r"^  ([a-z]+) ", self.chiptrq("--help").stdout, re.M)
        sections = dict(re.findall(r"^\.Ss (\w+)\n(.*?)(?=^\.S[sh] )", PAGE, re.M | re.S))
        self.assertEqual(list(sections), commands)
        loading = flags_in(re.search(r"^\.Sh LOADING\n(.*?)^\.Sh", PAGE, re.M | re.S)[1])
        for command in commands:
            real = set(re.findall(r"^  ....--([a-z-]+)", self.chiptrq(command, "--help").stdout, re.M))
            shared = loading if "region" in real else set()
            self.assertEqual(flags_in(sections[command]) | shared | {"help"}, real, command)

    def test_the_example_in_the_formats_page_plays(self):
        page = (ROOT / "man/chiptrq-ctq.5").read_text()
        song = re.search(r"^\.Bd -literal\n(.*?)^\.Ed", page, re.M | re.S)[1]
        info = json.loads(self.chiptrq("info", "--json", "-", input=song).stdout)
        self.assertAlmostEqual(info["songs"][0]["seconds"], 32 * 6 / 60.0988, delta=0.15)

    def test_every_link_leads_somewhere_and_the_readme_lists_every_page(self):
        pages = sorted(ROOT.glob("docs/**/*.md"))
        for page in [ROOT / "README.md", *pages]:
            for target in re.findall(r"\]\(([^):#]+)[)#]", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
        for page in pages:
            self.assertIn(f"({page.relative_to(ROOT)})", (ROOT / "README.md").read_text())
