"""Edits that end a conflict. Each is offered only once a valid plan has been found with it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import chain, islice
from typing import Any

from rackplanner.language import _, ngettext
from rackplanner.model.editing.edits import remove
from rackplanner.model.editing.setup_edits import change_categories, change_products, rename_cluster
from rackplanner.model.layout import Layout
from rackplanner.model.plan import ZERO, Plan, key_of
from rackplanner.model.wording import exact, listed
from rackplanner.rules.fixes import Fix, parting_for
from rackplanner.rules.validator import check
from rackplanner.solver.conflicts.apart import apart_easings
from rackplanner.solver.problem.objective import worth_of
from rackplanner.solver.request import Conflict, Request, Result

_MOST_CURES = 5
_MOST_TRIES = 12
_MOST_NAMED, _MOST_STEPS = 3, 4  # products and edits, in a label
_SECONDS = 0.8
_GENTLEST = ("kept", "category-bays", "category-share", "category-tolerance", "side-orientation")
_ORDER = {rule: place for place, rule in enumerate(_GENTLEST)}


def cures(
    request: Request, result: Result, stop: Callable[[], bool], solve: Callable[[Request], Result]
) -> Iterator[Fix]:
    """Edits that let the rack work, each with the valid plan that `solve` found for it."""
    candidates = _candidates(request.plan, result)
    tried: list[Plan] = []
    parting = None if request.bays or request.is_reslotting else parting_for(request.plan)
    is_parted = parting is not None and check(parting.plan).valid
    if parting and is_parted:
        yield parting
    found = int(is_parted)
    for label, edited in candidates:
        if stop() or found == _MOST_CURES:
            return
        if edited in tried:
            continue
        tried.append(edited)
        closest = replace(edited, placements=result.plan.placements)
        seconds = _SECONDS + len(edited.products) / 1000
        trial = replace(request, plan=edited, method="auto", time_limit=seconds)
        if not check(closest).valid:
            closest = solve(trial).plan
        if not check(closest).valid:
            continue
        if losing_their_place(request.plan, closest):
            closest = _with_all_placed(request.plan, trial, solve) or closest
        if not (is_parted and losing_their_place(request.plan, closest)):
            found += 1
            yield Fix(label, closest)


def losing_their_place(before: Plan, after: Plan) -> list[str]:
    return sorted({at.sku for at in before.placements} - {at.sku for at in after.placements})


def _with_all_placed(
    before: Plan, trial: Request, solve: Callable[[Request], Result]
) -> Plan | None:
    """A valid answer to the trial in which every product that had a place has one."""
    placed, products = {at.sku for at in before.placements}, trial.plan.products
    required = tuple(
        replace(p, min_shelves=1) if p.sku in placed and p.max_shelves and not p.min_shelves else p
        for p in products
    )
    answer = solve(replace(trial, plan=replace(trial.plan, products=required))).plan
    return replace(answer, products=products) if check(answer).valid else None


def _candidates(plan: Plan, result: Result) -> Iterator[Fix]:
    closest = Layout(result.plan)
    # The gentlest first: making a product optional gives it up.
    entries = sorted(result.conflict, key=lambda entry: _ORDER.get(entry.rule, len(_ORDER)))
    gentle = (fix for entry in entries for fix in _easings(plan, closest, entry))
    yield from islice(gentle, _MOST_CURES - 2)
    yield from _as_in(closest, plan)
    yield from islice(chain(gentle, _last_resorts(plan, entries)), _MOST_TRIES)


def _easings(plan: Plan, closest: Layout, entry: Conflict) -> Iterator[Fix]:
    def change(words: str, **values: Any) -> Fix:
        return Fix(words.format(sku=sku), change_products(plan, {sku: values}))

    if entry.rule == "category-bays":
        yield Fix(_("Let every bay hold any category"), replace(plan, bands_span_bays=False))
    elif entry.rule == "apart":
        yield from apart_easings(plan, entry)
    elif entry.category is not None:
        yield from _band_easings(plan, closest, entry.category, entry.rule)
    if not entry.skus or (len(entry.skus) > 1 and entry.rule != "cluster"):
        return
    sku = entry.skus[0]
    product = closest.products[sku]
    if entry.rule == "kept":
        placements = [at for at in plan.placements if at.sku == sku]
        locked = any(at.locked for at in placements)
        words = _("Unlock {sku} and let it move") if locked else _("Let {sku} move")
        yield Fix(words.format(sku=sku), remove(plan, set(map(key_of, placements))))
    elif entry.rule in ("side-orientation", "shelf-depth", "bin-width") and not product.can_turn:
        yield change(_("Allow {sku} to turn"), can_turn=True)
    elif entry.rule == "cluster" and product.cluster is not None:
        label = _("Split up {cluster}").format(cluster=product.cluster)
        yield Fix(label, rename_cluster(plan, product.cluster, None))
    elif entry.rule == "tags" and product.tags:
        yield change(_("Take the tags off {sku}"), tags=())
    elif entry.rule == "supply":
        yield change(_("Lift the supply limit of {sku}"), supply=None)
    elif entry.rule == "facings":
        if product.min_facings > 1:
            yield change(_("Allow {sku} a single facing"), min_facings=1)
        if product.max_facings is not None:
            yield change(_("Allow {sku} any number of facings"), max_facings=None)
    elif entry.rule == "shelf-count" and product.min_shelves > 1:
        yield change(_("Let {sku} stand on a single shelf"), min_shelves=1)


def _band_limits(closest: Layout, name: str) -> tuple[Decimal, Decimal]:
    """The share and tolerance, in whole per cent, that the closest plan does keep."""
    category = closest.plan.categories[closest.rank[name]]
    share, spread = category.min_share, ZERO
    for bay in (bay for bay in closest.bays.values() if name in bay.bands):
        widths = bay.bands[name]
        share = min(share, *(100 * w / bay.shelves[n].length for n, w in widths.items() if w))
        spread = max(spread, 100 * (max(widths.values()) - min(widths.values())) / bay.longest)
    return (
        Decimal(math.floor(share)) if share < category.min_share else category.min_share,
        Decimal(math.ceil(spread)) if spread > category.tolerance else category.tolerance,
    )


def _band_easings(plan: Plan, closest: Layout, name: str, rule: str) -> Iterator[Fix]:
    category, (share, tolerance) = plan.categories[closest.rank[name]], _band_limits(closest, name)
    if rule == "category-share":
        share = share if share < category.min_share else Decimal(0)
        label = _lower_share(name, share)
        yield Fix(label, change_categories(plan, {name: {"min_share": share}}))
    else:
        tolerance = tolerance if tolerance > category.tolerance else Decimal(100)
        label = _raise_tolerance(name, tolerance)
        yield Fix(label, change_categories(plan, {name: {"tolerance": tolerance}}))


def _as_in(closest: Layout, plan: Plan) -> Iterator[Fix]:
    """All the edits that make the closest plan a valid one."""
    counts = {p.sku: len(closest.by_sku.get(p.sku, ())) for p in plan.products}
    short = {p.sku: counts[p.sku] for p in plan.products if counts[p.sku] < p.min_shelves}
    steps = []
    if absent := [sku for sku, count in short.items() if not count]:
        steps.append(_make_optional(absent))
    if fewer := [sku for sku, count in short.items() if count]:
        steps.append(_use_fewer_shelves(fewer))
    bands = {}
    for category in plan.banded_categories:
        share, tolerance = _band_limits(closest, category.name)
        bands[category.name] = {"min_share": share, "tolerance": tolerance}
        if share != category.min_share:
            steps.append(_lower_share(category.name, share))
        if tolerance != category.tolerance:
            steps.append(_raise_tolerance(category.name, tolerance))
    if steps:
        edited = change_products(plan, {sku: {"min_shelves": n} for sku, n in short.items()})
        yield Fix(_label_of_steps(steps), change_categories(edited, bands))


def _label_of_steps(steps: list[str]) -> str:
    if len(steps) <= _MOST_STEPS:
        return "; ".join(steps)
    shown, more = steps[: _MOST_STEPS - 1], len(steps) - _MOST_STEPS + 1
    rest = ngettext("Ease {n:,} more limit", "Ease {n:,} more limits", more).format(n=more)
    return "; ".join([*shown, rest])


def _lower_share(category: str, share: Decimal) -> str:
    words = _("Lower the share of {category} to {share}%")
    return words.format(category=category, share=exact(share))


def _raise_tolerance(category: str, tolerance: Decimal) -> str:
    words = _("Raise the width difference of {category} to {share}%")
    return words.format(category=category, share=exact(tolerance))


def _make_optional(skus: list[str]) -> str:
    if (n := len(skus)) <= _MOST_NAMED:
        return _("Make {skus} optional").format(skus=listed(skus))
    return ngettext("Make {n:,} product optional", "Make {n:,} products optional", n).format(n=n)


def _use_fewer_shelves(skus: list[str]) -> str:
    if (n := len(skus)) <= _MOST_NAMED:
        return _("Let {skus} use fewer shelves").format(skus=listed(skus))
    return ngettext(
        "Let {n:,} product use fewer shelves", "Let {n:,} products use fewer shelves", n
    ).format(n=n)


def _last_resorts(plan: Plan, entries: list[Conflict]) -> Iterator[Fix]:
    if any(entry.rule == "kept" for entry in entries):
        yield Fix(_("Unlock everything and rebuild the rack"), replace(plan, placements=()))
    blamed = {sku for entry in entries if entry.rule == "shelf-count" for sku in entry.skus}
    required = [p for p in plan.products if p.sku in blamed and p.min_shelves]
    for product in sorted(required, key=partial(worth_of, plan))[:2]:
        edited = change_products(plan, {product.sku: {"min_shelves": 0}})
        yield Fix(_make_optional([product.sku]), edited)
