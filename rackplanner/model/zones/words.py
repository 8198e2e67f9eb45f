"""What a plan's zones mean for its pickers, in sentences."""

from rackplanner.language import _, ngettext
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Plan
from rackplanner.model.wording import duration, hours_said, listed, plural_count, rounded
from rackplanner.model.work.labour import hours_of
from rackplanner.model.work.zone_hours import waiting_in, zone_work

_EVEN_WAITING = 0.02  # of the work: less waiting than this is not worth a word


def is_uneven(layout: Layout) -> bool:
    """Whether pickers wait enough for it to be worth a word."""
    zones = zone_work(layout)
    work = sum(each.hours.total for each in zones)
    return bool(work) and sum(waiting_in(zones)) >= _EVEN_WAITING * work


def waiting_change_said(before: Plan, after: Plan) -> str:
    """How much of a saving is waiting. It is empty if the waiting is the same, or there is none."""
    if not after.zones:
        return ""
    old, new = hours_of(layout_of(before)), hours_of(layout_of(after))
    less, saved = old.waiting - new.waiting, old.total - new.total
    if abs(less) < 1 / 60:
        return ""
    if less < 0:
        words = _("Pickers wait {time} a week more, which is counted.")
    elif less <= saved:
        words = _("Of the saving, {time} a week is less waiting.")
    else:
        words = _("Pickers wait {time} a week less, though other work grows.")
    return words.format(time=duration(abs(less)))


def what_matters(layout: Layout) -> str:
    """The one sentence about the zones. It is empty for a plan without any."""
    if not (zones := zone_work(layout)):
        return ""
    if not (work := sum(each.hours.total for each in zones)):
        return _("Nothing is picked in these zones yet, so there is no work to share.")
    if len(zones) == 1:
        return _("One zone has all the work, so nobody waits for another.")
    waiting, busiest = sum(waiting_in(zones)), max(zones, key=lambda each: each.load)
    if not is_uneven(layout):
        words = _("The work is even: no picker has more than {load} a week.")
        return words.format(load=hours_said(busiest.load))
    hours, minutes = round(waiting, 1 if waiting < 5 else 0), max(1, round(waiting * 60))
    if minutes < 60:
        words = _("Zone {zone} has {share:.0%} of the work, so the others wait {min} min a week.")
    elif hours == 1:
        words = _("Zone {zone} has {share:.0%} of the work, so the others wait an hour a week.")
    else:
        words = ngettext(
            "Zone {zone} has {share:.0%} of the work, so the others wait {hours} hour a week.",
            "Zone {zone} has {share:.0%} of the work, so the others wait {hours} hours a week.",
            plural_count(hours),
        )
    share = busiest.hours.total / work
    return words.format(zone=busiest.zone.name, share=share, hours=rounded(hours), min=minutes)


def loads_said(layout: Layout) -> str:
    """Each zone's load, in the plan's order. It is empty for a plan without zones."""
    if not (zones := zone_work(layout)):
        return ""
    loads = listed((hours_said(each.load) for each in zones), most=len(zones))
    return _("A picker's week, zone by zone: {loads}.").format(loads=loads)
