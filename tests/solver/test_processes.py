"""This module is also the child: it hands its pipe to a process of its own, and dies."""

import os
import queue
import signal
import subprocess
import sys
from contextlib import suppress

from rackplanner.solver.running.processes import Child, Crashed


def serve(parent):
    waits_to_be_ended = [sys.executable, "-c", "import threading; threading.Event().wait(120)"]
    parent.send(subprocess.Popen(waits_to_be_ended, stdout=parent._to).pid)


def test_a_death_is_told_though_another_process_holds_the_pipe():
    heard = queue.SimpleQueue()
    child = Child(__name__, heard.put)
    holder = heard.get(timeout=60)
    try:
        assert isinstance(heard.get(timeout=60), Crashed)
    finally:
        with suppress(OSError):
            os.kill(holder, signal.SIGTERM)
        child.close()
