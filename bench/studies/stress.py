"""The default solver of the stress formulation against one CHOLMOD solve with the flexibility matrix."""
from .cases import block
from .measure import case_file, contact, judged, medians, program, row, table


def study() -> None:
    table("unknowns", "Newton steps", "assemble, factor and solve, s", "CHOLMOD, s", "ratio", "MB")
    for n in (91, 288):
        case = block(n, element="tri3") | {"formulation": "stress", "output": {"fields": "none"}}
        ours, theirs = medians(lambda: contact(case), lambda: program("flexibility", case_file(case)))
        seconds = sum(ours.result["seconds"][phase] for phase in ("assemble", "factor", "contact"))
        row(ours.result["unknowns"], ours.result["steps"][0]["iterations"], seconds, theirs.seconds,
            judged(f"stress formulation, {n} x {n}", seconds / theirs.seconds, at_most=2), ours.megabytes)
