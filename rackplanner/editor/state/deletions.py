"""Says what was deleted from a plan, and what went with it. Each is given the plan before."""

from collections.abc import Collection

from rackplanner.language import _, ngettext
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan, Spot, spot_of
from rackplanner.model.wording import bays_named, listed, sentences, spots_named

_MOST_SKUS = 4


def _deleted(names: str) -> str:
    return _("Deleted {names}.").format(names=names)


def _unless_none(words: str, count: int) -> str:
    """Fills in the count; or gives nothing, if that is 0."""
    return words.format(n=count) if count else ""


def bays_deleted(plan: Plan, names: Collection[str]) -> str:
    count = len({at.sku for at in plan.placements if at.bay in names})
    back = ngettext(
        "{n:,} product went back to the list.", "{n:,} products went back to the list.", count
    )
    deleted = _("Deleted {place}.").format(place=bays_named(names))
    return sentences(deleted, _unless_none(back, count))


def aisles_deleted(plan: Plan, names: Collection[str]) -> str:
    bays = layout_of(plan).floor.in_aisles([*names])
    words = ngettext("Deleted aisle {names}.", "Deleted aisles {names}.", len(names))
    return sentences(words.format(names=listed(names)), bays_deleted(plan, bays) if bays else "")


def shelves_deleted(plan: Plan, spots: Collection[Spot]) -> str:
    count = len({at.sku for at in plan.placements if spot_of(at) in spots})
    taken_off = ngettext(
        "Took off {n:,} product that stood there.",
        "Took off {n:,} products that stood there.",
        count,
    )
    deleted = _("Deleted {place}.").format(place=spots_named(spots))
    return sentences(deleted, _unless_none(taken_off, count))


def products_deleted(plan: Plan, skus: Collection[str]) -> str:
    on_shelves = {at.sku for at in plan.standing or ()}
    overstocked = {held.sku for held in plan.overstock}
    kept, held = [s for s in skus if s in on_shelves], [s for s in skus if s in overstocked]
    gone = dict.fromkeys(s for s in skus if s not in on_shelves and s not in overstocked)
    said = []
    if faces := len({(at.sku, at.bay) for at in plan.placements if at.sku in gone}):
        words = ngettext(
            "Deleted {skus}, and {n:,} pick face.", "Deleted {skus}, and {n:,} pick faces.", faces
        )
        said.append(words.format(skus=listed(gone, _MOST_SKUS), n=faces))
    elif gone:
        said.append(_deleted(listed(gone, _MOST_SKUS)))
    if kept:
        words = ngettext(
            "{skus} is still on the shelves, so it is kept as a reserve product, with a job to "
            "take it off. Delete it again once that is done.",
            "{skus} are still on the shelves, so they are kept as reserve products, with jobs to "
            "take them off. Delete them again once those are done.",
            len(kept),
        )
        said.append(words.format(skus=listed(kept, _MOST_SKUS)))
    if held:
        words = ngettext(
            "{skus} has overstock, so it stays in the list until that is cleared.",
            "{skus} have overstock, so they stay in the list until that is cleared.",
            len(held),
        )
        said.append(words.format(skus=listed(held, _MOST_SKUS)))
    return sentences(*said)


def categories_deleted(plan: Plan, names: Collection[str]) -> str:
    count = sum(product.category in names for product in plan.products)
    lost = ngettext(
        "{n:,} product now has no category.", "{n:,} products now have no category.", count
    )
    return sentences(_deleted(listed(names)), _unless_none(lost, count))


def tags_deleted(plan: Plan, names: Collection[str]) -> str:
    shelves, products = (
        sum(any(tag in names for tag in part.tags) for part in parts)
        for parts in (plan.shelves, plan.products)
    )
    of_shelves = ngettext("{n:,} shelf lost a tag.", "{n:,} shelves lost a tag.", shelves)
    of_products = ngettext("{n:,} product lost a tag.", "{n:,} products lost a tag.", products)
    return sentences(
        _deleted(listed(names)),
        _unless_none(of_shelves, shelves),
        _unless_none(of_products, products),
    )


def clusters_deleted(plan: Plan, names: Collection[str]) -> str:
    return _("Split up {names}. The products stay.").format(names=listed(names))
