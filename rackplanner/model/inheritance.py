"""How one plan's results pass to the next, so that an edit works out only what it touched."""

from collections.abc import Callable, Iterable, Sequence, Set
from itertools import compress, count
from operator import is_not
from typing import Any, Generic, TypeVar

_Subject = TypeVar("_Subject")
_Result = TypeVar("_Result")


def differing(old: Sequence[object], new: Sequence[object]) -> tuple[slice, slice]:
    """What is left of each without the objects that both start and end with."""
    most = min(len(old), len(new))
    head = next(compress(count(), map(is_not, old, new)), most)
    tail = next(compress(count(), map(is_not, reversed(old), reversed(new))), most)
    tail = min(tail, most - head)
    return slice(head, len(old) - tail), slice(head, len(new) - tail)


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
