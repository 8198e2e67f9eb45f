"""What the window and its solver process say to each other. It loads none of the solver."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, TypeAlias

from rackplanner.language import current_language
from rackplanner.language.languages import Language
from rackplanner.model.plan import Placement
from rackplanner.rules.fixes import Fix
from rackplanner.solver.request import BayNeed, HalfLife, Request, Result, Trial

if TYPE_CHECKING:
    from rackplanner.model.work.orders import Orders

WINDOW_PROCESS = f"{__package__}.window_process"
STOP = "stop"
Task: TypeAlias = Literal["solve", "curve", "trials", "aside", "half-life", "size"]


@dataclass(frozen=True)
class Order:
    """A task that the window gives its solver process.

    `solve` is followed by cures if the rack cannot work.
    `curve` solves for rising moves, and `trials` with each of the user's limits lifted.
    `aside` solves once, and answers with a point. `half-life` tries several on `orders`.
    `size` answers with the bays that are needed, and then the rack filled at several counts.
    """

    number: int
    task: Task
    request: Request
    asked: float  # by time.monotonic()
    orders: "Orders | None" = None
    language: Language = field(default_factory=current_language)  # of the answers' messages


@dataclass(frozen=True)
class SolverReply:
    """What the solver process tells the window about an order.

    To keep it small, the plan in `result` has no products: they are the request's.
    """

    number: int
    kind: Literal[
        "better", "result", "point", "cure", "trial", "half-life", "need", "filled", "done"
    ]
    result: Result | None = None
    moves: int = 0
    cure: Fix | None = None
    trial: Trial | None = None
    half_life: HalfLife | None = None
    need: BayNeed | None = None
    bays: int = 0
    placements: tuple[Placement, ...] = ()  # in that many bays
