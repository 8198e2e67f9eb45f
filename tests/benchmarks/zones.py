"""Zones for the least work, beside a stock MILP and beside what planners do by hand."""

import json
import random
import subprocess
import sys
import tempfile
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from rackplanner import check, load, optimise, save
from rackplanner.model.places.settling import settled
from rackplanner.model.plan import Apart, weekly
from rackplanner.model.work.changes import changed_products, slides_between
from tests.benchmarks.by_hand import after_best_swaps, by_hand
from tests.benchmarks.tables import best_known, header, rack_paths, row, run
from tests.makers import SHARED, with_new_demand

_STOCK_MILP = """
import json, sys, options, rules
answer, _ = options.solve(rules.load(sys.argv[1]), 60, False, json.loads(sys.argv[2]))
print(json.dumps(answer, default=float))
"""
_CHANGES = 25


def _stock_milp(path, options, max_changes=None):
    """Its hours after 60 s on HiGHS, or None. It has a minute more to build its model."""
    if options.quick or not (SHARED / "reference").is_dir() or len(load(path).products) > 250:
        return None
    if not version("pulp").startswith("3."):  # the reference needs PuLP 3
        return None
    command = [sys.executable, "-B", "-c", _STOCK_MILP, path.resolve(), json.dumps(max_changes)]
    try:
        done = subprocess.run(
            command, cwd=SHARED / "reference", capture_output=True, timeout=120, check=True
        )
    except subprocess.TimeoutExpired:
        return None
    return json.loads(done.stdout).get("cost")


def _figure(number, places=2):
    return "none" if number is None else f"{number:.{places}f}"


def zone(options):
    header(
        "zone",
        "limit, s",
        "hours",
        "% of best known",
        "bound, % of hours",
        "first plan, s",
        "stock MILP, hours",
        "by hand, hours",
        "saved",
    )
    known, late = best_known(options.racks), 0
    paths = [
        path for pattern in ("zone-*", "real-*") for path in rack_paths(options.racks, pattern)
    ]
    for path, plan in ((path, load(path)) for path in paths):
        if plan.aisles or not plan.bays:
            continue
        heard, count = [], len(plan.products)
        limit = 5 if count <= 250 else 10 if count <= 1000 else 30
        result = optimise(plan, time_limit=limit, progress=heard.append)
        assert check(result.plan).valid
        first = min(own.seconds for own in (*heard, result) if own.status != "unknown")
        best, manual = known.get(path.stem, {}).get("best"), check(by_hand(plan)).labour
        late = max(late, result.seconds - limit)
        row(
            path.stem,
            limit,
            _figure(result.labour),
            _figure(best and 100 * result.labour / best),
            _figure(100 * result.bound / result.labour, 1),
            _figure(first),
            _figure(_stock_milp(path, options)),
            _figure(manual),
            f"{1 - result.labour / manual:.0%}",
        )
    print(f"\nPast the limit, at worst: {late:.2f} s")
    header("zone", "MB")
    with tempfile.TemporaryDirectory() as folder:
        for path in rack_paths(options.racks, "zone-*000"):
            peak = run("optimise", path, "-o", f"{folder}/out", "--time-limit", 10, watch=True)[2]
            row(path.stem, f"{peak:.0f}")


def with_rivals(plan, share):
    """40 pairs among the 80 busiest products, a shelf apart; and two classes, a bay apart."""
    chance, groups = random.Random(1), {p.sku: [] for p in plan.products}
    busiest = [p.sku for p in sorted(plan.products, key=lambda p: -weekly(p)[0])[:80]]
    for sku in busiest:
        groups[sku].append(sku)
    for n, sku in enumerate(chance.sample(list(groups), 2 * round(share * len(groups)))):
        groups[sku].append("food" if n % 2 else "chemicals")
    pairs = zip(busiest[::2], busiest[1::2], strict=True)
    entries = [Apart(first=one, second=other, within="shelf") for one, other in pairs]
    entries.append(Apart(first="food", second="chemicals", within="bay"))
    products = tuple(replace(p, groups=tuple(groups[p.sku])) for p in plan.products)
    return replace(plan, products=products, apart=tuple(entries))


def apart(options):
    """What keeping products apart costs."""
    header("zone", "products in each class", "hours", "hours, kept apart", "more")
    for path in rack_paths(options.racks, "zone-250"):
        plan = load(path)
        free = optimise(plan, time_limit=5).labour
        for share in 0.04, 0.1, 0.2:
            result = optimise(with_rivals(plan, share), time_limit=5)
            assert check(result.plan).valid
            size, more = round(share * len(plan.products)), result.labour / free - 1
            row(path.stem, size, _figure(free), _figure(result.labour), f"{more:.2%}")


def reslot(options):
    """An optimised zone whose demand has shifted, and 25 changes."""
    header(
        "zone",
        "hours before",
        "saved in 5 s",
        "at most",
        "slides a change",
        "best swaps",
        "stock MILP",
    )
    for path in (
        path for size in (60, 250, 1000) for path in rack_paths(options.racks, f"zone-{size}")
    ):
        old = with_new_demand(settled(optimise(load(path)).plan), 1)
        before, result = check(old).labour, optimise(old, max_changes=_CHANGES)
        swapped = after_best_swaps(old, _CHANGES)
        assert all(check(own).valid for own in (result.plan, swapped))
        with tempfile.TemporaryDirectory() as folder:
            save(old, shifted := Path(folder) / "old.rackplan")
            stock = _stock_milp(shifted, options, _CHANGES)
        slides = len(slides_between(old, result.plan)) / len(changed_products(old, result.plan))
        row(
            path.stem,
            _figure(before),
            _figure(before - result.labour),
            _figure(before - result.bound),
            _figure(slides, 1),
            _figure(before - check(swapped).labour),
            _figure(stock and before - stock),
        )
