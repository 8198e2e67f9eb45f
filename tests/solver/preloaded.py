"""Only the fork server imports this, to do once what each of its processes would do."""

import gc
from contextlib import suppress

import numpy.ma  # noqa: F401 - NumPy would load it at first use

from rackplanner.solver.running.compiled_code import load_kernels

with suppress(OSError):  # each process then tries for itself, and reports it
    load_kernels()
gc.freeze()  # so that no process goes through all that it was born with
