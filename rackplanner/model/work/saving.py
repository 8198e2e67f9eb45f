"""What a plan saves over an older one on the same orders, in figures and in words."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from rackplanner.model.plan import Plan
from rackplanner.model.wording import counted, duration, hours_said, measured, repaid_in, rounded
from rackplanner.model.work.changes import changed_products
from rackplanner.model.work.orders import Orders
from rackplanner.model.work.replay import Replay

_NOTHING = 0.005  # of the hours


def kilometres(metres: float) -> str:
    return f"{rounded(metres / 1000, 1 if metres >= 1000 else 2)} km"


def period_said(days: float) -> str:
    return counted(round(days), "day") if round(days) < 14 else measured(days / 7, "week")


@dataclass(frozen=True)
class Saving:
    """With no older plan, it tells of the one alone."""

    after: Replay
    before: Replay | None = None
    hourly_cost: float | None = None

    @property
    def hours(self) -> float:
        """A week."""
        return self.before.hours.total - self.after.hours.total if self.before else 0.0

    @property
    def share(self) -> float:
        return self.hours / (self.before.hours.total or 1) if self.before else 0.0

    @property
    def is_nothing(self) -> bool:
        return self.share < _NOTHING

    @cached_property
    def changed(self) -> int:
        return len(changed_products(self.before.plan, self.after.plan)) if self.before else 0

    @property
    def work(self) -> float:
        """The hours that the changes take, once."""
        return self.changed * float(self.after.plan.labour.change) / 3600

    def money(self, hours: float) -> str:
        return rounded(hours * self.hourly_cost, 0) if self.hourly_cost else ""

    @property
    def headline(self) -> str:
        after, before, weeks = self.after, self.before, self.after.lines.weeks
        on = f"On {period_said(7 * weeks)} of orders"
        if before is None:
            far = kilometres(after.metres / weeks)
            return f"{on}, it takes {hours_said(after.hours.total)} and {far} a week."
        if self.is_nothing:
            more = f": it takes {duration(self.hours)} a week more" * (self.share <= -_NOTHING)
            return f"{on}, the new plan saves nothing{more}."
        walk = (before.metres - after.metres) / weeks
        less = f", with {kilometres(abs(walk))} {'less' if walk > 0 else 'more'} walking"
        less *= bool(walk)
        return f"{on}, the new plan saves {duration(self.hours)} a week ({self.share:.0%}){less}."

    def account(self, verdict: Sequence[str] = ()) -> tuple[str, str, str]:
        """A headline, what follows it, and any warning. `verdict` is a fair trial's."""
        first, *rest = filter(None, [*verdict[:1], self.headline, self.repayment])
        return first, " ".join(rest), " ".join(filter(None, [*verdict[1:], self.doubt]))

    @property
    def doubt(self) -> str:
        """A product that has no place may just no longer be stocked."""
        if self.before is None or self.is_nothing:
            return ""
        fetching = self.before.hours.reserve - self.after.hours.reserve
        return (
            f"{duration(fetching)} a week is saved by giving a place to products that had none. "
            "Delete any that you no longer stock."
        ) * (fetching > self.hours / 4)

    @property
    def repayment(self) -> str:
        if not self.changed:
            return ""
        cost = f", which costs {self.money(self.work)}" * bool(self.hourly_cost)
        words = f"Changing {counted(self.changed, 'product')} takes {duration(self.work)}{cost}."
        if self.is_nothing:
            return f"{words} That is never repaid."
        words += f" That is repaid in {repaid_in(7 * self.work / self.hours)}."
        yearly = f" A year at this rate saves {self.money(52 * self.hours)}, before that cost."
        return words + yearly * bool(self.hourly_cost)


def saving_of(
    plan: Plan, old: Plan | None, orders: Orders, hourly_cost: float | None = None
) -> Saving:
    lines, each = orders.lines, orders.per_trip(plan)
    return Saving(Replay(plan, lines, each), Replay(old, lines, each) if old else None, hourly_cost)
