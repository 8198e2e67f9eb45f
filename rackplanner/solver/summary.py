"""A result in a few words, for the window and the command line."""

from rackplanner.model.wording import rounded
from rackplanner.solver.request import Result


def standing(result: Result) -> str:
    """How good it is known to be."""
    if result.status == "optimal":
        return "best possible"
    if result.status == "infeasible":
        return "no valid plan exists"
    if result.status == "unknown":
        return "no valid plan found"
    if not result.bound:
        return "valid"
    # Rounded up, so that it stays true.
    gap = -((float(result.value) / result.bound - 1) * 1000 // 1) / 10
    return f"within {rounded(max(gap, 0.1))}% of the best possible"


def work_done(result: Result) -> str:
    """H1 and H2 count their allocations, as the paper's Tables 7 and 8 do."""
    counts = ", ".join(f"{count:,} {name}" for name, count in result.allocations.items())
    return f"Allocations: {counts}." if counts else ""
