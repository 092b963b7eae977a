"""Prints how many of a seeded sample of the High Voltage SID Collection play, and why the rest
do not. `make survey` runs this. The exit status is 1 if a share misses its target.
"""
import argparse
import collections
import pathlib
import random
import re
import subprocess
import sys

PSID_TARGET = 0.999
RSID_TARGET = 0.9
GOOD_CONTOUR = 0.9


def tunes_by_kind(folder):
    kinds = collections.defaultdict(list)
    for path in sorted(folder.rglob("*.sid")):
        with path.open("rb") as tune:
            kinds[tune.read(4)].append(str(path.relative_to(folder)))
    return kinds


def run(command, folder, paths):
    """The fields of each line that the tool prints."""
    lines = []
    for start in range(0, len(paths), 200):
        done = subprocess.run([*command, *paths[start:start + 200]], cwd=folder, check=True,
                              stdout=subprocess.PIPE, text=True)
        lines += [line.split("\t") for line in done.stdout.splitlines()]
    return lines


def report(what, total, failures, target, verbose):
    """`failures` are pairs of a path and a cause."""
    share = 1 - len(failures) / total if total else 0
    print(f"{total - len(failures)} of {total} {what}: {share:.2%}, for a target of {target:.1%}")
    causes = collections.defaultdict(list)
    for path, cause in failures:
        kind = re.sub(r"^(init routine|play call \d+): |[,;]? (it is |which it enters )?at \$\w{4}"
                      r"| \(.*\)|song \d+ ", "", cause)
        causes[kind].append(f"{path}: {cause}" if verbose else path)
    for kind, paths in sorted(causes.items(), key=lambda pair: -len(pair[1]))[:None if verbose else 5]:
        print(f"  {len(paths):4}  {kind}")
        for path in paths[:None if verbose else 1]:
            print(f"          {path}")
    return share >= target


def psids(given, paths):
    lines = run([given.tools.resolve() / "host_survey", "first"], given.folder, paths)
    failures = [(line[0], line[2]) for line in lines if line[1] == "failed"]
    return report("PSIDs play for 30 seconds", len(paths), failures, PSID_TARGET,
                  given.verbose)


def rsids(given, paths):
    given.cache.mkdir(parents=True, exist_ok=True)
    lines = run([given.tools.resolve() / "contour_survey", given.cache.resolve()], given.folder,
                paths)
    lines = [line for line in lines if line[1] != "no peer"]
    print(f"libsidplayfp plays {len(lines)} of {len(paths)} RSIDs without ROMs")
    failures = [(path, rest if contour == "failed" else f"it sounds different ({contour}, {rest})")
                for path, contour, rest in lines
                if contour == "failed" or float(contour) < GOOD_CONTOUR]
    return report(f"have a contour of {GOOD_CONTOUR}", len(lines), failures, RSID_TARGET,
                  given.verbose)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tools", type=pathlib.Path, help="the folder of the survey programs")
    parser.add_argument("folder", type=pathlib.Path, help="the one with MUSICIANS in it")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--psids", type=int, default=4000, help="how many; 0 for none")
    parser.add_argument("--rsids", type=int, default=200, help="likewise")
    parser.add_argument("--cache", type=pathlib.Path, default="build/sidplayfp-levels")
    parser.add_argument("-v", "--verbose", action="store_true", help="name each failure")
    given = parser.parse_args()
    kinds = tunes_by_kind(given.folder)
    if not kinds:
        sys.exit(f"{given.folder} holds no .sid files")
    met = True
    for survey, paths, count in ((psids, kinds[b"PSID"], given.psids),
                                 (rsids, kinds[b"RSID"], given.rsids)):
        random.Random(given.seed).shuffle(paths)  # so a larger sample holds the smaller
        if paths[:count]:
            met &= survey(given, paths[:count])
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
