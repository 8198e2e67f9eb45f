"""The annealing loop."""

from rackplanner.solver.methods.compiler.kernels import Kernel
from rackplanner.solver.methods.rack_search import ledger
from rackplanner.solver.methods.rack_search.moves import try_move
from rackplanner.solver.methods.rack_search.state import RackState

_PRICE_STEP = 0.02
_SPARE_MOVES = 2  # beyond the limit, for a while, so that one move can be traded for another


def set_out(s: RackState) -> None:
    """Puts the arrangement in `best` on the empty rack."""
    shelf_count = len(s.shelves)
    for j in range(len(s.products)):
        first, last, turn = shelf_count, -1, int(s.products[j].side < s.products[j].front)
        for i in range(shelf_count):
            if s.best[j, i]:
                first, last, turn = min(first, i), i, int(s.best[j, i] < 0)
        ledger.set_run(s, j, first, last, turn)
        for i in range(first, last + 1):
            ledger.add_facings(s, j, i, abs(s.best[j, i]))
        ledger.commit(s)
    for k in range(len(s.categories)):
        if s.categories[k].banded:
            narrowest, widest = _extremes(s, k)
            ledger.set_base(s, k, max(0, (narrowest + widest - s.categories[k].spread) // 2))
            ledger.commit(s)
    _keep_if_best(s)


def _extremes(s: RackState, k: int) -> tuple[int, int]:
    narrowest = widest = s.bands[k, 0].width
    for i in range(1, len(s.shelves)):
        narrowest, widest = min(narrowest, s.bands[k, i].width), max(widest, s.bands[k, i].width)
    return narrowest, widest


def _breach(s: RackState, enough: int) -> int:
    breach = 0
    for k in range(len(s.categories)):
        if s.categories[k].banded and breach <= enough:
            narrowest, widest = _extremes(s, k)
            breach += max(0, widest - narrowest - s.categories[k].spread)
            for i in range(len(s.shelves)):
                breach += max(0, ledger.short_of_share(s.bands[k, i].width, s.bands[k, i].least))
    return breach


def _keep_if_best(s: RackState) -> None:
    """Keeps the arrangement if it is the best so far.

    That is in the closest plan's order: least left out, least breach, most value; then fewest
    moves.
    """
    if s.hard or s.missing > s.best_missing:
        return
    fuller = s.missing < s.best_missing
    richer = s.value > s.best_value or (s.value == s.best_value and s.moves < s.best_moves)
    if not (fuller or richer or s.best_breach):
        return
    breach = _breach(s, 1 << 62 if fuller else s.best_breach) if s.soft else 0
    if fuller or breach < s.best_breach or (breach == s.best_breach and richer):
        s.best_missing, s.best_breach = s.missing, breach
        s.best_value, s.best_moves = s.value, s.moves
        for index in range(s.changes):
            j = s.changed[index]
            s.products[j].changed = False
            for i in range(len(s.shelves)):
                s.best[j, i] = s.cells[j, i].facings * (1 - 2 * s.products[j].turn)
        s.changes = 0


def _adapted(price: float, excess: int, slack: float, least: float, most: float) -> float:
    factor = 1 + _PRICE_STEP if excess > 0 else 1 - _PRICE_STEP * slack
    return min(max(price * factor, least), most)


def _adapt_prices(s: RackState, slack: float) -> None:
    """Raises the prices of the rules that are broken, and lowers the others.

    Each price settles where its rule is broken for about the share `slack` of the time.
    """
    least, most, most_soft = s.least_price, 1e3 * s.most_soft_price, s.most_soft_price
    s.move_price = _adapted(s.move_price, s.moves - s.max_moves, min(0.5, 10 * slack), least, 1e300)
    for i in range(len(s.shelves)):
        shelf, ratio = s.shelves[i], s.load_per_length
        shelf.length_price = _adapted(shelf.length_price, shelf.over_length, slack, least, most)
        shelf.load_price = _adapted(
            shelf.load_price, shelf.over_load, slack, least / ratio, most / ratio
        )
        for k in range(len(s.categories)):
            category, band = s.categories[k], s.bands[k, i]
            if category.banded:
                excess = ledger.outside(band.width, category.base, category.spread)
                band.tolerance_price = _adapted(
                    band.tolerance_price, excess, slack, least, most_soft
                )
                excess = ledger.short_of_share(band.width, band.least)
                band.share_price = _adapted(band.share_price, excess, slack, least, most_soft)


def anneal(s: RackState, sweeps: int, sweep: int, temperature: float, slack: float) -> None:
    for _ in range(sweeps):
        for _ in range(sweep):
            hard, soft, missing, moves, value = s.hard, s.soft, s.missing, s.moves, s.value
            s.gain = 0.0
            if (
                try_move(s)
                and s.missing <= s.allowed_missing
                and s.moves <= max(moves, s.max_moves + _SPARE_MOVES)
                and s.gain >= -temperature * s.chance.allowance()
            ):
                ledger.commit(s)
                _keep_if_best(s)
            else:
                ledger.take_back(s)
                s.hard, s.soft, s.missing, s.moves, s.value = hard, soft, missing, moves, value
        _adapt_prices(s, slack)


KERNEL = Kernel("rack", set_out, anneal)
