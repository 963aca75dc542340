"""The block from 100,000 to 1,000,000 unknowns."""
from .cases import block
from .measure import contact, judged, medians, row, table


def study() -> None:
    small, large = medians(lambda: contact(block(223)), lambda: contact(block(707)))
    table("unknowns", "seconds", "MB", "time ratio", "memory ratio")
    row(small.result["unknowns"], small.seconds, small.megabytes, "", "")
    row(large.result["unknowns"], large.seconds, large.megabytes,
        judged("scaling, time", large.seconds / small.seconds, at_most=16),
        judged("scaling, memory", large.megabytes / small.megabytes, at_most=13))
