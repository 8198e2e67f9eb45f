"""Finds what is plainly absurd in the floor that a list gives, so that the user is asked."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from rackplanner.files.tables.site.codes.vocabulary import site_words
from rackplanner.files.tables.site.floor.coordinates import NARROWEST_PITCH
from rackplanner.files.tables.site.listing import NO_FORM, ListedLocation, Listing
from rackplanner.files.tables.words import tokens, word_set
from rackplanner.language import _, ngettext
from rackplanner.model.layout import layout_of
from rackplanner.model.places.footprints import Footprints
from rackplanner.model.plan import Plan
from rackplanner.model.units import MILLIMETRES
from rackplanner.model.wording import amount, either, shortened

_HIGHEST_LEVEL, _HIGHEST_IN_TENS, _MOST_SHELVES = 99, 990, 30
_FEW_ODD_CODES = 10  # a dock, returns and their like
# In millimetres:
_LONGEST_AISLE, _PITCHES, _BAY_WIDTHS, _LARGEST_BIN = 300_000, (500, 50_000), (50, 40_000), 20_000


class Doubt(NamedTuple):
    words: str
    flags: str  # that may mend it


def doubts_about_list(listing: Listing, new: Iterable[ListedLocation]) -> Iterator[Doubt]:
    """Finds signs that the list was read wrongly.

    `new` are the locations that the plan did not have.
    """
    yield from _no_products(listing)
    for own in new:
        level = int(own.place.level[:9]) if own.place and own.place.level.isdecimal() else 0
        if level > (_HIGHEST_LEVEL if level % 10 else _HIGHEST_IN_TENS):
            words = _("{code} would be on level {level}. Is the right part read as the level?")
            # untranslated: flags
            flags = "--code FORM" if listing.form else "--map level=COLUMN"
            yield Doubt(words.format(code=shortened(own.code), level=level), flags)
            break
    if (unfit := listing.outcomes.left_out[NO_FORM]) > len(listing.locations) + _FEW_ODD_CODES:
        words = ngettext(
            "Most codes do not fit the form, so {n:,} row is left out. Is it the right form?",
            "Most codes do not fit the form, so {n:,} rows are left out. Is it the right form?",
            unfit,
        )
        yield Doubt(words.format(n=unfit), "--code FORM")


def _no_products(listing: Listing) -> Iterator[Doubt]:
    table = listing.table
    picked_from = (own for own in listing.locations.values() if own.role != "reserve")
    if listing.has_skus and not any(own.skus for own in picked_from):
        words = _("Every row with a product is left out or is reserve. Are the right rows bins?")
        flags = "--keep TYPE", "--map blocked=", "--code FORM"  # untranslated: flags
        yield Doubt(words, either(flags))
    if "sku" in table.columns or "sku" in table.chosen:
        return
    for column, header in enumerate(table.headers):
        named = set(tokens(header)) - word_set("numbering")
        is_of_stock = named and named <= set(site_words()["stock"])
        if is_of_stock and column not in table.columns.values() and table.values(column):
            words = _(
                'It has a column "{title}", but gives no products. Which column has the SKUs?'
            )
            # untranslated: a flag
            yield Doubt(words.format(title=table.title(column)), "--map sku=COLUMN")
            return


def doubts_about_floor(plan: Plan, is_from_coordinates: bool) -> Iterator[Doubt]:
    """Finds the first absurd measure of the floor. The rest tend to follow from it."""
    flags = either(["--coordinates UNIT|none", "--facing-rows"]) if is_from_coordinates else ""
    for doubt in (*_odd_shelves(plan), *_odd_aisles(plan, is_from_coordinates)):
        yield doubt._replace(flags=flags or doubt.flags)
        return


def _length(plan: Plan, length: Decimal) -> str:
    metres = length * MILLIMETRES[plan.unit] / 1000
    return amount(round(metres, 0), "m") if metres > 10 else amount(length, plan.unit)


def _odd_shelves(plan: Plan) -> Iterator[Doubt]:
    mm = MILLIMETRES[plan.unit]
    for spot, shelf in layout_of(plan).shelves.items():
        bay, size = shortened(spot.bay or ""), max(shelf.depth, shelf.height or 0)
        if spot.shelf > _MOST_SHELVES:
            words = ngettext(
                "Bay {bay} would have over {n} level. Is the right part read as the level?",
                "Bay {bay} would have over {n} levels. Is the right part read as the level?",
                _MOST_SHELVES,
            )
            yield Doubt(words.format(bay=bay, n=_MOST_SHELVES), "--code FORM")
        elif not _BAY_WIDTHS[0] <= shelf.length * mm <= _BAY_WIDTHS[1]:
            words = _("Bay {bay} would be {width} wide. Is the unit right?")
            yield Doubt(
                words.format(bay=bay, width=_length(plan, shelf.length)),
                either(["--unit", "--bay-width"]),
            )
        elif size * mm > _LARGEST_BIN:
            words = _("A bin in bay {bay} would measure {size}. Is the unit right?")
            yield Doubt(words.format(bay=bay, size=_length(plan, Decimal(size))), "--unit")


def _odd_aisles(plan: Plan, is_from_coordinates: bool) -> Iterator[Doubt]:
    mm, last = MILLIMETRES[plan.unit], max(plan.bays, key=lambda bay: bay.along or 0)
    if last.along and last.along * mm > _LONGEST_AISLE:
        words = _(
            "Aisle {aisle} would be {length} long. Are its bays and their width read rightly?"
        )
        words = words.format(aisle=shortened(last.aisle or ""), length=_length(plan, last.along))
        yield Doubt(words, either(["--code FORM", "--bay-width"]))
    least = NARROWEST_PITCH if is_from_coordinates else _PITCHES[0]
    for one, other in pairwise(plan.aisles):
        if not least <= (pitch := other.across - one.across) * mm <= _PITCHES[1]:
            words = _("Aisles {one} and {other} would be {pitch} apart. Is the unit right?")
            names = {"one": shortened(one.name), "other": shortened(other.name)}
            yield Doubt(
                words.format(**names, pitch=_length(plan, pitch)),
                either(["--aisle-pitch", "--unit"]),
            )
    if is_from_coordinates and (bays := layout_of(plan).rack.once(Footprints).overlapping):
        words = _("Bay {bay} would stand where another does. Are the coordinates right?")
        yield Doubt(words.format(bay=shortened(min(map(str, bays)))), "")
