"""A problem, written into the annealer's memory."""

from typing import Any

import numpy as np

from rackplanner.solver.methods.zone_search.compiled.state import (
    ANY_STRETCH,
    FIT,
    NO_STRETCH,
    Sizes,
    State,
    sized_state,
)
from rackplanner.solver.problem.arrangements import ENDLESS, Arrangement, Ints, facings_at, turns_of
from rackplanner.solver.problem.arrays import Problem


def fits_of(problem: Problem) -> Any:
    fits = np.zeros(problem.most.shape, FIT)
    fits["most"], fits["load"] = problem.most_that_fit, problem.one_load[0]
    fits["along"] = problem.along
    fits["boxes"], fits["refill"] = (
        problem.boxes,
        problem.costs.refill[:, None, None] / problem.boxes,
    )
    return fits


def ends_of(problem: Problem, placed: Arrangement) -> tuple[Ints, Ints]:
    """Each product's lowest and highest shelf. With none, the lowest is above the highest."""
    first = np.full(problem.product_count, problem.shelf_count)
    last = np.full(problem.product_count, -1)
    np.minimum.at(first, placed[:, 0], placed[:, 1])
    np.maximum.at(last, placed[:, 0], placed[:, 1])
    return first, last


def empty_state(problem: Problem) -> State:
    """The annealer's state, with nothing on the shelves."""
    mark_first, mark_last = ends_of(problem, np.concatenate([problem.kept, problem.home]))
    marks, spans = (mark_last - mark_first + 1).clip(0), problem.max_shelves
    banded = np.flatnonzero(problem.banded)
    locked = np.bincount(problem.locked[:, 0], minlength=problem.product_count)
    movable = np.flatnonzero((problem.place_counts > 0) & (locked < spans))
    size = Sizes(
        products=problem.product_count,
        cells=int(spans.sum()),
        marks=int(marks.sum()),
        kinds=problem.most.shape[1],
        shelves=problem.shelf_count,
        bays=problem.bay_count,
        bands=len(banded),
        categories=len(problem.ordered),
        movable=len(movable),
        homes=len(problem.home),
        stretches=sum(len(shelf.rooms) for shelf in problem.anchored_shelves.values()),
    )
    state = sized_state(size)
    products, shelves = state.products, state.shelves
    for name in "low", "supply", "category":
        products[name] = getattr(problem, name)
    for name in "absent", "facing", "picks", "refill":
        products[name] = getattr(problem.costs, name)
    products["span"], products["base"] = spans, np.cumsum(spans) - spans
    products["band"] = np.where(problem.banded, np.cumsum(problem.banded) - 1, -1)[problem.category]
    products["mate"] = np.arange(len(products))
    for group in (group for group in problem.groups if group[1:]):
        products["mate"][group] = group[1:] + group[:1]
    products["mark_first"], products["mark_last"] = mark_first, mark_last
    products["marks"] = np.cumsum(marks) - marks
    _mark(state, problem)
    _line_up_homes(state, problem)
    _lay_out_stretches(state, problem)
    state.cells["product"] = np.repeat(np.arange(len(products)), spans)
    state.fits[:], state.floors[:], state.movable[:] = (
        fits_of(problem),
        problem.first_shelf_of_bay,
        movable,
    )
    shelves["kind"], shelves["bay"] = problem.kind, problem.bay
    shelves["top"], shelves["seconds"] = (
        problem.first_shelf_of_bay[problem.bay + 1] - 1,
        problem.costs.seconds,
    )
    shelves["has_bins"] = problem.has_bins
    shelves["length"] = shelves["free"] = problem.length
    shelves["spare"], shelves["head"], shelves["regret"] = problem.one_load[1], -1, -1
    state.bands["least"] = np.ceil(problem.share[banded])
    state.bay_bands["spread"] = np.floor(problem.tolerance[banded])
    state.categories["ordered"] = problem.ordered
    state.categories["lowest"], state.categories["highest"] = len(state.floors), -1
    for name in "max_moves", "max_changes":
        limit = getattr(problem, name)
        state.run[name] = len(products) if limit is None else min(limit, len(products))
    state.run["has_homes"] = problem.counts_changes or problem.max_moves is not None
    state.run["change_cost"] = state.run["change_price"] = problem.costs.change
    state.run["best_missing"] = 1 << 62
    return state


def _mark(state: State, problem: Problem) -> None:
    products, marks, home = state.products, state.marks, problem.home

    def at(placed: Arrangement) -> Any:
        return (products["marks"] - products["mark_first"])[placed[:, 0]] + placed[:, 1]

    marks["high"] = ENDLESS
    marks["low"][at(problem.kept)] = abs(problem.kept[:, 2])
    marks["high"][at(problem.locked)] = abs(problem.locked[:, 2])
    marks["home"][at(home)] = home[:, 2]
    products["must_first"], products["must_last"] = ends_of(problem, problem.kept)
    first, last = ends_of(problem, home)
    count = np.bincount(home[:, 0], minlength=len(products))
    turned = np.bincount(home[:, 0], turns_of(home), len(products))
    is_run = (last - first + 1 == count) & (
        problem.bay[last] == problem.bay[np.minimum(first, last)]
    )
    may_return = (count == 0) | (
        is_run & (count <= problem.max_shelves) & (turned % count.clip(1) == 0)
    )
    for group in (group for group in problem.groups if group[1:]):
        may_return[group] = (
            may_return[group].all() and not np.ptp([first[group], last[group]], 1).any()
        )
    products["home_first"], products["home_count"] = first, count
    products["home_turn"] = np.where(may_return, turned > 0, -1)


def _line_up_homes(state: State, problem: Problem) -> None:
    lefts = facings_at(problem.lefts, problem.home)
    order = np.lexsort((lefts, problem.home[:, 1]))
    home, shelves = problem.home[order], state.shelves
    state.homes["product"], state.homes["left"] = home[:, 0], lefts[order]
    state.homes["width"] = problem.widths(home)
    ends = np.searchsorted(home[:, 1], np.arange(len(shelves) + 1))
    shelves["homes"], shelves["homes_end"] = ends[:-1], ends[1:]
    state.run["counts_slides"] = problem.limits_slides


def _lay_out_stretches(state: State, problem: Problem) -> None:
    products, first = state.products, 0
    marked = np.concatenate([problem.kept, problem.home])
    state.marks["stretch"] = ANY_STRETCH
    for i, shelf in problem.anchored_shelves.items():
        end = first + len(shelf.rooms)
        state.shelves["stretches"][i], state.shelves["stretches_end"][i] = first, end
        bands = shelf.bands if shelf.keeps_bands else [range(shelf.no_band)] * len(shelf.rooms)
        state.stretches[first:end] = [
            (room, band.start, band.stop - 1) for room, band in zip(shelf.rooms, bands, strict=True)
        ]
        for j in marked[marked[:, 1] == i, 0].tolist():
            mark = state.marks[products["marks"][j] + i - products["mark_first"][j]]
            choices = shelf.choices(problem.owner[j], problem.category[j])
            if problem.owner[j] in shelf.anchors:
                mark["stretch"] = NO_STRETCH
            elif len(choices) == 1:
                mark["stretch"] = first + choices[0]
        first = end


def write_best(state: State, problem: Problem, placed: Arrangement) -> None:
    first = state.products["best_first"] = ends_of(problem, placed)[0]
    cells = (state.products["base"] - first)[placed[:, 0]] + placed[:, 1]
    state.cells["best"][cells], state.cells["was_stretch"] = placed[:, 2], NO_STRETCH
    for i in problem.anchored_shelves:
        stretches, is_here = problem.stretches_on(i, placed) or {}, placed[:, 1] == i
        for cell, owner in zip(cells[is_here], problem.owner[placed[is_here, 0]], strict=True):
            if owner in stretches:
                state.cells["was_stretch"][cell] = state.shelves["stretches"][i] + stretches[owner]


def read_best(state: State) -> Arrangement:
    cells = np.flatnonzero(state.cells["best"])
    products = state.cells["product"][cells]
    shelves = cells + (state.products["best_first"] - state.products["base"])[products]
    return np.column_stack([products, shelves, state.cells["best"][cells]])
