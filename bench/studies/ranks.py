"""LATIN on two threads and on two ranks, and the memory of each of four ranks, for a million unknowns."""
import shutil
import sys

from .cases import block
from .measure import Json, contact, judged, medians, row, table

# Stands between mpirun and each rank, and prints that rank's peak memory in kilobytes.
WEIGH = ("import resource, subprocess, sys; code = subprocess.call(sys.argv[1:]); "
         "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss); sys.exit(code)")
STAGES = ("read", "assemble", "factor", "contact", "write")


def mpirun(ranks: int) -> list[str]:
    return ["mpirun", "--allow-run-as-root", "--oversubscribe", "-np", str(ranks)]


def speed(case: Json) -> None:
    runs = medians(lambda: contact(case, 1), lambda: contact(case, 2), lambda: contact(case, 1, mpirun(2)))
    table(f"{runs[0].result['unknowns']:,} unknowns", "iterations", *[f"{stage}, s" for stage in STAGES], "whole run, s", "speed")
    for name, run in zip(("one thread", "two threads", "two ranks"), runs):
        ratio = "" if run is runs[0] else judged(f"latin, {name}", runs[0].seconds / run.seconds, at_least=1.6)
        row(name, run.result["steps"][0]["iterations"], *[run.result["seconds"][stage] for stage in STAGES], run.seconds, ratio)


def memory(case: Json) -> None:
    alone = contact(case, 1).megabytes
    peaks = [int(line) / 1024 for line in contact(case, 1, [*mpirun(4), sys.executable, "-c", WEIGH]).output.split()]
    table("one rank, MB", "least of four, MB", "most of four, MB", "fraction")
    row(alone, min(peaks), max(peaks), judged("latin, memory of four ranks", max(peaks) / alone, at_most=0.4))


def study(cells: int = 708) -> None:
    if not shutil.which("mpirun"):
        print("\nLeft out: there is no mpirun.")
        return
    case = block(cells) | {"solver": {"name": "latin", "substructures": 16}}
    speed(case)
    memory(case)
