"""Every layout of a tiny rack, judged by the validator alone."""

import itertools
import math
from dataclasses import replace
from functools import cache, wraps
from typing import NamedTuple

from rackplanner.model.editing.edits import sort_into_bands, with_placements
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.settling import kept_in_place
from rackplanner.model.plan import key_of, weekly
from rackplanner.model.work.changes import changed_products, count_moves
from rackplanner.rules.bands import category_breach
from rackplanner.rules.validator import report_on
from tests.makers import at, random_layout, random_plan

BENDABLE = {"shelf-count", "category-share", "category-tolerance"}
MOST_LAYOUTS = 5_000


def once_for_each(work):
    """As `cache`, but by identity, as hashing a plan takes longer than most of this work."""
    known = {}

    @wraps(work)
    def remembered(*plans):
        key = tuple(map(id, plans))
        if key not in known:
            known[key] = work(*plans), plans  # held, so that no other plan gets their ids
        return known[key][0]

    return remembered


class Verdict(NamedTuple):
    is_valid: bool
    is_closest_kind: bool
    labour: float


@once_for_each
def verdict_on(plan):
    """Not through `check`, which the tests make twice."""
    report = report_on(layout_of(plan))
    only_bends = all(v.rule in BENDABLE and v.severity == "todo" for v in report.violations)
    return Verdict(report.valid, only_bends, report.labour)


def is_valid(plan):
    return verdict_on(plan).is_valid


def stances(plan, product, most=None):
    """Every way that one product could stand. Without `most`, only on shelves that take it."""
    choices = []
    for (number, bay), shelf in layout_of(plan).shelves.items():
        count = (
            most
            or shelf.bin_count
            or int(shelf.room // min(product.width or 99, product.depth or 99))
        )
        ways = itertools.product(range(1, count + 1), ("front", "side"))
        placements = (at(product.sku, number, *way, bay=bay) for way in ways)
        alone = replace(plan, products=(product,))
        choices.append(
            [None, *(p for p in placements if most or is_closest_kind(laid(alone, [p])))]
        )
    return [[own for own in each if own] for each in itertools.product(*choices)]


def laid(plan, placements):
    return sort_into_bands(with_placements(plan, placements))


def is_closest_kind(plan):
    return verdict_on(plan).is_closest_kind


def keeps(kept, placements):
    now = {(key_of(p), p.orientation): p.facings for p in placements}
    counts = ((p, now.get((key_of(p), p.orientation), 0)) for p in kept)
    return all(n == p.facings if p.locked else n >= p.facings for p, n in counts)


@once_for_each
def restocked(start, plan):
    """The products that are changed, if those that keep their facings keep their bins too."""
    return changed_products(start, kept_in_place(start, plan) if start.has_bins else plan)


def cost(plan, start=None, payback=None):
    """The objective. Lower is better."""
    if plan.objective == "value" and not payback:
        return -float(plan.value)
    changes = len(restocked(start, plan)) / payback if payback else 0
    return round(verdict_on(plan).labour + changes * float(plan.labour.change) / 3600, 9)


@once_for_each
def closeness(plan):
    """Lower is closer."""
    placed = {p.sku for p in plan.placements}
    missing = [p for p in plan.products if p.min_shelves and p.sku not in placed]
    left_out = sum(p.value if plan.objective == "value" else weekly(p)[0] for p in missing)
    return left_out, category_breach(Layout(plan)), cost(plan)


@cache
def tiny_rack(seed, maker):
    """A rack with a few placements, and all its layouts that break only what a closest plan may."""
    for attempt in itertools.count():
        plan = maker(f"{seed}/{attempt}", 3)
        options = [
            [
                own
                for own in stances(plan, p)
                if is_closest_kind(laid(replace(plan, products=(p,)), own))
            ]
            for p in plan.products
        ]
        if 30 < math.prod(map(len, options)) <= MOST_LAYOUTS:
            break
    layouts = (laid(plan, itertools.chain(*each)) for each in itertools.product(*options))
    layouts = [own for own in layouts if is_closest_kind(own)]
    start = plan
    if seed % 3 == 1:  # a lawful start
        own = layouts[seed * 7919 % len(layouts)].placements
        start = replace(
            plan, placements=tuple(replace(p, locked=n % 3 == 2) for n, p in enumerate(own))
        )
    elif seed % 6 == 2:
        start = random_layout(plan, seed, 0.2, in_bands=True)
    return start, layouts


def allowed(seed, mode="fill", max_moves=None, max_changes=None, payback=None, maker=random_plan):
    start, layouts = tiny_rack(seed, maker)
    keeps_all = mode == "fill" and (max_moves, max_changes, payback) == (None, None, None)
    kept = [p for p in start.placements if p.locked or keeps_all]
    return kept, [
        own
        for own in layouts
        if keeps(kept, own.placements)
        and (max_moves is None or count_moves(start, own) <= max_moves)
        and (max_changes is None or len(restocked(start, own)) <= max_changes)
    ]
