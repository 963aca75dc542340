"""The whole run with each back end, on one thread and on two, and which one `auto` takes."""
from functools import partial

from .cases import block, cube
from .measure import contact, judged, medians, row, table


def study() -> None:
    table("case", "auto takes", "threads", "builtin, s", "cholmod, s", "ratio", "builtin, MB", "cholmod, MB")
    for name, case, target in (("block, 512 x 512", block(512), None), ("cube, 16 x 16 x 16", cube(16), None),
                               ("cube, 24 x 24 x 24", cube(24), None), ("cube, 32 x 32 x 32", cube(32), 1.2)):
        taken = contact(case, 2).result["backend"]
        for threads in (1, 2):
            builtin, cholmod = medians(*[partial(contact, case, threads, flags=("--backend", backend))
                                         for backend in ("builtin", "cholmod")])
            energies = [run.result["steps"][0]["strain_energy"] for run in (builtin, cholmod)]
            if abs(energies[1] / energies[0] - 1) > 1e-9:
                raise RuntimeError(f"{name}: the back ends disagree on the strain energy: {energies}")
            ratio = cholmod.seconds / builtin.seconds
            row(name, taken, threads, builtin.seconds, cholmod.seconds,
                judged(f"{name}, cholmod", ratio, at_most=target) if target and threads == 2 else ratio,
                builtin.megabytes, cholmod.megabytes)
