"""Very large racks and tables, through the real command line."""

import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from rackplanner import optimise, save
from rackplanner.files.tables.meaning.columns import find_table
from rackplanner.files.tables.reading import read_rows
from rackplanner.files.tables.sources.sheets import read_sheets
from rackplanner.files.tables.writing import as_csv, as_xlsx
from tests.benchmarks.optimiser import header, row
from tests.makers import multiplied, plan, rack


def _megabytes(root):
    """Of a process and its children together. It needs `ps`."""
    if sys.platform == "win32":
        return float("nan")
    lines = subprocess.run(
        ["ps", "-A", "-o", "pid=,ppid=,rss="], capture_output=True, text=True
    ).stdout
    processes = [list(map(int, line.split())) for line in lines.splitlines()]
    return sum(size for own, parent, size in processes if root in (own, parent)) / 1024


def _run(*words):
    started, peak = time.monotonic(), 0
    with tempfile.TemporaryFile() as out:
        process = subprocess.Popen(
            [sys.executable, "-m", "rackplanner", *map(str, words), "--json"], stdout=out
        )
        while process.poll() is None:
            peak = max(peak, _megabytes(process.pid))
            time.sleep(0.1)
        out.seek(0)
        return json.load(out), time.monotonic() - started, peak


def long_table(count=50_000):
    chance = random.Random(1)
    rows = [
        [
            "SKU",
            "Name",
            "Category",
            "Width (mm)",
            "Depth (mm)",
            "Height (mm)",
            "Weight (g)",
            "Picks",
        ]
    ]
    return rows + [
        [f"{n:07}", f"Article {n}", f"Group {n % 12}", *(chance.randint(20, 600) for _ in range(5))]
        for n in range(count)
    ]


def scale(options):
    header("task", "outcome", "seconds", "MB")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        save(multiplied(rack("large-500"), 10), huge := folder / "huge.rackplan")
        for method in "auto", "milp", "h1", "h2":
            answer, took, peak = _run(
                "optimise", huge, "-o", folder / "out.rackplan", "--method", method
            )
            row(
                f"5,000 products, {method}, limit 5 s",
                f"{answer['status']}, {answer['value']:,.0f} in {answer['seconds']:.1f} s",
                f"{took:.1f}",
                f"{peak:.0f}",
            )
        save(optimise(rack("large-500"), time_limit=2).plan, full := folder / "full.rackplan")
        _, took, peak = _run("export", full, "-o", folder / "plan.pdf")
        row("export an optimised large-500", "PDF", f"{took:.1f}", f"{peak:.0f}")
        for kind, write in ("CSV", as_csv), ("XLSX", as_xlsx):
            (folder / "table").write_bytes(write(long_table()))
            started = time.monotonic()
            reading = read_rows(find_table(read_sheets(folder / "table")), plan())
            row(
                f"read {kind}",
                f"{len(reading.rows):,} rows",
                f"{time.monotonic() - started:.1f}",
                "",
            )
