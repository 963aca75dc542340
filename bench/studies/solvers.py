"""Every solver on the same problems, beside one linear solve, on one thread."""
from functools import partial

from .cases import block, cube, without_contact
from .measure import Json, Run, contact, linear_solve, medians, row, table

SOLVERS: list[Json] = [{"name": "newton"}, {"name": "relaxation"}, {"name": "condensation"},
                       {"name": "condensation", "aitken": True}, {"name": "lemke"}, {"name": "fpbc"},
                       {"name": "augmented_lagrangian"}, {"name": "split"}]
CASES = {"block 128 x 128, no friction": block(128, friction=0),
         "block 128 x 128, friction 0.2": block(128, friction=0.2),
         "block 128 x 128, friction 1": block(128),
         "cube 16 x 16 x 16, friction 0.2": cube(16)}


def solve(case: Json, solver: Json) -> Run:
    """Times the solver alone, as the linear solve is: without reading, assembly and writing."""
    run = contact(case | {"solver": solver, "output": {"fields": "none"}}, threads=1)
    run.seconds = run.result["seconds"]["factor"] + run.result["seconds"]["contact"]
    return run


def study() -> None:
    table("problem", "solver", "iterations", "seconds", "linear solves", "MB", "energy against `newton`")
    for title, case in CASES.items():
        linear, *runs = medians(partial(linear_solve, without_contact(case), threads=1),
                                *[partial(solve, case, solver) for solver in SOLVERS])
        row(title, "one linear solve", "", linear.seconds, 1, linear.megabytes, "")
        energy = runs[0].result["steps"][0]["strain_energy"]
        for solver, run in zip(SOLVERS, runs):
            step = run.result["steps"][0]
            name = f"`{solver['name']}`" + (" with `aitken`" if "aitken" in solver else "")
            row("", name, step["iterations"], run.seconds, run.seconds / linear.seconds, run.megabytes,
                f"{abs(step['strain_energy'] / energy - 1):.0e}")
