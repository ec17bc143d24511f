"""Measure pidlab against its peers, and print the tables of docs/performance.md."""

import argparse
import os
import platform

from benchmarks import classroom, library, memory, opening, records, rig, site, sliders

PARTS = {
    "library": library.main,
    "records": records.main,
    "sliders": sliders.main,
    "rig": rig.main,
    "opening": opening.main,
    "memory": memory.main,
    "classroom": classroom.main,
    "site": site.main,
}

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}; or all")
chosen = parser.parse_args().parts or list(PARTS)
if unknown := set(chosen) - PARTS.keys():
    parser.error(f"there is no part {min(unknown)!r}; the parts are {', '.join(PARTS)}")
print(f"Python {platform.python_version()}, {os.cpu_count()} cores")
for name in chosen:
    print(f"\n## {name}\n", flush=True)
    PARTS[name]()
