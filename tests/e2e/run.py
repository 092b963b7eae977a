"""Runs the end-to-end tests, several at a time, and prints the totals.

    run.py [--with UNIT-PROGRAM] [WORD...]    only tests whose name holds one of the words

The run fails if a word matches no test, or if no test passes.
"""
import concurrent.futures
import inspect
import os
import re
import subprocess
import sys
import time
import unittest

from support import CORPUS, ServerStopped

HERE = os.path.dirname(os.path.abspath(__file__))
SLOW_SECONDS = 10


def uses_corpus(test):
    """Whether the test's own code calls corpus() or corpus_traces()."""
    case = getattr(test, "test_case", test)  # of a subtest
    method = getattr(case, case.id().rpartition(".")[2], None)
    return bool(method and re.search(r"\bcorpus\w*\(", inspect.getsource(method)))


class Result(unittest.TestResult):
    """Where the corpus is present, a test that uses it may not skip."""

    def __init__(self):
        super().__init__()
        self.to_repeat = []
        self.is_last_try = False

    def addFailure(self, test, err):
        if err[0] is ServerStopped and not self.is_last_try:
            print(f"trying again: {test}: {err[1]}", flush=True)
            self.to_repeat.append(type(test)(test.id().rpartition(".")[2]))
            self.testsRun -= 1
        else:
            super().addFailure(test, err)

    def addSkip(self, test, reason):
        if CORPUS.exists() and uses_corpus(test):
            self.failures.append((test, f"it skipped, though the corpus is present: {reason}\n"))
        else:
            super().addSkip(test, reason)


def flatten(suite):
    for item in suite:
        yield from flatten(item) if isinstance(item, unittest.TestSuite) else [item]


def find_classes(words):
    """The wanted tests, by class: a class shares its servers, so it runs as one job."""
    classes = {}
    for test in flatten(unittest.defaultTestLoader.discover(HERE)):
        if not words or any(word in test.id() for word in words) or "_FailedTest" in test.id():
            classes.setdefault(type(test), []).append(test)
    return list(classes.values())


def run_class(words, index):
    tests = find_classes(words)[index]
    result, began = Result(), time.monotonic()
    unittest.TestSuite(tests).run(result)
    result.is_last_try = True
    unittest.TestSuite(result.to_repeat).run(result)
    problems = result.failures + result.errors
    text = "".join(f"FAILED: {test}\n{trace}\n" for test, trace in problems)
    text += "".join(f"skipped: {test}: {reason}\n" for test, reason in result.skipped)
    if time.monotonic() - began > SLOW_SECONDS:
        text += f"slow: {type(tests[0]).__name__} took {time.monotonic() - began:.0f} s\n"
    failed = len({getattr(test, "test_case", test).id() for test, _ in problems})
    return text, max(0, result.testsRun - failed - len(result.skipped)), failed, len(result.skipped)


def run_unit(program, words):
    """Returns what run_class does, and the words that matched no unit test."""
    done = subprocess.run([program, *words], stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, errors="replace", check=False)
    counts = re.search(r"passed (\d+), failed (\d+), skipped (\d+)\n\Z", done.stdout)
    unmatched = re.compile(r"^no unit test matches: (.*)\n", re.M)
    totals = map(int, counts.groups()) if counts else (0, 1, 0)
    return (unmatched.sub("", done.stdout), *totals), unmatched.findall(done.stdout)


def main():
    words, unit = sys.argv[1:], None
    if words[:1] == ["--with"]:
        unit, words = words[1], words[2:]
    classes = find_classes(words)
    totals = [0, 0, 0]

    def report(outcome):
        print(outcome[0], end="", flush=True)
        for i, count in enumerate(outcome[1:]):
            totals[i] += count

    # A class that listens in real time says `alone = True`, and has the machine to itself.
    alone = [i for i, tests in enumerate(classes) if getattr(tests[0], "alone", False)]
    with concurrent.futures.ProcessPoolExecutor(os.cpu_count() + 1) as pool:
        unit_job = unit and pool.submit(run_unit, unit, words)
        jobs = [pool.submit(run_class, words, i) for i in range(len(classes)) if i not in alone]
        for job in concurrent.futures.as_completed(jobs):
            report(job.result())
        unmatched = words
        if unit_job:
            outcome, unmatched = unit_job.result()
            report(outcome)
    for i in alone:
        report(run_class(words, i))
    for word in unmatched:
        if not any(word in test.id() for tests in classes for test in tests):
            report((f"FAILED: no test matches: {word}\n", 0, 1, 0))
    print("{} passed, {} failed".format(*totals) + (f", {totals[2]} skipped" if totals[2] else ""))
    return 1 if totals[1] or not totals[0] else 0


if __name__ == "__main__":
    sys.exit(main())
