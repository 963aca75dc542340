"""Writes the block or the cube as a CalculiX deck, and runs it."""
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from .measure import Json, Run, execute, scratch

Site = tuple[int, ...]

# The penalty, times Young's modulus per mm, at which the answer is right to a percent.
PENALTY = 1000


class Grid:
    """Numbers nodes and cells by their lowest lattice site, from 1 at the origin."""

    def __init__(self, case: Json) -> None:
        grid = next(iter(case["mesh"].values()))
        self.n, self.side, self.dimension = grid["cells"][0], grid["max"][0], len(grid["cells"])
        ring = [(0, 0), (1, 0), (1, 1), (0, 1)]
        self.corners: list[Site] = list(ring) if self.dimension == 2 else [(*xy, z) for z in (0, 1) for xy in ring]
        self.face = {"bottom": 1, "top": 3, "left": 4} if self.dimension == 2 else {"bottom": 1, "top": 2, "left": 6}
        self.spare = (self.n + 1) ** self.dimension + 1

    def number(self, site: Site) -> int:
        return 1 + sum(int(index * (self.n + 1) ** axis) for axis, index in enumerate(site))

    def sites(self, count: int, boundary: str = "") -> Iterator[Site]:
        """All sites below `count` along each axis, or those on one side."""
        axis, index = {"": (0, None), "left": (0, 0), "right": (0, count - 1), "back": (1, count - 1),
                       "bottom": (-1, 0), "top": (-1, count - 1)}[boundary]
        return (site for site in product(range(count), repeat=self.dimension) if index in (None, site[axis]))


def line(*values: object) -> str:
    return ", ".join(map(str, values))


def mesh_lines(g: Grid) -> Iterator[str]:
    """The block, and a slab under it whose nodes are all held."""
    yield "*NODE"
    yield from (line(g.number(site), *[round(g.side * i / g.n, 10) for i in site]) for site in g.sites(g.n + 1))
    yield "*NODE, NSET=SLAB"
    for k, corner in enumerate(g.corners):
        yield line(g.spare + k, *[c * (g.side + 2.0) - 1 for c in corner[:-1]], corner[-1] - 1.0)
    yield f"*ELEMENT, ELSET=SOLID, TYPE={'CPE4' if g.dimension == 2 else 'C3D8'}"
    for site in g.sites(g.n):
        yield line(g.number(site), *[g.number(site) + g.number(corner) - 1 for corner in g.corners])
    yield line(g.spare, *range(g.spare, g.spare + len(g.corners)))
    yield from ("*NSET, NSET=CORNER", "1", "*SURFACE, NAME=FLOOR", line(g.spare, f"S{g.face['top']}"), "*SURFACE, NAME=SOLE")
    yield from (line(g.number(site), f"S{g.face['bottom']}") for site in g.sites(g.n, "bottom"))


def model_lines(g: Grid, case: Json) -> Iterator[str]:
    material = case["materials"][0]
    slope = float(PENALTY * material["young"])
    yield from ("*MATERIAL, NAME=SOLID", "*ELASTIC", line(material["young"], material["poisson"]),
                "*SOLID SECTION, ELSET=SOLID, MATERIAL=SOLID", "*SURFACE INTERACTION, NAME=ROUGH",
                "*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR", line(slope, 0.001),
                "*FRICTION", line(case["contacts"][0]["friction"], slope),
                "*CONTACT PAIR, INTERACTION=ROUGH, TYPE=NODE TO SURFACE, SMALL SLIDING", "SOLE, FLOOR",
                "*BOUNDARY", line("SLAB", 1, g.dimension))
    for axis, support in enumerate(case["supports"], 1):
        yield from (line(g.number(site), axis, axis) for site in g.sites(g.n + 1, support["boundary"]))
    # Cutting the increment only slows it down, so it may iterate for long.
    yield from ("*STEP, INC=1000", "*CONTROLS, PARAMETERS=TIME INCREMENTATION", line(*[100] * 5, 4, "", 5),
                "*STATIC", "1., 1., 1.e-5, 1.", "*DLOAD")
    for load in case["loads"]:
        face = g.face[load["boundary"]]
        yield from (line(g.number(site), f"P{face}", load["pressure"]) for site in g.sites(g.n, load["boundary"]))
    yield from ("*NODE PRINT, NSET=CORNER", "U", "*END STEP")


def write_deck(case: Json) -> Path:
    grid, deck = Grid(case), scratch("deck.inp")
    deck.write_text("\n".join([*mesh_lines(grid), *model_lines(grid, case), ""]))
    return deck


def run(case: Json, threads: int) -> Run:
    deck = write_deck(case)
    done = execute(["ccx", deck.stem], threads)
    done.result = {"corner": [float(word) for word in deck.with_suffix(".dat").read_text().split()[-3:]]}
    return done
