"""Works off the window's thread. Only the answer to the latest question is delivered."""

from collections.abc import Callable
from concurrent.futures import CancelledError, ThreadPoolExecutor
from typing import Any

from PySide6.QtCore import QObject, Signal

from rackplanner.model.errors import PlanError


class Background(QObject):
    refused = Signal(object)
    progressed = Signal(int)  # per cent
    _finished = Signal(int, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._worker = ThreadPoolExecutor(1)
        self._number = 0
        self._deliver: Callable[[Any], None] | None = None
        self._finished.connect(self._take)

    @property
    def is_busy(self) -> bool:
        return self._deliver is not None

    def run(self, work: Callable[[], object], deliver: Callable[[Any], None]) -> None:
        self._number += 1
        self._deliver = deliver
        self._worker.submit(self._work, self._number, work)

    def run_long(
        self, work: Callable[[Callable[[float], None]], object], deliver: Callable[[Any], None]
    ) -> None:
        """Runs work that reports its progress.

        `work` is given a call for its progress, which ends it once it is no longer wanted.
        """
        number = self._number + 1

        def progress(share: float) -> None:
            if number != self._number:
                raise CancelledError
            self.progressed.emit(int(100 * share))

        self.run(lambda: work(progress), deliver)

    def refuse(self, error: PlanError) -> None:
        """Drops any work under way, and answers with this refusal."""
        self._number += 1
        self._deliver = None
        self.refused.emit(error)

    def _work(self, number: int, work: Callable[[], object]) -> None:
        if number == self._number:
            try:
                outcome = work()
            except Exception as error:
                outcome = error
            if number == self._number:
                self._finished.emit(number, outcome)

    def _take(self, number: int, outcome: object) -> None:
        if number != self._number or self._deliver is None:
            return
        deliver, self._deliver = self._deliver, None
        if isinstance(outcome, PlanError):
            self.refused.emit(outcome)
        elif isinstance(outcome, Exception):
            raise outcome
        else:
            deliver(outcome)

    def close(self) -> None:
        self._number += 1
        self._worker.shutdown(wait=False)
