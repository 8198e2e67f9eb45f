"""Forks each MILP process from one that has its libraries loaded.

Loading takes longer than solving most tests' racks, and hundreds are solved. The tests of the
window and of the real program still start the process as the product does.
"""

import multiprocessing
import os
import threading
from multiprocessing import forkserver
from pathlib import Path

from rackplanner.solver.running import processes

MILP_PROCESS = "rackplanner.solver.running.milp_process"


def fork_milp_processes(patch):
    launch = processes.launch
    forkserver.set_forkserver_preload([__name__, MILP_PROCESS])
    with patch.context() as starting:
        starting.chdir(Path(__file__).parents[1])
        starting.setenv("OPENBLAS_NUM_THREADS", "1")
        forkserver.ensure_running()
    patch.setattr(
        processes,
        "launch",
        lambda module, pipes: Forked() if module == MILP_PROCESS else launch(module, pipes),
    )


class Forked:
    """As much of `subprocess.Popen` as `Child` uses."""

    def __init__(self):
        context = multiprocessing.get_context("forkserver")
        (its_input, to_it), (from_it, its_output) = (context.Pipe(duplex=False) for _ in range(2))
        with its_input, to_it, from_it, its_output:
            process = context.Process(target=_serve, args=(its_input, its_output), daemon=True)
            process.start()
            self.stdin = os.fdopen(os.dup(to_it.fileno()), "wb")
            self.stdout = os.fdopen(os.dup(from_it.fileno()), "rb")
        self.pid, self.kill = process.pid, process.kill
        self._process, self._waiting = process, threading.Lock()

    def wait(self):
        with self._waiting:
            self._process.join()

    def poll(self):
        return self._process.exitcode


def _serve(from_parent, to_parent):
    os.dup2(from_parent.fileno(), 0)
    os.dup2(to_parent.fileno(), 1)
    processes.main(MILP_PROCESS)
