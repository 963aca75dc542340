"""The whole contact run, output included, against CHOLMOD's default analyse + factor + solve alone."""
import shutil
from math import isclose

from .cases import block, cube, two_bodies, without_contact
from .measure import Json, Run, contact, judged, linear_solve, medians, row, table

PHASES = ("read", "assemble", "factor", "contact", "write")


def tied(case: Json) -> Json:
    joint = {key: value for key, value in case["contacts"][0].items() if key != "friction"}
    return case | {"contacts": [joint | {"tied": True}]}


def compare(name: str, case: Json, linear: Json, target: float, memory: float | None = None) -> Run:
    ours, theirs = medians(lambda: contact(case), lambda: linear_solve(linear))
    energy = contact(linear | {"output": {"fields": "none"}}).result["steps"][0]["strain_energy"]
    if not isclose(energy, theirs.result["strain_energy"], rel_tol=1e-4):
        raise RuntimeError(f"{name}: the two sides disagree on the linear problem: {energy}, {theirs.result}")
    share = ours.megabytes / theirs.megabytes
    row(name, ours.result["unknowns"], ours.seconds, theirs.seconds,
        judged(f"{name}, time", ours.seconds / theirs.seconds, at_most=target), ours.megabytes,
        share if memory is None else judged(f"{name}, memory", share, at_most=memory))
    return ours


def study() -> None:
    table("case", "unknowns", "contact, s", "linear solve, s", "ratio", "MB", "memory ratio")
    runs = {"block": compare("block, 512 x 512 QUA4", block(512), without_contact(block(512)), 0.7, 1.6),
            "cube": compare("cube, 32 x 32 x 32 HEX8", cube(32), without_contact(cube(32)), 1.2, 1.6)}
    for name, dimension, fine, growth, target in (("TRI6", 2, 0.0067, 0.017, 1.2), ("TET10", 3, 0.378, 0.115, 1.5)):
        if not shutil.which("gmsh"):
            row(f"two bodies, {name}", "skipped: needs gmsh")
            continue
        case = two_bodies(dimension, fine, growth)
        runs[name] = compare(f"two bodies, graded {name}", case, tied(case), target)

    table("case", "Newton steps", *[f"{phase}, s" for phase in PHASES])
    for name, run in runs.items():
        steps = run.result["steps"][0]["iterations"]
        row(name, judged("block, steps", steps, at_most=15) if name == "block" else steps,
            *[float(run.result["seconds"][phase]) for phase in PHASES])
    print("\nPeak memory of the block, GB:", judged("block, GB", runs["block"].megabytes / 1024, at_most=1.5))
