"""A console that may lack our characters, a pipe that may have closed, and Ctrl+C."""

import codecs
import io
import os
import signal
import sys
import threading
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TextIO

_STAND_INS = {"×": "x", "÷": "/", "–": "-", "—": "-", "−": "-", "→": "->", "·": "-", "’": "'"}


def _plainly(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _STAND_INS.get(letter) or bare or "?", error.start + 1


def prepare_streams() -> None:
    codecs.register_error("plainly", _plainly)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="plainly")


def say(words: str, stream: TextIO | None) -> None:
    """A reader that has gone, as `| head` does, is no reason to fail."""
    if stream is None:  # a Windows program with no console
        return
    try:
        print(words, file=stream, flush=True)
    except OSError:  # Windows gives EINVAL, not BrokenPipeError
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@contextmanager
def stop_on_ctrl_c() -> Iterator[Callable[[], bool]]:
    pressed = threading.Event()
    before = signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, before)
