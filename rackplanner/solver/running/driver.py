"""Runs a request: starts the methods, shares the best plan between them, and answers on time."""

import queue
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from rackplanner.language import _
from rackplanner.model.wording import sentences
from rackplanner.rules.fixes import Fix
from rackplanner.rules.obstacles import obstacles
from rackplanner.rules.violation import Violation
from rackplanner.solver import summary
from rackplanner.solver.conflicts.cures import cures
from rackplanner.solver.conflicts.explanation import (
    closest_notes,
    conflict_of,
    faces_to_blame,
    reasons_of,
)
from rackplanner.solver.methods import reports
from rackplanner.solver.methods.bounds import OnePrice
from rackplanner.solver.methods.greedy.priced import fill_bays, fitted_around_anchors, squeezed_in
from rackplanner.solver.methods.greedy.rack import fill_rack
from rackplanner.solver.methods.heuristics.rounds import run_heuristic
from rackplanner.solver.methods.rack_search.rounds import search_rack
from rackplanner.solver.methods.slotting.rounds import may_sort, search_slots, sorted_once
from rackplanner.solver.problem.arrangements import Arrangement
from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.grid import run_count
from rackplanner.solver.problem.routing import true_cost
from rackplanner.solver.problem.start import Start, start_by_face
from rackplanner.solver.problem.translation import problem_of
from rackplanner.solver.request import Conflict, Request, Result
from rackplanner.solver.running.best_plan import BestPlan
from rackplanner.solver.running.processes import Child, Crashed, core_count
from rackplanner.solver.running.spare_process import milp_process

_PROVABLE_RUNS = 700  # in bays with more, the search makes better use of the core
_POLL = 0.02
_PLACING_SHARE = 0.4  # of the time, at most, goes to choosing who gets a place
# A very short limit still deserves a first plan, and the answer may come this much later.
_GRACE = 0.15
Method = Callable[[Start, BestPlan, Callable[[Any], None]], None]


def solve(
    request: Request,
    progress: Callable[[Result], None] | None = None,
    stop: Callable[[], bool] | None = None,
    explain: bool = True,
) -> Result:
    """The best plan. Without `explain`, it gives up as soon as the rack is known not to work."""
    run = _Run(request, progress, stop or (lambda: False), explain)
    run.carry_out()
    return run.result(final=True)


def checked_cures(request: Request, result: Result, stop: Callable[[], bool]) -> Iterator[Fix]:
    return cures(request, result, stop, partial(solve, stop=stop, explain=False))


class _Run:
    def __init__(
        self,
        request: Request,
        progress: Callable[[Result], None] | None,
        stop: Callable[[], bool],
        explain: bool,
    ) -> None:
        self.started = time.monotonic()
        request = request.prepared()
        self.request, self.progress, self.stop, self.explain = request, progress, stop, explain
        self.inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self.running: set[str] = set()
        self.notes: list[str] = []
        self.allocations: dict[str, int] = {}
        self.obstacles: list[Violation] = []
        self.narrowing = reports.Infeasible()
        self.has_lost_search = False
        self.start: Start  # what the methods build on, once it has begun
        self.milp: Child | None = None
        self.thread: threading.Thread | None = None
        self.best = BestPlan(request, problem_of(request), self.started + request.time_limit)
        problem, self.has_valid_outset = self.best.problem, self.best.valid
        self.suits_rack_search = problem.is_plain_rack and not (
            problem.anchored_shelves or problem.apart
        )

    def carry_out(self) -> None:
        try:
            self.begin()
            self.follow()
            self.fall_back()
        finally:
            self.end()

    def begin(self) -> None:
        request, best, problem = self.request, self.best, self.best.problem
        if self.can_be_proved():
            self.start_milp()
        best.offer_bound(OnePrice(problem).bound())
        start = self.start_for(problem.requiring(problem.is_wanted))
        self.offer_first_plans(start)
        if problem.is_wanted.any() and (best.rank.priority_lost or not best.valid):
            start = (
                self.start_for(problem) if request.only_places else self.choose_who_is_placed(start)
            )
            self.offer_first_plans(start)
        if not best.valid:
            self.obstacles = obstacles(request.plan)
            best.infeasible = bool(self.obstacles) and not request.is_published
        self.report()
        if self.is_settled() or best.is_late():
            self.running.clear()
            return
        if not (best.valid or self.can_be_proved()):
            self.start_milp()
        self.brief_milp()
        best.cores = core_count() - bool(self.milp)
        # The MILP knows no routes. It bounds them, and the search aims at them.
        if request.method != "milp" or problem.costs.routes:
            source = "heuristic" if request.is_published else "search"
            search = search_rack if self.suits_rack_search else search_slots
            method = run_heuristic if request.is_published else search
            self.running.add(source)
            self.thread = threading.Thread(target=self.guard, args=(source, method, start))
            self.thread.start()

    def start_for(self, problem: Problem) -> Start:
        # A valid plan shows that there is room for every face.
        return start_by_face(problem, keeps_faces=self.has_valid_outset)

    def choose_who_is_placed(self, with_all: Start) -> Start:
        """The start in which the products that are to get a place are required.

        Where not all may fit, a run of its own finds the most.
        """
        request, best, problem = self.request, self.best, self.best.problem
        if request.is_published:
            self.offer_first_plans(self.start_for(problem))
        else:
            seconds = max(1e-3, _PLACING_SHARE * (best.deadline - time.monotonic()))
            placing = replace(
                request, only_places=True, time_limit=seconds, start=best.plan.placements
            )
            run = _Run(placing, None, self.stop, explain=False)
            run.carry_out()
            best.offer(run.best.arrangement)
            best.has_fewest_left_out = run.best.status == "optimal"
        best.offer(squeezed_in(with_all, best.arrangement, self.is_out_of_grace))
        if not best.rank.priority_lost:
            return with_all
        chosen = problem.requiring(problem.is_wanted & problem.is_placed(best.arrangement))
        # Others may be worth as much, so a bound for just these would be no true one.
        return replace(self.start_for(chosen), is_eased=True)

    def can_be_proved(self) -> bool:
        problem, is_asked = self.best.problem, self.request.method == "milp"
        return is_asked or problem.is_plain_rack or run_count(problem) <= _PROVABLE_RUNS

    def start_milp(self) -> None:
        request = self.request
        # Two methods racing cannot repeat themselves, so an iteration limit leaves `auto` one.
        if request.method == "milp" or (request.method == "auto" and request.iterations is None):
            try:
                self.milp, self.inbox = milp_process(self.inbox)
                self.running.add("milp")
            except OSError as error:
                words = _("its process could not start: {cause}")
                self.inbox.put(Crashed(words.format(cause=error.strerror)))

    def brief_milp(self) -> None:
        if self.milp:
            best = self.best
            self.milp.send(reports.Begin(self.request, best.deadline, best.arrangement, best.valid))

    def fall_back(self) -> None:
        """Gives the MILP the time that is left, if the search was to run alone and could not."""
        if self.has_lost_search and not (self.milp or self.is_over()):
            self.request = replace(self.request, method="milp")
            self.start_milp()
            self.brief_milp()
            self.follow()

    def is_ready_to_sort(self) -> bool:
        """Whether every product has its bin, so that a sort will beat a greedy plan, and sooner."""
        best, problem = self.best, self.best.problem
        is_full = best.valid and problem.is_placed(best.arrangement).all()
        is_searched = self.request.method == "auto" and may_sort(problem, self.request)
        return bool(is_full and is_searched and problem.has_bins.all())

    def is_out_of_grace(self) -> bool:
        return self.stop() or time.monotonic() > self.best.deadline + _GRACE

    def offer_first_plans(self, start: Start) -> None:
        request, best, problem = self.request, self.best, self.best.problem
        is_late = self.is_out_of_grace
        self.start = start
        if not best.valid and problem.too_near(best.arrangement).any():  # mending is quickest
            best.offer(squeezed_in(start, best.arrangement, is_late))
        if self.is_ready_to_sort() and not self.stop():
            best.offer(start.to_plan_order(sorted_once(start, best.arrangement)))
        elif not self.suits_rack_search:
            best.offer(start.to_plan_order(fill_bays(start, is_late)))
        # Only this one levels the bands.
        if problem.is_plain_rack or (problem.is_open_rack and not best.valid):
            self.offer(start.to_plan_order(fill_rack(start, request.seed, is_late)))
        if request.start is not None:
            best.offer(best.arranged(request.start))

    def offer(self, placed: Arrangement) -> bool:
        """Offers a method's plan. Those for a plain rack know no anchors, so theirs are mended."""
        if self.best.problem.crowded_anchors(placed):
            placed = fitted_around_anchors(self.start, placed, self.is_out_of_grace)
        return self.best.offer(placed)

    def guard(self, source: str, method: Method, start: Start) -> None:
        send = self.inbox.put if self.request.iterations is None else self.send_and_wait
        try:
            method(start, self.best, send)
        except Exception as error:
            self.has_lost_search = source == "search"
            self.notes.append(_crash_note(source, f"{type(error).__name__}: {error}"))
            self.inbox.put(reports.SearchReport(running=False))
        self.inbox.put(reports.Finished(source))

    def send_and_wait(self, message: Any) -> None:
        """Sends a message from a method's thread, and waits until it has been read.

        A method builds on the best plan, so to repeat itself it must wait.
        """
        self.inbox.put(message)
        self.inbox.put(has_been_read := threading.Event())
        while not (has_been_read.wait(_POLL) or self.best.over.is_set()):
            pass

    def is_settled(self) -> bool:
        best = self.best
        if self.request.only_places:
            has_all = not best.rank.priority_lost and best.status != "unknown"
            return has_all or best.status == "optimal"
        if best.status == "infeasible":
            return not self.explain
        # H1 and H2 are run to be watched, and equal plans may still differ in their moves.
        is_disturbed = best.rank.moves or (best.problem.counts_changes and best.rank.changes)
        return best.status == "optimal" and not is_disturbed and not self.request.is_published

    def is_over(self) -> bool:
        return self.stop() or self.best.is_late() or self.is_settled()

    def follow(self) -> None:
        while self.running and not self.is_over():
            wait = min(_POLL, max(0, self.best.deadline - time.monotonic()))
            with suppress(queue.Empty):
                self.read(self.inbox.get(timeout=wait))

    def read(self, *news: Any) -> None:
        """Takes in the methods' news. Only the latest plan of each is checked: that is slow."""
        news += tuple(self.inbox.get() for _each in range(self.inbox.qsize()))
        best, bound = self.best, self.best.bound
        latest = {m.source: m.arrangement for m in news if isinstance(m, reports.FoundArrangement)}
        # The cheapest first, which spares checking the others.
        sources = sorted(latest, key=lambda source: true_cost(best.problem, latest[source]))
        improved = [source for source in sources if self.offer(latest[source])]
        if self.milp and best.valid and not self.can_be_proved():
            self.milp.close()
            self.milp, best.cores = None, core_count()
            self.running.discard("milp")
        if self.milp and set(improved) - {"milp"}:
            self.milp.send(reports.Suggestion(best.arrangement, best.valid))
        for message in news:
            match message:
                case threading.Event():
                    message.set()
                case reports.Bound(cost):
                    best.offer_bound(cost)
                case reports.Infeasible():
                    best.infeasible, self.narrowing = True, message
                case reports.AllocationCounts(allocations):
                    self.allocations = allocations
                case reports.SearchReport() if self.milp:
                    self.milp.send(message)
                case reports.Finished(proved=True) if best.status in ("optimal", "infeasible"):
                    self.running.clear()
                case reports.Finished(source):
                    self.running.discard(source)
                case Crashed(reason) if "milp" in self.running or not self.milp:
                    self.running.discard("milp")
                    self.notes.append(_crash_note("exact", reason))
        if improved or best.bound > bound + 1e-4 * abs(best.bound):
            self.report()

    def report(self) -> None:
        if self.progress:
            self.progress(self.result(final=False))

    def end(self) -> None:
        self.best.over.set()
        if self.milp:
            self.milp.close()
        if self.thread:
            # A thread that is still loading compiled code ends by itself soon after.
            self.thread.join(_GRACE)
        self.progress = None
        self.read()

    def result(self, final: bool) -> Result:
        best, notes, seconds = self.best, list(self.notes), time.monotonic() - self.started
        conflict: tuple[Conflict, ...] = ()
        reasons: tuple[str, ...] = ()
        if final and not best.valid:
            notes += closest_notes(best.plan, best.status, self.obstacles)
            if best.infeasible:
                conflict = conflict_of(self.request, self.narrowing, self.obstacles)
                reasons = reasons_of(self.request.plan, self.narrowing, conflict)
                notes += faces_to_blame(best.faces, conflict)
                if not self.narrowing.narrowed:
                    notes.append(
                        _(
                            "Time ran out while narrowing down the cause, "
                            "so not all that is listed may be to blame."
                        )
                    )
        if final and best.valid and self.allocations.get("solutions") == 0:
            words = _("{method} found no plan, so this is a simple fill.")
            notes.append(words.format(method=self.request.method.upper()))
        if final:
            notes += filter(None, [summary.dropped_unseen(self.request.origin, best.plan)])
        if final and self.request.place_all and self.explain:
            extra_hours = summary.cheaper_in_reserve(best.plan)
            notes += filter(None, [summary.cost_of_placing_all(extra_hours)])
        if final and best.valid and best.plan.placements == self.request.plan.placements:
            was_cut_short = self.stop() or self.request.iterations is not None
            notes.append(summary.why_unchanged(best.status, seconds, was_cut_short))
        return Result(
            plan=best.plan,
            status=best.status,
            bound=best.true_bound,
            seconds=seconds,
            conflict=conflict,
            reasons=reasons,
            notes=tuple(notes),
            allocations=self.allocations,
            change_hours=best.change_hours,
        )


def _crash_note(source: str, reason: str) -> str:
    if source == "exact":
        words = _("The exact method stopped early ({cause}).")
    else:
        words = _("The search stopped early ({cause}).")
    return sentences(words.format(cause=reason), _("This is the best plan found without it."))
