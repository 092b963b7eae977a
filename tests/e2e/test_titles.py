"""Every format that keeps a title, piped in or zipped, with a title that tries to be more than text."""
import json
import os
import struct
import zipfile

import ftm
from support import Case
from terminal import Terminal

MARK = b"MMMMMMMMMMMMMMMMMMMM"  # fits a MOD
HOSTILE = b"../\x1b]0;x\a$(y)%n'\\\"\xe9z"
SHOWN = "../ ]0;x $(y)%n'\\\"éz"
FORMATS = {"mod": "paula", "nsf": "2a03", "sid": "sid-20g4", "prg": "sid-20g4",
           "vgm": "sn76489", "sng": "sid-goat"}


def nsfe(title, song_name=b""):
    chunks = {b"INFO": struct.pack("<3H4B", 0x8000, 0x8000, 0x8000, 0, 0, 1, 0), b"DATA": b"\x60",
              b"auth": title + b"\0", b"tlbl": song_name + b"\0", b"NEND": b""}
    return b"NSFE" + b"".join(struct.pack("<I", len(body)) + name + body
                              for name, body in chunks.items())


def famitracker(title, text=b""):
    """`text` is the song's name, its instrument's, and the comment."""
    return ftm.Module([ftm.Song({}, name=text)], [ftm.Instrument(name=text)], info=(title, b"", b""),
                      more_blocks=[("COMMENTS", 1, ftm.ints(0) + text + b"\0")]).data()


ONLY_READ = {"nsfe": nsfe, "ftm": famitracker}


class Titles(Case):
    def hostile(self, extension):
        if extension in ONLY_READ:
            return ONLY_READ[extension](HOSTILE)
        (self.dir / "a.ctq").write_bytes(
            b'chiptrq 1\ntitle "%s"\nrows 2\nchip %s\nend\n' % (MARK, FORMATS[extension].encode()))
        self.chiptrq("convert", "a.ctq", f"a.{extension}")
        data = (self.dir / f"a.{extension}").read_bytes()
        for coding in ("latin-1", "utf-16-le"):
            data = data.replace(MARK.decode().encode(coding), HOSTILE.decode("latin-1").encode(coding))
        return data

    def test_it_stays_text_in_json_and_in_file_names(self):
        for extension in (*FORMATS, *ONLY_READ):
            with self.subTest(extension):
                data = self.hostile(extension)
                piped = self.chiptrq("info", "--json", "-", input=data, text=False).stdout
                self.assertEqual(json.loads(piped)["title"], SHOWN)
                with zipfile.ZipFile(self.dir / "A.ZIP", "w", zipfile.ZIP_DEFLATED) as archive:
                    archive.writestr("../\x1b[2J", data)
                out = self.dir / extension / "out"
                out.mkdir(parents=True)
                done = self.chiptrq("render", "A.ZIP", "--seconds", 0.01, "-o", out)
                self.assertNotIn("\x1b", done.stdout + done.stderr)
                self.assertEqual(os.listdir(out.parent), ["out"])
                [wav] = out.iterdir()
                self.assertIn(SHOWN.encode(), wav.read_bytes())

    def test_it_stays_text_on_the_screen_and_through_a_ctq(self):
        (self.dir / "b.mod").write_bytes(self.hostile("mod"))
        self.chiptrq("convert", "b.mod", "b.ctq")
        for command in (["edit", "b.ctq"], ["play", "b.mod", "--seconds", 600]):
            term = Terminal(self, *command, "--audio", "none", size=(132, 30))
            term.see(SHOWN)
            self.assertNotEqual(term.tmux("display", "-p", "#{pane_title}"), "x\n")

    def test_the_names_of_songs_and_a_comment_stay_text(self):
        for name, data in (("a.nsfe", nsfe(b"", HOSTILE)), ("a.ftm", famitracker(b"", HOSTILE))):
            with self.subTest(name):
                (self.dir / name).write_bytes(data)
                self.assertIn(SHOWN, self.chiptrq("info", name).stdout)
                info = json.loads(self.chiptrq("info", "--json", name).stdout)
                self.assertEqual(info["songs"][0]["name"], SHOWN)
        self.chiptrq("convert", "a.ftm", "a.ctq")
        self.assertEqual(json.loads(self.chiptrq("info", "--json", "a.ctq").stdout)["comment"], SHOWN)

    def test_a_ctqs_comment_and_step_names_stay_text(self):
        quoted = HOSTILE.replace(b"\\", b"\\\\").replace(b'"', b'\\"').decode("latin-1")
        (self.dir / "a.ctq").write_text(f'chiptrq 2\ncomment "{quoted}"\nchip 2a03-std\nsong\norder\n'
                                        f'00 | 00 00 00 00 00 | ... "{quoted}"\nend\n', "utf-8")
        self.assertIn(f"comment: {SHOWN}\n", self.chiptrq("info", "a.ctq").stdout)
        self.chiptrq("convert", "a.ctq", "a.mid")
        self.assertNotIn(b"\x1b]", (self.dir / "a.mid").read_bytes())
        term = Terminal(self, "a.ctq", "--audio", "none", size=(132, 30))
        term.see(SHOWN[:12])
        term.command("comment")
        term.lose("pulse 1")
        term.see(SHOWN)
        self.assertNotEqual(term.tmux("display", "-p", "#{pane_title}"), "x\n")
