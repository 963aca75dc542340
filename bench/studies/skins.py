"""A clevis, a loose pin and a lug in TET10, with friction: no faces named, against only those that touch."""
import shutil

from .measure import Json, Run, contact, execute, judged, medians, row, scratch, table

# The lug is pulled along x, and the pin lies along z with a clearance of 0.02. Each body is meshed on its own.
GEOMETRY = """
SetFactory("OpenCASCADE");
Box(1) = {-60, -22, -19, 60, 44, 38}; Cylinder(2) = {0, 0, -19, 0, 0, 38, 22};
Box(3) = {-30, -30, -8.5, 60, 60, 17}; Cylinder(4) = {0, 0, -30, 0, 0, 60, 10.02};
BooleanUnion(5) = {Volume{1}; Delete;}{Volume{2}; Delete;};
BooleanDifference(10) = {Volume{5}; Delete;}{Volume{3, 4}; Delete;};

Box(1) = {0, -22, -8, 60, 44, 16}; Cylinder(2) = {0, 0, -8, 0, 0, 16, 22};
Cylinder(4) = {0, 0, -30, 0, 0, 60, 10.02};
BooleanUnion(5) = {Volume{1}; Delete;}{Volume{2}; Delete;};
BooleanDifference(20) = {Volume{5}; Delete;}{Volume{4}; Delete;};
bores() = Surface In BoundingBox{-11, -11, -30, 11, 11, 30};

Cylinder(30) = {0, 0, -23, 0, 0, 46, 10};
Rotate {{0, 0, 1}, {0, 0, 0}, 0.4} {Volume{30};}
shank() = Abs(Boundary{Volume{30};});
shank() -= Surface In BoundingBox{-15, -15, 22, 15, 15, 24};
shank() -= Surface In BoundingBox{-15, -15, -24, 15, 15, -22};

Physical Volume("clevis") = {10}; Physical Volume("lug") = {20}; Physical Volume("pin") = {30};
Physical Surface("bores") = bores(); Physical Surface("shank") = shank();
Physical Surface("root") = Surface In BoundingBox{-61, -30, -30, -59, 30, 30};
Physical Surface("end") = Surface In BoundingBox{59, -30, -30, 61, 30, 30};
Field[1] = MathEval; Field[1].F = "2.9 + 0.14 * abs(sqrt(x^2 + y^2) - 10)"; Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeFromPoints = 0;
"""


def assembly() -> Json:
    mesh = scratch("clevis.msh")
    mesh.with_suffix(".geo").write_text(GEOMETRY)
    execute(["gmsh", "-3", "-order", 2, "-bin", mesh.with_suffix(".geo")])
    return {"model": "3d", "mesh": str(mesh), "materials": [{"young": 210000, "poisson": 0.3}],
            "supports": [{"boundary": "root", "ux": 0, "uy": 0, "uz": 0},
                         {"boundary": "end", "ux": 0.1, "uy": 0, "uz": 0}]}


def answers(run: Run) -> tuple[float, float]:
    """The pull, and the strain energy."""
    step = run.result["steps"][-1]
    return float(step["reactions"]["end"][0]), float(step["strain_energy"])


def study() -> None:
    if not shutil.which("gmsh"):
        print("skipped: needs gmsh")
        return
    case = assembly()
    named, whole = medians(
        lambda: contact(case | {"contacts": [{"boundary": "shank", "against": "bores", "friction": 0.15}]}),
        lambda: contact(case | {"contacts": [{"itself": True, "friction": 0.15}]}))
    table("faces", "unknowns", "seconds", "MB", "Newton steps", "pull, N", "strain energy")
    for name, run in (("the pin and the bores", named), ("none named", whole)):
        row(name, run.result["unknowns"], run.seconds, run.megabytes, run.result["steps"][-1]["iterations"], *answers(run))
    difference = max(abs(ours / theirs - 1) for ours, theirs in zip(answers(whole), answers(named)))
    print("\nRatio of the times:", judged("skins, time", whole.seconds / named.seconds, at_most=1.4))
    print("\nDifference of the answers, %:", judged("skins, answers", 100 * difference, at_most=1))
