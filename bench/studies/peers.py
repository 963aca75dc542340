"""GetFEM and CalculiX (Debian: python3-getfem, calculix-ccx), whole process, one thread on each side."""
import json
import shutil
import subprocess
from collections.abc import Callable
from functools import partial
from math import isclose

from . import calculix
from .cases import block, cube
from .measure import ROOT, Json, Run, case_file, contact, execute, judged, medians, row, table

SYSTEM_PYTHON = "/usr/bin/python3"


def getfem(case: Json, augmentation: float) -> Run:
    run = execute([SYSTEM_PYTHON, "-B", ROOT / "bench/peers/getfem_case.py", case_file(case), augmentation], threads=1)
    run.result = {"corner": json.loads(run.output.splitlines()[-1])}
    return run


def compare(name: str, case: Json, peer: Callable[[Json], Run], agreement: float, target: float) -> None:
    ours, theirs = medians(lambda: contact(case, threads=1), lambda: peer(case))
    here, there = ours.result["steps"][0]["probes"]["corner"]["displacement"][0], theirs.result["corner"][0]
    if not isclose(here, there, rel_tol=agreement):
        raise RuntimeError(f"{name}: the corner moves by {here} here, and by {there} in the peer")
    row(name, ours.seconds, theirs.seconds, judged(name, theirs.seconds / ours.seconds, at_least=target),
        f"{abs(there / here - 1):.0e}")


def study() -> None:
    table("case", "libcontact, s", "peer, s", "times faster", "difference in the corner's slip")
    if subprocess.run([SYSTEM_PYTHON, "-c", "import getfem"], capture_output=True, check=False).returncode == 0:
        compare("GetFEM, block 512 x 512", block(512), partial(getfem, augmentation=0.03), 1e-5, 12)
        compare("GetFEM, cube 32 x 32 x 32", cube(32), partial(getfem, augmentation=0.05), 1e-5, 12)
    else:
        row("GetFEM", "skipped: not installed")
    if shutil.which("ccx"):
        compare("CalculiX, block 128 x 128", block(128), partial(calculix.run, threads=1), 0.02, 20)
        compare("CalculiX, cube 24 x 24 x 24", cube(24), partial(calculix.run, threads=1), 0.02, 20)
    else:
        row("CalculiX", "skipped: not installed")
