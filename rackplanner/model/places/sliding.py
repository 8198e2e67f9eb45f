"""Fits things along a shelf, in order, so that as few as possible leave their places."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from decimal import Decimal
from itertools import accumulate
from operator import add, le
from typing import Any

from rackplanner.model.plan import ZERO


def fitted(
    widths: Sequence[Decimal], wishes: Sequence[Decimal], weights: Sequence[int], length: Decimal
) -> list[Decimal]:
    """The left edges. The most weight gets its wish; the rest slide as little as they can."""
    if all(map(le, [ZERO, *map(add, wishes, widths)], [*wishes, length])):
        return list(wishes)
    befores = list(accumulate(widths, initial=ZERO))
    if (slack := length - befores.pop()) <= 0:
        return befores
    # The free length to the left of each must never fall, from left to right.
    wanted = [wish - before for wish, before in zip(wishes, befores, strict=True)]
    mirrored = _spaced([slack - own for own in reversed(wanted)], weights[::-1], slack)
    choices = _spaced(wanted, weights, slack), [slack - own for own in reversed(mirrored)]

    def effort(spaces: list[Decimal]) -> Decimal:
        slides = zip(spaces, wanted, weights, strict=True)
        return sum((abs(got - wish) * weight for got, wish, weight in slides), ZERO)

    return [a + b for a, b in zip(min(choices, key=effort), befores, strict=True)]


def heaviest_rise(numbers: Sequence[Any], weights: Sequence[int]) -> list[int]:
    """The indexes of the heaviest series of these numbers that never falls."""
    lasts: list[Any] = [-1]  # rising, and so are the weights of the series that end there
    series: list[tuple[int, Any]] = [(0, None)]
    for index, (own, weight) in enumerate(zip(numbers, weights, strict=True)):
        if weight and own >= 0:
            start = end = bisect_right(lasts, own)
            before, links = series[start - 1]
            while end < len(series) and series[end][0] <= before + weight:
                end += 1
            lasts[start:end], series[start:end] = [own], [(before + weight, (index, links))]
    indexes, links = [], series[-1][1]
    while links:
        index, links = links
        indexes.append(index)
    return indexes[::-1]


def _spaced(wanted: list[Decimal], weights: Sequence[int], slack: Decimal) -> list[Decimal]:
    possible = [weight if own <= slack else 0 for own, weight in zip(wanted, weights, strict=True)]
    staying = set(heaviest_rise(wanted, possible))
    ceilings, ceiling = [], slack
    for index in reversed(range(len(wanted))):
        ceiling = wanted[index] if index in staying else ceiling
        ceilings.append(ceiling)
    ceilings.reverse()
    spaces = [max(ZERO, min(own, most)) for own, most in zip(wanted, ceilings, strict=True)]
    # Those with no weight give way to all the others.
    ceiling = slack
    for index in reversed(range(len(wanted))):
        if weights[index]:
            ceiling = spaces[index]
        spaces[index] = min(spaces[index], ceiling)
    return list(accumulate(spaces, max))


def easiest_gap(gaps: Sequence[Decimal], width: Decimal, choices: range) -> int:
    """Of these gaps, the one that opens to `width` with the fewest slides, and then fits best."""
    totals = list(accumulate(gaps, initial=ZERO))
    best, chosen = (len(gaps), ZERO), choices[-1]
    for first in range(choices[-1] + 1):
        last = max(choices[0], first, bisect_left(totals, totals[first] + width) - 1)
        if last < len(gaps) and (own := (last - first, totals[last + 1] - totals[first])) <= best:
            inside = range(max(first, choices[0]), min(last, choices[-1]) + 1)
            best, chosen = own, max(inside, key=gaps.__getitem__)
    return chosen


def band_slots(ranks: Sequence[int | None], rank: int | None) -> range:
    """The indexes in a lineup of these categories at which one more keeps the bands in order."""
    first, last = 0, len(ranks)
    for index, other in enumerate(ranks):
        if rank is not None and other is not None and other != rank:
            first, last = (index + 1, last) if other < rank else (first, min(last, index))
    return range(min(first, last), last + 1)
