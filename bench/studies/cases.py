"""The cases that several studies share. Units: N, mm."""
from .measure import Json

MATERIALS = [{"young": 130000, "poisson": 0.2}]


def block(n: int, friction: float = 1, top: float = 50, dimension: int = 2, element: str = "") -> Json:
    """The GRECO block, or in three dimensions the cube."""
    origin, up = [0] * dimension, [0] * (dimension - 1) + [1]
    grid = {"min": origin, "max": [40] * dimension, "cells": [n] * dimension}
    supports = [{"boundary": "right", "ux": 0}, {"boundary": "back", "uy": 0}]
    return {"model": "plane_strain" if dimension == 2 else "3d",
            "mesh": {"rectangle" if dimension == 2 else "box": grid} | ({"element": element} if element else {}),
            "materials": MATERIALS,
            "supports": supports[:dimension - 1],
            "loads": [{"boundary": "left", "pressure": 100}, {"boundary": "top", "pressure": top}],
            "contacts": [{"name": "base", "boundary": "bottom", "friction": friction,
                          "obstacle": {"plane": {"point": origin, "normal": up}}}],
            "probes": {"corner": origin}}


def cube(n: int) -> Json:
    return block(n, friction=0.2, top=150, dimension=3)


def without_contact(case: Json) -> Json:
    """The block or the cube on rollers."""
    roller = {"boundary": "bottom", "uz" if case["model"] == "3d" else "uy": 0}
    return {key: value for key, value in case.items() if key != "contacts"} | {"supports": [*case["supports"], roller]}
