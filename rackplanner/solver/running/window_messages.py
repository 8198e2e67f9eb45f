"""What the window and its solver process say to each other. It loads none of the solver."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

from rackplanner.rules.fixes import Fix
from rackplanner.solver.request import HalfLife, Request, Result, Trial

if TYPE_CHECKING:
    from rackplanner.model.work.orders import Orders

WINDOW_PROCESS = f"{__package__}.window_process"
STOP = "stop"
Task: TypeAlias = Literal["solve", "curve", "trials", "aside", "half-life"]


@dataclass(frozen=True)
class Order:
    """`solve` is followed by cures if the rack cannot work.

    `curve` solves for rising moves, and `trials` with each of the user's limits lifted.
    `aside` solves once, and answers with a point. `half-life` tries several on `orders`.
    """

    number: int
    task: Task
    request: Request
    asked: float  # by time.monotonic()
    orders: "Orders | None" = None


@dataclass(frozen=True)
class Answer:
    """To keep it small, the plan in `result` has no products: they are the request's."""

    number: int
    kind: Literal["better", "result", "point", "cure", "trial", "half-life", "done"]
    result: Result | None = None
    moves: int = 0
    cure: Fix | None = None
    trial: Trial | None = None
    half_life: HalfLife | None = None
