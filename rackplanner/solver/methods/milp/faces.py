"""What ties a product's faces together, beside `apart`."""

from itertools import pairwise

from rackplanner.solver.methods.milp.formulation import Model, times


def faces(model: Model) -> None:
    """All of a product's faces are placed or none, and they share its supply."""
    for own in model.problem.several_faces:
        for j, other in pairwise([*own, own[0]]):
            most_runs = 1 if model.is_one_run[j] else len(model.runs[j])
            model.at_most([*model.placed(j), *times(model.placed(other), -most_runs)], 0)
        facings = [term for j in own for key in model.places(j) for term in model.f[key]]
        if (supply := model.problem.supply[own[0]]) < model.grid.high[own].sum():
            model.at_most(facings, supply)
