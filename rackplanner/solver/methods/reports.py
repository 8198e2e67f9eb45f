"""What the methods tell the driver, and the driver the MILP. Products are in the plan's order."""

import threading
from dataclasses import dataclass
from typing import Protocol

from rackplanner.solver.problem.arrangements import Arrangement
from rackplanner.solver.problem.rules.demands import Demand
from rackplanner.solver.request import Request


class Referee(Protocol):
    """What a method may know of the solve that it is part of."""

    request: Request
    deadline: float
    over: threading.Event
    infeasible: bool
    cores: int  # that the search may use
    arrangement: Arrangement  # the best so far

    @property
    def has_errors(self) -> bool: ...

    def is_late(self) -> bool: ...


@dataclass(frozen=True)
class Begin:
    request: Request
    deadline: float  # by time.monotonic(), which all processes of a machine share
    arrangement: Arrangement
    valid: bool


@dataclass(frozen=True)
class Suggestion:
    arrangement: Arrangement
    valid: bool


@dataclass(frozen=True)
class SearchReport:
    """The search has finished its first round, or cannot run."""

    running: bool


@dataclass(frozen=True)
class FoundArrangement:
    source: str
    arrangement: Arrangement


@dataclass(frozen=True)
class Bound:
    cost: float  # no valid plan costs less


@dataclass(frozen=True)
class Infeasible:
    """No plan is valid. Any `demands` cannot hold together, and if `narrowed` none is spare."""

    demands: tuple[Demand, ...] = ()
    narrowed: bool = False


@dataclass(frozen=True)
class AllocationCounts:
    allocations: dict[str, int]


@dataclass(frozen=True)
class Finished:
    source: str
    proved: bool = False  # no other method can do better
