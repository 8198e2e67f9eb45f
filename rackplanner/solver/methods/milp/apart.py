"""The rule `apart`: a constraint for each pair of sides and each set of near shelves."""

from functools import cache

import numpy as np

from rackplanner.solver.methods.milp.formulation import Model, Terms
from rackplanner.solver.problem.rules.apart import SHELF


def apart(model: Model) -> None:
    """Keeps rivals off shelves that are near each other.

    Of these, one at most is there: any of the first side, any of the second, each of both.
    """

    @cache
    def any_on(products: frozenset[int], shelves: frozenset[int]) -> Terms:
        """At least 1 if any of the products is on these shelves."""
        sums = []
        for j in sorted(products):
            runs = model.runs[j].items()
            terms = [(v, 1.0) for (a, b, _), v in runs if not shelves.isdisjoint(range(a, b + 1))]
            if terms:
                sums += [terms] if model.is_one_run[j] else [[term] for term in terms]
        if len(sums) < 2:
            return sums[0] if sums else []
        is_there = model.variable(1, whole=False)
        for terms in sums:
            model.at_most([*terms, (is_there, -1)], 0)
        return [(is_there, 1.0)]

    separations = model.problem.apart
    near = {within: _near_shelves(model, within) for within in {*separations.within.tolist()}}
    for one, other in separations.pairs:
        first, second = (frozenset(separations.sides[s].products) for s in (one, other))
        rivals = [first - second, second - first, *(frozenset([j]) for j in sorted(first & second))]
        for shelves in near[separations.sides[one].within]:
            present = [terms for products in rivals if (terms := any_on(products, shelves))]
            if len(present) > 1:
                model.at_most([term for terms in present for term in terms], 1)


def _near_shelves(model: Model, within: int) -> list[frozenset[int]]:
    """The largest sets of shelves that are all near each other."""
    if within == SHELF:
        return [
            frozenset(bay[n : n + 2]) for bay in model.bays for n in range(max(1, len(bay) - 1))
        ]
    areas = model.problem.areas[within]
    return [frozenset(np.flatnonzero(areas == area).tolist()) for area in np.unique(areas)]
