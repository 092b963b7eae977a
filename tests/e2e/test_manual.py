"""The manual and the README say what the program does."""
import json
import re

from support import ROOT, Case

PAGE = (ROOT / "man/chiptrq.1").read_text()
DOCS = sorted(ROOT.glob("docs/**/*.md"))
SOURCE_FOLDERS = "chips drivers examples formats include lib man packaging scripts src tests".split()


def anchors_in(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def code_in(page):
    """A page's fenced blocks, indented lines and words in backticks."""
    return re.findall(r"```.*?```|^    [^\n]*|``[^\n]*?``|`[^`]*`", page.read_text(), re.M | re.S)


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


class Docs(Case):
    def test_every_link_leads_to_a_file_and_its_heading(self):
        links = [(page, *link) for page in [ROOT / "README.md", *DOCS]
                 for link in re.findall(r"\]\(([^):#]*)(?:#([^)]*))?\)", page.read_text())]
        self.assertGreater(len(links), len(DOCS))
        for page, path, heading in links:
            with self.subTest(page=page.name, link=path, heading=heading):
                target = page.parent / path if path else page
                self.assertTrue(target.exists())
                if heading:
                    self.assertIn(heading, anchors_in(target))

    def test_the_index_lists_every_page(self):
        index = ROOT / "docs/README.md"
        listed = {index.parent / path for path in re.findall(r"\]\((.*?)\)", index.read_text())}
        self.assertEqual(set(DOCS) - listed, {index})

    def test_every_source_path_in_the_docs_exists(self):
        """A path may start at any folder, or be a source file's bare name."""
        tree = [f"/{path.relative_to(ROOT)}/" for folder in SOURCE_FOLDERS for path in (ROOT / folder).rglob("*")]
        pattern = rf"(?<![\w./~-])(?:(?:{'|'.join(SOURCE_FOLDERS)})/[\w./-]*|[\w/-]+\.(?:c|h|s|py|mk)\b)"
        named = {(page.name, path.rstrip("./")) for page in [ROOT / "README.md", *DOCS]
                 for path in re.findall(pattern, " ".join(code_in(page)))}
        self.assertIn(("README.md", "scripts/demo"), named)
        self.assertEqual({(page, path) for page, path in named if not any(f"/{path}/" in real for real in tree)}, set())

    def test_every_page_that_the_source_names_exists(self):
        named = {page for folder in SOURCE_FOLDERS for path in (ROOT / folder).rglob("*.[chs]")
                 for page in re.findall(r"docs/[\w/-]+\.md", path.read_text())}
        self.assertEqual({page for page in named if not (ROOT / page).exists()}, set())
