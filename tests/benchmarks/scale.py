"""Very large racks and tables, through the real command line."""

import csv
import gzip
import random
import tempfile
import time
from pathlib import Path

from rackplanner import optimise, save
from rackplanner.files.tables.products.columns import PRODUCTS
from rackplanner.files.tables.products.reading import read_rows
from rackplanner.files.tables.reader.columns import find_table
from rackplanner.files.tables.sources.sheets import read_sheets
from rackplanner.files.tables.writing import as_csv, as_xlsx
from tests.benchmarks.tables import header, row, run
from tests.made_up_site import location_rows
from tests.makers import SHARED, multiplied, plan, product, rack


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
            answer, took, peak = run(
                "optimise", huge, "-o", folder / "out.rackplan", "--method", method, watch=True
            )
            row(
                f"5,000 products, {method}, limit 5 s",
                f"{answer['status']}, {answer['value']:,.0f} in {answer['seconds']:.1f} s",
                f"{took:.1f}",
                f"{peak:.0f}",
            )
        save(optimise(rack("large-500"), time_limit=2).plan, full := folder / "full.rackplan")
        _, took, peak = run("export", full, "-o", folder / "plan.pdf", watch=True)
        row("export an optimised large-500", "PDF", f"{took:.1f}", f"{peak:.0f}")
        (places := folder / "locations.csv").write_bytes(as_csv(location_rows(164, 16, 3, 4)))
        site = folder / "site.rackplan"
        for task, flags in ("site", ()), ("site, the same list again", ("--into", site)):
            answer, took, peak = run("site", places, "-o", site, *flags, watch=True)
            outcome = f"{answer['bins']:,} bins in {answer['bays']:,} bays"
            row(task, outcome, f"{took:.1f}", f"{peak:.0f}")
        for kind, write in ("CSV", as_csv), ("XLSX", as_xlsx):
            (folder / "table").write_bytes(write(long_table()))
            started = time.monotonic()
            reading = read_rows(find_table(PRODUCTS, read_sheets(folder / "table"), plan()), plan())
            row(
                f"read {kind}",
                f"{len(reading.rows):,} rows",
                f"{time.monotonic() - started:.1f}",
                "",
            )


def _long_history(path, count=540_000):
    chance = random.Random(1)
    with open(path, "w", newline="") as file:
        table = csv.writer(file)
        table.writerow(
            ["Order", "SKU", "Description", "Quantity", "Date", "Price", "Customer", "Country"]
        )
        for n in range(count):
            sku, day = int(4000 * chance.random() ** 3), 1 + n * 28 // count
            when = f"2026-02-{day:02} {n // 21 % 24:02}:{n // 21 % 60:02}"
            table.writerow(
                [n // 21, sku, f"Article {sku}", chance.randint(1, 24), when, 2.55, n // 90, "UK"]
            )


def orders(options):
    """The best of three, each beside a bare pass of csv.DictReader over the same file."""
    header("order history", "seconds", "× csv.DictReader", "MB")
    with tempfile.TemporaryDirectory() as name:
        folder, real = Path(name), SHARED / "public" / "online_retail.csv.gz"
        _long_history(folder / "invented.csv")
        if real.exists():
            (folder / "online_retail.csv").write_bytes(gzip.decompress(real.read_bytes()))
        save(
            plan([product(sku) for sku in ("1", "22423", "85123A")]), into := folder / "a.rackplan"
        )
        for path in sorted(folder.glob("*.csv")):
            bare, ours, words = [], [], ("orders", path, "--into", into, "-o", folder / "out")
            for _ in range(3):
                started = time.monotonic()
                with open(path, newline="", encoding="latin-1") as file:
                    count = sum(1 for _ in csv.DictReader(file))
                bare.append(time.monotonic() - started)
                ours.append(run(*words)[1])
            answer, _, peak = run(*words, watch=True)
            assert answer["updated"], answer
            row(
                f"{path.name}, {count:,} lines",
                f"{min(ours):.1f}",
                f"{min(ours) / min(bare):.1f}",
                f"{peak:.0f}",
            )
