"""The same seed and iterations give the same plan, whichever code NumPy picks for the processor."""

import os
import subprocess
import sys

from numpy._core import _multiarray_umath

from tests.makers import ROOT

_SCRIPT = """
import sys; sys.path.insert(0, sys.argv[1])
from dataclasses import replace
from rackplanner import optimise
from tests.makers import rack, with_new_demand
from tests.solver.slotting.test_sorting import full_floor

def solved(plan, **options):
    plan = optimise(plan, iterations=100_000, time_limit=600, **options).plan
    print(plan.placements)
    return plan

solved(rack("large-60"))
solved(with_new_demand(solved(rack("zone-60-bands")), 1), max_changes=9)
uneven = replace(full_floor(6), labour=replace(full_floor(6).labour, trip_sizes=(2, 7)))
solved(uneven, mode="rebuild")
solved(uneven, payback=8)
"""


def test_plans_are_the_same_without_the_processors_newer_instructions(compiled):
    newer = " ".join(_multiarray_umath.__cpu_dispatch__)
    plans = [
        subprocess.run(
            [sys.executable, "-c", _SCRIPT, str(ROOT)],
            env=os.environ | {"NPY_DISABLE_CPU_FEATURES": disabled},
            capture_output=True,
            check=True,
        ).stdout.splitlines()
        for disabled in ("", newer)
    ]
    assert [ours == theirs for ours, theirs in zip(*plans, strict=True)] == [True] * 5
