"""What to maximise: the objective, and the goals of the closest plan and of least disturbance."""

import math
from itertools import pairwise

import numpy as np

from rackplanner.solver.methods.milp.formulation import Model, Place, Terms, times

_MOST_POINTS = 400


def gain(model: Model) -> Terms:
    """The cost, with its sign changed. For value it is (1)."""
    costs = model.problem.costs
    terms: Terms = []
    for (j, _, _), facings in model.f.items():
        if costs.facing[j]:
            terms += times(facings, -costs.facing[j].item())
    terms += model.constant(-float(costs.absent.sum()))
    for j in model.products:
        if costs.picks[j]:
            for (first, last, _), chosen in model.runs[j].items():
                picking = costs.picks[j] * costs.seconds[first : last + 1].mean()
                terms.append((chosen, costs.absent[j] - picking))
        if costs.refill[j]:
            terms += times(_inverse_of_boxes(model, j), -costs.refill[j])
    return terms + times(model.changed, -costs.change) if costs.change else terms


def _inverse_of_boxes(model: Model, j: int) -> Terms:
    """1 ÷ the product's boxes. That is convex, so a mix of points on the curve will do."""
    problem, is_on_one = model.problem, model.grid.max_shelves[j] == 1
    boxes = {key: int(problem.boxes[j, problem.kind[key[1]], key[2]]) for key in model.places(j)}
    # On one shelf, places that hold alike get a curve of their own, which bounds more tightly.
    alike: dict[int, list[Place]] = {}
    for key, count in boxes.items():
        alike.setdefault(count if is_on_one else 0, []).append(key)
    terms: Terms = []
    for places in alike.values():
        held = [boxes[key] for key in places]
        step, least = math.gcd(*held), min(held) * int(problem.low[j])
        most = max(model.high[j][i][turn] for _, i, turn in places) * problem.max_shelves[j]
        points = _curve(least // step, int(min(most, problem.supply[j])) * max(held) // step)
        mix = [(model.variable(1, whole=False), x, y) for x, y in points]
        there = [t for key in places for t in model.x[key]] if is_on_one else model.placed(j)
        stock = [term for key in places for term in times(model.f[key], -boxes[key] // step)]
        model.at_most([(part, 1) for part, _, _ in mix] + times(there, -1), 0, exactly=True)
        model.at_most([(part, x) for part, x, _ in mix] + stock, 0)
        terms += [(part, y / step) for part, _, y in mix]
    return terms


def _curve(least: int, most: int) -> list[tuple[float, float]]:
    """Points of 1 ÷ x. If there are too many, where its tangents meet: that is just below it."""
    if most - least < _MOST_POINTS:
        return [(x, 1 / x) for x in range(least, most + 1)]
    xs = np.unique(np.geomspace(least, most, _MOST_POINTS).round()).tolist()
    corners = [(2 * a * b / (a + b), 2 / (a + b)) for a, b in pairwise(xs) if b > a + 1]
    return [(x, 1 / x) for x in xs] + corners


def required_placed(model: Model) -> Terms:
    """The value of one facing of each required product that has a place."""
    required = np.unique(model.problem.first_face[model.grid.min_shelves > 0]).tolist()
    return [term for j in required for term in times(model.placed(j), int(model.grid.value[j]))]


def priority_placed(model: Model) -> Terms:
    """The priority of the wanted products that have a place."""
    wanted = np.flatnonzero(model.problem.is_wanted).tolist()
    return [term for j in wanted for term in times(model.placed(j), model.problem.priority[j])]


def shelf_counts_met(model: Model) -> Terms:
    least = model.grid.min_shelves.tolist()
    return [
        (chosen, 1)
        for j, runs in enumerate(model.runs)
        for (first, last, _), chosen in runs.items()
        if 0 < least[j] <= last - first + 1
    ]


def left_alone(model: Model) -> Terms:
    """The goal of least disturbance.

    Products that stay count most; then placements with the same facings, less the new ones.
    """
    home = model.grid.home
    terms = times(model.unmoved_count(), 2 * int(np.sum(model.grid.high.any(axis=2))) + 1)
    for j, i, turn in model.f:
        if home[j, i] * (1 - 2 * turn) > 0:
            terms.append((same := model.variable(1), 1))
            model.hold_facings(j, i, same)
        elif not home[j, i]:
            terms += times(model.x[j, i, turn], -1)
    return terms
