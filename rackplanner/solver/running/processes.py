"""A child process that trades pickled messages with its parent, and dies with it."""

import importlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rackplanner.language import _
from rackplanner.solver.running.windows_job import tie_to_this_process

CHILD_FLAG = "--child"
_PATIENCE = 2  # seconds for a pipe to close: some other process may have inherited it


@dataclass(frozen=True)
class Crashed:
    reason: str


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def launch(module: str, pipes: int) -> "subprocess.Popen[bytes]":
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, CHILD_FLAG, module]
    if not getattr(sys, "frozen", False):
        # Appended, so that it cannot hide the standard library or an environment's packages.
        root = str(Path(__file__).parents[3])
        start = f"import sys; sys.path.append({root!r}); "  # untranslated: Python
        start += f"from {__name__} import main; main(sys.argv[-1])"  # untranslated: Python
        command[1:1] = ["-P", "-c", start]
    return subprocess.Popen(
        command,
        stdin=pipes,
        stdout=pipes,
        stderr=subprocess.DEVNULL,
        env=environment,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


class Child:
    """Runs `serve` of `module`. `receive` is called on a thread; with Crashed if the child dies."""

    def __init__(self, module: str, receive: Callable[[Any], None]) -> None:
        self._process = launch(module, subprocess.PIPE)
        self._end_job = tie_to_this_process(self.pid)
        self._outbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._closing = False
        reader = threading.Thread(target=self._read, args=(receive,), daemon=True)
        self._threads = [
            threading.Thread(target=self._write, daemon=True),
            reader,
            threading.Thread(target=self._watch, args=(reader, receive), daemon=True),
        ]
        for thread in self._threads:
            thread.start()

    @property
    def pid(self) -> int:
        return self._process.pid

    def send(self, message: object) -> None:
        self._outbox.put(message)

    def close(self) -> None:
        if self._closing:
            return
        self._closing = True
        self._process.kill()
        self._end_job()
        self._outbox.put(None)
        self._process.wait()
        for thread in self._threads:
            thread.join(_PATIENCE)

    def _write(self) -> None:
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as pipe:
            while (message := self._outbox.get()) is not None:
                pipe.write(pickle.dumps(message))
                pipe.flush()

    def _read(self, receive: Callable[[Any], None]) -> None:
        assert self._process.stdout
        with suppress(EOFError, pickle.UnpicklingError, OSError), self._process.stdout as pipe:
            while True:
                receive(pickle.load(pipe))
        self._process.kill()  # it can no longer be heard

    def _watch(self, reader: threading.Thread, receive: Callable[[Any], None]) -> None:
        self._process.wait()
        reader.join(_PATIENCE)  # its last words come first
        if not self._closing:
            receive(Crashed(_("its process ended unexpectedly")))


class Parent:
    """The child's end of the line."""

    def __init__(self) -> None:
        # Private copies, so that nothing a library prints or reads can touch the messages.
        self._from, self._to = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        nowhere = os.open(os.devnull, os.O_RDWR)
        os.dup2(nowhere, 0)
        os.dup2(nowhere, 1)
        self._sending = threading.Lock()
        self.inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        threading.Thread(target=self._read, daemon=True).start()

    def send(self, message: object) -> None:
        with self._sending:
            self._to.write(pickle.dumps(message))
            self._to.flush()

    def _read(self) -> None:
        try:
            while True:
                self.inbox.put(pickle.load(self._from))
        finally:
            os._exit(0)


def main(module: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on
    parent = Parent()
    try:
        importlib.import_module(module).serve(parent)
    except Exception as error:
        parent.send(Crashed(f"{type(error).__name__}: {error}"))
    finally:
        os._exit(0)
