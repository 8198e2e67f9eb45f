"""The annealing loop."""

from typing import Any

from rackplanner.solver.methods.compiler.chance import below
from rackplanner.solver.methods.compiler.kernels import Kernel
from rackplanner.solver.methods.zone_search.compiled.disturbance import count_slides, jobs_are_small
from rackplanner.solver.methods.zone_search.compiled.fitting import NEVER, quote
from rackplanner.solver.methods.zone_search.compiled.ledger import (
    close_move,
    lift,
    open_windows,
    recost,
    set_facings,
    stand,
    take_back,
)
from rackplanner.solver.methods.zone_search.compiled.moves import try_move
from rackplanner.solver.methods.zone_search.compiled.state import Sizes, State, sized_state
from rackplanner.solver.problem.arrays import SLIDES_A_CHANGE

_PRICE_STEP = 1.03
_SWEEP = 500  # moves between changes of the prices of rules


def _commit(s: State) -> None:
    run = s.run[0]
    for n in range(run.saved):
        j = s.saved[n]
        p = s.products[j]
        p.reduced = p.absent
        if p.count:
            p.reduced, _ = quote(s, j, p.first, p.count, p.turn)
            p.reduced = p.cost if p.reduced >= NEVER else p.reduced
        if p.changed and not p.is_listed:
            p.is_listed, s.listed[run.listed] = 1, j
            run.listed += 1
        if not p.is_dirty:
            p.is_dirty = 1
            s.dirty[run.dirty] = j
            run.dirty += 1
    for n in range(run.touched):
        shelf = s.shelves[s.touched[n]]
        run.slides += shelf.new_slides - shelf.slides
        shelf.regret, shelf.slides = -1.0, shelf.new_slides
    if run.reordered:
        open_windows(s)
    close_move(s)


def _extra_slides(slides: int, changes: int) -> int:
    """The slides beyond the limit, with a margin since they are only estimated."""
    return max(0, slides - SLIDES_A_CHANGE * changes + changes // 3)


def _is_calm(s: State, extra_slides: int) -> bool:
    """Whether the move disturbs little enough. `extra_slides` are those of before it."""
    run = s.run[0]
    allowed = max(extra_slides, SLIDES_A_CHANGE)
    if run.counts_slides and _extra_slides(count_slides(s), run.changes) > allowed:
        return False
    return not run.job_size or jobs_are_small(s)


def _is_best(run: Any) -> bool:
    """The closest plan's order: least left out, breach and cost; then least disturbance."""
    if run.changes > run.max_changes or run.moves > run.max_moves:
        return False
    if run.missing != run.best_missing:
        return bool(run.missing < run.best_missing)
    if run.breach != run.best_breach:
        return bool(run.breach < run.best_breach)
    if _extra_slides(run.slides, run.changes) != _extra_slides(run.best_slides, run.best_changes):
        return _extra_slides(run.slides, run.changes) < _extra_slides(
            run.best_slides, run.best_changes
        )
    saving = run.best_cost - run.cost - run.change_cost * run.changes
    if abs(saving) > 1e-10 * abs(run.best_cost):
        return bool(saving > 0)
    if run.moves != run.best_moves:
        return bool(run.moves < run.best_moves)
    if run.changes != run.best_changes:
        return bool(run.changes < run.best_changes)
    return bool(run.slides < run.best_slides)


def _keep_if_best(s: State) -> None:
    run = s.run[0]
    if _is_best(run):
        run.best_missing, run.best_breach = run.missing, run.breach
        run.best_cost = run.cost + run.change_cost * run.changes
        run.best_moves, run.best_changes, run.best_slides = run.moves, run.changes, run.slides
        for n in range(run.dirty):
            p = s.products[s.dirty[n]]
            p.is_dirty, p.best_first = 0, p.first
            for c in range(p.base, p.base + p.span):
                s.cells[c].best = s.cells[c].facings * (1 - 2 * p.turn) * (c < p.base + p.count)
        run.dirty = 0


def _energy(run: Any) -> float:
    prices = run.change_price * run.changes + run.move_price * run.moves + run.penalty
    return float(prices + (float(run.missing) if run.is_packing else run.cost))


def _adapted(price: float, is_broken: bool, slack: float, least: float) -> float:
    """The next price. It settles where its rule is broken about the share `slack` of the time."""
    factor = _PRICE_STEP if is_broken else 1 - (_PRICE_STEP - 1) * slack
    return min(max(price * factor, least), least * 1e12)


def _adapt_prices(s: State, slack: float, temperature: float) -> None:
    run, least = s.run[0], temperature * 1e-3
    extra = run.change_price - run.change_cost
    if run.max_changes < len(s.products):
        extra = _adapted(extra, run.changes > run.max_changes, slack, least)
        run.change_price = run.change_cost + extra
    if run.max_moves < len(s.products):
        run.move_price = _adapted(run.move_price, run.moves > run.max_moves, slack, least)
    run.penalty = 0.0
    for band in range(len(s.bands)):
        for bay in range(len(s.floors) - 1):
            bay_band = s.bay_bands[band, bay]
            rarely = slack / (len(s.bands) * len(s.floors))
            bay_band.price = _adapted(bay_band.price, bay_band.breach > 0, rarely, run.least_price)
            run.penalty += bay_band.price * bay_band.breach


def set_out(s: State) -> None:
    """Puts the best arrangement on the empty zone."""
    for j in range(len(s.products)):
        p, count = s.products[j], 0
        lift(s, j)
        while count < p.span and s.cells[p.base + count].best:
            count += 1
        if count:
            stand(s, j, p.best_first, count, s.cells[p.base].best < 0)
        for c in range(p.base, p.base + count):
            s.cells[c].stretch = s.cells[c].was_stretch
            set_facings(s, c, abs(s.cells[c].best))
        recost(s, p)
    s.run[0].reordered = 1
    if s.run[0].counts_slides:
        count_slides(s)
    _commit(s)
    _keep_if_best(s)


def anneal(s: State, moves: int, temperature: float, slack: float) -> None:
    run = s.run[0]
    for number in range(moves):
        allowed = temperature * s.allowances[below(run, len(s.allowances))]
        cost, missing, energy = run.cost, run.missing, _energy(run)
        extra_slides = _extra_slides(run.slides, run.changes)
        if (
            try_move(s, allowed)
            and run.changes <= run.max_changes + run.spare
            and run.moves <= run.max_moves + run.spare
            and (
                _energy(run) - energy <= allowed
                if run.is_packing or run.missing == missing
                else run.missing < missing
            )
            and (_is_calm(s, extra_slides) or run.missing < missing)
        ):
            _commit(s)
            _keep_if_best(s)
        elif run.saved:
            take_back(s)
            run.cost = cost
        if number % _SWEEP == _SWEEP - 1:
            _adapt_prices(s, slack, temperature)


KERNEL = Kernel("zone", lambda: sized_state(Sizes()), set_out, anneal)
