"""Plans made on the earlier part of three public histories, and replayed on the later part."""

import csv
import gzip
import tempfile
from dataclasses import replace
from pathlib import Path

from rackplanner import load, save
from rackplanner.files.tables.orders.columns import ORDERS
from rackplanner.files.tables.orders.history import Span, read_history
from rackplanner.files.tables.reader.columns import find_table
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.writing import as_csv
from rackplanner.model.work.orders import with_orders
from rackplanner.model.work.saving import saving_of
from rackplanner.solver.request import Request, suitable_seconds
from rackplanner.solver.running.driver import solve
from rackplanner.solver.running.studies.fair_trial import best_half_life
from tests.benchmarks.by_hand import by_hand
from tests.benchmarks.floors import nearest_first
from tests.benchmarks.tables import header, row, run
from tests.made_up_site import location_rows
from tests.makers import SHARED

PUBLIC = SHARED / "public"


def _retail_floor(history, folder):
    """Invented: 20 aisles of 20 bays, with a bin for each SKU and nothing known of sizes."""
    with open(history, newline="", encoding="latin-1") as file:
        skus = sorted({r["StockCode"] for r in csv.DictReader(file) if int(r["Quantity"]) > 0})
    codes = [own[0] for own in location_rows(20, 20, 4, 3)[1:]]
    rows = zip(codes, skus + [""] * len(codes), strict=False)
    (folder / "bins.csv").write_bytes(as_csv([["Location", "SKU"], *map(list, rows)]))
    assert run("site", folder / "bins.csv", "-o", folder / "floor")[0]["placed"] == len(skus)
    return load(folder / "floor")


def trial(plan, path, span, stands):
    source = LongTable(path)
    table = replace(find_table(ORDERS, source.sheets, plan), keeps_lines=True)
    whole = read_history(source, table, plan, span).kept
    earlier, later = (replace(whole, lines=part) for part in whole.lines.parted())
    known, seconds = with_orders(plan, earlier), suitable_seconds(plan)
    rebuild = Request(plan=known, mode="rebuild", time_limit=seconds)
    plans = {"as it stands": known} if stands else {}
    if not plan.zones:
        plans["nearest first"] = nearest_first(known, seconds) if plan.aisles else by_hand(known)
    plans["Rebuild"] = solve(rebuild).plan
    if stands:
        plans["Re-slot, 8 weeks"] = solve(replace(rebuild, payback=8)).plan
    if earlier.lines.days >= 56:
        # Picked within the earlier part, so that the later one stays unseen.
        weeks = best_half_life(replace(rebuild, time_limit=seconds / 3), earlier, solve).weeks
        recent = with_orders(plan, replace(earlier, half_life=weeks))
        plans[f"Rebuild, half-life {weeks:g}" if weeks else "Rebuild, no half-life"] = solve(
            replace(rebuild, plan=recent)
        ).plan
    base = next(iter(plans.values()))
    for name, own in plans.items():
        promised, proved = (saving_of(own, base, part) for part in (earlier, later))
        shares = [f"{saving.share:.1%}" * (own is not base) for saving in (proved, promised)]
        kilometres = proved.after.metres / later.lines.weeks / 1000
        changed = proved.changed if stands and own is not base else ""
        row(
            path.stem,
            name,
            f"{proved.after.hours.total:.1f}",
            f"{kilometres:.1f}",
            *shares,
            changed,
        )


def replay(options):
    if not PUBLIC.is_dir():
        return
    header("history", "layout", "hours", "km", "saved later", "promised", "changes")
    site = load(SHARED / "racks" / "floors" / "real-1050-site.rackplan")
    trial(site, PUBLIC / "pick_lines.csv", Span(), True)
    drinks = load(SHARED / "racks" / "real-220-drinks.rackplan")
    trial(drinks, PUBLIC / "drinks_orders.csv", Span(weeks=8), False)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        retail = folder / "online_retail.csv"
        retail.write_bytes(gzip.decompress((PUBLIC / "online_retail.csv.gz").read_bytes()))
        floor = _retail_floor(retail, folder)
        trial(floor, retail, Span(), False)
        save(floor, path := folder / "floor.rackplan")
        header("command", "seconds, best of three", "MB")
        for words in (
            ("orders", retail, "--into", path, "-o", folder / "out"),
            ("replay", path, retail, "--since", path),
        ):
            seconds = min(run(*words)[1] for _ in range(3))
            row(words[0], f"{seconds:.1f}", f"{run(*words, watch=True)[2]:.0f}")
