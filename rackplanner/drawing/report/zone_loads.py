"""What a replay says of its zones: an average week, and how much uneven days add to it."""

from typing import NamedTuple

from rackplanner.language import _
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.work.orders import Orders, with_orders
from rackplanner.model.work.replay import Replay
from rackplanner.model.work.saving import Saving
from rackplanner.model.work.zone_hours import ZoneWork, zone_work
from rackplanner.model.zones.words import what_matters


class AverageWeek(NamedTuple):
    """Estimated from the picks and trip sizes of the replayed orders, not from the plan's own."""

    after: list[ZoneWork]
    before: list[ZoneWork]  # empty unless the older plan has the same zones
    sentences: list[str]


def _with_its_orders(replay: Replay) -> Layout:
    return layout_of(with_orders(replay.plan, Orders(replay.lines, replay.orders_per_trip)))


def average_week(saving: Saving) -> AverageWeek:
    """For a saving whose newer plan has zones."""
    after, before = _with_its_orders(saving.after), list[ZoneWork]()
    sentences = [what_matters(after)]
    if saving.before and saving.before.plan.zones:
        older = _with_its_orders(saving.before)
        sentences = [
            _("Before: {sentence}").format(sentence=what_matters(older)),
            _("After: {sentence}").format(sentence=sentences[0]),
        ]
        if _crew(saving.before) == _crew(saving.after):
            before = zone_work(older)
    if saving.after.lines.first:
        waiting = saving.weekly_hours.said(saving.after.hours.waiting)
        words = _(
            "That is an estimate for an average week. "
            "Counted day by day, this plan's pickers wait {hours} a week."
        )
        sentences.append(words.format(hours=waiting))
    return AverageWeek(zone_work(after), before, sentences)


def _crew(replay: Replay) -> list[tuple[str, int]]:
    return [(zone.name, zone.pickers) for zone in replay.plan.zones]
