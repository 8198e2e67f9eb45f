"""What `optimise` is asked, and what it answers."""

import math
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias, get_args

from rackplanner.language import _, ngettext
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.places.settling import settled
from rackplanner.model.plan import Objective, Placement, Plan, has_unlocked
from rackplanner.model.wording import listed
from rackplanner.model.work.changes import changed_products, count_moves
from rackplanner.model.work.labour import has_work, hours_of
from rackplanner.rules.left_out import Reason
from rackplanner.solver.outset import outset_of

Mode: TypeAlias = Literal["fill", "rebuild"]
Method: TypeAlias = Literal["auto", "milp", "h1", "h2"]
Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unknown"]
MODES: tuple[Mode, ...] = get_args(Mode)
METHODS: tuple[Method, ...] = get_args(Method)
DEFAULT_TIME_LIMIT = 5.0
PROOF_GAP = 1e-6


def suitable_seconds(plan: Plan) -> float:
    """The default time limit: 5 up to 1,000 products, 30 for 5,000 and 60 for 20,000."""
    count = len(plan.products)
    if count <= 1_000:
        return DEFAULT_TIME_LIMIT
    return DEFAULT_TIME_LIMIT * max(min(6, round(count / 500)), round(count / 1_700))


@dataclass(frozen=True, kw_only=True)
class Steering:
    """The seven steering parameters of H1 and H2, in the paper's order. What is unset is automatic.

    Widths are in the plan's unit. Parameters 4 to 6 are given by category name.
    """

    product_counts: tuple[int, ...] = ()
    per_shelf: int | None = None
    per_category: int | None = None
    min_widths: dict[str, float] = field(default_factory=dict)
    max_widths: dict[str, float] = field(default_factory=dict)
    min_category_values: dict[str, float] = field(default_factory=dict)
    min_total_value: float | None = None


@dataclass(frozen=True, kw_only=True)
class Request:
    plan: Plan
    mode: Mode = "fill"
    method: Method = "auto"
    time_limit: float = DEFAULT_TIME_LIMIT
    seed: int = 0
    max_moves: int | None = None
    iterations: int | None = None
    steering: Steering = field(default_factory=Steering)
    start: tuple[Placement, ...] | None = None  # a known answer, to be beaten
    max_changes: int | None = None
    payback: float | None = None  # in weeks
    job_size: int = 0  # if not 0, the search keeps each job to about so many changes
    bays: tuple[str, ...] = ()  # if any are named, all the others are left as they are
    place_all: bool = False  # optional products get a place too, as far as they fit
    keep_placed: bool = False  # as `place_all`, but only for those that have a place now
    only_places: bool = False  # the objective is set aside: all that counts is who gets a place
    no_narrower_bins: bool = False  # a product with no size needs a bin as wide as its own
    keeps_bays: bool = False  # when sizing the rack: the answer is no fewer bays than it has
    face_counts: dict[str, int] = field(default_factory=dict)  # by SKU, before bays were dropped

    def __post_init__(self) -> None:
        if self.mode not in MODES:
            raise PlanError(
                _("The mode must be one of: {choices}.").format(choices=", ".join(MODES))
            )
        if self.method not in METHODS:
            words = _("The method must be one of: {choices}.")
            raise PlanError(words.format(choices=", ".join(METHODS)))
        if not 0 < self.time_limit < math.inf:
            raise PlanError(_("The time limit must be a number of seconds above 0."))
        if self.max_moves is not None and self.max_moves < 0:
            raise PlanError(_("The most moves must be 0 or more."))
        if self.max_changes is not None and self.max_changes < 0:
            raise PlanError(_("The most changes must be 0 or more."))
        if self.payback is not None and not 1e-3 <= self.payback < math.inf:
            raise PlanError(_("The payback time must be a number of weeks above 0."))
        if self.objective == "labour" and not has_work(self.plan):
            raise PlanError(
                _(
                    "Labour cannot be counted, as no product has picks or demand. Import an order "
                    "history, or a product list with either column; or optimise for value."
                )
            )
        if self.is_published:
            self._check_published_method()
        self._check_steering()

    def _check_published_method(self) -> None:
        """Refuses a plan that H1 and H2 were not made for."""
        count = len(self.plan.bays)
        if self.plan.has_bins:
            words = _(
                "{method} is the paper's method for open shelves, and cannot plan for bins. "
                "Use the method auto."
            )
        elif self.objective == "labour":
            words = _(
                "{method} is the paper's method for the value of a single bay, and cannot plan "
                "for labour. Use the method auto."
            )
        elif count > 1:
            words = ngettext(
                "{method} is the paper's method for the value of a single bay, and cannot plan "
                "for {n:,} bay. Use the method auto.",
                "{method} is the paper's method for the value of a single bay, and cannot plan "
                "for {n:,} bays. Use the method auto.",
                count,
            )
        else:
            return
        raise PlanError(words.format(method=self.method.upper(), n=count))

    def _check_steering(self) -> None:
        steering = self.steering
        if any(n is not None and n < 1 for n in (steering.per_shelf, steering.per_category)):
            raise PlanError(_("The number of allocations to check must be 1 or more."))
        if self.iterations is not None and self.iterations < 1:
            raise PlanError(_("The limit on steps must be 1 or more."))
        by_category = steering.min_widths, steering.max_widths, steering.min_category_values
        numbers = [
            steering.min_total_value or 0,
            *(n for given in by_category for n in given.values()),
        ]
        if not all(0 <= number < math.inf for number in (*numbers, *steering.product_counts)):
            raise PlanError(_("A steering parameter must be a number, 0 or more."))
        named = {*steering.min_widths, *steering.max_widths, *steering.min_category_values}
        if named and not self.plan.bands:
            raise PlanError(_("Steering by category needs bands, and this plan has none."))
        for name in sorted(named - {category.name for category in self.plan.categories}):
            words = _('A steering parameter names the category "{category}": there is none.')
            raise PlanError(words.format(category=name))

    @property
    def objective(self) -> Objective:
        return self.plan.objective if self.payback is None else "labour"

    @property
    def is_published(self) -> bool:
        return self.method in ("h1", "h2")

    @property
    def counts_changes(self) -> bool:
        return self.max_changes is not None or self.payback is not None

    @property
    def is_reslotting(self) -> bool:
        """Whether the rack is in use, so that where things stand now matters."""
        return self.max_moves is not None or self.counts_changes

    @property
    def keeps_all(self) -> bool:
        return self.mode == "fill" and not self.is_reslotting

    @property
    def holds_products(self) -> bool:
        """Whether a rebuild could move something that this must leave."""
        return self.keeps_all and has_unlocked(self.plan)

    def is_open(self, bay: str | None) -> bool:
        return not self.bays or bay in self.bays

    @property
    def origin(self) -> Plan:
        """The plan that moves and changes are counted from."""
        return as_it_stands(self.plan) if self.is_reslotting else self.plan

    def prepared(self) -> "Request":
        """The request with the plan to build on, which has the objective and may be settled.

        A re-slot of a plan in use builds on what stands, with the locked placements as wanted.
        """
        plan = self.plan
        if self.is_reslotting and plan.standing is None:
            plan = settled(plan)
        elif self.is_reslotting:
            locked = (at for at in plan.placements if at.locked)
            plan = outset_of(plan, locked, keeps_evicted=self.max_moves is not None)
            self._check_locks(plan)
        if plan.objective != self.objective:
            plan = replace(plan, objective=self.objective)
        return self if plan is self.plan else replace(self, plan=plan)

    def _check_locks(self, outset: Plan) -> None:
        """Refuses a limit that the pending locks exceed, with what they push out of its bin."""
        now = as_it_stands(outset)
        changed, moves = sorted(changed_products(now, outset)), count_moves(now, outset)
        if self.max_changes is not None and len(changed) > self.max_changes:
            count, limit = len(changed), self.max_changes
            words = ngettext(
                "Locks that are pending already take {n} change, and the limit is {limit}. "
                "Raise the limit, or unlock {skus}.",
                "Locks that are pending already take {n} changes, and the limit is {limit}. "
                "Raise the limit, or unlock {skus}.",
                count,
            )
        elif self.max_moves is not None and moves > self.max_moves:
            count, limit = moves, self.max_moves
            words = ngettext(
                "Locks that are pending already take {n} move, and the limit is {limit}. "
                "Raise the limit, or unlock {skus}.",
                "Locks that are pending already take {n} moves, and the limit is {limit}. "
                "Raise the limit, or unlock {skus}.",
                count,
            )
        else:
            return
        locked = {at.sku for at in outset.placements if at.locked}
        skus = listed([sku for sku in changed if sku in locked], 8)
        raise PlanError(words.format(n=count, limit=limit, skus=skus))


def range_of_moves(request: Request) -> tuple[int, int]:
    """The moves that pending locks take, and the most that a re-slot could make."""
    now = as_it_stands(request.plan)
    most = len({at.sku for at in now.placements})
    return count_moves(now, replace(request, max_moves=most).prepared().plan), most


@dataclass(frozen=True, kw_only=True)
class Conflict:
    """One rule, or one kept placement, of a set that cannot hold together."""

    rule: str
    message: str
    skus: tuple[str, ...] = ()
    shelves: tuple[int, ...] = ()
    category: str | None = None
    bays: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Result:
    """The optimiser's answer. If `infeasible` or `unknown`, its `plan` is the closest plan."""

    plan: Plan
    status: Status
    bound: float | None
    seconds: float
    conflict: tuple[Conflict, ...] = ()
    reasons: tuple[str, ...] = ()  # the conflict in a few sentences
    notes: tuple[str, ...] = ()
    allocations: dict[str, int] = field(default_factory=dict)  # H1 and H2 count their work
    change_hours: float = 0.0  # with a payback time: the work of the changes, spread over it

    @property
    def value(self) -> Decimal:
        return self.plan.value

    @property
    def labour(self) -> float:
        """The plan's labour, in hours a week."""
        return hours_of(layout_of(self.plan)).total


class Trial(NamedTuple):
    """What lifting one of the user's limits would gain, in hours a week or in value."""

    name: str
    limit: str
    cure: str
    gain: float
    share: float
    plan: Plan


class BayNeed(NamedTuple):
    """The fewest bays that were found to hold every product that can fit."""

    bays: int
    at_least: int  # fewer are proved to be too few
    never_fit: dict[str, Reason]  # by SKU: no number of bays gave them a place
    is_most_proved: bool  # that no number of bays would hold more
    placements: tuple[Placement, ...]

    @property
    def is_proved(self) -> bool:
        return self.at_least == self.bays and self.is_most_proved


class HalfLife(NamedTuple):
    """The half-life that did best on later orders."""

    weeks: float | None  # none if equal weights did as well
    share: float = 0.0  # of the later hours, saved over equal weights
