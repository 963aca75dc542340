"""Runs the studies named on the command line, or all of them, and prints Markdown."""
import importlib
import pkgutil
import sys
from pathlib import Path
from types import ModuleType

from . import measure


def discover() -> dict[str, ModuleType]:
    names = [info.name for info in pkgutil.iter_modules([str(Path(__file__).parent)])]
    modules = {name: importlib.import_module(f"{__package__}.{name}") for name in names if name[0] != "_"}
    return {name: module for name, module in modules.items() if hasattr(module, "study")}


def main(words: list[str]) -> int:
    studies = discover()
    if any(word not in studies for word in words):
        for name, module in studies.items():
            print(f"{name:12} {module.__doc__}")
        return 0 if words == ["--list"] else 2
    print(f"{measure.hardware()}; {measure.choose_blas_kernels()}; medians of {measure.REPEATS} runs")
    for name in words or studies:
        print(f"\n## {name}\n\n{studies[name].__doc__}", flush=True)
        studies[name].study()
    print(f"\n{len(measure.MISSED)} targets missed", *measure.MISSED, sep="\n  ")
    return int(bool(measure.MISSED))


sys.exit(main(sys.argv[1:]))
