"""The annealing loop, compiled once and kept in numba's cache."""

import hashlib
import math
from collections.abc import Callable
from pathlib import Path

import numba

from rackplanner.solver.search.ledger import (
    add_facings,
    below,
    commit,
    compiled,
    inlined,
    outside,
    set_base,
    set_run,
    short_of_share,
    take_back,
)
from rackplanner.solver.search.moves import try_move
from rackplanner.solver.search.state import State

_PRICE_STEP = 0.02
_SPARE_MOVES = 2  # beyond the limit, for a while, so that one move can be traded for another


@compiled
def _set_out(s: State) -> None:
    """Puts the layout in `best` on the empty rack."""
    shelf_count = len(s.shelves)
    for j in range(len(s.products)):
        first, last, turn = shelf_count, -1, int(s.products[j].side < s.products[j].front)
        for i in range(shelf_count):
            if s.best[j, i]:
                first, last, turn = min(first, i), i, int(s.best[j, i] < 0)
        set_run(s, j, first, last, turn)
        for i in range(first, last + 1):
            add_facings(s, j, i, abs(s.best[j, i]))
        commit(s)
    for k in range(len(s.categories)):
        if s.categories[k].banded:
            narrowest, widest = _extremes(s, k)
            set_base(s, k, max(0, (narrowest + widest - s.categories[k].spread) // 2))
            commit(s)


@inlined
def _extremes(s: State, k: int) -> tuple[int, int]:
    narrowest = widest = s.bands[k, 0].width
    for i in range(1, len(s.shelves)):
        narrowest, widest = min(narrowest, s.bands[k, i].width), max(widest, s.bands[k, i].width)
    return narrowest, widest


@compiled
def _breach(s: State, enough: int) -> int:
    breach = 0
    for k in range(len(s.categories)):
        if s.categories[k].banded and breach <= enough:
            narrowest, widest = _extremes(s, k)
            breach += max(0, widest - narrowest - s.categories[k].spread)
            for i in range(len(s.shelves)):
                breach += max(0, short_of_share(s.bands[k, i].width, s.bands[k, i].least))
    return breach


@compiled
def _keep_if_best(s: State) -> None:
    """The closest plan's order: least left out, least breach, most value; then fewest moves."""
    run = s.run[0]
    if run.hard or run.missing > run.best_missing:
        return
    fuller = run.missing < run.best_missing
    richer = (run.value, -run.moves) > (run.best_value, -run.best_moves)
    if not (fuller or richer or run.best_breach):
        return
    breach = _breach(s, 1 << 62 if fuller else run.best_breach) if run.soft else 0
    if fuller or breach < run.best_breach or (breach == run.best_breach and richer):
        run.best_missing, run.best_breach = run.missing, breach
        run.best_value, run.best_moves = run.value, run.moves
        run.found += 1
        for index in range(run.changes):
            j = s.changed[index]
            s.products[j].changed = 0
            for i in range(len(s.shelves)):
                s.best[j, i] = s.cells[j, i].facings * (1 - 2 * s.products[j].turn)
        run.changes = 0


@inlined
def _adapted(price: float, excess: int, slack: float, least: float, most: float) -> float:
    factor = 1 + _PRICE_STEP if excess > 0 else 1 - _PRICE_STEP * slack
    return min(max(price * factor, least), most)


@compiled
def _adapt_prices(s: State, slack: float) -> None:
    """Each price settles where its rule is broken for about the share `slack` of the time."""
    run = s.run[0]
    least, most, most_soft = run.least_price, 1e3 * run.most_soft_price, run.most_soft_price
    run.move_price = _adapted(
        run.move_price, run.moves - run.max_moves, min(0.5, 10 * slack), least, 1e300
    )
    for i in range(len(s.shelves)):
        shelf, ratio = s.shelves[i], run.load_per_length
        shelf.length_price = _adapted(shelf.length_price, shelf.over_length, slack, least, most)
        shelf.load_price = _adapted(
            shelf.load_price, shelf.over_load, slack, least / ratio, most / ratio
        )
        for k in range(len(s.categories)):
            category, band = s.categories[k], s.bands[k, i]
            if category.banded:
                excess = outside(band.width, category.base, category.spread)
                band.tolerance_price = _adapted(
                    band.tolerance_price, excess, slack, least, most_soft
                )
                excess = short_of_share(band.width, band.least)
                band.share_price = _adapted(band.share_price, excess, slack, least, most_soft)


def _entry_point(sources: str) -> Callable[[State, int, int, float, float], None]:
    def anneal(s: State, sweeps: int, sweep: int, temperature: float, slack: float) -> None:
        """With no sweeps, sets out the starting layout instead."""
        run = s.run[0]
        # Using `sources` ties the cache to all the search's files; numba watches only this one.
        if not sweeps and len(sources):
            _set_out(s)
            _keep_if_best(s)
        for _ in range(sweeps):
            for _ in range(sweep):
                before = run.hard, run.soft, run.missing, run.moves, run.value
                run.gain = 0.0
                if (
                    try_move(s)
                    and run.missing <= run.allowed_missing
                    and run.moves <= max(before[3], run.max_moves + _SPARE_MOVES)
                    and run.gain > -16 * temperature
                    and (
                        run.gain >= 0
                        or below(run, 1 << 30) < math.exp(run.gain / temperature) * (1 << 30)
                    )
                ):
                    commit(s)
                    _keep_if_best(s)
                else:
                    take_back(s)
                    run.hard, run.soft, run.missing, run.moves, run.value = before
            _adapt_prices(s, slack)

    entry: Callable[[State, int, int, float, float], None]
    entry = numba.njit(cache=True, nogil=True, error_model="numpy", _nrt=False)(anneal)
    return entry


def _digest() -> str:
    files = (Path(__file__).with_name(f"{name}.py") for name in ("state", "ledger", "moves"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


anneal = _entry_point(_digest())
