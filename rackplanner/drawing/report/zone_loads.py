"""What a replay says of its zones: each one's week, and the waiting, counted day by day."""

from typing import NamedTuple

from rackplanner.language import _
from rackplanner.model.work.replay import Replay
from rackplanner.model.work.saving import Saving
from rackplanner.model.work.zone_hours import ZoneWork


class AverageWeek(NamedTuple):
    after: list[ZoneWork]
    before: list[ZoneWork]  # empty unless the older plan has the same zones
    sentences: list[str]
    paces: tuple[float, float]  # a picker's week with its waiting, after and before


def average_week(saving: Saving) -> AverageWeek:
    """Each zone's work in an average week, for a saving whose newer plan has zones."""
    after, before = saving.after, saving.before
    if not (before and before.zones):
        return AverageWeek(after.zones, [], [_sentence(saving, after)], (after.pace, 0.0))
    sentences = [
        _("Before: {sentence}").format(sentence=_sentence(saving, before)),
        _("After: {sentence}").format(sentence=_sentence(saving, after)),
    ]
    if _crew(before) != _crew(after):
        return AverageWeek(after.zones, [], sentences, (after.pace, 0.0))
    return AverageWeek(after.zones, before.zones, sentences, (after.pace, before.pace))


def _sentence(saving: Saving, replay: Replay) -> str:
    """Says how a replay's work is shared among its zones.

    Its waiting is rounded as in the table of hours.
    """
    if not (work := sum(each.hours.total for each in replay.zones)):
        return _("None of these orders is picked in a zone.")
    if len(replay.zones) == 1:
        return _("One zone has all the work, so nobody waits for another.")
    busiest = max(replay.zones, key=lambda each: each.load)
    words = _(
        "Zone {zone} has {share:.0%} of the work. "
        "Pickers wait {hours} a week for each day's busiest zone."
    )
    waiting = saving.weekly_hours.said(replay.hours.waiting)
    return words.format(zone=busiest.zone.name, share=busiest.hours.total / work, hours=waiting)


def _crew(replay: Replay) -> list[tuple[str, int]]:
    return [(zone.name, zone.pickers) for zone in replay.plan.zones]
