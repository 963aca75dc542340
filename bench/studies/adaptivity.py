"""The unknowns that a bound of 2 % takes at a corner singularity, by adaptive and by uniform refinement."""
from math import log

from .measure import Json, contact, judged, row, table

TARGET = 0.02


def bracket(n: int, element: str, error: object) -> tuple[int, float]:
    """A square in plane strain, clamped on one side and pressed on top: both clamped corners are singular."""
    case: Json = {"model": "plane_strain", "output": {"fields": "none"}, "error": error,
                  "mesh": {"rectangle": {"min": [0, 0], "max": [40, 40], "cells": [n, n]}, "element": element},
                  "materials": [{"young": 210000, "poisson": 0.3}],
                  "supports": [{"boundary": "left", "ux": 0, "uy": 0}],
                  "loads": [{"boundary": "top", "pressure": 100}]}
    summary = contact(case).result
    found = summary["steps"][0]["error"]
    if not found["guaranteed"]:
        raise RuntimeError(f"the bound is not guaranteed: {found['reason']}")
    return summary["unknowns"], found["relative"]


def uniform(element: str) -> float:
    """Doubles the divisions until the target is passed, and interpolates between the last two meshes."""
    n, coarse, fine = 8, bracket(4, element, True), bracket(8, element, True)
    while fine[1] > TARGET:
        n *= 2
        coarse, fine = fine, bracket(n, element, True)
    return float(coarse[0] * (fine[0] / coarse[0]) ** (log(coarse[1] / TARGET) / log(coarse[1] / fine[1])))


def study() -> None:
    table("element", "adaptive: unknowns", "bound, %", "uniform: unknowns", "ratio")
    for element in ("tri3", "tri6"):
        unknowns, relative = bracket(4, element, {"target": TARGET})
        needed = uniform(element)
        row(element, unknowns, 100 * relative, needed, judged(f"adaptivity, {element}", unknowns / needed, at_most=0.2))
