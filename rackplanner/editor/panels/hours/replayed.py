"""Replays the window's orders on its plan, once the edits pause."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from rackplanner.editor.state.background import Background
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.timers import after_pause
from rackplanner.model.plan import Plan
from rackplanner.model.work.direct import Hours

if TYPE_CHECKING:
    from rackplanner.model.work.orders import Orders

_PAUSE_MS = 1_000


def _hours(plan: Plan, orders: "Orders") -> Hours:
    from rackplanner.model.work.saving import saving_of  # loads NumPy

    return saving_of(plan, None, orders).after.hours


class Replayed:
    def __init__(self, document: Document, show: Callable[[Hours | None], None]) -> None:
        self._document, self._show, self._work = document, show, Background(document)
        self._pause = after_pause(document, _PAUSE_MS, self._replay)

    def follow(self) -> None:
        self._show(None)
        self._pause.start()

    def _replay(self) -> None:
        plan = self._document.plan
        if plan.placements and (orders := self._document.orders):
            self._work.run(partial(_hours, plan, orders), partial(self._deliver, plan))

    def _deliver(self, plan: Plan, hours: Hours) -> None:
        if plan is self._document.plan:
            self._show(hours)
