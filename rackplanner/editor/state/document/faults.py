"""Carrying on after a fault, so that an edit still stands."""

import sys
from types import TracebackType


class ReportingFaults:
    """Ends a `with` block at an exception, hands that to `sys.excepthook`, and carries on.

    The hook is the editor's `ErrorGuard`, which logs it and tells the user. In a test, it fails.
    """

    def __enter__(self) -> None:
        pass

    def __exit__(
        self, kind: object, error: BaseException | None, trace: TracebackType | None
    ) -> bool:
        if not isinstance(error, Exception):
            return False
        sys.excepthook(type(error), error, trace)
        return True
