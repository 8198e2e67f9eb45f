"""Where a step of a work order takes a product from, and to."""

from collections.abc import Sequence
from typing import NamedTuple

from rackplanner.language import _, ngettext, pgettext
from rackplanner.model.bay_layout import Stock
from rackplanner.model.layout import Layout
from rackplanner.model.places.bins import bins_of
from rackplanner.model.places.locations import codes_of
from rackplanner.model.plan import Key
from rackplanner.model.work.labour import has_work
from rackplanner.rules.reslotting.steps import Step, staging_of

_MOST_PLACES = 12  # on each side of a step, so that its row fits a page


class PrintedPlace(NamedTuple):
    name: str
    note: str = ""  # how the product stands there
    is_code: bool = True  # it can be scanned


class Transfer(NamedTuple):
    sources: Sequence[PrintedPlace]
    targets: Sequence[PrintedPlace]


def transfer_of(step: Step, old: Layout, new: Layout) -> Transfer | None:
    """Where a step takes its product from, and to.

    None if the step is no move, or only its sentence can tell it.
    """
    if not _is_a_move(step, old, new):
        return None
    was_turned = any(s.placement.orientation == "side" for s in old.by_sku.get(step.sku, ()))
    sources = [PrintedPlace(code) for code in _codes(old, step.lift)]
    targets = [
        PrintedPlace(code, how_it_stands(new.by_key[key], was_turned))
        for key in step.put
        for code in _codes(new, [key])
    ]
    staging = PrintedPlace(staging_of(new.plan))
    # Only a plan that counts work knows of a reserve, from which the rest is picked.
    origin, end = _("New stock"), _("Off the rack")
    if has_work(new.plan):
        origin = end = pgettext("where stock is kept", "Reserve")
    if not step.lift:
        sources = [PrintedPlace(origin, is_code=False) if step.kind == "added" else staging]
    if not step.put:
        targets = [PrintedPlace(end, is_code=False) if step.kind == "removed" else staging]
    is_listable = all(0 < len(places) <= _MOST_PLACES for places in (sources, targets))
    return Transfer(sources, targets) if is_listable else None


def _codes(layout: Layout, keys: Sequence[Key]) -> list[str]:
    return [code for key in keys for code in codes_of(layout, layout.by_key[key])]


def _is_a_move(step: Step, old: Layout, new: Layout) -> bool:
    if step.kind in ("slide", "facings"):
        return False
    if not (step.lift and step.put):
        return True
    if sorted(_codes(old, step.lift)) == sorted(_codes(new, step.put)):
        return False
    if step.kind == "moved":
        return True
    # On the same shelves, other bins are a move, and other codes alone are new labels.
    kept = [key for key in step.put if key in old.by_key]
    if any(old.by_key[key].shelf.bin_width != new.by_key[key].shelf.bin_width for key in kept):
        return False
    return any(new.by_key[k].is_in_bins and bins_of(old, k) != bins_of(new, k) for k in kept)


def how_it_stands(stock: Stock, was_turned: bool = False) -> str:
    """Says how many facings a product has there, and whether it is turned."""
    parts, facings = [], stock.placement.facings
    if not stock.is_in_bins:
        parts.append(ngettext("{n:,} facing", "{n:,} facings", facings).format(n=facings))
    if stock.placement.orientation == "side":
        parts.append(_("turned"))
    elif was_turned:
        parts.append(_("facing front"))
    return ", ".join(parts)
