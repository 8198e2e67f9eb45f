"""How many pickers a day needs, given the hours of a shift."""

from typing import TYPE_CHECKING, NamedTuple

from rackplanner.language import _, ngettext
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan
from rackplanner.model.wording import hours_said
from rackplanner.model.work.labour import hours_of
from rackplanner.model.work.zone_hours import zone_work
from rackplanner.model.zones.cutting import allowed_borders, timings_with_zones

if TYPE_CHECKING:
    from rackplanner.model.work.replay import Replay

WORKING_DAYS = 5  # in a week
SHORTEST_SHIFT, LONGEST_SHIFT = 0.1, 24  # hours


class Crew(NamedTuple):
    """Pickers who each finish a zone of their own within the shift."""

    shift_hours: float
    average_day: int
    busiest_day: int | None  # known only from an order history

    @property
    def sentence(self) -> str:
        if self.busiest_day is None:
            words = ngettext(
                "With a shift of {shift}, an average day needs {n} picker.",
                "With a shift of {shift}, an average day needs {n} pickers.",
                self.average_day,
            )
        else:
            words = ngettext(
                "With a shift of {shift}, an average day needs {n} picker. "
                "The busiest day needs {most}.",
                "With a shift of {shift}, an average day needs {n} pickers. "
                "The busiest day needs {most}.",
                self.average_day,
            )
        shift = hours_said(self.shift_hours)
        return words.format(shift=shift, n=self.average_day, most=self.busiest_day)

    @property
    def assumptions(self) -> str:
        return _(
            "That is for {days} working days a week, with the zones cut anew for that crew: more "
            "zones mean more handovers. Breaks, refills and the reserve are not counted."
        ).format(days=WORKING_DAYS)


def pickers_needed(plan: Plan, shift_hours: float, replay: "Replay | None" = None) -> Crew:
    """The fewest zones whose busiest picker finishes within the shift.

    The busiest day of a replay counts as so much more work, spread over the floor as usual.
    """
    from rackplanner.model.zones.borders import fewest_pickers, spread
    from rackplanner.model.zones.runs import Runs

    if not SHORTEST_SHIFT <= (shift_hours := float(shift_hours)) <= LONGEST_SHIFT:
        words = _("A shift must be from {least} to {most} hours.")
        raise PlanError(words.format(least=SHORTEST_SHIFT, most=LONGEST_SHIFT))
    runs = Runs(layout_of(plan), timings_with_zones(plan))
    loads = runs.loads(spread(allowed_borders(plan), runs.most_borders))
    average, busiest = fewest_pickers(loads, shift_hours * WORKING_DAYS), None
    if replay is not None and (weeks := _busiest_day_in_weeks(replay)):
        busiest = fewest_pickers(loads, shift_hours / weeks)
    return Crew(shift_hours, average, busiest)


def _busiest_day_in_weeks(replay: "Replay") -> float:
    """The work of the busiest day, as a part of the plan's week. It is 0 if either is unknown."""
    if replay.lines.first is None:
        return 0.0
    if zones := zone_work(replay.layout):
        days = replay.loads_by_day @ [each.zone.pickers for each in zones]
        week = sum(each.hours.total for each in zones)
    else:
        days, week = replay.hours_by_day, hours_of(replay.layout).total
    return float(days.max(initial=0)) / week if week else 0.0
