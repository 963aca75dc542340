"""The cases that several studies share. Units: N, mm."""
from .measure import Json, execute, scratch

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


def two_bodies(dimension: int, fine: float, growth: float) -> Json:
    """A block pressed on a wider one, on quadratic simplices from Gmsh.

    The cells grow from `fine` at the edge of the contact, by `growth` for each unit of distance. The
    upper block's are a fifth smaller, so the meshes do not match.
    """
    solid = dimension == 3
    shapes = ("Box(1) = {0, 0, -20, 30, 30, 20}; Box(2) = {0, 0, 0, 10, 10, 15};" if solid else
              "Rectangle(1) = {0, -20, 0, 30, 20}; Rectangle(2) = {0, 0, 0, 10, 15};")
    distance = "Sqrt((Max(x, y) - 10)^2 + z^2)" if solid else "Sqrt((x - 10)^2 + y^2)"
    body, side = ("Volume", "Surface") if solid else ("Surface", "Curve")

    def level(height: float, width: float) -> str:
        low, high = height - 0.01, height + 0.01
        box = f"-1, -1, {low}, {width}, {width}, {high}" if solid else f"-1, {low}, -1, {width}, {high}, 1"
        return f"{side} In BoundingBox{{{box}}}"

    geometry = f"""
        SetFactory("OpenCASCADE"); {shapes}
        Physical {body}("both") = {{1, 2}};
        sole() = {level(0, 11)}; ground() = {level(0, 31)}; ground() -= sole();
        Physical {side}("sole") = sole(); Physical {side}("ground") = ground();
        Physical {side}("top") = {level(15, 31)}; Physical {side}("base") = {level(-20, 31)};
        Physical {side}("x") = {side} In BoundingBox{{-0.01, -99, -99, 0.01, 99, 99}};
        Physical {side}("y") = {side} In BoundingBox{{-99, -0.01, -99, 99, 0.01, 99}};
        Field[1] = MathEval; Field[1].F = "{fine} + {growth} * {distance}";
        Field[2] = MathEval; Field[2].F = "0.8 * ({fine} + {growth} * {distance})";
        Field[3] = Restrict; Field[3].InField = 2; Field[3].{body}sList = {{2}};
        Field[4] = Min; Field[4].FieldsList = {{1, 3}}; Background Field = 4;
        Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeFromPoints = 0;"""
    mesh = scratch(f"two-bodies-{dimension}.msh")
    mesh.with_suffix(".geo").write_text(geometry + "\n")
    execute(["gmsh", f"-{dimension}", "-order", 2, "-bin", mesh.with_suffix(".geo")])
    clamp = {"boundary": "base"} | {"u" + axis: 0 for axis in "xyz"[:dimension]}
    return {"model": "3d" if solid else "plane_strain", "mesh": str(mesh), "materials": MATERIALS,
            "supports": [clamp, {"boundary": "x", "ux": 0}, {"boundary": "y", "uy": 0}][:dimension],
            "loads": [{"boundary": "top", "pressure": 100}],
            "contacts": [{"name": "joint", "boundary": "sole", "against": "ground", "friction": 0.1}]}
