"""One edit that cures a violation and causes no new error."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from rackplanner.language import _, ngettext
from rackplanner.model.bay_layout import Stock
from rackplanner.model.editing import edits
from rackplanner.model.editing.exchanges import swap_products
from rackplanner.model.editing.setup_edits import change_products
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import ORIENTATIONS, ZERO, Key, Placement, Plan, Spot, spot_of, weekly
from rackplanner.model.units import SMALLEST
from rackplanner.model.wording import bays_named, listed, shelf_named, spots_named
from rackplanner.model.work.labour import product_hours
from rackplanner.rules.advice import Adviser, best_place, new_placement
from rackplanner.rules.apart.nearness import rivals_near
from rackplanner.rules.bands import share_shortfall
from rackplanner.rules.faces.one_face import faces_at, orient_faces
from rackplanner.rules.kinds import BARS, SUMS
from rackplanner.rules.validator import check
from rackplanner.rules.violation import Report, Violation

_MOST_TRIES = 6
_MOST_SWAPS = 20  # partners that are tried for one product
_MOST_PARTED = 5  # products that one cure moves; more is work for Optimise


class Fix(NamedTuple):
    label: str
    plan: Plan


def fix_for(plan: Plan, violation: Violation) -> Fix | None:
    layout = layout_of(plan)
    usual = (_turn, _move, _remove) if violation.rule in BARS else ()
    remedies = (_trim, _move) if violation.rule in SUMS else _REMEDIES.get(violation.rule, usual)
    tries = islice((fix for remedy in remedies for fix in remedy(layout, violation)), _MOST_TRIES)
    return next((fix for fix in tries if _cures(plan, fix, violation)), None)


def parting_for(plan: Plan) -> Fix | None:
    """One edit that parts all that stand too near each other, and takes none off the rack."""
    labels: list[str] = []
    while fault := next((v for v in check(plan).violations if v.rule == "apart"), None):
        if len(labels) == _MOST_PARTED or not (fix := fix_for(plan, fault)):
            return None
        labels.append(fix.label)
        plan = fix.plan
    return Fix(labels[0] if len(labels) == 1 else _("Move them apart"), plan) if labels else None


def easing_for(plan: Plan, violation: Violation) -> Fix | None:
    """A cure that eases the product's own limit, and leaves the rack as it is."""
    layout, sku = layout_of(plan), next(iter(violation.skus), "")
    facings = [stock.placement.facings for stock in layout.by_sku.get(sku, ())]
    if not facings or violation.severity != "error":
        return None
    values: dict[str, object]
    most, fewest = layout.products[sku].max_facings, min(facings)
    if violation.rule == "facings" and most and max(facings) > most:
        label, values = _allowing_facings(max(facings)), {"max_facings": max(facings)}
    elif violation.rule == "facings":
        label, values = _allowing_facings(fewest), {"min_facings": fewest}
    elif violation.rule == "supply":
        label = _("Raise its supply to {n:,}").format(n=sum(facings))
        values = {"supply": sum(facings)}
    elif violation.rule == "shelf-count":
        count = max(map(len, layout.holding(sku).faces))
        label = ngettext("Allow {n} shelf", "Allow {n} shelves", count).format(n=count)
        values = {"max_shelves": count}
    elif violation.rule == "one-bay":
        count = len({spot.bay for spot in layout.spots_of(sku)})
        label = ngettext("Allow {n} pick face", "Allow {n} pick faces", count).format(n=count)
        values = {"max_bays": count}
    elif violation.rule == "side-orientation":
        label, values = _("Let it turn"), {"can_turn": True}
    else:
        return None
    fix = Fix(label, change_products(plan, {sku: values}))
    return fix if _cures(plan, fix, violation) else None


def _allowing_facings(count: int) -> str:
    return ngettext("Allow {n:,} facing", "Allow {n:,} facings", count).format(n=count)


def _cures(plan: Plan, fix: Fix, violation: Violation) -> bool:
    after = check(fix.plan)
    is_gone = _subject(violation) not in map(_subject, after.violations)
    return is_gone and not new_errors(check(plan), after)


def new_errors(before: Report, after: Report) -> list[Violation]:
    known = set(map(_subject, before.violations))
    return [v for v in after.violations if v.severity == "error" and _subject(v) not in known]


def _subject(violation: Violation) -> tuple[object, ...]:
    """What stays the same while a violation's amounts, and the products around it, change."""
    rule, spots = violation.rule, tuple(violation.spots)
    if rule in (*SUMS, "category-order", "category-share"):
        return rule, spots, violation.category
    if violation.category is not None:
        return rule, violation.category, violation.bays
    return rule, violation.severity, violation.skus, spots if rule in (*BARS, "facings") else ()


def _stocks(layout: Layout, violation: Violation) -> list[Stock]:
    stocks = (stock for sku in violation.skus for stock in layout.by_sku.get(sku, ()))
    spots = set(violation.spots)
    return [stock for stock in stocks if stock.spot in spots]


def _turn(layout: Layout, violation: Violation) -> Iterator[Fix]:
    sku = violation.skus[0]
    stocks = faces_at(layout, sku, [stock.key for stock in _stocks(layout, violation)])
    for way in ORIENTATIONS:
        is_barred = any(bar.clash(s.product, way, s.mount) for s in stocks for bar in BARS.values())
        if any(stock.placement.orientation != way for stock in stocks) and not is_barred:
            label = _("Turn it") if way == "side" else _("Face it front")
            yield Fix(label, orient_faces(layout.plan, {stock.key: way for stock in stocks}))


def _move(layout: Layout, violation: Violation) -> Iterator[Fix]:
    movable = [stock for stock in _stocks(layout, violation) if not stock.placement.locked]
    for stock in sorted(movable, key=lambda stock: -stock.width)[:_MOST_TRIES]:
        (sku, number, bay), floor = stock.key, layout.floor
        adviser = Adviser(layout_of(edits.remove(layout.plan, {stock.key})), sku)
        least = SMALLEST if layout.plan.has_bins else stock.width  # a bin's width is its own
        roomy = (s for s in layout.shelves if layout.free(s) >= least and s != stock.spot)
        walks = {name: floor.between(floor.stops[bay], stop) for name, stop in floor.stops.items()}
        away = {spot: (walks[spot.bay], abs(spot.shelf - number)) for spot in roomy}
        for spot in sorted(away, key=away.__getitem__):
            if adviser.objection(at := edits.moved(stock.placement, spot)) is None:
                words = _("Move {sku} to {shelf}")
                if len(violation.skus) == 1:
                    words = _("Move it to {shelf}")
                label = words.format(sku=sku, shelf=shelf_named(*spot))
                yield Fix(label, edits.put(adviser.layout.plan, [at]))
                break


def _part(layout: Layout, violation: Violation) -> Iterator[Fix]:
    """Moves products away until none is too near: first those with most rivals, and quiet."""

    now, moved, swapped = layout, dict[str, list[Placement]](), list[str]()
    in_turn = sorted(
        (sku for sku in violation.skus if _is_free(layout, sku)),
        key=lambda sku: (-len(_rivals(layout, sku)), weekly(layout.products[sku])[0]),
    )
    for sku in islice((sku for sku in in_turn if _rivals(now, sku)), _MOST_PARTED):
        for face in now.holding(sku).faces:
            if not any(rivals_near(now, stock.product, stock.spot) for stock in face):
                continue
            lifted = layout_of(edits.remove(now.plan, {stock.key for stock in face}))
            if landing := _nearest_allowed(lifted, [stock.placement for stock in face]):
                now = layout_of(edits.put(lifted.plan, landing))
                moved.setdefault(sku, []).extend(landing)
    for sku in islice((sku for sku in in_turn if _rivals(now, sku)), _MOST_PARTED):
        if partner := _swap_partner(now, sku):
            now = layout_of(swap_products(now.plan, sku, partner))
            swapped += sku, partner
    if len(swapped) == 2 and not moved:
        yield Fix(_("Swap {one} with {other}").format(one=swapped[0], other=swapped[1]), now.plan)
    elif swapped:
        yield Fix(_("Move {skus}").format(skus=listed([*moved, *swapped], 4)), now.plan)
    elif moved:
        shelves = spots_named(spot_of(at) for landing in moved.values() for at in landing)
        label = _("Move {skus} to {shelves}").format(skus=listed(moved, 3), shelves=shelves)
        yield Fix(label, now.plan)


def _rivals(layout: Layout, sku: str) -> set[str]:
    near = (rival for s in layout.by_sku[sku] for rival in rivals_near(layout, s.product, s.spot))
    return {rival.stock.key.sku for rival in near}


def _is_free(layout: Layout, sku: str) -> bool:
    is_locked = any(stock.placement.locked for stock in layout.by_sku[sku])
    return not is_locked and layout.products[sku].cluster is None


def _swap_partner(layout: Layout, sku: str) -> str | None:
    """A product, near by and about as wide, with which this one can swap to be rid of rivals."""
    own, floor, before = layout.by_sku[sku][0], layout.floor, check(layout.plan)
    start = floor.stops[own.spot.bay]
    walks = {name: floor.between(start, stop) for name, stop in floor.stops.items()}
    others = sorted(layout.stocks, key=lambda s: (walks[s.spot.bay], abs(s.width - own.width)))
    partners = (
        stock.key.sku
        for stock in others
        if stock.key.sku != sku
        and _is_free(layout, stock.key.sku)
        and not rivals_near(layout, own.product, stock.spot)
        and not any(
            bar.clash(own.product, own.placement.orientation, stock.mount) for bar in BARS.values()
        )
    )
    for partner in islice(partners, _MOST_SWAPS):
        after = layout_of(swap_products(layout.plan, sku, partner))
        is_parted = all(one in after.by_sku and not _rivals(after, one) for one in (sku, partner))
        if is_parted and all(v.rule == "apart" for v in new_errors(before, check(after.plan))):
            return partner
    return None


def _nearest_allowed(layout: Layout, lifted: Sequence[Placement]) -> list[Placement]:
    """Where all of one face's placements could go, as they stand above each other."""
    adviser, floor = Adviser(layout, lifted[0].sku), layout.floor
    lowest, start = min(at.shelf for at in lifted), floor.stops[lifted[0].bay]
    walks = {name: floor.between(start, stop) for name, stop in floor.stops.items()}
    roomy = (spot for spot in layout.shelves if layout.free(spot) > 0)
    for number, bay in sorted(roomy, key=lambda s: (walks[s.bay], abs(s.shelf - lowest))):
        landing = [edits.moved(at, Spot(number + at.shelf - lowest, bay)) for at in lifted]
        if all(spot_of(at) in layout.shelves and not adviser.objection(at) for at in landing):
            return landing
    return []


def _remove(layout: Layout, violation: Violation) -> Iterator[Fix]:
    for stock in _stocks(layout, violation) if violation.severity == "error" else ():
        label = _("Take it off {shelf}").format(shelf=shelf_named(*stock.spot))
        yield Fix(label, edits.remove(layout.plan, {stock.key}))


def _remove_all(layout: Layout, violation: Violation) -> Iterator[Fix]:
    keys = {stock.key for stock in _stocks(layout, violation)}
    if (count := len(violation.skus)) == 1:
        words = _("Take it out of {bays}")
    else:
        words = ngettext(
            "Take {n:,} product out of {bays}", "Take {n:,} products out of {bays}", count
        )
    label = words.format(n=count, bays=bays_named(violation.bays))
    yield Fix(label, edits.remove(layout.plan, keys))


def _facing_worth(layout: Layout, stock: Stock) -> float:
    """What the plan's objective loses with one facing fewer."""
    if layout.plan.objective == "value":
        return float(stock.product.value)
    refilling = product_hours(layout)[stock.key.sku].refilling
    return refilling / max(1, stock.placement.facings - 1)


def _trim(layout: Layout, violation: Violation) -> Iterator[Fix]:
    """Takes off enough facings, first those that earn least for what they take."""
    spot, gap = violation.spots[0], layout.plan.gap
    stocks = [stock for stock in _stocks(layout, violation) if not stock.placement.locked]
    if rule := SUMS.get(violation.rule):
        costs = {stock: cost for stock in stocks if (cost := rule.per_facing(stock, gap))}
        over = rule.total(layout.lineup(spot), gap) - (rule.limit(layout.shelves[spot]) or 0)
    else:
        costs = dict.fromkeys(stocks, Decimal(1))
        total = sum(stock.placement.facings for stock in layout.by_sku[violation.skus[0]])
        over = Decimal(total - (layout.products[violation.skus[0]].supply or 0))
    facings, trimmed = {}, 0
    for stock in sorted(
        costs, key=lambda stock: _facing_worth(layout, stock) / float(costs[stock])
    ):
        whole, rest = divmod(max(over, ZERO), costs[stock])
        cut = max(
            0, min(int(whole) + bool(rest), stock.placement.facings - stock.product.min_facings)
        )
        facings[stock.key] = stock.placement.facings - cut
        over -= cut * costs[stock]
        trimmed += cut
    if trimmed:
        skus = {s.key.sku: None for s in costs if facings[s.key] < s.placement.facings}
        words = ngettext("Take {n:,} facing off {skus}", "Take {n:,} facings off {skus}", trimmed)
        label = words.format(n=trimmed, skus=listed(skus, 3))
        yield Fix(label, edits.set_facings(layout.plan, facings))


def _limit_facings(layout: Layout, violation: Violation) -> Iterator[Fix]:
    for stock in _stocks(layout, violation):
        count = max(stock.placement.facings, stock.product.min_facings)
        count = min(count, stock.product.max_facings or count)
        label = ngettext("Make it {n:,} facing", "Make it {n:,} facings", count).format(n=count)
        yield Fix(label, edits.set_facings(layout.plan, {stock.key: count}))


def _sort(layout: Layout, violation: Violation) -> Iterator[Fix]:
    yield Fix(_("Sort into bands"), edits.sort_into_bands(layout.plan, violation.spots))


def _place(layout: Layout, violation: Violation) -> Iterator[Fix]:
    bays = {spot.bay for spot in violation.spots} or None
    if violation.severity == "todo" and (at := best_place(layout.plan, violation.skus[0], bays)):
        label = _("Put it on {shelf}").format(shelf=shelf_named(*spot_of(at)))
        yield Fix(label, edits.put(layout.plan, [at]))


def _join_cluster(layout: Layout, violation: Violation) -> Iterator[Fix]:
    spots = dict.fromkeys(spot for sku in violation.skus for spot in layout.spots_of(sku))
    keys = [Key(sku, *spot) for sku in violation.skus for spot in spots]
    missing = [new_placement(layout, key.sku, key.spot) for key in keys if not layout.has(key)]
    yield Fix(_("Add the rest"), edits.put(layout.plan, missing))


def _widen(layout: Layout, violation: Violation) -> Iterator[Fix]:
    name, spot = violation.category or "", violation.spots[0]
    bay = layout.bays[spot.bay]
    short = share_shortfall(
        bay.setting.category(name), bay.shelves[spot.shelf], bay.bands[name][spot.shelf]
    )
    for stock in sorted(
        _stocks(layout, violation), key=lambda stock: -_facing_worth(layout, stock)
    ):
        whole, rest = divmod(short, stock.each or short)
        count = stock.placement.facings + int(whole) + bool(rest)
        if not stock.placement.locked and count <= (stock.product.max_facings or count):
            label = _("Widen {sku}").format(sku=stock.key.sku)
            yield Fix(label, edits.set_facings(layout.plan, {stock.key: count}))


_REMEDIES: dict[str, tuple[Callable[[Layout, Violation], Iterator[Fix]], ...]] = {
    "facings": (_limit_facings,),
    "supply": (_trim,),
    "one-orientation": (_turn,),
    "one-bay": (_move, _remove),
    "category-bays": (_move, _remove_all),
    "adjacent-shelves": (_move, _remove),
    "category-order": (_sort,),
    "shelf-count": (_place, _remove),
    "apart": (_part,),
    "cluster": (_join_cluster,),
    "category-share": (_widen,),
}
