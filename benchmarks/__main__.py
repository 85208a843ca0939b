"""Run benchmarks by name, or all of them: python -m benchmarks [NAME ...]"""

import sys
from importlib import import_module
from pkgutil import iter_modules

import benchmarks

MODULES = [
    import_module(f"benchmarks.{m.name}")
    for m in iter_modules(benchmarks.__path__)
    if m.name not in ("__main__", "didp")
]
KNOWN = {benchmark.__name__: benchmark for module in MODULES for benchmark in getattr(module, "BENCHMARKS", ())}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - KNOWN.keys():
        raise SystemExit(f"unknown benchmark {', '.join(unknown)}; choose from {', '.join(KNOWN)}")
    for name in sys.argv[1:] or KNOWN:
        print(f"== {name}", flush=True)
        KNOWN[name]()
