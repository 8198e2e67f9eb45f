"""The difference between two plans: which products are changed, and which only slide."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from rackplanner.language import _, ngettext
from rackplanner.model.bay_layout import BayLayout
from rackplanner.model.editing.setup_edits import convert_units
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.bins import Bins, bins_in
from rackplanner.model.places.locations import held_codes
from rackplanner.model.places.settling import standing_in
from rackplanner.model.plan import Key, Placement, Plan, spot_of
from rackplanner.model.wording import capital, listed, rounded, sentences, shelf_named

_HAIR = Decimal("0.001")  # what converting a unit can shift
_MOST_NAMED = 4  # of more neighbours that slide together, only the first and last are named
_PLACE = "sku", "bay", "shelf", "orientation"


class Slide(NamedTuple):
    """A product that is otherwise left alone, and is pushed along its shelf."""

    key: Key
    before: Decimal
    after: Decimal


def count_moves(old: Plan, new: Plan) -> int:
    """Products placed in `old` whose bay, shelves or orientation differ in `new`."""
    placed = {at.sku for at in old.placements}
    return len(_differing(old.placements, new.placements, *_PLACE) & placed)


def changed_products(old: Plan, new: Plan) -> set[str]:
    """The products whose stock someone must handle."""
    changed = _differing(old.placements, new.placements, *_PLACE, "facings")
    if old.has_bins or new.has_bins:
        before, after = (layout_of(plan).once(_filled_bins) for plan in (old, new))
        changed.update(key.sku for key, _bins in before ^ after)
    return changed


def _filled_bins(layout: Layout) -> set[tuple[Key, Bins]]:
    return set().union(*layout.for_each_bay(_filled_bins_in))


def _filled_bins_in(bay: BayLayout) -> set[tuple[Key, Bins]]:
    return set(bins_in(bay).items())


def recoded_products(old: Layout, new: Layout) -> set[str]:
    """The products that give up or take a location code, even if they stay where they are."""
    return {key.sku for key, _code in held_codes(old) ^ held_codes(new)}


def _differing(old: Iterable[Placement], new: Iterable[Placement], *names: str) -> set[str]:
    before, after = (set(map(attrgetter(*names), placements)) for placements in (old, new))
    return {values[0] for values in before ^ after}


def slides_between(old: Plan, new: Plan) -> list[Slide]:
    """The slides from one plan to the other.

    In walking order. Only a placement that had a `left` is known to have stood anywhere.
    """
    if all(at.left is None for at in old.placements):
        return []
    before, changed, slides = layout_beside(old, new).bays, changed_products(old, new), []
    for name, bay in layout_of(new).bays.items():
        if (was := before.get(name)) and was is not bay:
            lefts = {
                s.key: x
                for s, x in standing_in(was)
                if s.placement.left is not None and not s.is_in_bins
            }
            slides += [
                Slide(stock.key, lefts[stock.key], left)
                for stock, left in standing_in(bay)
                if stock.key.sku not in changed and abs(lefts.get(stock.key, left) - left) > _HAIR
            ]
    return slides


def slide_line(slides: list[Slide], unit: str) -> str:
    """Tells the crew what to slide on one shelf. Neighbours that go together share a sentence."""
    steps = [
        _slide_said([slide.key.sku for slide in run], shift, unit)
        for shift, run in groupby(slides, lambda slide: slide.after - slide.before)
    ]
    shelf = capital(shelf_named(*slides[0].key.spot))
    return _("{place}: {sentence}").format(place=shelf, sentence=sentences(*steps))


def _slide_said(skus: list[str], shift: Decimal, unit: str) -> str:
    if len(skus) <= _MOST_NAMED and shift > 0:
        words = _("Slide {products} {length} right.")
    elif len(skus) <= _MOST_NAMED:
        words = _("Slide {products} {length} left.")
    elif shift > 0:
        words = ngettext(
            "Slide the {n:,} product from {first} to {last} {length} right.",
            "Slide the {n:,} products from {first} to {last} {length} right.",
            len(skus),
        )
    else:
        words = ngettext(
            "Slide the {n:,} product from {first} to {last} {length} left.",
            "Slide the {n:,} products from {first} to {last} {length} left.",
            len(skus),
        )
    length = f"{rounded(abs(shift), 2)} {unit}"
    return words.format(
        products=listed(skus), n=len(skus), first=skus[0], last=skus[-1], length=length
    )


def layout_beside(old: Plan, new: Plan) -> Layout:
    """The layout of `old`, in the units of `new`."""
    return layout_of(convert_units(old, new.unit, new.weight_unit))


def laid_out_as(plan: Plan, earlier: Plan) -> Plan | None:
    """The plan as `earlier` had it laid out.

    With today's demand and timings, but placed and stacked as then. None if a shelf has gone.
    """
    layout = layout_of(plan)
    if any(spot_of(at) not in layout.shelves for at in earlier.placements):
        return None
    earlier = convert_units(earlier, plan.unit, plan.weight_unit)
    placements = tuple(at for at in earlier.placements if at.sku in layout.products)
    then = {product.sku: product for product in earlier.products}
    products = tuple(
        replace(p, max_stack=old.max_stack, max_deep=old.max_deep)
        if (old := then.get(p.sku, p)) is not p
        else p
        for p in plan.products
    )
    return replace(plan, products=products, placements=placements)
