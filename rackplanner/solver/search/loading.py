"""Gets the compiled search. The one-time compile runs in another process and delays nothing."""

import os
import subprocess
import sys
import threading
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

import platformdirs

from rackplanner.model.plan import Plan, Shelf
from rackplanner.solver.child import COMPILE_ROLE, launch
from rackplanner.solver.request import Request
from rackplanner.solver.search.state import State, empty_state
from rackplanner.solver.translate import problem_of

Anneal = Callable[[State, int, int, float, float], None]
_LOCK_SECONDS = 120
_loading = threading.Lock()
_loaded: Anneal | None = None
_compiler: "subprocess.Popen[bytes] | None" = None


class _NotCachedError(Exception):
    pass


def compiled_search() -> Anneal | None:
    """None while it is being compiled; ask again later."""
    global _loaded
    with _loading:
        if _loaded is None and (_compiler is None or _compiler.poll() is not None):
            try:
                _loaded = _from_cache()
            except _NotCachedError:
                _start_compiler()
        return _loaded


def compile_now() -> Anneal:
    from rackplanner.solver.search.kernel import anneal

    rack = Plan(unit="cm", shelves=(Shelf(length=Decimal(1), depth=Decimal(1)),))
    anneal(empty_state(problem_of(Request(plan=rack))), 0, 0, 1.0, 1.0)
    with suppress(OSError):
        _lock_file().unlink()
    return anneal


def _from_cache() -> Anneal:
    from numba.core import event

    asker = threading.current_thread()

    class Refusal(event.Listener):  # type: ignore[misc]
        def on_start(self, _: Any) -> None:
            if threading.current_thread() is asker:
                raise _NotCachedError

        def on_end(self, _: Any) -> None:
            pass

    with event.install_listener("numba:compile", Refusal()):
        return compile_now()


def _lock_file() -> Path:
    """One for each installation, as each has its own cache."""
    name = f"compiling-{zlib.crc32(os.fsencode(__file__ + sys.version)):x}"
    return platformdirs.user_cache_path("rackplanner", appauthor=False) / name


def _start_compiler() -> None:
    """Once a process, and once a machine at a time: many short commands need only one compile."""
    global _compiler
    lock = _lock_file()
    with suppress(OSError):
        if time.time() - lock.stat().st_mtime < _LOCK_SECONDS:
            return
    if _compiler is None:
        with suppress(OSError):
            lock.parent.mkdir(parents=True, exist_ok=True)
            lock.touch()
        _compiler = launch(COMPILE_ROLE, subprocess.DEVNULL)
        threading.Thread(target=_compiler.wait, daemon=True).start()
