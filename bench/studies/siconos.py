"""Solver time to an error of 1e-8 on the FCLIB problems in $FCLIB_PROBLEMS, against the fastest Siconos solver for each."""
import json
import os
import subprocess
from math import inf
from pathlib import Path
from statistics import geometric_mean, median

from .measure import PROGRAMS, REPEATS, ROOT, Json, judged, row, scratch, table

HEADERS = Path("/usr/include/siconos")  # Debian: libsiconos-numerics-dev
PEERS = {2: ["NSGS", "CPG", "NSGS_DENSE", "LEMKE"],
         3: ["PROX_NLS", "NSGS", "NSGS_FULL", "ADMM", "PROX", "NSN_AC_NLS", "NSN_AC"]}
FEWEST_CONTACTS = 20
MOST_SECONDS = 10.0
SOLVED = 2e-8  # Solvers differ slightly in how they measure their 1e-8.


def build() -> None:
    folders = [HEADERS, HEADERS / "numerics", Path("/usr/include/suitesparse"), ROOT / "include"]
    libraries = {path.parent for path in PROGRAMS.parent.rglob("libcontact*.so")}
    subprocess.run([os.environ.get("CC", "cc"), "-O2", ROOT / "bench/peers/siconos.c", "-o", scratch("siconos"),
                    *(f"-isystem{folder}" for folder in folders),
                    *(word for folder in libraries for word in (f"-L{folder}", f"-Wl,-rpath,{folder}")),
                    "-lcontact-io", "-lcontact", "-lsiconos_numerics", "-lm"], check=True)


def attempt(problem: Path, solver: str, limit: float, tolerance: float = 1e-8) -> Json:
    """One run on one thread; empty if it ran out of time or crashed."""
    run = subprocess.run([str(scratch("siconos")), str(problem), solver, str(limit), str(tolerance)],
                         capture_output=True, check=False, cwd=scratch(""),
                         env=os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"})
    return dict(json.loads(run.stdout.splitlines()[-1])) if run.returncode == 0 else {}


def seconds(problem: Path, solver: str, limit: float) -> float:
    """The median CPU time, or infinity. A solver that stops early, on a measure of its own, is asked for more."""
    for tolerance in (1e-8, 1e-9, 1e-10, 1e-12, 1e-14):
        result = attempt(problem, solver, limit, tolerance)
        if not result:
            break
        if result["error"] <= SOLVED:
            others = [attempt(problem, solver, 3 * limit, tolerance) for _ in range(REPEATS - 1)]
            return median(float(run.get("seconds", inf)) for run in [result, *others])
    return inf


def fastest_peer(problem: Path, dimension: int) -> tuple[float, str]:
    """Short limits come first, so that little time goes to solvers that cannot win."""
    best = (inf, "none")
    for limit in (MOST_SECONDS / 30, MOST_SECONDS):
        for solver in PEERS[dimension]:
            best = min(best, (seconds(problem, solver, min(limit, 3 * best[0] + 0.02)), solver), key=lambda pair: pair[0])
        if best[0] < inf:
            break
    return best


def study() -> None:
    folder = os.environ.get("FCLIB_PROBLEMS")
    problems = sorted(Path(folder).resolve().glob("*.hdf5")) if folder else []
    if not problems or not HEADERS.is_dir():
        print("\nskipped:", "Siconos is not installed" if problems else "FCLIB_PROBLEMS names no folder of .hdf5 files")
        return
    build()
    table("problem", "contacts", "newton, ms", "Siconos, ms", "its solver", "ratio")
    ratios = []
    for problem in problems:
        size = attempt(problem, "newton", 6 * MOST_SECONDS)
        if not size:
            row(problem.stem, "", "not read, or out of time")
        elif size["contacts"] >= FEWEST_CONTACTS:
            ours = seconds(problem, "newton", MOST_SECONDS)
            theirs, solver = fastest_peer(problem, size["dimension"])
            both = max(ours, theirs) < inf
            ratios += [ours / theirs] if both else []
            row(problem.stem, size["contacts"], *(1e3 * t if t < inf else "unsolved" for t in (ours, theirs)), solver,
                ratios[-1] if both else "")
    if ratios:
        row(f"geometric mean of {len(ratios)}", "", "", "", "", judged("Siconos", geometric_mean(ratios), at_most=1))
