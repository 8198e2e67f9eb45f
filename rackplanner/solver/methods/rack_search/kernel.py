"""The annealing loop."""

from rackplanner.solver.methods.compiler.chance import below
from rackplanner.solver.methods.compiler.kernels import Kernel
from rackplanner.solver.methods.rack_search.ledger import (
    add_facings,
    commit,
    outside,
    set_base,
    set_run,
    short_of_share,
    take_back,
)
from rackplanner.solver.methods.rack_search.moves import try_move
from rackplanner.solver.methods.rack_search.state import State, sized_state

_PRICE_STEP = 0.02
_SPARE_MOVES = 2  # beyond the limit, for a while, so that one move can be traded for another


def _set_out(s: State) -> None:
    """Puts the arrangement in `best` on the empty rack."""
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


def _extremes(s: State, k: int) -> tuple[int, int]:
    narrowest = widest = s.bands[k, 0].width
    for i in range(1, len(s.shelves)):
        narrowest, widest = min(narrowest, s.bands[k, i].width), max(widest, s.bands[k, i].width)
    return narrowest, widest


def _breach(s: State, enough: int) -> int:
    breach = 0
    for k in range(len(s.categories)):
        if s.categories[k].banded and breach <= enough:
            narrowest, widest = _extremes(s, k)
            breach += max(0, widest - narrowest - s.categories[k].spread)
            for i in range(len(s.shelves)):
                breach += max(0, short_of_share(s.bands[k, i].width, s.bands[k, i].least))
    return breach


def _keep_if_best(s: State) -> None:
    """The closest plan's order: least left out, least breach, most value; then fewest moves."""
    run = s.run[0]
    if run.hard or run.missing > run.best_missing:
        return
    fuller = run.missing < run.best_missing
    richer = run.value > run.best_value or (
        run.value == run.best_value and run.moves < run.best_moves
    )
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


def _adapted(price: float, excess: int, slack: float, least: float, most: float) -> float:
    factor = 1 + _PRICE_STEP if excess > 0 else 1 - _PRICE_STEP * slack
    return min(max(price * factor, least), most)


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


def set_out(s: State) -> None:
    _set_out(s)
    _keep_if_best(s)


def anneal(s: State, sweeps: int, sweep: int, temperature: float, slack: float) -> None:
    run = s.run[0]
    for _ in range(sweeps):
        for _ in range(sweep):
            before = run.hard, run.soft, run.missing, run.moves, run.value
            run.gain = 0.0
            if (
                try_move(s)
                and run.missing <= run.allowed_missing
                and run.moves <= max(before[3], run.max_moves + _SPARE_MOVES)
                and run.gain >= -temperature * s.allowances[below(run, len(s.allowances))]
            ):
                commit(s)
                _keep_if_best(s)
            else:
                take_back(s)
                run.hard, run.soft, run.missing, run.moves, run.value = before
        _adapt_prices(s, slack)


KERNEL = Kernel("rack", lambda: sized_state(0, 1, 1, 1), set_out, anneal)
