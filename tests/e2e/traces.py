"""Holds songs to the original players' register traces, with the corpus's own trace-diff.

    class Saves(TraceCase):
        def test_every_save_plays_as_the_original_does(self):
            self.assert_traces(corpus_traces("ntrq", 30), through=["ctq"])
"""
import collections
import concurrent.futures
import gzip
import os
import re
import subprocess
import sys

from support import SHARED, Case, corpus

# A file of music, the number of a song in it, and the file that holds what that song should write.
Trace = collections.namedtuple("Trace", "file song expected")


def corpus_traces(folder, at_least):
    """Every FILE.songN.trace.gz below a folder of the corpus. Fails if there are too few."""
    traces = []
    for path in sorted(corpus(folder).rglob("*.trace.gz")):
        name, song = re.fullmatch(r"(.*)\.song(\d+)\.trace\.gz", path.name).groups()
        traces.append(Trace(path.with_name(name), int(song), path))
    if len(traces) < at_least:
        raise AssertionError(f"{folder} has {len(traces)} traces, not {at_least}")
    return traces


def frame_count(path):
    """How many frames a trace covers, up to its last write."""
    data = path.read_bytes()
    text = gzip.decompress(data) if path.suffix == ".gz" else data
    return int(text.rsplit(maxsplit=4)[-4]) + 1


class TraceCase(Case):
    def assert_traces(self, traces, through=(), options=(), diff_options=()):
        """Checks every trace, on all cores, and reports each that differs as a subtest.

        Each file is first converted to each extension of `through` in turn. `options` go to the
        chiptrq command that reads the original file, and `diff_options` to trace-diff.
        """
        self.assertTrue(traces, "there are no traces to check")
        with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
            jobs = [pool.submit(self._check_trace, trace, number, through, options, diff_options)
                    for number, trace in enumerate(traces)]
        for trace, job in zip(traces, jobs):
            with self.subTest(trace.expected.name):
                job.result()

    def _check_trace(self, trace, number, through, options, diff_options):
        file = trace.file
        for step, extension in enumerate(through):
            copy = f"{number}-{step}.{extension}"
            self.chiptrq("convert", file, copy, *options)
            file, options = copy, ()
        ours = self.chiptrq("trace", file, "--song", trace.song, "--frames", frame_count(trace.expected),
                            *options).stdout
        diff = subprocess.run([sys.executable, "-S", SHARED / "tools/trace-diff", *diff_options,
                               trace.expected, "-"], input=ours, capture_output=True, text=True,
                              check=False)
        self.assertEqual(diff.returncode, 0, diff.stdout + diff.stderr)
