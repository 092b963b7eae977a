"""Fuzzes each reader in turn, for so many seconds of CPU: run.py SECONDS [READER...]

Seeds are made from the examples, and taken from ../shared/corpus and $HVSC where those are present.
What a run learns stays in build/fuzz/corpus; a finding is left in build/fuzz/findings.
"""
import gzip
import math
import os
import pathlib
import random
import re
import resource
import shutil
import subprocess
import sys
import zipfile

ROOT = pathlib.Path(__file__).resolve().parents[2]
WORK = ROOT / "build/fuzz"
SHARED = ROOT.parent / "shared/corpus"
MAX_SEED = 200_000
# Memory that is used again soon costs no page faults.
ASAN_OPTIONS = "quarantine_size_mb=16:allocator_release_to_os_interval_ms=-1:malloc_context_size=4"

# reader: (target, extensions of its seeds)
READERS = {
    "ctq": ("file", ["ctq"]), "ntrq": ("file", ["sav"]), "jr": ("file", ["trk", "tr2"]),
    "mod": ("file", ["mod"]), "flashback": ("file", ["dump"]), "psid": ("file", ["sid"]),
    "prg": ("file", ["prg"]), "jch": ("file", ["work"]), "d64": ("file", ["d64"]),
    "nsf": ("file", ["nsf", "nsfe"]), "vgm": ("file", ["vgm"]), "archive": ("file", ["gz", "zip"]),
    "famitracker": ("file", ["ftm", "0cc", "dnm", "fti"]), "goattracker": ("file", ["sng", "ins"]),
}
READERS.update({source.stem: (source.stem, [source.stem])
                for source in sorted((ROOT / "tests/fuzz").glob("*.c")) if source.stem != "file"})


def make_seeds(folder):
    folder.mkdir(parents=True, exist_ok=True)
    songs = [*ROOT.glob("examples/*.ctq"), *ROOT.glob("tests/released/*.ctq")]
    for number, song in enumerate(songs):
        for extension in ("ctq", "sav", "trk", "tr2", "mod", "sid", "prg", "nsf", "vgm", "sng"):
            subprocess.run([ROOT / "build/chiptrq", "convert", song, folder / f"{number}.{extension}"],
                           capture_output=True, check=False)
    small = (ROOT / "drivers/jr/presets.ctq").read_bytes()
    (folder / "a.gz").write_bytes(gzip.compress(small))
    for method in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        with zipfile.ZipFile(folder / f"{method}.zip", "w", method) as archive:
            archive.writestr("a.ctq", small)
            archive.writestr("a.txt", "")
    found = [*SHARED.rglob("*.*"), *ROOT.glob("tests/fuzz/seeds/*")]
    if os.environ.get("HVSC") and SHARED.is_dir():
        rows = (SHARED / "jch/hvsc-tunes.tsv").read_text().splitlines()
        found += [pathlib.Path(os.environ["HVSC"], row.split("\t")[-1].lstrip("/"))
                  for row in random.Random(1).sample(rows, 40)]
    for path in found:
        if path.parent.name == "seeds" and path.suffix == ".gz":
            (folder / path.stem).write_bytes(gzip.decompress(path.read_bytes()))
        elif path.is_file() and ".trace" not in path.name:
            shutil.copyfile(path, folder / path.name)


def cpu_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def fuzz(reader, seconds):
    target, extensions = READERS[reader]
    corpus = WORK / "corpus" / reader
    corpus.mkdir(parents=True, exist_ok=True)
    for extension in extensions:
        for seed in (WORK / "seeds").glob("*." + extension):
            if seed.stat().st_size <= MAX_SEED:
                shutil.copyfile(seed, corpus / seed.name)
    began, status = cpu_seconds(), 0
    log = WORK / "findings" / f"{reader}.log"
    with open(log, "w") as out:
        # libFuzzer goes by the clock, so on a busy machine it is started again.
        while status == 0 and (left := math.ceil(began + seconds - cpu_seconds())) > 0:
            status = subprocess.run(
                [WORK / "fuzzers" / target, corpus, f"-max_total_time={left + seconds // 50}",
                 "-timeout=300", "-malloc_limit_mb=300", "-entropic_scale_per_exec_time=1",
                 "-purge_allocator_interval=-1", "-print_final_stats=1",
                 f"-artifact_prefix={WORK}/findings/{reader}-"],
                env={"ASAN_OPTIONS": ASAN_OPTIONS, **os.environ}, stderr=out, check=False).returncode
    runs = sum(map(int, re.findall(r"number_of_executed_units: (\d+)", log.read_text(errors="replace"))))
    print(f"{reader:11} {runs:>9} runs in {cpu_seconds() - began:4.0f} s of CPU: "
          + (f"FAILED, see {log.relative_to(ROOT)}" if status else "nothing found"), flush=True)
    return status == 0


def main():
    (WORK / "findings").mkdir(parents=True, exist_ok=True)
    if not (WORK / "seeds").is_dir():
        make_seeds(WORK / "seeds")
    results = [fuzz(reader, int(sys.argv[1])) for reader in sys.argv[2:] or READERS]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
