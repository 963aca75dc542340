"""Runs programs, and reports figures against targets."""
import json
import os
import platform
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = ROOT / "build" / "bench" / "bin"
SCRATCH = tempfile.TemporaryDirectory(prefix="contact-bench-")
CORES = len(os.sched_getaffinity(0))
REPEATS = int(os.environ.get("CONTACT_BENCH_REPEATS", "3"))
MISSED: list[str] = []


@dataclass
class Run:
    seconds: float  # Of the whole process, unless the program times a part of itself.
    megabytes: float  # Peak resident memory.
    output: str
    result: Json


def hardware() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    names = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    return f"{names[0] if names else platform.machine()}, {CORES} cores"


def choose_blas_kernels() -> str:
    """Names OpenBLAS's kernels. On a processor newer than itself it falls back on its oldest, which would
    flatter this library, whose factorisation then uses its own; then suitable ones are set for every program."""
    said = subprocess.run([PROGRAMS / "contact", "--version"], env=os.environ | {"OPENBLAS_VERBOSE": "2"},
                          capture_output=True, text=True, check=True).stderr
    found = re.search(r"Core: (\w+)", said)
    if not found:
        return "the system's BLAS"
    flags = Path("/proc/cpuinfo").read_text().split()
    suited = "SkylakeX" if "avx512vl" in flags else "Haswell" if "avx2" in flags else found[1]
    kernels = os.environ.setdefault("OPENBLAS_CORETYPE", suited) if found[1] == "Prescott" else found[1]
    return f"OpenBLAS's {kernels} kernels"


def scratch(name: str) -> Path:
    return Path(SCRATCH.name) / name


def execute(command: Sequence[object], threads: int = CORES, statuses: Sequence[int] = (0,)) -> Run:
    """Runs a command in the scratch folder, with so many threads in OpenMP and in the BLAS."""
    environment = os.environ | {"OMP_NUM_THREADS": str(threads), "OPENBLAS_NUM_THREADS": str(threads)}
    begun = time.perf_counter()
    with subprocess.Popen([str(word) for word in command], cwd=SCRATCH.name, env=environment, text=True,
                          stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in statuses:
        raise RuntimeError(f"{command} ended with status {process.returncode}:\n{output[-2000:]}")
    return Run(time.perf_counter() - begun, usage.ru_maxrss / 1024, output, {})


def program(name: str, *arguments: object, threads: int = CORES) -> Run:
    """Runs bench/NAME.c, which prints one JSON object; its "seconds" replace the process's."""
    run = execute([PROGRAMS / f"bench-{name}", *arguments], threads)
    run.result = json.loads(run.output)
    run.seconds = run.result.get("seconds", run.seconds)
    return run


def case_file(case: Json) -> Path:
    path = scratch("case.json")
    path.write_text(json.dumps(case))
    return path


def contact(case: Json, threads: int = CORES, prefix: Sequence[str] = (), statuses: Sequence[int] = (0,),
            flags: Sequence[str] = ()) -> Run:
    """Runs `contact solve`, output files included. The result is its summary."""
    out = scratch("out")
    shutil.rmtree(out, ignore_errors=True)
    run = execute([*prefix, PROGRAMS / "contact", "solve", case_file(case), "--out", out, "--quiet", *flags],
                  threads, statuses)
    run.result = json.loads((out / "summary.json").read_text())
    return run


def linear_solve(case: Json, threads: int = CORES) -> Run:
    """CHOLMOD's default analyse, factor and solve of a case's stiffness; see bench/linear.c."""
    return program("linear", case_file(case), threads=threads)


def medians(*jobs: Callable[[], Run], repeats: int = REPEATS) -> list[Run]:
    """The median run of each job. They take turns, so that a slow spell falls on all."""
    rounds = [[job() for job in jobs] for _ in range(repeats)]
    by_job = [[runs[index] for runs in rounds] for index in range(len(jobs))]
    return [sorted(runs, key=lambda run: run.seconds)[repeats // 2] for runs in by_job]


def row(*cells: object) -> None:
    print("| " + " | ".join(f"{cell:.3g}" if isinstance(cell, float) and cell < 999 else
                            f"{cell:,.0f}" if isinstance(cell, (int, float)) else str(cell) for cell in cells) + " |", flush=True)


def table(*headings: str) -> None:
    print()
    row(*headings)
    row(*["---"] * len(headings))


def judged(what: str, value: float, at_most: float | None = None, at_least: float | None = None) -> str:
    """A figure with its target, for a table. A miss makes the whole run fail."""
    met = (at_most is None or value <= at_most) and (at_least is None or value >= at_least)
    target = f"at most {at_most:g}" if at_least is None else f"at least {at_least:g}"
    if not met:
        MISSED.append(f"{what}: {value:.3g}, {target}")
    return f"{value:.3g} ({target}{'' if met else ', MISSED'})"
