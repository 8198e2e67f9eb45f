"""Runs the searches as checked code, and counts their running totals afresh after every call."""

from functools import cache
from types import SimpleNamespace

import numpy as np

from rackplanner.solver.methods.compiler.kernels import Kernel
from rackplanner.solver.methods.compiler.records import KernelRecord, KernelTable

_BOUND = Kernel.bound


@cache
def _checked(kernel):
    return Kernel(kernel.name, *kernel.entries, is_checked=True)


def switch_on(monkeypatch):
    """Returns a list, to which each recount adds its kernel's name."""
    counted, empties = [], {}

    def bound(kernel, entry, state):
        call = _BOUND(_checked(kernel), entry, state)
        if kernel.name not in RECOUNTS:
            return call
        if entry.__name__ == "set_out":
            empties[id(state)] = snapshot(state)
        empty = empties[id(state)]

        def call_and_recount(*numbers):
            call(*numbers)
            assert_recounts(RECOUNTS[kernel.name](state, empty))
            counted.append(kernel.name)

        return call_and_recount

    monkeypatch.setattr(Kernel, "bound", bound)
    return counted


def assert_recounts(totals):
    for name, kept, fresh in totals:
        if np.asarray(kept).dtype == float:
            assert np.allclose(kept, fresh, rtol=1e-6, atol=1e-3), f"{name} has drifted"
        else:
            assert np.array_equal(kept, fresh), f"{name} is {kept}, not {fresh}"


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


def snapshot(own):
    """A copy of a record and all that it holds, with a table's columns as attributes."""
    if isinstance(own, KernelRecord):
        return SimpleNamespace(**{name: snapshot(getattr(own, name)) for name in own.kinds})
    if isinstance(own, KernelTable):
        return _Records(own.array.copy()) if own.array.dtype.names else own.array.copy()
    return own


def _sums(shape, places, amounts):
    totals = np.zeros(shape, amounts.dtype)
    np.add.at(totals, places, amounts)
    return totals


def _rack_totals(state, empty):
    run = s = snapshot(state)
    p, facings = s.products, s.cells.facings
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


def slotting_totals(state, empty):
    """Every running total of the rack and of each rule, beside the same counted afresh."""
    s, rules, empty = snapshot(state.rack), snapshot(state.rules), empty.rules
    p, is_used, shelf_count = s.products, s.cells.facings > 0, len(s.shelves)
    cells = s.cells[is_used]
    j, i, facings = cells.product, cells.shelf, cells.facings
    fits, ones = s.fits[j, s.shelves.kind[i], p.turn[j]], np.ones_like(j)
    widths = facings * fits.along
    count, total = _sums(len(p), j, ones), _sums(len(p), j, facings)
    boxes, seconds = _sums(len(p), j, facings * fits.boxes), _sums(len(p), j, s.shelves.seconds[i])
    placed = p.facing * total + p.picks * seconds / count.clip(1) + p.refill / boxes.clip(1)
    yield "count", p.count, count
    yield "facings", p.facings, total
    yield "cost", s.cost, np.where(count, placed, p.absent).sum()
    yield "on shelf", s.shelves.count, _sums(shelf_count, i, ones)
    yield "missing", rules.required.missing, rules.required.weight @ (p.min_shelves - count).clip(0)

    spare, room = rules.room.spare, empty.room.spare
    yield "spare length", spare.length, room.length - _sums(shelf_count, i, widths)
    yield "spare load", spare.load, room.load - _sums(shelf_count, i, facings * fits.load)
    if rules.anchors.is_used:
        taken = _sums(len(rules.anchors.stretches), rules.anchors.now[is_used], widths)
        yield "stretch", rules.anchors.stretches.free, empty.anchors.stretches.free - taken

    own, band, firsts = rules.bands, rules.bands.band_of[p.category[j]], s.first_shelf_of_bay[:-1]
    bands = _sums(own.on_shelf.shape, (band[band >= 0], i[band >= 0]), widths[band >= 0])
    spread = np.maximum.reduceat(bands, firsts, 1) - np.minimum.reduceat(bands, firsts, 1)
    short = np.add.reduceat((own.on_shelf.least - bands).clip(0) * (bands > 0), firsts, 1)
    breach = short + (spread - own.in_bay.tolerance).clip(0)
    yield "width", own.on_shelf.width, bands
    yield "bay's breach", own.in_bay.breach, breach
    yield "breach", own.breach, breach.sum()
    present, is_ordered = rules.band_order.present, rules.band_order.categories.is_ordered
    places = p.category[j], s.shelves.bay[i]
    yield "present", present, _sums(present.shape, places, is_ordered[p.category[j]])

    if rules.apart.is_used:
        own, counts = rules.apart, np.zeros_like(rules.apart.counts)
        for side in np.flatnonzero(own.first_count >= 0):
            members = own.products.items[own.products.starts[side] : own.products.starts[side + 1]]
            areas = own.areas[own.within[side], i[np.isin(j, members)]]
            np.add.at(counts, own.first_count[side] + areas, 1)
        yield "apart", own.counts, counts

    if rules.waiting.is_used:
        own, fixed_work = rules.waiting, empty.waiting.zones.work
        zones = own.zone_of_shelf[i]
        work = p.picks[j] * s.shelves.seconds[i] / count[j] / own.zones.counted[zones]
        yield "zone's work", own.zones.work, fixed_work + _sums(len(fixed_work), zones, work)

    if rules.changes.is_used:
        homes, signed = rules.changes.homes, facings * (1 - 2 * p.turn[j])
        home = np.array(list(map(state.rules.changes.at_home.at, j, i)), int)
        changed = (count != homes.count) | _sums(len(p), j, home != signed)
        moved = (count != homes.count) | _sums(len(p), j, np.sign(home) != np.sign(signed))
        yield "changes", rules.changes.changed.count, changed.sum()
        yield "moves", rules.changes.moved.count, (moved & (homes.count > 0)).sum()
    if rules.slides.is_used:
        lineups = rules.slides.lineups
        yield "slides", rules.slides.count, lineups.slides.sum()
        # With several changes on a shelf, the estimate depends on the order in which they came.
        is_plain = (_sums(shelf_count, i, homes.is_changed[j]) <= 1) & (lineups.length > 0)
        for shelf in np.flatnonzero(is_plain).tolist():
            fresh = state.rules.slides.on_shelf(state.rack, shelf)
            yield "shelf's slides", lineups.slides[shelf], fresh


RECOUNTS = {"rack": _rack_totals, "slotting": slotting_totals}
