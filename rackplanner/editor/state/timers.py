"""Work that waits for a pause."""

import time
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer

_SLICE_SECONDS = 0.002
_Step = TypeVar("_Step")


def after_pause(owner: QObject, milliseconds: int, call: Callable[[], object]) -> QTimer:
    timer = QTimer(owner, singleShot=True, interval=milliseconds)
    timer.timeout.connect(call)
    return timer


class Chore(QObject):
    """Long work on the window's thread, in slices, so that an edit need not wait for its end.

    A separate thread would slow that edit tenfold: each call into Qt gives up Python's lock.
    """

    def __init__(self, owner: QObject) -> None:
        super().__init__(owner)
        self._timer = after_pause(self, 0, self._work)
        self._job: tuple[Iterator[Any], list[Any], Callable[[list[Any]], object]] | None = None

    @property
    def is_running(self) -> bool:
        return self._job is not None

    def start(
        self, steps: Iterator[_Step], done: Callable[[list[_Step]], object], milliseconds: int = 0
    ) -> None:
        """Starts a job after that pause, in place of any other. `done` gets what it yields."""
        self._job = steps, [], done
        self._timer.start(milliseconds)

    def stop(self) -> None:
        self._job = None

    def _work(self) -> None:
        job, self._job = self._job, None  # a job that fails is over too
        if job is None:
            return
        (steps, found, done), until = job, time.monotonic() + _SLICE_SECONDS
        for step in steps:
            found.append(step)
            if time.monotonic() > until:
                self._job = job
                self._timer.start(0)
                return
        done(found)
