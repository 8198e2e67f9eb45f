"""python run.py benchmark [paper] [large] [scale] [editor] [--racks FOLDER] [--plot]"""

import argparse
import os
import platform
from pathlib import Path

from tests.benchmarks.editor import editor
from tests.benchmarks.optimiser import large, paper
from tests.benchmarks.scale import scale

PARTS = {part.__name__: part for part in (editor, scale, large, paper)}
parser = argparse.ArgumentParser(description="Prints Markdown tables. All parts take 25 minutes.")
parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all if none is given")
parser.add_argument("--racks", type=Path, help="a folder of other paper-* and large-* racks")
parser.add_argument("--plot", action="store_true", help="remake the plot in docs/pictures")
options = parser.parse_args()
if unknown := set(options.parts) - set(PARTS):
    parser.error(f"there is no part {min(unknown)}")
print(f"{platform.system()}, {os.cpu_count()} cores, Python {platform.python_version()}")
for name in options.parts or PARTS:
    PARTS[name](options)
