"""A load cycle on the 256 x 256 block, without field output: 100 increments against one."""
from .cases import block
from .measure import Json, contact, judged, medians, row, table


def study() -> None:
    once: Json = block(256) | {"output": {"fields": "none"}}
    cycle = once | {"time": {"points": [1, 2, 3, 4], "increments": 25},
                    "loads": [once["loads"][0] | {"amplitude": [[0, 0], [1, 1], [2, 0], [3, 1], [4, 0]]},
                              once["loads"][1]]}
    one, hundred = medians(lambda: contact(once), lambda: contact(cycle))
    table("increments", "Newton steps", "seconds", "MB", "ratio")
    for run in (one, hundred):
        steps = run.result["steps"]
        ratio = judged("100 increments", hundred.seconds / one.seconds, at_most=5) if run is hundred else ""
        row(len(steps), sum(step["iterations"] for step in steps), run.seconds, run.megabytes, ratio)
