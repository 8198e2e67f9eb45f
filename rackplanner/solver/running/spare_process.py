"""A MILP process that is started before it is needed, as it takes a third of a second to load."""

import queue
from contextlib import suppress
from typing import Any

from rackplanner.solver.running.processes import Child

_MILP_PROCESS = f"{__package__}.milp_process"  # named, so that only its own process loads HiGHS
_waiting: list[tuple[Child, "queue.SimpleQueue[Any]"]] = []


def warm_up() -> None:
    if not _waiting:
        with suppress(OSError):  # the solve tries again, and reports it
            _waiting.append(milp_process(queue.SimpleQueue()))


def milp_process(inbox: "queue.SimpleQueue[Any]") -> tuple[Child, "queue.SimpleQueue[Any]"]:
    """A MILP process, and the queue for its messages: `inbox`, unless a spare one brings one."""
    return _waiting.pop() if _waiting else (Child(_MILP_PROCESS, inbox.put), inbox)


def dismiss() -> None:
    while _waiting:
        _waiting.pop()[0].close()
