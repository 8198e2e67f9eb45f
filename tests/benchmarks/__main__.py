"""python run.py benchmark [PART ...] [--racks FOLDER] [--quick] [--plot]"""

import argparse
import compileall
import os
import platform
from pathlib import Path

from tests.benchmarks.editor import editor
from tests.benchmarks.floors import floor, full
from tests.benchmarks.optimiser import first, large, paper, proofs
from tests.benchmarks.pickers import pickers
from tests.benchmarks.replays import replay
from tests.benchmarks.scale import orders, scale
from tests.benchmarks.zones import apart, reslot, zone
from tests.makers import ROOT

_ORDER = (
    editor, scale, orders, first, zone, apart, floor, full, pickers, replay,
    reslot, large, paper, proofs
)  # fmt: skip
PARTS = {part.__name__: part for part in _ORDER}
parser = argparse.ArgumentParser(description="Prints Markdown tables. All parts take an hour.")
parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all if none is given")
parser.add_argument("--racks", type=Path, help="a folder of other racks, named alike")
parser.add_argument(
    "--quick",
    action="store_true",
    help="zones without the stock MILP; of the editor, only edits; full floors beside 10 s, not 60",
)
parser.add_argument("--plot", action="store_true", help="remake the plot in docs/pictures")
options = parser.parse_args()
if unknown := set(options.parts) - set(PARTS):
    parser.error(f"there is no part {min(unknown)}")
print(f"{platform.system()}, {os.cpu_count()} cores, Python {platform.python_version()}")
compileall.compile_dir(ROOT / "rackplanner", quiet=1)  # as installing does
for name in options.parts or PARTS:
    PARTS[name](options)
