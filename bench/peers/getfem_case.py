"""Solves the block or the cube of studies/cases.py with GetFEM 5.4, and prints the corner's displacement.

Usage: getfem_case.py CASE.json AUGMENTATION, the last as a fraction of Young's modulus. The contact
is GetFEM's integral brick with nodal quadrature, its fastest form of the same discrete problem.
"""
import json
import sys
from pathlib import Path
from typing import Any

import getfem
import numpy

OUTWARD = {"left": (0, -1), "right": (0, 1), "back": (1, 1), "bottom": (-1, -1), "top": (-1, 1)}
REGION = {name: number for number, name in enumerate(OUTWARD, 1)}


def make_mesh(grid: dict[str, Any]) -> Any:
    lines = [numpy.linspace(low, high, cells + 1) for low, high, cells in zip(grid["min"], grid["max"], grid["cells"])]
    mesh = getfem.Mesh("cartesian Q1", *lines)
    for name, (axis, sign) in OUTWARD.items():
        direction = numpy.zeros(len(lines))
        direction[axis] = sign
        mesh.set_region(REGION[name], mesh.outer_faces_with_direction(direction, 0.1))
    return mesh


def linear_space(mesh: Any, components: int) -> Any:
    space = getfem.MeshFem(mesh, components)
    space.set_classical_fem(1)
    return space


def add_supports(model: Any, space: Any, case: dict[str, Any]) -> Any:
    """Holds the normal component on each supported side, and returns those unknowns."""
    sides = [(space.basic_dof_on_region(REGION[s["boundary"]]), OUTWARD[s["boundary"]][0]) for s in case["supports"]]
    held = numpy.concatenate([unknowns[unknowns % space.qdim() == axis] for unknowns, axis in sides])
    rows = getfem.Spmat("empty", held.size, space.nbdof())
    for index in range(held.size):
        rows.add(index, int(held[index]), 1.0)
    model.add_variable("support", held.size)
    model.add_constraint_with_multipliers("u", "support", rows, numpy.zeros(held.size))
    return held


def solve(case: dict[str, Any], augmentation: float) -> list[float]:
    mesh = make_mesh(next(iter(case["mesh"].values())))
    dimension, material = mesh.dim(), case["materials"][0]
    space, heights = linear_space(mesh, dimension), linear_space(mesh, 1)
    gauss = getfem.MeshIm(mesh, getfem.Integ(f"IM_GAUSS_PARALLELEPIPED({dimension},3)"))
    nodal = getfem.MeshIm(mesh, getfem.Integ(f"IM_NC_PARALLELEPIPED({dimension},1)"))
    model = getfem.Model("real")
    model.add_fem_variable("u", space)
    constants = material | {"friction": case["contacts"][0]["friction"], "weight": augmentation * material["young"]}
    for name, value in constants.items():
        model.add_initialized_data(name, value)
    model.add_isotropic_linearized_elasticity_pstrain_brick(gauss, "u", "young", "poisson")
    for load in case["loads"]:
        model.add_source_term(gauss, f"-{load['pressure']} * Normal.Test_u", REGION[load["boundary"]])
    rubbing = numpy.setdiff1d(space.basic_dof_on_region(REGION["bottom"]), add_supports(model, space, case))
    model.add_fem_variable("traction", getfem.MeshFem("partial", space, rubbing))
    model.add_initialized_fem_data("height", heights, heights.basic_dof_nodes()[-1])
    model.add_integral_contact_with_rigid_obstacle_brick(
        nodal, "u", "traction", "height", "weight", "friction", REGION["bottom"], 1)
    model.solve("max_res", 1e-11, "max_iter", 12, "lsolver", "mumps", "lsearch", "default")
    corner = int(numpy.abs(space.basic_dof_nodes()).sum(axis=0).argmin())
    return [float(value) for value in model.variable("u")[corner:corner + dimension]]


if __name__ == "__main__":
    getfem.util_trace_level(0)
    getfem.util_warning_level(0)
    print(json.dumps(solve(json.loads(Path(sys.argv[1]).read_text()), float(sys.argv[2]))))
