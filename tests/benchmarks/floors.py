"""Floors and bins, beside "nearest first" and the layout as it stands."""

import tempfile
from dataclasses import replace

from rackplanner import check, load, optimise
from tests.benchmarks.tables import best_known, header, rack_paths, row, run


def nearest_first(plan, seconds):
    """The best layout for a walk to each pick alone, which knows no routes."""
    blind = replace(
        plan,
        labour=replace(
            plan.labour, trip_sizes=(1,), speed=plan.labour.speed * plan.labour.picks_per_trip
        ),
    )
    return replace(optimise(blind, mode="rebuild", time_limit=seconds).plan, labour=plan.labour)


def floor(options):
    header(
        "plan",
        "limit, s",
        "hours",
        "% of best known",
        "nearest first",
        "as it stands",
        "whole command, s",
        "MB",
    )
    known = best_known(options.racks)
    patterns = "bins-*", "floor-*", "*site*"
    for path in (path for pattern in patterns for path in rack_paths(options.racks, pattern)):
        plan, best = load(path), known.get(path.stem, {}).get("best")
        count = len(plan.products)
        limit = 5 if count <= 250 else 10 if count <= 2_000 else 30 if count <= 5_000 else 60
        with tempfile.TemporaryDirectory() as folder:
            flags = "--mode", "rebuild", "--time-limit", limit
            answer, seconds, peak = run("optimise", path, "-o", f"{folder}/out", *flags, watch=True)
        assert answer["status"] in ("feasible", "optimal")
        row(
            path.stem,
            limit,
            f"{answer['labour']:.2f}",
            f"{100 * answer['labour'] / best:.2f}" if best else "",
            f"{check(nearest_first(plan, limit)).labour:.2f}" if plan.aisles else "",
            f"{check(plan).labour:.2f}" if plan.placements else "",
            f"{seconds:.1f}",
            f"{peak:.0f}",
        )
