"""What a new product gets where the table has no such column."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from rackplanner.files.tables.products.rows import Row
from rackplanner.language import _, ngettext, pgettext
from rackplanner.model.editing.lifting import FREE_STACK
from rackplanner.model.plan import ZERO, Plan
from rackplanner.model.work.labour import has_work

_MOST_FACINGS = 8
_USUAL_STACK, _USUAL_SHELVES = 3, 2  # for a product that is imported in the window
_LEEWAY = 3  # in a row of bays, fast products need far more than an even share
_COMFORTABLE = Decimal("0.85")  # of the rack's length; packing never uses all of it


@dataclass(frozen=True)
class Defaults:
    can_turn: bool
    required: bool
    max_facings: int | None
    days_of_cover: int | None = None  # sets the most facings, for a product with a demand
    max_stack: int | None = 1  # none: as high as the shelf allows, where both heights are known
    is_stack_a_guess: bool = False  # if so, it gives way to a missing height and to shelf loads
    max_shelves: int = 1
    bands: bool | None = None  # whether a category column makes bands; none: as the plan has it


def turns_to_least_work(plan: Plan) -> bool:
    """Whether the first figures of picks or demand change its aim, in the window."""
    return not (has_work(plan) or plan.placements)


def suggested_defaults(plan: Plan, rows: Sequence[Row]) -> Defaults:
    """Defaults with enough facings to fill the rack evenly; and required, if all fit."""
    widths = dict.fromkeys(row.sku for row in rows) | {p.sku: p.width for p in plan.products}
    widths |= {row.sku: row.values["width"] for row in rows if "width" in row.values}
    bins = sum(shelf.bin_count for shelf in plan.shelves)
    room = sum(shelf.room for shelf in plan.shelves)
    usual_bin = sum((s.room for s in plan.shelves if s.bin_width), ZERO) / max(1, bins)
    has_only_bins = all(shelf.bin_width for shelf in plan.shelves)
    needed = sum(w + plan.gap if w and not has_only_bins else usual_bin for w in widths.values())
    most = min(_MOST_FACINGS, math.ceil(room / needed)) if needed else 1
    if plan.bays and any(row.values.keys() & {"picks", "demand"} for row in rows):
        most *= _LEEWAY
    return Defaults(can_turn=False, required=needed <= room * _COMFORTABLE, max_facings=most)


def window_defaults(plan: Plan, rows: Sequence[Row]) -> Defaults:
    """The defaults for an import in the window, which limit facings unless hours are the goal.

    Hours already share out the room. Value would give it all to one product, if it could.
    """
    brings_work = any(row.values.get("picks") or row.values.get("demand") for row in rows)
    if plan.objective == "labour" or (brings_work and turns_to_least_work(plan)):
        limits = Defaults(can_turn=True, required=False, max_facings=None)
    else:
        limits = suggested_defaults(plan, rows)
    return replace(
        limits,
        max_stack=_USUAL_STACK if any(row.values.get("height") for row in rows) else 1,
        is_stack_a_guess=True,
        max_shelves=_USUAL_SHELVES,
        bands=None if plan.banded_categories else False,
    )


def default_notes(columns: Collection[str], defaults: Defaults) -> list[str]:
    """Says what new products get for the columns that the table lacks."""
    shelves = ngettext("up to {n:,} shelf each", "up to {n:,} shelves each", defaults.max_shelves)
    if defaults.max_shelves == 1:
        shelves = _("one shelf each")
    used = {
        "can_turn": _("can turn") if defaults.can_turn else _("cannot turn"),
        "min_shelves": _("must be placed")
        if defaults.required
        else pgettext("default for new products", "optional"),
        "max_facings": _facings_said(defaults),
        "max_stack": _stack_said(defaults),
        "max_shelves": shelves.format(n=defaults.max_shelves),
        "value": _("value is the weekly demand") if "demand" in columns else _("value 1"),
    }
    present = {*columns, "min_shelves"} if "required" in columns else columns
    if said := [words for name, words in used.items() if name not in present]:
        return [_("Defaults for new products: {defaults}.").format(defaults="; ".join(said))]
    return []


def _facings_said(defaults: Defaults) -> str:
    most, days = defaults.max_facings, defaults.days_of_cover
    if not days and not most:
        return _("any number of facings")
    if not days:
        return ngettext("at most {n:,} facing", "at most {n:,} facings", most or 0).format(n=most)
    if most:
        words = ngettext(
            "facings for {n:,} day of cover, or else at most {most:,}",
            "facings for {n:,} days of cover, or else at most {most:,}",
            days,
        )
    else:
        words = ngettext(
            "facings for {n:,} day of cover, or else any number",
            "facings for {n:,} days of cover, or else any number",
            days,
        )
    return words.format(n=days, most=most)


def _stack_said(defaults: Defaults) -> str:
    if defaults.max_stack == 1:
        return _("not stacked")
    if defaults.max_stack is None:
        return _("stacked as high as fits, up to {n}").format(n=FREE_STACK)
    # Translators: how many boxes stand on top of each other.
    words = _("up to {n} high") if defaults.is_stack_a_guess else _("{n} high")
    return words.format(n=defaults.max_stack)
