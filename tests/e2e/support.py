"""What every end-to-end test needs: the program, a scratch folder, the corpus, and a way to wait."""
import os
import pathlib
import subprocess
import tempfile
import time
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
CHIPTRQ = os.environ.get("CHIPTRQ", str(ROOT / "build/asan/chiptrq"))
TOOLS = ROOT / "build/asan/tools"
SHARED = ROOT.parent / "shared"
CORPUS = SHARED / "corpus"
EXAMPLES = ROOT / "examples"


class ServerStopped(AssertionError):
    """A server that the test started has stopped working. The test gets one more try."""


def corpus(path):
    """A path in the corpus, which must exist. Skips the test where the whole corpus is absent."""
    if not CORPUS.exists():
        raise unittest.SkipTest("the corpus is not at ../shared/corpus")
    if not (CORPUS / path).exists():
        raise AssertionError(f"the corpus has no {path}")
    return CORPUS / path


def wait_for(condition, what, seconds=30):
    """The first true value of `condition()`. `what` may be a function, called only on giving up."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what() if callable(what) else what}")
        time.sleep(0.02)
    return value


class Case(unittest.TestCase):
    """A test with a scratch folder, `self.dir`, that is also the program's home."""

    def setUp(self):
        # A terminal's shell may still be writing its status as the folder is removed.
        scratch = tempfile.TemporaryDirectory(prefix="ctq", ignore_cleanup_errors=True)
        self.addCleanup(scratch.cleanup)
        self.dir = pathlib.Path(scratch.name)
        self.env = {"PATH": os.environ["PATH"], "HOME": str(self.dir), "LANG": "C.UTF-8",
                    "XDG_RUNTIME_DIR": str(self.dir), "TMPDIR": str(self.dir),
                    # A sanitizer's finding must not pass for the program's own exit status 1.
                    "ASAN_OPTIONS": "exitcode=99", "UBSAN_OPTIONS": "exitcode=99"}

    def chiptrq(self, *arguments, status=0, **options):
        """Runs the program in the scratch folder, and checks its exit status."""
        options = {"cwd": self.dir, "env": self.env, "timeout": 120, "text": True, **options}
        if "input" not in options:
            options.setdefault("stdin", subprocess.DEVNULL)
        done = subprocess.run([CHIPTRQ, *map(str, arguments)], capture_output=True, check=False,
                              **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done
