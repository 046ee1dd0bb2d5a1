"""`python -m tools.benchmarks [NAME ...]`. Run it on an otherwise idle machine."""

import sys
from importlib import import_module

NAMES = (
    "online",
    "growth",
    "greedy",
    "laws",
    "storm",
    "every_n",
    "startup",
    "jobs",
    "twins",
)

if stray := set(sys.argv[1:]) - set(NAMES):
    sys.exit(f"there is no benchmark {min(stray)}; the choices are {', '.join(NAMES)}")
for name in sys.argv[1:] or NAMES:
    module = import_module(f".{name}", __package__)
    print(f"\n{name}: {module.__doc__}", flush=True)
    for line in module.measure():
        print(f"  {line}", flush=True)
