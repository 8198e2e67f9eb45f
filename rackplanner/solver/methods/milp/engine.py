"""Runs a Model on HiGHS. Status and bound come from HiGHS, since PuLP's can mislead."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
import pulp

from rackplanner.solver.methods.milp.formulation import Model, Terms
from rackplanner.solver.problem.arrangements import Floats
from rackplanner.solver.problem.grid import Facings, to_rows
from rackplanner.solver.request import PROOF_GAP

_HEURISTICS = ("feasibility_jump", "rens", "rins", "root_reduced_cost")
_LARGEST_COST = 1e6
_Status = highspy.HighsModelStatus


@dataclass(frozen=True)
class MilpOutcome:
    facings: Facings | None
    objective: float
    bound: float  # -inf if there is no solution at all
    finished: bool


_INFEASIBLE = MilpOutcome(None, -math.inf, -math.inf, True)


@dataclass(frozen=True)
class Listener:
    """How a long run talks to the other methods."""

    found: Callable[[Facings], None]
    bounded: Callable[[float], None]
    suggestion: Callable[[], Facings | None]


class Engine:
    def __init__(self, model: Model, seed: int = 0, most_nodes: int | None = None) -> None:
        self.model = model
        self.column = {variable.name: n for n, variable in enumerate(model.variables)}
        self.highs = highspy.Highs()
        self.highs.silent()
        self.set(threads=1, mip_rel_gap=PROOF_GAP / 2, random_seed=seed % (1 << 31))
        if most_nodes is not None:
            self.set(mip_max_nodes=min(most_nodes, (1 << 31) - 1))
        self.columns = np.arange(len(self.column), dtype=np.int32)
        upper = [math.inf if v.upBound is None else v.upBound for v in model.variables]
        self.highs.addVars(len(upper), np.zeros(len(upper)), np.array(upper, float))
        whole = np.array([v.cat == pulp.LpInteger for v in model.variables], np.uint8)
        self.highs.changeColsIntegrality(len(whole), self.columns, whole)
        self._add_rows(model.lp.constraints())
        self.highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        runs = [
            (j, *run, self.column[v.name])
            for j in model.products
            for run, v in model.runs[j].items()
        ]
        self.runs = np.array(runs, np.int64).reshape(-1, 5).T
        extras = [(*key, self.column[v.name]) for key, v in model.extras.items()]
        self.extras = np.array(extras, np.int64).reshape(-1, 4).T
        self.maximise([])

    def set(self, **options: object) -> None:
        for name, value in options.items():
            if self.highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                # untranslated: for programmers
                raise ValueError(f"HiGHS refuses the option {name} = {value!r}")

    def _restart(self, seconds: float) -> None:
        """Moves the model to a new HiGHS: a used one counts earlier runs against an LP's time."""
        used, self.highs = self.highs, highspy.Highs()
        self.highs.passOptions(used.getOptions())
        self.highs.passModel(used.getLp())
        self.set(time_limit=max(seconds, 1e-3))

    def use_heuristics(self, on: bool) -> None:
        self.set(mip_heuristic_effort=0.05 if on else 0.0)
        self.set(**{f"mip_heuristic_run_{name}": on for name in _HEURISTICS})

    def be_strict(self) -> None:
        self.set(mip_feasibility_tolerance=1e-10, primal_feasibility_tolerance=1e-10)

    def _add_rows(self, rows: list[Any]) -> None:
        lower = np.array([-math.inf if row.getLb() is None else row.getLb() for row in rows], float)
        upper = np.array([row.getUb() for row in rows], float)
        sums = [row.items() for row in rows]
        sizes = np.array([len(terms) for terms in sums], np.int32)
        self.impossible = bool(((sizes == 0) & ((lower > 0) | (upper < 0))).any())
        columns = np.array([self.column[v.name] for terms in sums for v, _ in terms], np.int32)
        factors = np.array([factor for terms in sums for _, factor in terms], float)
        starts = (np.cumsum(sizes) - sizes).astype(np.int32)
        self.highs.addRows(len(rows), lower, upper, len(columns), starts, columns, factors)

    def maximise(self, terms: Terms) -> None:
        self.costs = np.zeros(len(self.columns))
        np.add.at(self.costs, [self.column[v.name] for v, _ in terms], [cost for _, cost in terms])
        self.scale = min(1.0, _LARGEST_COST / max(1.0, abs(self.costs).max(initial=0)))
        self.highs.changeColsCost(len(self.columns), self.columns, self.costs * self.scale)

    def hold(self, least: float) -> None:
        """Makes later runs reach `least` on the present objective."""
        used = self.columns[self.costs != 0]
        factors = self.costs[used] * self.scale
        self.highs.addRow(least * self.scale, math.inf, len(used), used, factors)

    def _values(self, facings: Facings) -> tuple[Any, Floats]:
        """The columns and values of the runs and extras. HiGHS works out the other variables."""
        j, first, last, turn, run_columns = self.runs
        way = 1 - 2 * turn
        has_ends = (facings[j, first] * way > 0) & (facings[j, last] * way > 0)
        chosen = has_ends & ((facings != 0).sum(axis=1)[j] == last - first + 1)
        j, i, turn, extra_columns = self.extras
        extra = np.maximum(0, facings[j, i] * (1 - 2 * turn) - self.model.grid.low[j, i])
        columns = np.concatenate([run_columns, extra_columns]).astype(np.int32)
        return columns, np.concatenate([chosen, extra]).astype(float)

    def _facings(self, solution: Any) -> Facings:
        values, low = np.rint(solution).astype(np.int64), self.model.grid.low
        facings = np.zeros(low.shape, np.int64)
        for j, first, last, turn, _ in self.runs[:, values[self.runs[4]] > 0].T.tolist():
            facings[j, first : last + 1] = low[j, first : last + 1] * (1 - 2 * turn)
        j, i, turn, column = self.extras
        np.add.at(facings, (j, i), values[column] * (1 - 2 * turn))
        return facings

    def run(
        self, seconds: float, start: Facings | None = None, listener: Listener | None = None
    ) -> MilpOutcome:
        if self.impossible:
            return _INFEASIBLE
        if not len(self.runs[0]):
            return self._with_nothing_to_choose()
        self._restart(seconds)
        if start is not None:
            columns, values = self._values(start)
            self.highs.setSolution(len(columns), columns, values)
        if listener:
            self._listen(listener)
        self.highs.run()
        self.highs.clearCallbacks()
        status, info = self.highs.getModelStatus(), self.highs.getInfo()
        if status in (_Status.kInfeasible, _Status.kUnboundedOrInfeasible):
            return _INFEASIBLE
        trusted = status in (_Status.kOptimal, _Status.kTimeLimit, _Status.kSolutionLimit)
        bound = self._bound(info.mip_dual_bound) if trusted else math.inf
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return MilpOutcome(None, -math.inf, bound, False)
        solution = self.highs.getSolution().col_value
        objective = info.objective_function_value / self.scale
        return MilpOutcome(self._facings(solution), objective, bound, status == _Status.kOptimal)

    def _with_nothing_to_choose(self) -> MilpOutcome:
        nothing, one = self._facings(self.costs * 0), self.model.one
        if not self.model.closest and not self.model.problem.allows(to_rows(nothing)):
            return _INFEASIBLE
        constant = 0.0 if one is None else float(self.costs[self.column[one.name]])
        return MilpOutcome(nothing, constant, constant, True)

    def relaxed_bound(self, seconds: float) -> float:
        """The bound with fractions of facings allowed, the first that a large rack can get."""
        self._restart(seconds)
        self.set(solve_relaxation=True)
        self.highs.run()
        self.set(solve_relaxation=False)
        if self.highs.getModelStatus() != _Status.kOptimal:
            return math.inf
        return self._bound(self.highs.getInfo().objective_function_value)

    def _bound(self, reported: float) -> float:
        return reported / self.scale if math.isfinite(reported) else math.inf

    def _listen(self, listener: Listener) -> None:
        def improved(event: Any) -> None:
            listener.found(self._facings(event.data_out.mip_solution))

        def progressed(event: Any) -> None:
            listener.bounded(self._bound(event.data_out.mip_dual_bound))

        def asked(event: Any) -> None:
            if (facings := listener.suggestion()) is not None:
                event.data_in.setSolution(*self._values(facings))
                event.data_in.repairSolution()

        self.highs.cbMipImprovingSolution.subscribe(improved)
        self.highs.cbMipInterrupt.subscribe(progressed)
        self.highs.cbMipUserSolution.subscribe(asked)
