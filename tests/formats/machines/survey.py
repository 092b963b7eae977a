"""Tries the 6502 host on the High Voltage SID Collection; `make host-survey` runs this.

Every song of every listed tune is played to its end or loop. A seeded sample is then compared
with libsidplayfp, and exported with the replay player.
"""
import argparse
import collections
import pathlib
import random
import re
import statistics
import subprocess
import sys


def run(tool, what, folder, paths):
    """The tool's lines, as those that succeeded and those that failed."""
    lines = []
    for start in range(0, len(paths), 200):
        done = subprocess.run([tool, what, *paths[start:start + 200]], cwd=folder, check=True,
                              stdout=subprocess.PIPE, text=True)
        lines += [line.split("\t") for line in done.stdout.splitlines()]
    failed = [line for line in lines if line[1] == "failed"]
    for path, _, cause in failed:
        print(f"  {path}: {cause}")
    return [line for line in lines if line[1] != "failed"], failed


def play(tool, folder, paths):
    songs, failed = run(tool, "play", folder, paths)
    endings = collections.Counter(ending for _, ending, _ in songs)
    print(f"{len(paths) - len(failed)} of {len(paths)} tunes play; their songs: {dict(endings)}")
    return not any((folder / path).read_bytes().startswith(b"PSID") for path, _, _ in failed)


def peer(tool, folder, paths):
    tunes, _ = run(tool, "peer", folder, paths)
    differing = [tune for tune in tunes if tune[1] != "0"]
    for path, strangers, snapshots in differing:
        print(f"  {path}: {strangers} of {snapshots} snapshots differ")
    print(f"{len(tunes) - len(differing)} of {len(paths)} tunes agree with libsidplayfp throughout")
    return len(tunes) == len(paths) and not differing


def export(tool, folder, paths):
    tunes, _ = run(tool, "export", folder, paths)
    exact = sum("pass" not in " ".join(tune[2:]) for tune in tunes)
    print(f"{len(tunes)} of {len(paths)} tunes fit a C64 with the replay player; {exact} loop exactly")
    costs = [re.search(r"(\d+) bytes; at worst (\d+)", " ".join(tune[2:])) for tune in tunes]
    for name, figures in (("seconds", [float(tune[1]) for tune in tunes]),
                          ("bytes", [int(cost[1]) for cost in costs]),
                          ("cycles in the worst frame", [int(cost[2]) for cost in costs])):
        if figures:
            print(f"  {name}: median {statistics.median(figures):.0f}, most {max(figures):.0f}")
    return True


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool", type=pathlib.Path)
    parser.add_argument("folder", type=pathlib.Path, help="the one with MUSICIANS in it")
    parser.add_argument("list", type=pathlib.Path, help="a path at the end of each line")
    parser.add_argument("--sample", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", choices=["play", "peer", "export"])
    given = parser.parse_args()
    paths = [line.split("\t")[-1] for line in given.list.read_text().splitlines()]
    sample = random.Random(given.seed).sample(paths, min(given.sample, len(paths)))
    passed = [step(given.tool.resolve(), given.folder, chosen)
              for step, chosen in ((play, paths), (peer, sample), (export, sample))
              if given.only in (None, step.__name__)]
    sys.exit(0 if all(passed) else 1)


if __name__ == "__main__":
    main()
