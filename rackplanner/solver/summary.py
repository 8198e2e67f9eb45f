"""A result in a few words, for the window and the command line."""

import math
from dataclasses import replace

from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Plan, weekly
from rackplanner.model.wording import counted, hours_said, listed, rounded
from rackplanner.model.work.labour import hours_of
from rackplanner.solver.request import Result

_TELLING_GAP = 0.2  # a wider one says more about the bound than about the plan


def standing(result: Result, is_held: bool = False) -> str:
    """How good the result is known to be. `is_held` if products had to stay where they stood."""
    best = "best possible" + " without moving anything" * is_held
    if result.status == "optimal":
        return best
    if result.status == "infeasible":
        return "no valid plan exists"
    if result.status == "unknown":
        return "no valid plan found"
    if not result.bound:
        return "valid"
    if result.plan.objective == "labour":
        gap = (result.labour + result.change_hours) / result.bound - 1
    else:
        gap = 1 - float(result.value) / result.bound
    if gap > _TELLING_GAP:
        return "valid"
    # Rounded up, so that it stays true.
    return f"within {rounded(max(math.ceil(gap * 1000) / 10, 0.1))}% of the {best}"


def worse_than_empty(plan: Plan) -> str:
    """A warning, if the rack costs more work than it saves."""
    if plan.objective != "labour":
        return ""
    empty = hours_of(Layout(replace(plan, placements=()))).total
    if hours_of(layout_of(plan)).total <= empty * (1 + 1e-9):
        return ""
    return f"An empty rack would take less: {hours_said(empty)}, with all fetched from reserve."


def dropped_unseen(before: Plan, after: Plan) -> str:
    """Names the products that lose their place for having no picks, which may only be new."""
    placed, products = {at.sku for at in after.placements}, layout_of(after).products
    gone = dict.fromkeys(at.sku for at in before.placements if at.sku not in placed)
    unseen = [sku for sku in gone if not (products[sku].min_shelves or any(weekly(products[sku])))]
    if after.objective != "labour" or not unseen:
        return ""
    return (
        f"{counted(len(unseen), 'product with no picks is', 'products with no picks are')} taken "
        f"off the rack: {listed(unseen, 10)}. Min shelves of 1 keeps a product on it."
    )


def work_done(result: Result) -> str:
    """H1 and H2 count their allocations, as the paper's Tables 7 and 8 do."""
    counts = ", ".join(f"{count:,} {name}" for name, count in result.allocations.items())
    return f"Allocations: {counts}." if counts else ""
