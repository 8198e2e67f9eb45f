"""Runs the searches as checked code, and counts their running totals afresh after every call."""

from copy import deepcopy
from functools import cache

import numpy as np

from rackplanner.solver.methods.compiler.kernels import Kernel
from rackplanner.solver.methods.zone_search.compiled.disturbance import _slides_on

_BOUND = Kernel.bound


@cache
def _checked(kernel):
    return Kernel(kernel.name, kernel.example, *kernel.entries, is_checked=True)


def switch_on(monkeypatch):
    """Returns a list, to which each recount adds its kernel's name."""
    counted, empties = [], {}

    def bound(kernel, entry, state):
        call = _BOUND(_checked(kernel), entry, state)
        if kernel.name not in RECOUNTS:
            return call
        if entry.__name__ == "set_out":
            empties[id(state)] = _with_attributes(state)
        empty = empties[id(state)]

        def call_and_recount(*numbers):
            call(*numbers)
            for name, kept, fresh in RECOUNTS[kernel.name](_with_attributes(state), empty):
                if np.asarray(kept).dtype == float:
                    assert np.allclose(kept, fresh, rtol=1e-6, atol=1e-3), f"{name} has drifted"
                else:
                    assert np.array_equal(kept, fresh), f"{name} is {kept}, not {fresh}"
            counted.append(kernel.name)

        return call_and_recount

    monkeypatch.setattr(Kernel, "bound", bound)
    return counted


class _Records:
    """Fields as attributes. NumPy's recarray would hide those named `base` and `size`."""

    def __init__(self, array):
        vars(self).update(array=array, shape=array.shape)

    def __len__(self):
        return len(self.array)

    def __getitem__(self, index):
        return _Records(self.array[index])

    def __getattr__(self, field):
        return self.array[field]

    def __setattr__(self, field, value):
        self.array[field] = value


def _with_attributes(state):
    """A copy of a state, on which Python can run what was written for the compiler."""
    return type(state)(*(_Records(a) if a.dtype.names else a for a in deepcopy(state)))


def _sums(shape, places, amounts):
    totals = np.zeros(shape, amounts.dtype)
    np.add.at(totals, places, amounts)
    return totals


def _rack_totals(s, empty):
    run, p, facings = s.run[0], s.products, s.cells.facings
    widths = facings * np.where(p.turn, p.side, p.front)[:, None]
    loads = facings * np.where(p.turn[:, None], s.cells.load_side, s.cells.load_front)
    over_length = empty.shelves.over_length + widths.sum(axis=0)
    over_load = empty.shelves.over_load + loads.sum(axis=0)
    bands = _sums(s.bands.shape, p.category, widths)
    rise, banded = bands - s.categories.base[:, None], s.categories.banded > 0
    outside = (rise < 0) | (rise > s.categories.spread[:, None])
    short = (bands > 0) & (bands < s.bands.least)
    shelves = np.arange(len(s.shelves))
    home = (p.home_first[:, None] <= shelves) & (shelves <= p.home_last[:, None])
    is_away = (home != (facings > 0)).any(axis=1) | (p.turn != p.home_turn)
    moves = (is_away & home.any(axis=1)).sum()
    hard = (over_length > 0).sum() + (over_load > 0).sum() + (moves > run.max_moves)
    yield "total", p.total, facings.sum(axis=1)
    yield "value", run.value, p.value @ facings.sum(axis=1)
    yield "over_length", s.shelves.over_length, over_length
    yield "over_load", s.shelves.over_load, over_load
    yield "width", s.bands.width, bands
    yield "count", s.bands.count, _sums(bands.shape, p.category, np.sign(facings))
    yield "missing", run.missing, p.need @ (p.wanted - (facings > 0).sum(axis=1)).clip(0)
    yield "moves", run.moves, moves
    yield "hard", run.hard, hard
    yield "soft", run.soft, outside[banded].sum() + short[banded].sum()


def _zone_totals(s, empty):
    run, p, cells = s.run[0], s.products, s.cells[s.cells.facings > 0]
    j, i, facings = cells.product, cells.shelf, cells.facings
    fits, ones = s.fits[j, s.shelves.kind[i], p.turn[j]], np.ones_like(j)
    widths = facings * fits.along
    count, total = _sums(len(p), j, ones), _sums(len(p), j, facings)
    boxes, seconds = _sums(len(p), j, facings * fits.boxes), _sums(len(p), j, s.shelves.seconds[i])
    placed = p.facing * total + p.picks * seconds / count.clip(1) + p.refill / boxes.clip(1)
    yield "count", p.count, count
    yield "total", p.total, total
    yield "cost", run.cost, np.where(count, placed, p.absent).sum()
    yield "missing", run.missing, p.need @ (p.wanted - count).clip(0)
    yield "free", s.shelves.free, s.shelves.length - _sums(len(s.shelves), i, widths)
    loads = _sums(len(s.shelves), i, facings * fits.load)
    yield "spare", s.shelves.spare, empty.shelves.spare - loads
    inside = cells.stretch >= 0
    free = empty.stretches.free - _sums(len(s.stretches), cells.stretch[inside], widths[inside])
    yield "stretch's free", s.stretches.free, free
    yield "overfill", s.shelves.overfill.sum(), (-free).clip(0).sum()
    yield "on shelf", s.shelves.count, _sums(len(s.shelves), i, ones)

    banded, floors = p.band[j] >= 0, s.floors[:-1]
    bands = _sums(s.bands.shape, (p.band[j][banded], i[banded]), widths[banded])
    spread = np.maximum.reduceat(bands, floors, 1) - np.minimum.reduceat(bands, floors, 1)
    short = np.add.reduceat((s.bands.least - bands).clip(0) * (bands > 0), floors, 1)
    breach = short + (spread - s.bay_bands.spread).clip(0)
    yield "width", s.bands.width, bands
    yield "bay's breach", s.bay_bands.breach, breach
    yield "breach", run.breach, breach.sum()
    ordered = (count > 0) & (s.categories.ordered[p.category] > 0)
    places = p.category[ordered], s.shelves.bay[p.first[ordered]]
    yield "present", s.present, _sums(s.present.shape, places, np.ones_like(places[0]))

    if run.has_homes:
        marked = (p.mark_first[j] <= i) & (i <= p.mark_last[j])
        home, signed = np.zeros_like(j), facings * (1 - 2 * p.turn[j])
        home[marked] = s.marks.home[((p.marks - p.mark_first)[j] + i)[marked]]
        changed = (count != p.home_count) | _sums(len(p), j, home != signed)
        moved = (count != p.home_count) | _sums(len(p), j, np.sign(home) != np.sign(signed))
        yield "changes", run.changes, changed.sum()
        yield "moves", run.moves, (moved & (p.home_count > 0)).sum()
    if run.counts_slides:
        yield "slides", run.slides, s.shelves.slides.sum()
        # With several changes on a shelf, the estimate depends on the order in which they came.
        for shelf in np.flatnonzero(_sums(len(s.shelves), i, p.changed[j]) <= 1):
            yield "shelf's slides", s.shelves.slides[shelf], _slides_on(s, shelf)


RECOUNTS = {"rack": _rack_totals, "zone": _zone_totals}
