"""Floors and bins, beside "nearest first" and the layout as it stands."""

import math
import random
import tempfile
from collections import defaultdict
from dataclasses import replace
from decimal import Decimal

from rackplanner import check, load, optimise, save
from rackplanner.model.editing.edits import with_placements
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import SIDES, Aisle, Bay, Labour, Tag
from tests.benchmarks.tables import best_known, header, rack_paths, row, run
from tests.makers import at, product, row_of_bays, shelf

PAYBACK_WEEKS = 8


def nearest_first(plan, seconds):
    """The best layout for a walk to each pick alone, which knows no routes."""
    blind = replace(
        plan,
        labour=replace(
            plan.labour, trip_sizes=(1,), speed=plan.labour.speed * plan.labour.picks_per_trip
        ),
    )
    return replace(optimise(blind, mode="rebuild", time_limit=seconds).plan, labour=plan.labour)


def floor(options):
    header(
        "plan",
        "limit, s",
        "hours",
        "% of best known",
        "nearest first",
        "as it stands",
        "whole command, s",
        "MB",
    )
    known = best_known(options.racks)
    patterns = "bins-*", "floor-*", "*site*"
    for path in (path for pattern in patterns for path in rack_paths(options.racks, pattern)):
        plan, best = load(path), known.get(path.stem, {}).get("best")
        count = len(plan.products)
        limit = 5 if count <= 250 else 10 if count <= 2_000 else 30 if count <= 5_000 else 60
        with tempfile.TemporaryDirectory() as folder:
            flags = "--mode", "rebuild", "--time-limit", limit
            answer, seconds, peak = run("optimise", path, "-o", f"{folder}/out", *flags, watch=True)
        assert answer["status"] in ("feasible", "optimal")
        row(
            path.stem,
            limit,
            f"{answer['labour']:.2f}",
            f"{100 * answer['labour'] / best:.2f}" if best else "",
            f"{check(nearest_first(plan, limit)).labour:.2f}" if plan.aisles else "",
            f"{check(plan).labour:.2f}" if plan.placements else "",
            f"{seconds:.1f}",
            f"{peak:.0f}",
        )


def site_of(count, seed=1):
    """An empty floor like site-20000: a bin for each product, and one product in eight is large."""
    chance, bay_count = random.Random(seed), math.ceil(count / 13)  # of 14 bins each
    half = round(math.sqrt(bay_count) * 0.28)  # the bays on one side, between two cross aisles
    block = 130 * half + 200
    alongs = [165 + start + 130 * n for start in (0, block) for n in range(half)]
    aisle_count = math.ceil(bay_count / len(alongs) / len(SIDES))
    aisles = [Aisle(name=f"{n + 1:02}", across=Decimal(280 * n)) for n in range(aisle_count)]
    places = [(aisle.name, along, side) for aisle in aisles for along in alongs for side in SIDES]
    bays = [
        Bay(name=f"{number:04}", aisle=aisle, side=side, along=Decimal(along))
        for number, (aisle, along, side) in enumerate(places[:bay_count], 1)
    ]
    products = []
    for number in range(count):
        picks = chance.lognormvariate(0.35, 1.35)
        figures = {
            "picks": round(picks, 1),
            "demand": round(picks * chance.uniform(1, 3), 1),
            "bin_holds": chance.randint(20, 200),
            "tags": [] if number % 8 else ["large"],
        }
        sku = f"S{number + 1:05}"
        products.append(product(sku, None, None, max_facings=1, max_shelves=1, **figures))
    small = shelf(120, 60, height=55, bin_width=30)
    large = shelf(120, 60, height=55, bin_width=60, tags=["large"])
    return replace(
        row_of_bays(
            products, shelves=[large, small, small, small], bays=[bay.name for bay in bays]
        ),
        name=f"site-{count}",
        tags=(Tag(name="large", kind="reserved"),),
        labour=Labour(picks_per_trip=Decimal(9), trip_sizes=tuple(map(Decimal, (2, 5, 9, 20)))),
        bays=tuple(bays),
        aisles=tuple(aisles),
        crossings=(Decimal(block), Decimal(2 * block)),
        start=aisles[aisle_count // 4].across,
    )


def shuffled(plan, seed=1):
    """The plan with each product in any one bin that has its tags."""
    chance, free = random.Random(seed), defaultdict(list)
    for spot, own in layout_of(plan).shelves.items():
        free[own.tags] += [(spot, number) for number in range(1, own.bin_count + 1)]
    for bins in free.values():
        chance.shuffle(bins)
    taken = [(*free[own.tags].pop(), own.sku) for own in plan.products]
    return with_placements(
        plan,
        [at(sku, spot.shelf, bay=spot.bay, bins=(number,)) for spot, number, sku in sorted(taken)],
    )


def _optimised(plan_path, *flags):
    """The answer, and the seconds from the start of the command to the saved file."""
    answer, seconds, _ = run("optimise", plan_path, "-o", f"{plan_path}.out", *flags)
    assert answer["status"] in ("feasible", "optimal")
    return answer, seconds


def _net_saving(plan, answer):
    """Hours a week, less the work of the changes spread over the payback time."""
    change_hours = answer["changed"] * float(plan.labour.change) / 3600
    return check(plan).labour - answer["labour"] - change_hours / PAYBACK_WEEKS


def full(options):
    """Large floors, filled at random. Where no best is known, it is what the long run finds."""
    header("plan", "run, 5 s", "hours", "share", "whole command, s")
    known, long = best_known(options.racks), 10 if options.quick else 60
    given = [load(path) for path in rack_paths(options.racks, "site-20000")]
    rebuild, payback = ("--mode", "rebuild"), ("--payback", PAYBACK_WEEKS)
    for plan in map(shuffled, [*given, site_of(50_000)]):
        with tempfile.TemporaryDirectory() as folder:
            save(plan, path := f"{folder}/full.rackplan")
            answer, seconds = _optimised(path, *rebuild, "--time-limit", 5)
            if plan.name in known:
                best, source = known[plan.name]["best"], "best known"
            else:
                best = _optimised(path, *rebuild, "--time-limit", long)[0]["labour"]
                source = f"what {long} s finds"
            hours = answer["labour"]
            share = f"{hours / best:.2%} of {source}"
            row(plan.name, "rebuild", f"{hours:.2f}", share, f"{seconds:.1f}")
            answer, seconds = _optimised(path, *payback, "--time-limit", 5)
            saved = _net_saving(plan, answer)
            most = _net_saving(plan, _optimised(path, *payback, "--time-limit", long)[0])
            share = f"{saved / most:.1%} of what {long} s saves" if most > 0 else ""
            task = f"payback {PAYBACK_WEEKS}"
            row(plan.name, task, f"{saved:.2f} saved, net", share, f"{seconds:.1f}")
