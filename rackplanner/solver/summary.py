"""A result in a few words, for the window and the command line."""

import math

from rackplanner.model.wording import rounded
from rackplanner.solver.request import Result


def standing(result: Result) -> str:
    """How good the result is known to be."""
    if result.status == "optimal":
        return "best possible"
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
    # Rounded up, so that it stays true.
    return f"within {rounded(max(math.ceil(gap * 1000) / 10, 0.1))}% of the best possible"


def work_done(result: Result) -> str:
    """H1 and H2 count their allocations, as the paper's Tables 7 and 8 do."""
    counts = ", ".join(f"{count:,} {name}" for name, count in result.allocations.items())
    return f"Allocations: {counts}." if counts else ""
