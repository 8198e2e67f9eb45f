"""How one plan's results pass to the next, so that an edit works out only what it touched."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence, Set, Sized
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, count, groupby, zip_longest
from operator import attrgetter, is_not
from typing import Any, Generic, TypeVar

from rackplanner.model.plan import Category, Placement, Plan, Product, Spot, Tag

_SPOT = attrgetter("shelf", "bay")
_BATCH = 64  # products
_Owner = TypeVar("_Owner")
_Subject = TypeVar("_Subject")
_Result = TypeVar("_Result")


def differing(old: Sequence[object], new: Sequence[object]) -> tuple[slice, slice]:
    """What is left of each without the objects that both start and end with."""
    most = min(len(old), len(new))
    head = next(compress(count(), map(is_not, old, new)), most)
    tail = next(compress(count(), map(is_not, reversed(old), reversed(new))), most)
    tail = min(tail, most - head)
    return slice(head, len(old) - tail), slice(head, len(new) - tail)


def unlike_names(old: Sequence[Tag | Category], new: Sequence[Tag | Category]) -> set[str]:
    """Of those that differ, or are at another place in their list."""
    pairs = () if old == new else zip_longest(old, new)
    return {own.name for pair in pairs if pair[0] != pair[1] for own in pair if own}


def unlike_products(old: Plan, new: Plan) -> set[str]:
    """The SKUs of those that are not the very same in both, or whose category or tags are not."""
    unlike = set()
    if old.products is not new.products:
        gone, come = differing(old.products, new.products)
        was, now = ({id(p): p.sku for p in own} for own in (old.products[gone], new.products[come]))
        unlike = {sku for _, sku in was.items() ^ now.items()}
    if categories := unlike_names(old.categories, new.categories):
        unlike.update(p.sku for p in new.products if p.category in categories)
    if tags := unlike_names(old.tags, new.tags):
        unlike.update(p.sku for p in new.products if not tags.isdisjoint(p.tags))
    return unlike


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
    """For each of some subjects, such as bays.

    `is_relisted` says that they are not those of `before`, or not in that order. Those that have
    come are among the `changed`.
    """

    def __init__(
        self,
        before: "Results[_Subject] | None" = None,
        changed: Set[_Subject] = frozenset(),
        is_relisted: bool = False,
    ) -> None:
        self._own: dict[object, dict[_Subject, Any]] = {}
        # From an earlier plan, with what has happened to the subjects since.
        self._inherited: dict[object, tuple[dict[_Subject, Any], Set[_Subject], bool]] = {}
        if before:
            known = dict(before._own).items()
            self._inherited = {work: (own, changed, is_relisted) for work, own in known}
            for work, (own, older, was_relisted) in before._inherited.items():
                if work not in self._inherited:
                    self._inherited[work] = own, older | changed, was_relisted or is_relisted

    def each(
        self, work: object, subjects: Iterable[_Subject], result_of: Callable[[_Subject], _Result]
    ) -> dict[_Subject, _Result]:
        if work not in self._own:
            known, stale, is_relisted = self._inherited.get(work) or ({}, subjects, False)
            if is_relisted:
                self._own[work] = {s: result_of(s) if s in stale else known[s] for s in subjects}
            else:
                fresh = {subject: result_of(subject) for subject in stale}
                self._own[work] = known | fresh if fresh else known
        return self._own[work]


class ProductResults:
    """For each product, and for batches of them, so that a sum need not go through them all."""

    def __init__(
        self, products: Mapping[str, Product], before: "ProductResults | None", changed: Set[str]
    ) -> None:
        self._products = products
        self._each: Results[str]
        self._of_batches: Results[int]
        if before and (before._products is products or [*before._products] == [*products]):
            self._batching: _Batching = before._batching
            self._each = Results(before._each, changed)
            self._of_batches = Results(before._of_batches, self._batching.holding(changed))
        else:
            self._batching = _Batching(list(products))
            self._each = Results(before._each if before else None, changed, is_relisted=True)
            self._of_batches = Results()

    def each(self, work: Callable[[_Owner, Product], _Result], owner: _Owner) -> dict[str, _Result]:
        return self._each.each(work, self._products, lambda sku: work(owner, self._products[sku]))

    def in_batches(
        self, work: Callable[[_Owner, Sequence[str]], _Result], owner: _Owner
    ) -> Collection[_Result]:
        starts, skus = range(0, len(self._products), _BATCH), self._batching.skus
        found = self._of_batches.each(work, starts, lambda n: work(owner, skus[n : n + _BATCH]))
        return found.values()


@dataclass
class _Batching:
    """A batch goes by the index of its first product."""

    skus: list[str]

    @cached_property
    def _starts(self) -> dict[str, int]:
        return {sku: index - index % _BATCH for index, sku in enumerate(self.skus)}

    def holding(self, skus: Iterable[str]) -> set[int]:
        return {self._starts[sku] for sku in skus}
