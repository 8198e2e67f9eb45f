"""Work that waits for a pause."""

import gc
import time
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer

_SLICE_SECONDS = 0.002
_SOON_MS, _IDLE_MS = 250, 30_000
_Step = TypeVar("_Step")


def after_pause(owner: QObject, milliseconds: int, call: Callable[[], object]) -> QTimer:
    timer = QTimer(owner, singleShot=True, interval=milliseconds)
    timer.timeout.connect(call)
    return timer


class Chore(QObject):
    """Long work on the window's thread, in slices, so that an edit need not wait for its end.

    A thread of its own would slow that edit tenfold: each call into Qt gives up Python's lock.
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
        """After that pause, and in place of any job before. `done` gets what the steps gave."""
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


class Collector(QObject):
    """Keeps Python's garbage collector out of the edits. In a large zone it can take over 100 ms.

    Young objects are gone through often, while they are few; old ones when nobody is editing.
    """

    def __init__(self) -> None:
        super().__init__()
        gc.set_threshold(20_000, 10_000)
        self._young = after_pause(self, _SOON_MS, lambda: gc.collect(0))
        self._all = after_pause(self, _IDLE_MS, lambda: gc.collect())

    def follow_edit(self) -> None:
        self._all.start()
        if not self._young.isActive():
            self._young.start()
