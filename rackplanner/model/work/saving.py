"""What a plan saves over an older one on the same orders, in figures and in words."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from rackplanner.language import _, ngettext
from rackplanner.model.plan import Plan
from rackplanner.model.wording import duration, fixed, plural_count, repaid_in, rounded, sentences
from rackplanner.model.work.changes import changed_products
from rackplanner.model.work.orders import Orders
from rackplanner.model.work.replay import Replay

_NOTHING = 0.005  # of the hours


def kilometres(metres: float) -> str:
    return f"{rounded(metres / 1000, 1 if metres >= 1000 else 2)} km"


def period_said(days: float) -> str:
    if (count := round(days)) < 14:
        return ngettext("{n:,} day", "{n:,} days", count).format(n=count)
    words = ngettext("{weeks} week", "{weeks} weeks", plural_count(days / 7))
    return words.format(weeks=rounded(days / 7))


class Figure(NamedTuple):
    """A row of a saving's table. Its sentences quote these cells, so that the two agree."""

    numbers: Sequence[float]  # before, if there is an older plan, and after
    places: int
    unit: str = ""

    @property
    def saved(self) -> float:
        """The difference of the numbers as they are shown."""
        return round(self.numbers[0], self.places) - round(self.numbers[-1], self.places)

    def said(self, number: float) -> str:
        shown = round(float(number), self.places) or 0.0  # never -0.0
        return fixed(shown, self.places) + self.unit

    @property
    def time_saved(self) -> str:
        """Writes the saving in a row of hours, without its sign.

        Under an hour, it is in minutes.
        """
        exact = abs(self.numbers[0] - self.numbers[-1])
        return duration(exact) if round(exact, 1) < 1 else self.said(abs(self.saved))


@dataclass(frozen=True)
class Saving:
    """What a plan saves over an older one. With no older plan, it tells of the one alone."""

    after: Replay
    before: Replay | None = None
    hourly_cost: float | None = None

    @property
    def hours(self) -> float:
        """The hours saved a week."""
        return self.before.hours.total - self.after.hours.total if self.before else 0.0

    @property
    def share(self) -> float:
        return self.hours / (self.before.hours.total or 1) if self.before else 0.0

    @property
    def replays(self) -> list[Replay]:
        return [self.before, self.after] if self.before else [self.after]

    @property
    def weekly_hours(self) -> Figure:
        totals = [replay.hours.total for replay in self.replays]
        return Figure(totals, 2 if max(totals) < 100 else 1, " h")

    @property
    def weekly_distance(self) -> Figure:
        walks = [replay.metres / replay.lines.weeks / 1000 for replay in self.replays]
        return Figure(walks, 2 if max(walks) < 10 else 1, " km")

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
        hours, distance = self.weekly_hours, self.weekly_distance
        period = period_said(7 * self.after.lines.weeks)
        if self.before is None:
            return _("On {period} of orders, it takes {time} and {distance} a week.").format(
                period=period,
                time=hours.said(hours.numbers[0]),
                distance=distance.said(distance.numbers[0]),
            )
        if self.share <= -_NOTHING:
            words = _(
                "On {period} of orders, the new plan saves nothing: it takes {time} a week more."
            )
        elif self.is_nothing:
            words = _("On {period} of orders, the new plan saves nothing.")
        elif distance.saved > 0:
            words = _(
                "On {period} of orders, the new plan saves {time} a week ({share:.0%}), "
                "with {distance} less walking."
            )
        elif distance.saved < 0:
            words = _(
                "On {period} of orders, the new plan saves {time} a week ({share:.0%}), "
                "with {distance} more walking."
            )
        else:
            words = _("On {period} of orders, the new plan saves {time} a week ({share:.0%}).")
        walk = distance.said(abs(distance.saved))
        return words.format(period=period, time=hours.time_saved, share=self.share, distance=walk)

    def account(self, verdict: Sequence[str] = ()) -> tuple[str, str, str]:
        """A headline, what follows it, and any warning. `verdict` is a fair trial's."""
        first, *rest = filter(None, [*verdict[:1], self.headline, self.repayment])
        return first, sentences(*rest), sentences(*verdict[1:], self.doubt)

    @property
    def doubt(self) -> str:
        """Warns if much of the saving is from placing products that may no longer be stocked."""
        if self.before is None or self.is_nothing:
            return ""
        fetching = self.before.hours.reserve - self.after.hours.reserve
        if fetching <= self.hours / 4:
            return ""
        row = self.weekly_hours._replace(numbers=[own.hours.reserve for own in self.replays])
        return _(
            "{time} a week is saved by giving a location to products that had none. "
            "Delete any that you no longer stock."
        ).format(time=row.time_saved)

    @property
    def repayment(self) -> str:
        if not self.changed:
            return ""
        if self.hourly_cost:
            words = ngettext(
                "Changing {n:,} product takes {time}, which costs {money}.",
                "Changing {n:,} products takes {time}, which costs {money}.",
                self.changed,
            )
        else:
            words = ngettext(
                "Changing {n:,} product takes {time}.",
                "Changing {n:,} products takes {time}.",
                self.changed,
            )
        cost = words.format(n=self.changed, time=duration(self.work), money=self.money(self.work))
        if self.is_nothing:
            return sentences(cost, _("That is never repaid."))
        repaid = _("That is repaid in {period}.").format(
            period=repaid_in(7 * self.work / self.hours)
        )
        if not self.hourly_cost:
            return sentences(cost, repaid)
        yearly = _("A year at this rate saves {money}, before that cost.")
        return sentences(cost, repaid, yearly.format(money=self.money(52 * self.hours)))


def saving_of(
    plan: Plan, old: Plan | None, orders: Orders, hourly_cost: float | None = None
) -> Saving:
    lines, each = orders.lines, orders.per_trip(plan)
    return Saving(Replay(plan, lines, each), Replay(old, lines, each) if old else None, hourly_cost)
