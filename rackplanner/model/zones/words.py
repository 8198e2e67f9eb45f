"""What a plan's zones mean for its pickers, in sentences."""

from rackplanner.language import _
from rackplanner.model.layout import Layout
from rackplanner.model.wording import hours_said, listed, rounded
from rackplanner.model.work.zone_hours import waiting_in, zone_work

_EVEN_WAITING = 0.02  # of the work: less waiting than this is not worth a word


def what_matters(layout: Layout) -> str:
    """The one sentence about the zones. It is empty for a plan without any."""
    if not (zones := zone_work(layout)):
        return ""
    if not (work := sum(each.hours.total for each in zones)):
        return _("Nothing is picked in these zones yet, so there is no work to share.")
    if len(zones) == 1:
        return _("One zone has all the work, so nobody waits for another.")
    waiting, busiest = sum(waiting_in(zones)), max(zones, key=lambda each: each.load)
    if waiting < _EVEN_WAITING * work:
        words = _("The work is even: no picker has more than {load} a week.")
        return words.format(load=hours_said(busiest.load))
    hours, minutes = rounded(waiting, 1 if waiting < 5 else 0), round(waiting * 60)
    if minutes < 60:
        words = _("Zone {zone} has {share:.0%} of the work, so the others wait {min} min a week.")
    elif hours == "1":
        words = _("Zone {zone} has {share:.0%} of the work, so the others wait an hour a week.")
    else:
        words = _("Zone {zone} has {share:.0%} of the work, so the others wait {h} hours a week.")
    share = busiest.hours.total / work
    return words.format(zone=busiest.zone.name, share=share, h=hours, min=max(1, minutes))


def loads_said(layout: Layout) -> str:
    """Each zone's load, in the plan's order. It is empty for a plan without zones."""
    if not (zones := zone_work(layout)):
        return ""
    loads = listed((hours_said(each.load) for each in zones), most=len(zones))
    return _("A picker's week, zone by zone: {loads}.").format(loads=loads)
