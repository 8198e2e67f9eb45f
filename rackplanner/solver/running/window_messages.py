"""What the window and its solver process say to each other. It loads none of the solver."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from rackplanner.rules.fixes import Fix
from rackplanner.solver.request import Request, Result, Trial

WINDOW_PROCESS = f"{__package__}.window_process"
STOP = "stop"
Task: TypeAlias = Literal["solve", "curve", "trials"]


@dataclass(frozen=True)
class Order:
    """`solve` is followed by cures if the rack cannot work.

    `curve` solves for rising moves, and `trials` with each of the user's limits lifted.
    """

    number: int
    task: Task
    request: Request
    asked: float  # by time.monotonic()


@dataclass(frozen=True)
class Answer:
    """To keep it small, the plan in `result` has no products: they are the request's."""

    number: int
    kind: Literal["better", "result", "point", "cure", "trial", "done"]
    result: Result | None = None
    moves: int = 0
    cure: Fix | None = None
    trial: Trial | None = None
