"""What to maximise, besides value, for the closest plan and for the least disturbance."""

import numpy as np

from rackplanner.solver.methods.milp.formulation import Model, Terms, times


def required_placed(model: Model) -> Terms:
    problem = model.problem
    required = np.flatnonzero(problem.min_shelves).tolist()
    return [term for j in required for term in times(model.placed(j), int(problem.value[j]))]


def shelf_counts_met(model: Model) -> Terms:
    least = model.problem.min_shelves.tolist()
    return [
        (chosen, 1)
        for j, runs in model.runs.items()
        for (first, last, _), chosen in runs.items()
        if 0 < least[j] <= last - first + 1
    ]


def left_alone(model: Model) -> Terms:
    """Products that stay count most; then placements with the same facings, less the new ones."""
    home = model.problem.home
    terms = times(model.staying(), 2 * int(np.sum(model.problem.high.any(axis=2))) + 1)
    for (j, i, turn), facings in model.f.items():
        count = int(home[j, i]) * (1 - 2 * turn)
        if count > 0:
            same, most = model.variable(1), max(count, model.high[j][i][turn])
            model.at_least([*facings, (same, -count)], 0)
            model.at_most([*facings, (same, most - count)], most)
            terms.append((same, 1))
        elif not home[j, i]:
            terms += times(model.x[j, i, turn], -1)
    return terms
