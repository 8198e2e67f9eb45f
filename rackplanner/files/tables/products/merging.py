"""Brings the rows that were read into a plan."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from operator import attrgetter
from statistics import median
from typing import Any

from rackplanner.files.tables.following import facings_for, update_derived_fields
from rackplanner.files.tables.products.defaults import Defaults, default_notes
from rackplanner.files.tables.products.rows import Row
from rackplanner.files.tables.products.stacking import with_safe_stacks
from rackplanner.files.tables.reader import weights
from rackplanner.language import N_, _, ngettext
from rackplanner.model.bay_layout import facing_length
from rackplanner.model.editing.edits import with_placements
from rackplanner.model.editing.lifting import FREE_STACK, can_stack
from rackplanner.model.editing.setup_edits import add_products, set_bands
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.errors import MAX_FACINGS, MAX_PRODUCTS, PlanError
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.bins import bins_of
from rackplanner.model.places.rack import Rack
from rackplanner.model.places.settling import in_bins_of_their_own, settled
from rackplanner.model.plan import (
    ORIENTATIONS,
    ZERO,
    Key,
    Placement,
    Plan,
    Product,
    Shelf,
    key_of,
    spot_of,
)
from rackplanner.model.units import GRAMS, MILLIMETRES
from rackplanner.model.wording import amount, listed, rounded, sentences
from rackplanner.rules.empty_rack import outweighs
from rackplanner.rules.kinds import BARS, kind_of
from rackplanner.rules.reslotting.findings import Findings
from rackplanner.rules.reslotting.new_standing import ListTraits, with_new_standing
from rackplanner.rules.reslotting.pending import pending_products

# By how much the sizes would grow, if they were in another unit than was read.
_UNIT_HINTS = (
    (10, N_("Are the sizes in cm, not mm?")),
    (25.4, N_("Are the sizes in inches, not mm?")),
    (100, N_("Are the sizes in m, not cm?")),
    (1000, N_("Are the sizes in m, not mm?")),
    (0.1, N_("Are the sizes in mm, not cm?")),
    (1 / 25.4, N_("Are the sizes in mm, not inches?")),
    (0.01, N_("Are the sizes in cm, not m?")),
    (0.001, N_("Are the sizes in mm, not m?")),
)


@dataclass(frozen=True)
class Merged:
    plan: Plan
    added: int
    updated: int
    notes: list[str]
    warnings: list[str]
    has_layout: bool = False  # the table says where products stand
    findings: Findings | None = None  # of such a table, in a plan in use


def merge(plan: Plan, rows: Sequence[Row], columns: Collection[str], defaults: Defaults) -> Merged:
    """Adds new products to the plan and updates known ones, with their places if rows give them.

    `rows` are those to import. An empty cell leaves a known product's field as it is.
    """
    if plan.standing is None or not any(row.placement for row in rows):
        return _merged(plan, rows, columns, defaults)
    rows = [
        replace(row, placement=row.placement and _as_known(plan, row.placement, columns))
        for row in rows
    ]
    merged = _merged(_without_the_replaced(plan, rows), rows, columns, defaults)
    traits = ListTraits("location" in columns or "position" in columns, "orientation" in columns)
    joined, findings = with_new_standing(plan, merged.plan, traits)
    return replace(merged, plan=joined, findings=findings)


def _as_known(plan: Plan, at: Placement, columns: Collection[str]) -> Placement:
    """The placement, with what the table has no column for filled in.

    What the table has no column for is as it stands on that shelf, or else as it is wanted.
    """
    key = key_of(at)
    known = layout_of(as_it_stands(plan)).by_key.get(key) or layout_of(plan).by_key.get(key)
    if known is None:
        return at
    names = ["orientation"] if known.is_in_bins else ["orientation", "facings"]
    return replace(at, **{n: getattr(known.placement, n) for n in names if n not in columns})


def _without_the_replaced(plan: Plan, rows: Sequence[Row]) -> Plan:
    """What stands, less any pending placement whose location the table gives only to others."""
    now, unlisted = as_it_stands(plan), pending_products(plan) - {row.sku for row in rows}
    taken = {(spot_of(at), at.location) for row in rows if (at := row.placement) and at.location}
    gone = {
        at for at in now.placements if at.sku in unlisted and (spot_of(at), at.location) in taken
    }
    return with_placements(now, [at for at in now.placements if at not in gone]) if gone else now


def _merged(
    plan: Plan, rows: Sequence[Row], columns: Collection[str], defaults: Defaults
) -> Merged:
    layout = layout_of(plan)
    first = {row.sku: row for row in reversed(rows)}
    new = [sku for sku in dict.fromkeys(row.sku for row in rows) if sku not in layout.products]
    if len(plan.products) + len(new) > MAX_PRODUCTS:
        count = len(plan.products) + len(new)
        words = ngettext(
            "That makes {n:,} product; the limit is {limit:,}. Import only the rows for this rack.",
            "That makes {n:,} products; the limit is {limit:,}. "
            "Import only the rows for this rack.",
            count,
        )
        raise PlanError(words.format(n=count, limit=MAX_PRODUCTS))
    placed: dict[str, list[Placement]] = {sku: [] for sku in first}
    ordered = _joined(row.placement for row in sorted(rows, key=attrgetter("order")))
    for at in ordered:
        placed[at.sku].append(at)
    products = [replace(p, **first[p.sku].values) for p in plan.products if p.sku in first]
    products, following = update_derived_fields(plan, products, columns) if products else ([], [])
    updated = len(products)
    products += [_new_product(layout, first[sku], placed[sku], columns, defaults) for sku in new]
    merged = add_products(plan, products)
    if defaults.bands is not None and "category" in columns and merged.categories:
        merged = replace(merged, bands=False)
        if defaults.bands:  # a table's own layout is how the rack stands, so it is not sorted
            merged = replace(merged, bands=True) if ordered else set_bands(merged, True)
    notes = following + (default_notes(columns, defaults) if new else [])
    warnings = _size_warnings(layout, products) if {"width", "size"} & set(columns) else []
    warnings += _weight_warnings(plan, products) if "weight" in columns else []
    warnings += _demand_warnings(layout, products) if "demand" in columns else []
    old = (p for p in products[:updated] if p.sku in layout.by_sku)
    is_regrouped = any(p.category != layout.products[p.sku].category for p in old)
    if ordered:
        merged, placing = _with_layout(merged, layout, first, ordered)
        notes += placing
    elif merged.bands and defaults.bands is None and is_regrouped:
        notes.append(_("Some placed products have a new category, so the bands may need sorting."))
    if defaults.is_stack_a_guess and "max_stack" not in columns:
        merged, lowered = with_safe_stacks(merged, new)
        notes += lowered
    return Merged(merged, len(new), updated, notes, warnings, bool(ordered))


def _with_layout(
    plan: Plan, before: Layout, listed_skus: Collection[str], arriving: list[Placement]
) -> tuple[Plan, list[str]]:
    """The plan with the table's placements, and notes on what that does to the others."""
    others, ousted = _left_in_place(before, listed_skus, arriving)
    plan = in_bins_of_their_own(with_placements(plan, [*arriving, *others]))
    notes = []
    if ousted:
        words = _("The table has other products in the bins of {skus}, which lose those bins.")
        notes.append(words.format(skus=listed(ousted)))
    words = ngettext(
        "The table says where products stand, and {n:,} place is brought in.",
        "The table says where products stand, and {n:,} places are brought in.",
        len(arriving),
    )
    notes.append(words.format(n=len(arriving)))
    if staying := listed(dict.fromkeys(at.sku for at in others)):
        notes.append(_("Not in the table, and left in place: {skus}.").format(skus=staying))
    return settled(_bands_as_placed(plan, len(before.plan.categories))), notes


def _joined(placements: Iterable[Placement | None]) -> list[Placement]:
    """Joins the placements that a product has on one shelf into one.

    A product has a row for each of its bins, and one placement on each shelf.
    """
    joined: dict[Key, Placement] = {}
    for at in filter(None, placements):
        if there := joined.get(key_of(at)):
            bins = (*(there.bins or ()), *(at.bins or ())) or None
            at = replace(there, facings=min(MAX_FACINGS, there.facings + at.facings), bins=bins)
        joined[key_of(at)] = at
    return list(joined.values())


def _left_in_place(
    layout: Layout, listed_skus: Collection[str], arriving: list[Placement]
) -> tuple[list[Placement], list[str]]:
    """What the table does not mention; and the SKUs of those that lose bins to it."""
    taken = {(spot_of(at), number) for at in arriving for number in at.bins or ()}
    others, ousted = [], []
    for at in (at for at in layout.plan.placements if at.sku not in listed_skus):
        bins = bins_of(layout, key_of(at))
        kept = tuple(number for number in bins if (spot_of(at), number) not in taken)
        if kept != bins:
            ousted.append(at.sku)
            if kept:
                others.append(replace(at, bins=kept, facings=len(kept)))
        else:
            others.append(replace(at, bins=bins) if len(bins) == at.facings else at)
    return others, ousted


def _kinds_of_shelf(rack: Rack) -> list[Shelf]:
    """The longest shelf of each kind."""
    by_length = sorted(rack.shelves.values(), key=attrgetter("room"))
    return list({kind_of(shelf, rack.setting): shelf for shelf in by_length}.values())


def fits_a_shelf(plan: Plan, product: Product) -> bool:
    """Whether any shelf takes the product, tags aside."""
    rack = layout_of(plan).rack
    bars = [bar for rule, bar in BARS.items() if rule != "tags"]
    return any(
        facing_length(product, shelf, way, ZERO) <= shelf.room
        and not any(
            bar.bars(bar.asks(product, way), bar.offers(shelf, rack.setting)) for bar in bars
        )
        for shelf in rack.once(_kinds_of_shelf)
        for way in ORIENTATIONS
    )


def _new_product(
    layout: Layout, row: Row, placed: list[Placement], columns: Collection[str], defaults: Defaults
) -> Product:
    """Makes the product of a row, with defaults for the columns that the table lacks.

    A default never contradicts the row, nor the place where the table says it stands.
    """
    given = row.values
    usual = 2 if "max_shelves" in columns else defaults.max_shelves
    chosen: dict[str, Any] = {"max_shelves": max(given.get("min_shelves", 1), len(placed), usual)}
    if "can_turn" not in columns:
        chosen["can_turn"] = defaults.can_turn or any(at.orientation == "side" for at in placed)
    if "value" not in columns and "demand" in given:
        chosen["value"] = given["demand"]
    product = Product(sku=row.sku, **(chosen | given))
    if "max_stack" not in columns:
        free = FREE_STACK if can_stack(layout.plan, product) else 1
        product = replace(product, max_stack=defaults.max_stack or free)
    if "min_shelves" not in given:
        required = defaults.required and fits_a_shelf(layout.plan, product)
        product = replace(product, min_shelves=min(int(required), product.max_shelves))
    if "max_facings" not in columns:
        most = defaults.max_facings
        if defaults.days_of_cover and product.demand:
            most = facings_for(layout.plan, product, defaults.days_of_cover)
        most = most and max(most, product.min_facings, *(at.facings for at in placed))
        product = replace(product, max_facings=most)
    return product


def _size_warnings(layout: Layout, products: list[Product]) -> list[str]:
    if not (sides := [max(p.width, p.depth) for p in products if p.width and p.depth]):
        return []
    unit, usual = layout.plan.unit, median(sides)
    millimetres, (least, most) = float(usual * MILLIMETRES[unit]), weights.USUAL_SIDE_MM
    shelves = layout.plan.shelves
    if millimetres < least or usual > weights.DEPTHS_ACROSS * max(s.depth for s in shelves):
        likely = (hint for factor, hint in _UNIT_HINTS if least <= millimetres * factor <= most)
        words = _("Check the unit: a typical product is {length} across.")
        return [sentences(words.format(length=amount(usual, unit)), _(next(likely, "")))]
    if unfit := [
        p.sku for p in products if not fits_a_shelf(layout.plan, p) or outweighs(p, shelves)
    ]:
        return [_("Too large or too heavy for every shelf: {skus}.").format(skus=listed(unfit))]
    return []


def _weight_warnings(plan: Plan, products: list[Product]) -> list[str]:
    usual = median([p.weight for p in products if p.weight] or [Decimal(0)])
    if usual * GRAMS[plan.weight_unit] > weights.HEAVIEST_USUAL_GRAMS:
        words = _("Check the unit: a typical product weighs {weight}. Are the weights in g?")
        return [words.format(weight=amount(usual, plan.weight_unit))]
    if dense := [p.sku for p in products if density(plan, p) > weights.SOLID_LEAD]:
        words = _("Heavier than solid lead, so check their sizes and weights: {skus}.")
        return [words.format(skus=listed(dense))]
    return []


def density(plan: Plan, box: Product) -> Decimal:
    """A box's density in grams to the cubic centimetre; 0 if it is not known."""
    if not (box.weight and box.width and box.depth and box.height):
        return ZERO
    cubic_mm = box.width * box.depth * box.height * MILLIMETRES[plan.unit] ** 3
    return box.weight * GRAMS[plan.weight_unit] * 1000 / cubic_mm


def _demand_warnings(layout: Layout, products: list[Product]) -> list[str]:
    """Warns if demand leaps, as it does when a year's figure is taken for a week's."""
    was = now = 0.0
    for product in products:
        if (old := layout.products.get(product.sku)) and old.demand and product.demand:
            was, now = was + float(old.demand), now + float(product.demand)
    if was and not was / weights.DEMAND_LEAP < now < was * weights.DEMAND_LEAP:
        words = _("Check the period: demand was {before} a week, and would be {after}.")
        return [words.format(before=rounded(was), after=rounded(now))]
    return []


def _bands_as_placed(plan: Plan, known: int) -> Plan:
    """The plan with its new categories in the order in which they stand on the shelves."""
    categories = {category.name: category for category in plan.categories}
    if len(categories) == known:
        return plan
    order: TopologicalSorter[str] = TopologicalSorter(dict.fromkeys(categories, ()))
    layout = layout_of(plan)
    rows = [
        [s.product.category for s in layout.lineup(spot) if s.product.category]
        for spot in layout.shelves
    ]
    if plan.bands_span_bays:
        held = ({s.product.category for s in bay.stocks} for bay in layout.bays.values())
        bays = [names for here in held if (names := [n for n in categories if n in here])]
        rows += [[a, b] for left, right in pairwise(bays) for a in left for b in right]
    for names in [list(categories)[:known], *rows]:
        for left, right in pairwise(names):
            if left != right:
                order.add(right, left)
    try:
        return replace(plan, categories=tuple(categories[name] for name in order.static_order()))
    except CycleError:
        return plan
