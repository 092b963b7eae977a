"""Installing, the packages, the completions, and a game's program built on the installed library."""
import os
import shutil
import subprocess
import tarfile
import wave

from support import ROOT, Case


class InstallCase(Case):
    def run_ok(self, *command, **options):
        done = subprocess.run(command, **{"cwd": self.dir, "env": self.env, "capture_output": True,
                                          "check": False, **options})
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def make(self, *words):
        env = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS"))}
        return self.run_ok("make", "-s", *words, cwd=ROOT, env=env, text=True).split()


class Install(InstallCase):
    def test_the_installed_copy_plays_and_links_and_uninstalls(self):
        stage = self.dir / "my stage"
        self.make("install", f"DESTDIR={stage}", f"PREFIX={self.dir}/usr")
        prefix = self.dir / "usr"
        shutil.copytree(f"{stage}{prefix}", prefix)
        for page in ROOT.glob("docs/**/*.*"):
            self.assertTrue((prefix / "share/doc/chiptrq" / page.relative_to(ROOT)).is_file(), page)
        examples = prefix / "share/chiptrq/examples"
        self.run_ok(prefix / "bin/chiptrq", "render", examples / "four-chips.ctq", "--seconds", "10", "-o", "o.wav")
        self.assertIn(b"kick", self.run_ok(prefix / "bin/chiptrq", "dpcm", "default"))

        self.env["PKG_CONFIG_PATH"] = str(prefix / "lib/pkgconfig")
        flags = self.run_ok("pkg-config", "--cflags", "--libs", "chiptrq", text=True).split()
        self.run_ok("cc", "-std=c11", "-Wall", "-Wextra", "-Wconversion", "-Werror", examples / "embed.c", *flags, "-o", "embed")
        pulled = self.run_ok("./embed", input=(examples / "four-chips.ctq").read_bytes())
        with wave.open(str(self.dir / "o.wav")) as sound:
            self.assertTrue(pulled == sound.readframes(441000) and any(pulled))

        headers = "".join(f"#include <chiptrq/{header.name}>\n" for header in (prefix / "include/chiptrq").iterdir())
        self.run_ok("c++", "-xc++", "-fsyntax-only", f"-I{prefix}/include", "-", input=headers.encode())
        names = self.run_ok("nm", "-g", "--defined-only", "-j", prefix / "lib/libchiptrq.a", text=True).split()
        self.assertEqual([name for name in names if not name.startswith("ctq_") and ":" not in name], [])

        self.make("uninstall", f"DESTDIR={stage}", f"PREFIX={self.dir}/usr")
        self.assertEqual([path for path in stage.rglob("*") if path.is_file()], [])
        self.assertEqual(list(stage.rglob("chiptrq")), [])

    def test_the_debian_package_holds_a_working_program(self):
        package = ROOT / self.make("deb")[-1]
        self.assertIn(b"libportaudio2", self.run_ok("dpkg-deb", "--field", package, "Depends"))
        self.run_ok("dpkg-deb", "-x", package, ".")
        self.assertIn(b"Paula", self.run_ok("usr/bin/chiptrq", "info", "usr/share/chiptrq/examples/four-chips.ctq"))
        self.assertTrue((self.dir / "usr/share/man/man1/chiptrq.1.gz").is_file())

    def test_the_source_package_has_all_that_an_install_needs(self):
        with tarfile.open(ROOT / self.make("dist")[-1]) as archive:
            archive.extractall(self.dir)
        (source,) = self.dir.glob("chiptrq-*")
        self.assertFalse((source / "build").exists())
        planned = [self.run_ok("make", "-nB", "install", cwd=folder) for folder in (source, ROOT)]
        self.assertEqual(*planned)


class Completions(InstallCase):
    def setUp(self):
        super().setUp()
        self.env["PATH"] = f"{ROOT}/build:{self.env['PATH']}"
        self.folder = ROOT / "packaging/completions"

    def test_bash(self):
        script = '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _chiptrq; echo "${COMPREPLY[@]}"'
        for words, expected in ((["ren"], "render"), (["render", "--lo"], "--loops --loop-points"),
                                (["x.ctq", "--mi"], "--midi"), (["info", "--region", "p"], "pal")):
            self.assertEqual(self.run_ok("bash", "-c", script, self.folder / "chiptrq", "chiptrq", *words,
                                         text=True).strip(), expected)

    def test_zsh(self):
        script = ('_describe() { print -l -- ${(P)2} }; _files() { }; words=(chiptrq $2 $3); CURRENT=$#words;'
                  'PREFIX=$words[-1]; complete() { . $1 }; complete $1')
        for words, expected in ((["re"], "\nrender:write songs"), (["render", "--"], "\n--stems:one file")):
            self.assertIn(expected, self.run_ok("zsh", "-fc", script, "zsh", self.folder / "_chiptrq", *words, text=True))

    def test_fish(self):
        for line, expected in (("chiptrq ren", "render\twrite songs"), ("chiptrq render --ste", "--stems\tone file")):
            self.assertIn(expected, self.run_ok("fish", "-N", "-c", "source $argv[1]; complete -C $argv[2]",
                                                self.folder / "chiptrq.fish", line, text=True))
