"""Edits to the layout. Each takes a plan and returns a new one."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from operator import attrgetter

from rackplanner.model.errors import MAX_FACINGS
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Key, Orientation, Placement, Plan, key_of


def with_placements(plan: Plan, placements: Iterable[Placement]) -> Plan:
    return replace(plan, placements=tuple(sorted(placements, key=attrgetter("shelf"))))


def band_slot(plan: Plan, row: Sequence[Placement], sku: str, near: int | None = None) -> int:
    """The index in `row` nearest to `near` (default: the right) that keeps the bands in order."""
    layout = layout_of(plan)
    category = layout.products[sku].category
    first, last = 0, len(row)
    if category is not None:
        for index, at in enumerate(row):
            other = layout.products[at.sku].category
            if other is not None and layout.rank[other] < layout.rank[category]:
                first = index + 1
            elif other is not None and layout.rank[other] > layout.rank[category]:
                last = min(last, index)
    return last if near is None else min(max(near, first), last)


def put(
    plan: Plan,
    placements: Sequence[Placement],
    index: int | None = None,
    lift: Collection[Key] = (),
) -> Plan:
    """Lifts `lift` off the rack and sets `placements` down, each in its band or from `index` on.

    `index` counts what stays on the shelf. A product that is there already gains the facings.
    """
    rows: dict[int, list[Placement]] = {at.shelf: [] for at in placements}
    others: list[Placement] = []
    for at in plan.placements:
        if (at.sku, at.shelf) not in lift:
            rows.get(at.shelf, others).append(at)
    following = dict.fromkeys(rows, index)
    for at in placements:
        row = rows[at.shelf]
        twin = next((i for i, other in enumerate(row) if other.sku == at.sku), None)
        if twin is not None:
            row[twin] = replace(row[twin], facings=min(MAX_FACINGS, row[twin].facings + at.facings))
        elif (slot := following[at.shelf]) is None:
            row.insert(band_slot(plan, row, at.sku), at)
        else:
            row.insert(slot, at)
            following[at.shelf] = slot + 1
    return with_placements(plan, [*others, *(at for row in rows.values() for at in row)])


def remove(plan: Plan, keys: Collection[Key]) -> Plan:
    return with_placements(plan, (at for at in plan.placements if key_of(at) not in keys))


def _change(plan: Plan, keys: Collection[Key], change: Callable[[Placement], Placement]) -> Plan:
    changed = (change(at) if (at.sku, at.shelf) in keys else at for at in plan.placements)
    return replace(plan, placements=tuple(changed))


def set_facings(plan: Plan, facings: Mapping[Key, int]) -> Plan:
    return _change(
        plan, facings, lambda at: replace(at, facings=min(MAX_FACINGS, max(1, facings[key_of(at)])))
    )


def set_locked(plan: Plan, keys: Collection[Key], locked: bool) -> Plan:
    return _change(plan, keys, lambda at: replace(at, locked=locked))


def opposite(orientation: Orientation) -> Orientation:
    return "side" if orientation == "front" else "front"


def orient(plan: Plan, orientations: Mapping[str, Orientation]) -> Plan:
    """Sets each product's orientation on all its shelves, as the rules want them alike."""
    keys = {key_of(at) for at in plan.placements if at.sku in orientations}
    return _change(plan, keys, lambda at: replace(at, orientation=orientations[at.sku]))


def turn(plan: Plan, keys: Collection[Key]) -> Plan:
    chosen = (at for at in plan.placements if key_of(at) in keys)
    return orient(plan, {at.sku: opposite(at.orientation) for at in chosen})


def shift_along(plan: Plan, keys: Collection[Key], step: int) -> Plan:
    """Moves the placements one place to the left (-1) or right (1)."""
    order = list(plan.placements)[::-step]
    for i in range(1, len(order)):
        ahead, at = order[i - 1], order[i]
        if key_of(at) in keys and key_of(ahead) not in keys and ahead.shelf == at.shelf:
            order[i - 1], order[i] = at, ahead
    return replace(plan, placements=tuple(order[::-step]))


def shift_shelves(plan: Plan, keys: Collection[Key], step: int) -> Plan:
    """Moves the placements up or down, unless one of them would leave the rack."""
    moved = [replace(at, shelf=at.shelf + step) for at in plan.placements if key_of(at) in keys]
    if all(1 <= at.shelf <= len(plan.shelves) for at in moved):
        return put(plan, moved, lift=keys)
    return plan


def sort_into_bands(plan: Plan, shelves: Collection[int] | None = None) -> Plan:
    """An uncategorised product stays behind its left neighbour."""
    layout = layout_of(plan)
    placements: list[Placement] = []
    for number, row in layout.rows.items():
        ranked, rank = [], -1
        for stock in row:
            if stock.product.category is not None and (shelves is None or number in shelves):
                rank = layout.rank[stock.product.category]
            ranked.append((rank, stock.placement))
        placements += [at for _, at in sorted(ranked, key=lambda pair: pair[0])]
    return replace(plan, placements=tuple(placements))
