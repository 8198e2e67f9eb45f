"""Plans whose pickers keep to zones: the labour with waiting, and what is saved on later days."""

import tempfile
from dataclasses import replace

from rackplanner import load, save
from rackplanner.files.tables.orders.history import Span
from rackplanner.model.layout import layout_of
from rackplanner.model.work.labour import hours_of
from rackplanner.model.zones.cutting import cut_into_zones
from tests.benchmarks.floors import shuffled, site_of
from tests.benchmarks.replays import PUBLIC, trial
from tests.benchmarks.tables import best_known, header, rack_paths, row, run
from tests.makers import SHARED

_ZONED = SHARED / "racks" / "zones"
_LARGE_CREW = 12


def _large_floor(folder):
    """site-20000, filled at random and cut into zones."""
    given = [load(path) for path in rack_paths(folder, "site-20000")]
    plan = cut_into_zones(shuffled(given[0] if given else site_of(20_000)), _LARGE_CREW)
    return replace(plan, name=f"site-20000, {_LARGE_CREW} zones")


def pickers(options):
    header("plan", "limit, s", "hours", "% of best known", "waiting, % of work", "whole command, s")
    known, paths = best_known(options.racks), rack_paths(options.racks or _ZONED, "*pickers*")
    runs = [(replace(load(path), name=path.stem), 10) for path in paths]
    for plan, limit in [*runs, (_large_floor(options.racks), 60)]:
        with tempfile.TemporaryDirectory() as folder:
            save(plan, path := f"{folder}/zoned.rackplan")
            flags = "-o", f"{path}.out", "--mode", "rebuild", "--time-limit", limit
            answer, seconds, _ = run("optimise", path, *flags)
            assert answer["status"] in ("feasible", "optimal")
            hours = hours_of(layout_of(load(f"{path}.out")))
        best = known.get(plan.name, {}).get("best")
        row(
            plan.name,
            limit,
            f"{hours.total:.2f}",
            f"{100 * hours.total / best:.2f}" if best else "",
            f"{100 * hours.waiting / (hours.walking + hours.reaching + hours.handling):.2f}",
            f"{seconds:.1f}",
        )
    if PUBLIC.is_dir():
        header("history", "layout", "hours", "km", "saved later", "promised", "changes")
        trial(load(_ZONED / "real-1050-pickers.rackplan"), PUBLIC / "pick_lines.csv", Span(), True)
