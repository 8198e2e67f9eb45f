"""How one plan's results pass to the next, so that an edit works out only what it touched."""

from collections.abc import Callable, Iterable, Sequence, Set, Sized
from itertools import compress, count, groupby
from operator import attrgetter, is_not
from typing import Any, Generic, TypeVar

from rackplanner.model.plan import Placement, Plan, Spot

_SPOT = attrgetter("shelf", "bay")
_Subject = TypeVar("_Subject")
_Result = TypeVar("_Result")


def differing(old: Sequence[object], new: Sequence[object]) -> tuple[slice, slice]:
    """What is left of each without the objects that both start and end with."""
    most = min(len(old), len(new))
    head = next(compress(count(), map(is_not, old, new)), most)
    tail = next(compress(count(), map(is_not, reversed(old), reversed(new))), most)
    tail = min(tail, most - head)
    return slice(head, len(old) - tail), slice(head, len(new) - tail)


def unlike_products(old: Plan, new: Plan) -> set[str]:
    """The SKUs of those that are not the very same in both."""
    if old.products is new.products:
        return set()
    gone, come = differing(old.products, new.products)
    was, now = ({id(p): p.sku for p in own} for own in (old.products[gone], new.products[come]))
    return {sku for _, sku in was.items() ^ now.items()}


def rows_of(placements: Iterable[Placement], spots: Iterable[Spot]) -> dict[Spot, list[Placement]]:
    rows: dict[Spot, list[Placement]] = {spot: [] for spot in spots}
    for spot, run in groupby(placements, _SPOT):
        rows[Spot(*spot)] += run
    return rows


def touched_rows(
    old: tuple[Placement, ...], new: tuple[Placement, ...], old_row: Callable[[Spot], Sized]
) -> dict[Spot, list[Placement]] | None:
    """The shelves that may differ. None if the plan lists some of their placements elsewhere."""
    if old is new:
        return {}
    gone, come = differing(old, new)
    touched = dict.fromkeys(map(_SPOT, old[gone] + new[come]))
    spots = [Spot(*own) for own in touched]
    start, stop = come.start, come.stop
    while start and _SPOT(new[start - 1]) in touched:
        start -= 1
    while stop < len(new) and _SPOT(new[stop]) in touched:
        stop += 1
    if sum(len(old_row(spot)) for spot in spots) != stop - start + len(old) - len(new):
        return None
    return rows_of(new[start:stop], spots)


def remembered(known: dict[object, Any], work: Callable[..., _Result], *given: object) -> _Result:
    if work not in known:
        known[work] = work(*given)
    result: _Result = known[work]
    return result


class Results(Generic[_Subject]):
    """For each of some subjects, such as bays. `before` had the same ones, in the same order."""

    def __init__(
        self, before: "Results[_Subject] | None" = None, changed: Set[_Subject] = frozenset()
    ) -> None:
        self._own: dict[object, dict[_Subject, Any]] = {}
        # From an earlier plan, with the subjects that have changed since.
        self._inherited: dict[object, tuple[dict[_Subject, Any], Set[_Subject]]] = {}
        if before:
            self._inherited = {work: (own, changed) for work, own in dict(before._own).items()}
            for work, (own, older) in before._inherited.items():
                if work not in self._inherited:
                    self._inherited[work] = own, older | changed

    def each(
        self, work: object, subjects: Iterable[_Subject], result_of: Callable[[_Subject], _Result]
    ) -> dict[_Subject, _Result]:
        if work not in self._own:
            known, stale = self._inherited.get(work) or ({}, subjects)
            fresh = {subject: result_of(subject) for subject in stale}
            self._own[work] = known | fresh if fresh else known
        return self._own[work]
