"""Iterations of LATIN to 1e-4: against the number of substructures, and for three discretisations."""
from .cases import block
from .measure import contact, judged, program, row, table

ANDERSON = 40
LARGEST_ON_ONE_SCALE = 9  # Beyond it, one scale takes minutes.


def on_cracks(across: int, scales: int, anderson: int, forces: str) -> int | str:
    if scales == 1 and across > LARGEST_ON_ONE_SCALE:
        return ""
    return int(program("cracks", across, scales, anderson, forces).result["iterations"])


def on_block(across: int, element: str = "qua4", **options: object) -> int:
    solver = {"name": "latin", "substructures": across**2, "tolerance": 1e-4} | options
    run = contact(block(8 * across, element=element) | {"solver": solver})
    return int(run.result["steps"][0]["iterations"])


def study() -> None:
    table("cracked square: substructures", "unknowns", "default", "the paper's method", "default on one scale")
    for across in (3, 5, 9, 16, 23, 32):
        default = program("cracks", across, 2, ANDERSON, "nodal").result
        row(across**2, default["unknowns"], default["iterations"],
            on_cracks(across, 2, 0, "constant"), on_cracks(across, 1, ANDERSON, "nodal"))

    table("block: substructures", "two scales", "one scale")
    for across in (4, 8, 16):
        row(across**2, judged("latin, iterations", on_block(across), at_most=40), on_block(across, scales=1))

    table("block on 16: cells", "interface forces", "without acceleration", "with")
    for element, forces in (("qua4", "nodal"), ("qua4", "constant"), ("qua8", "constant")):
        row(element, forces, *[on_block(4, element, interface_forces=forces, anderson=depth) for depth in (0, ANDERSON)])
