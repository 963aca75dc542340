"""The studies of Kuss and Lebon on one tooth and on four: error against unknowns, then each method's time and memory."""
import shutil
from math import isclose, sqrt

from .measure import ROOT, Json, contact, execute, row, scratch, table

# The teeth and the size of the elements, for about the numbers of unknowns in the papers.
MESHES = [(1, 2.25), (1, 1.27), (1, 1), (1, 0.67), (4, 1.18), (4, 0.77), (4, 0.64), (4, 0.455)]


def condensation(method: str, preconditioner: str = "cholesky", **more: float) -> Json:
    return {"name": "condensation", "method": method, "preconditioner": preconditioner, **more}


# Each with the number of meshes that it is run on: the iterative ones take minutes on the last.
METHODS: dict[str, tuple[Json, int]] = {
    "newton": ({"name": "newton"}, 8),
    "three_step": (condensation("three_step"), 8),
    "blind": (condensation("blind"), 8),
    "symmlq, cholesky": (condensation("symmlq"), 8),
    "symmlq, dtic 3": (condensation("symmlq", "dtic", drop_digits=3), 5),
    "symmlq, dtic 6": (condensation("symmlq", "dtic", drop_digits=6), 6),
    "three_step_cg, dtic 3": (condensation("three_step_cg", "dtic", drop_digits=3), 5),
    "three_step_cg, dtic 6": (condensation("three_step_cg", "dtic", drop_digits=6), 6),
    "augmented_lagrangian": ({"name": "augmented_lagrangian"}, 8)}

PRECONDITIONERS: dict[str, Json] = {
    "cholesky": condensation("symmlq"),
    **{f"dtic {digits}": condensation("symmlq", "dtic", drop_digits=digits) for digits in (2, 3, 4, 5, 6)},
    **{f"flic {level}": condensation("symmlq", "flic", fill_level=level) for level in (1, 2, 3, 4, 5)},
    **{f"ssor {omega}": condensation("symmlq", "ssor", ssor_omega=omega) for omega in (0.6, 1, 1.4)}}


def rack(teeth: int, size: float, friction: float = 0.2, order: int = 1) -> Json:
    mesh = scratch(f"teeth-{teeth}-{size}-{order}.msh")
    if not mesh.exists():
        execute(["gmsh", "-2", "-order", order, "-setnumber", "teeth", teeth, "-setnumber", "size", size,
                 "-o", mesh, ROOT / "examples" / "cases" / "tooth.geo"])
    return {"model": "plane_strain", "mesh": str(mesh), "formulation": "stress", "output": {"fields": "none"},
            "materials": [{"young": 210000, "poisson": 0.3}],
            "supports": [{"boundary": "back", "ux": 0, "uy": -0.1}],
            "contacts": [{"name": f"flank{k + 1}", "boundary": f"flank{k + 1}", "friction": friction,
                          "obstacle": {"plane": {"point": [0, 20 * k], "normal": [0, 1]}}} for k in range(teeth)]}


def energy(summary: Json) -> float:
    return float(summary["steps"][0]["strain_energy"])


def errors() -> None:
    """Without friction, the distance of an energy from the exact one is half the square of the error."""
    exact = {teeth: energy(contact(rack(teeth, 2, 0, order=2) | {"error": {"target": 0.01}}).result) for teeth in (1, 4)}
    table("teeth", "stress: unknowns", "error, %", "displacement: unknowns", "error, %", "bound, %",
          "estimate with friction, %")
    for teeth, size in MESHES:
        dual = contact(rack(teeth, size, 0) | {"error": True}).result
        primal = contact(rack(teeth, size, 0) | {"formulation": "displacement"}).result
        rough = contact(rack(teeth, size) | {"error": True}).result
        both = [(run["unknowns"], 100 * sqrt(abs(energy(run) / exact[teeth] - 1))) for run in (dual, primal)]
        row(teeth, *both[0], *both[1], 100 * dual["steps"][0]["error"]["bound"] / sqrt(2 * exact[teeth]),
            100 * rough["steps"][0]["error"]["relative"])


def cost(case: Json, solver: Json, expected: float) -> str:
    """Of one run: the methods differ by far more than runs do."""
    run = contact(case | {"solver": solver})
    if not isclose(energy(run.result), expected, rel_tol=1e-5):
        raise RuntimeError(f"{solver} gives an energy of {energy(run.result)}, not {expected}")
    return f"{run.seconds:.2f} s, {run.megabytes:.0f} MB"


def study() -> None:
    if not shutil.which("gmsh"):
        print("skipped: needs gmsh")
        return
    errors()
    cases = [rack(teeth, size) for teeth, size in MESHES]
    summaries = [contact(case).result for case in cases]
    table("method", *[f"{summary['unknowns']:,}" for summary in summaries])
    for name, (solver, count) in METHODS.items():
        row(name, *[cost(case, solver, energy(summary)) if index < count else ""
                    for index, (case, summary) in enumerate(zip(cases, summaries))])
    table("preconditioner of symmlq", f"{summaries[1]['unknowns']:,}")
    for name, solver in PRECONDITIONERS.items():
        row(name, cost(cases[1], solver, energy(summaries[1])))
