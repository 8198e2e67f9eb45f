"""Forks each solver process from one that has its libraries loaded.

Loading takes longer than solving most tests' racks, and hundreds are solved. The tests of the
real program, and those with the fixture `real_processes`, start processes as the product does.
"""

import multiprocessing
import os
import signal
import threading
from contextlib import suppress
from multiprocessing import forkserver
from pathlib import Path

from rackplanner.solver.running import processes
from tests import off_the_clock

MILP_PROCESS = "rackplanner.solver.running.milp_process"
FORKED = MILP_PROCESS, off_the_clock.__name__
real_launch = processes.launch


def fork_solver_processes(patch):
    forkserver.set_forkserver_preload([__name__, *FORKED, "tests.solver.preloaded"])
    with patch.context() as starting:
        starting.chdir(Path(__file__).parents[1])
        starting.setenv("OPENBLAS_NUM_THREADS", "1")
        forkserver.ensure_running()
    patch.setattr(
        processes,
        "launch",
        lambda module, pipes: Forked(module) if module in FORKED else real_launch(module, pipes),
    )


class Forked:
    """As much of `subprocess.Popen` as `Child` uses."""

    def __init__(self, module):
        context = multiprocessing.get_context("forkserver")
        (its_input, to_it), (from_it, its_output) = (context.Pipe(duplex=False) for _ in range(2))
        with its_input, to_it, from_it, its_output:
            arguments = module, its_input, its_output
            process = context.Process(target=_serve_for_the_tests, args=arguments, daemon=True)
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


class ForkedAgain:
    """The MILP process of a window's process, which cannot reach the fork server."""

    def __init__(self, module, pipes):
        (its_input, to_it), (from_it, its_output) = os.pipe(), os.pipe()
        self.pid = os.fork()
        if not self.pid:
            os.close(to_it)  # or it would not hear that its parent has died
            _serve(module, its_input, its_output)
        os.close(its_input)
        os.close(its_output)
        self.stdin, self.stdout = os.fdopen(to_it, "wb"), os.fdopen(from_it, "rb")
        self._has_ended = False

    def kill(self):
        if not self._has_ended:
            with suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)

    def wait(self):
        with suppress(ChildProcessError):  # another thread has waited for it
            os.waitpid(self.pid, 0)
        self._has_ended = True


def _serve_for_the_tests(module, from_parent, to_parent):
    processes.launch = ForkedAgain
    _serve(module, from_parent.fileno(), to_parent.fileno())


def _serve(module, from_parent, to_parent):
    os.dup2(from_parent, 0)
    os.dup2(to_parent, 1)
    processes.main(module)
