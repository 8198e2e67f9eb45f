"""The baseline: the paper's MILP as it is printed, with our added rules, on an untuned solver."""

import json
import sys
import time
from collections import defaultdict
from itertools import combinations, count

import pulp

from rackplanner import load
from rackplanner.model.bay_layout import Stock
from rackplanner.model.layout import Layout
from rackplanner.model.plan import ORIENTATIONS
from rackplanner.rules.kinds import BARS
from tests.makers import at

ENGINES = {"highs": pulp.HiGHS, "cplex": pulp.CPLEX_PY}


def _model(plan):
    layout, lp = Layout(plan), pulp.LpProblem("published", pulp.LpMaximize)
    bay = layout.bays[None]
    sums, numbers = defaultdict(lambda: pulp.lpSum(0)), count(1)

    def whole(most):
        return lp.add_variable(f"v{next(numbers)}", 0, most, pulp.LpInteger)

    for product in plan.products:
        turned = whole(int(product.can_turn))
        for mount in bay.mounts:
            number, shelf = mount.spot.shelf, mount.shelf
            for way in ORIENTATIONS:
                if any(bar.clash(product, way, mount) for bar in BARS.values()):
                    continue
                one = Stock(at(product.sku, number, 1, way), product, mount)
                most = product.max_facings or int(shelf.length // one.width)
                there, facings = whole(1), whole(most)
                lp += facings >= product.min_facings * there
                lp += facings <= most * there
                lp += facings <= most * (turned if way == "side" else 1 - turned)
                sums["on", product.sku, number] += there
                sums["facings", product.sku] += facings
                sums["width", number] += float(one.width) * facings
                sums["band", product.category, number] += float(one.width) * facings
                sums["load", number] += float(one.load) * facings
                sums["value"] += float(product.value) * facings
        on = [sums["on", product.sku, number] for number in bay.shelves]
        lp += pulp.lpSum(on) >= product.min_shelves
        lp += pulp.lpSum(on) <= product.max_shelves
        if product.supply is not None:
            lp += sums["facings", product.sku] <= product.supply
        for low, high in combinations(range(len(on)), 2):
            is_too_far = high - low >= max(2, product.max_shelves)
            for between in [0] if is_too_far else on[low + 1 : high]:
                lp += on[low] + on[high] <= 1 + between
    for number, shelf in bay.shelves.items():
        lp += sums["width", number] <= float(shelf.length)
        if shelf.max_load is not None:
            lp += sums["load", number] <= float(shelf.max_load)
        for a, b in (
            pair for members in layout.clusters.values() for pair in combinations(members, 2)
        ):
            lp += sums["on", a.sku, number] == sums["on", b.sku, number]
    for k, category in enumerate(plan.categories):
        low, high = lp.add_variable(f"low{k}", 0), lp.add_variable(f"high{k}", 0)
        lp += high - low <= float(bay.longest * category.tolerance / 100)
        for number, shelf in bay.shelves.items():
            band, there = sums["band", category.name, number], whole(1)
            lp += band >= float(shelf.length * category.min_share / 100) * there
            lp += band <= float(shelf.length) * there
            lp += band >= low
            lp += band <= high
    lp += sums["value"]
    return lp


def solve_published(plan, engine, seconds):
    """The value, the seconds with building the model, and whether it is proved."""
    started = time.monotonic()
    lp = _model(plan)
    lp.solve(ENGINES[engine](msg=False, timeLimit=seconds, gapRel=1e-6))
    took = time.monotonic() - started
    # PuLP 3 and 4 report a status differently. A solver that stops early with a plan has a proof.
    if not lp.valid(1e-4):
        return 0.0, took, False
    return pulp.value(lp.objective), took, took < seconds


if __name__ == "__main__":
    print(json.dumps(solve_published(load(sys.argv[1]), sys.argv[2], float(sys.argv[3]))))
