"""Mortar pairing of two wavy surfaces of non-matching quadrilaterals."""
from .measure import judged, medians, program, row, table


def study() -> None:
    small, large = medians(lambda: program("pairing", 100), lambda: program("pairing", 317))
    table("faces on each side", "seconds", "ratio")
    for run in (small, large):
        if run.result["points"] != run.result["nodes"]:
            raise RuntimeError(f"some nodes were not paired: {run.result}")
        ratio = judged("pairing", large.seconds / small.seconds, at_most=15) if run is large else ""
        row(run.result["faces"], run.seconds, ratio)
