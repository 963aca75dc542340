"""From 100 to 1,000 loose bodies in piles, and from 100 to 1,000 contact pairs on one slab."""
from collections.abc import Callable

from .cases import MATERIALS
from .measure import Json, contact, judged, medians, row, table

HEIGHT = 5  # Blocks in a pile.
FLOOR = {"plane": {"point": [0, 0], "normal": [0, 1]}}


def brick(name: str, x: float, y: float, cells: int) -> Json:
    return {"name": name, "rectangle": {"min": [x, y], "max": [x + 2, y + 1], "cells": [cells, 2]}}


def model(parts: list[Json], contacts: list[Json], loaded: list[str], friction: float) -> Json:
    """Pressed from above, and pushed sideways by a tenth of what friction holds."""
    return {"model": "plane_strain", "mesh": parts, "materials": MATERIALS,
            "contacts": [pair | {"friction": friction} for pair in contacts],
            "loads": [{"boundary": loaded, "traction": [friction, -10]}]}


def piles(count: int, friction: float) -> Json:
    """Piles on a rigid floor, with no support. Without friction, each block is free to slide."""
    parts = [brick(f"b{k}", 3 * (k // HEIGHT), k % HEIGHT, 3 + k % 2) for k in range(count)]
    beds: list[Json] = [{"against": f"b{k - 1}.top"} if k % HEIGHT else {"obstacle": FLOOR} for k in range(count)]
    contacts = [bed | {"boundary": f"b{k}.bottom"} for k, bed in enumerate(beds)]
    return model(parts, contacts, [f"b{k}.top" for k in range(HEIGHT - 1, count, HEIGHT)], friction)


def slab(count: int) -> Json:
    """A row of blocks, each paired with the whole top of a clamped slab."""
    base: Json = {"name": "slab", "rectangle": {"min": [0, -2], "max": [3 * count, 0], "cells": [4 * count, 4]}}
    parts = [base] + [brick(f"b{k}", 3 * k + 0.5, 0, 3) for k in range(count)]
    contacts = [{"boundary": f"b{k}.bottom", "against": "slab.top"} for k in range(count)]
    clamp = {"supports": [{"boundary": "slab.bottom", "ux": 0, "uy": 0}]}
    return model(parts, contacts, [f"b{k}.top" for k in range(count)], 0.3) | clamp


FAMILIES: dict[str, Callable[[int], Json]] = {"piles with friction": lambda count: piles(count, 0.3),
                                              "piles without friction": lambda count: piles(count, 0),
                                              "pairs on one slab": slab}


def study() -> None:
    table("whole run", "100, s", "1,000, s", "iterations", "MB", "time ratio")
    for name, family in FAMILIES.items():
        few, many = family(100), family(1000)
        small, large = medians(lambda: contact(few), lambda: contact(many))
        iterations = " and ".join(str(run.result["steps"][-1]["iterations"]) for run in (small, large))
        row(name, small.seconds, large.seconds, iterations, large.megabytes,
            judged(f"bodies, {name}", large.seconds / small.seconds, at_most=15))
