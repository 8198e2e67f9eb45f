"""A result in a few words, for the window and the command line."""

import math
from collections.abc import Mapping

from rackplanner.language import _, ngettext
from rackplanner.model.layout import layout_of
from rackplanner.model.places.settling import standing_in
from rackplanner.model.plan import Plan, weekly
from rackplanner.model.wording import duration, hours_said, listed, rounded
from rackplanner.model.work.labour import hours_of, hours_with, product_hours
from rackplanner.solver.request import BayNeed, Result, Status

_TELLING_GAP = 0.2  # a wider one says more about the bound than about the plan


def standing(result: Result, is_held: bool = False, may_have_slid: bool = False) -> str:
    """How good the result is known to be. `is_held` if products had to stay on their shelves."""
    # Translators: this and the like say how good the plan is that Optimise found.
    best, near = _("best possible"), _("within {gap}% of the best possible")
    if is_held and may_have_slid:
        best = _("best possible with each product kept on its shelf")
        near = _("within {gap}% of the best possible with each product kept on its shelf")
    elif is_held:
        best = _("best possible without moving anything")
        near = _("within {gap}% of the best possible without moving anything")
    if result.status == "optimal":
        return best
    if result.status == "infeasible":
        return _("no valid plan exists")
    if result.status == "unknown":
        return _("no valid plan found")
    if not result.bound:
        return _("every rule holds")
    if result.plan.objective == "labour":
        gap = (result.labour + result.change_hours) / result.bound - 1
    else:
        gap = 1 - float(result.value) / result.bound
    if gap > _TELLING_GAP:
        return _("every rule holds")
    # Rounded up, so that it stays true.
    return near.format(gap=rounded(max(math.ceil(gap * 1000) / 10, 0.1)))


def has_slid(before: Plan, after: Plan) -> bool:
    """Whether anything that kept its shelf starts elsewhere along it."""
    was, now = (
        {
            stock.key: left
            for bay in layout_of(plan).bays.values()
            for stock, left in standing_in(bay)
        }
        for plan in (before, after)
    )
    return any(now.get(key, left) != left for key, left in was.items())


def why_unchanged(status: Status, seconds: float, was_cut_short: bool) -> str:
    """Says whether it is proved that a valid plan cannot be bettered."""
    if status == "optimal":
        return _("It is proved that no allowed change would be better.")
    if was_cut_short:
        words = _("The search was ended after {seconds} s, and that proves nothing.")
    else:
        words = _(
            "Time ran out after {seconds} s with nothing better found. That is no proof: "
            "more time may find a better plan."
        )
    return words.format(seconds=rounded(seconds))


def cheaper_in_reserve(plan: Plan) -> dict[str, float]:
    """The optional products whose place costs more than the reserve would: by how many hours."""
    layout, reserve = layout_of(plan), float(plan.labour.reserve) / 3600
    hours, optional = product_hours(layout), (p for p in plan.products if not p.min_shelves)
    extra = {
        product.sku: hours[product.sku].total - float(weekly(product)[0]) * reserve
        for product in optional
        if product.sku in layout.by_sku and plan.objective == "labour"
    }
    return {sku: more for sku, more in extra.items() if more > 1e-9}


def cost_of_placing_all(extra_hours: Mapping[str, float]) -> str:
    """`cheaper_in_reserve`, in words; or nothing."""
    if not extra_hours:
        return ""
    words = ngettext(
        "{n:,} product would be cheaper in the reserve, by {time} a week.",
        "{n:,} products would be cheaper in the reserve, by {time} a week in all.",
        len(extra_hours),
    )
    return words.format(n=len(extra_hours), time=duration(sum(extra_hours.values())))


def doubts_about(need: BayNeed) -> list[str]:
    """What is not proved about a number of bays."""
    doubts = []
    if need.at_least < need.bays:
        words = _("That is the fewest found in the time. It cannot be under {n:,}.")
        doubts.append(words.format(n=need.at_least))
    if not need.is_most_proved:
        doubts.append(_("It is not proved that more bays would place no more products."))
    return doubts


def never_fit_heading(need: BayNeed) -> str:
    words = ngettext(
        "More bays would not help {n:,} product:",
        "More bays would not help {n:,} products:",
        len(need.never_fit),
    )
    return words.format(n=len(need.never_fit))


def worse_than_empty(plan: Plan) -> str:
    """A warning, if the rack costs more work than it saves."""
    if plan.objective != "labour":
        return ""
    layout = layout_of(plan)
    empty = sum(hours_with(layout, product, []).total for product in plan.products)
    if hours_of(layout).total <= empty * (1 + 1e-9):
        return ""
    words = _("An empty rack would take less: {hours}, with all fetched from reserve.")
    return words.format(hours=hours_said(empty))


def dropped_unseen(before: Plan, after: Plan) -> str:
    """Names the products that lose their place for having no picks, which may only be new."""
    placed, products = {at.sku for at in after.placements}, layout_of(after).products
    gone = dict.fromkeys(at.sku for at in before.placements if at.sku not in placed)
    unseen = [sku for sku in gone if not (products[sku].min_shelves or any(weekly(products[sku])))]
    if after.objective != "labour" or not unseen:
        return ""
    return ngettext(
        "{n:,} product with no picks is taken off the rack: {skus}. "
        "Min shelves of 1 keeps a product on it.",
        "{n:,} products with no picks are taken off the rack: {skus}. "
        "Min shelves of 1 keeps a product on it.",
        len(unseen),
    ).format(n=len(unseen), skus=listed(unseen, 10))


def work_done(result: Result) -> str:
    """H1's or H2's counts of allocations in words, as in the paper's Tables 7 and 8."""
    if not result.allocations:
        return ""
    return _(
        "Allocations: {generated:,} generated, {kept:,} kept, {checked:,} checked, "
        "{solutions:,} solutions."
    ).format(**result.allocations)
