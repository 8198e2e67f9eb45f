"""An arrangement is placements as numbers: a triple of (product, shelf, facings) for each.

Shelves count from 0 in walking order. Facings are negative if turned. Any order will do.
"""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Arrangement: TypeAlias = NDArray[np.int64]

ENDLESS = 1 << 52  # above any number in a plan, and safe to add up
_BITS = 20  # enough for a shelf's index, and for facings with their sign


def as_arrangement(triples: Iterable[Sequence[int]] = ()) -> Arrangement:
    return np.array(list(triples), np.int64).reshape(-1, 3)


def turns_of(placed: Arrangement) -> Ints:
    return (placed[:, 2] < 0).astype(np.int64)


def ends_of(placed: Arrangement, product_count: int) -> tuple[Ints, Ints]:
    """Each product's lowest and highest shelf. With none, the lowest is above the highest."""
    first, last = np.full(product_count, 1 << _BITS), np.full(product_count, -1)
    np.minimum.at(first, placed[:, 0], placed[:, 1])
    np.maximum.at(last, placed[:, 0], placed[:, 1])
    return first, last


def _places(placed: Arrangement) -> Ints:
    return placed[:, 0] << _BITS | placed[:, 1]


def _differing(before: Arrangement, after: Arrangement, what: Callable[[Ints], Ints]) -> Ints:
    old, new = (
        _places(side) << _BITS | what(side[:, 2]) % (1 << _BITS) for side in (before, after)
    )
    return np.unique(np.setxor1d(old, new) >> 2 * _BITS)


def changed_between(before: Arrangement, after: Arrangement) -> Ints:
    """The products that differ in their shelves, orientation or facings."""
    return _differing(before, after, np.positive)


def moved_between(before: Arrangement, after: Arrangement) -> Ints:
    """The products of `before` that differ in their shelves or orientation."""
    return np.intersect1d(_differing(before, after, np.sign), before[:, 0])


def facings_at(placed: Arrangement, places: Arrangement) -> Ints:
    """What `placed` has of each product of `places`, on that shelf."""
    found = dict(zip(_places(placed).tolist(), placed[:, 2].tolist(), strict=True))
    return np.array([found.get(place, 0) for place in _places(places).tolist()], np.int64)


def by_product(placed: Arrangement) -> dict[int, dict[int, int]]:
    """Each product's facings by shelf, from the floor up."""
    found: dict[int, dict[int, int]] = {}
    for j, i, facings in sorted(placed.tolist()):
        found.setdefault(j, {})[i] = facings
    return found


def in_ten_thousandths(numbers: Iterable[Decimal | None], absent: int = 0) -> Ints:
    """The numbers in ten-thousandths, in which every number of a plan is whole.

    Only a sum can reach `ENDLESS`, and stops there.
    """
    wholes = [absent if n is None else int(n * 10_000) for n in numbers]
    return np.array(wholes, float).clip(max=ENDLESS).astype(np.int64)


def common_step(numbers: Ints) -> int:
    return int(np.gcd.reduce(numbers.ravel(), initial=0)) or 1
