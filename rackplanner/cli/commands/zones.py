"""The command that cuts a floor into zones, and what other commands say about zones."""

from argparse import Namespace

from rackplanner.cli.outcome import Outcome, wrote
from rackplanner.files.plan_file import load, save
from rackplanner.language import _, ngettext
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.wording import hours_said
from rackplanner.model.work.labour import has_work, hours_of
from rackplanner.model.work.zone_hours import zone_work
from rackplanner.model.zones.crew import pickers_needed
from rackplanner.model.zones.cutting import cut_into_zones
from rackplanner.model.zones.words import loads_said, what_matters


def cut_zones(options: Namespace) -> Outcome:
    plan = cut_into_zones(load(options.plan), options.pickers, options.whole_aisles)
    crew = None if options.shift is None else pickers_needed(plan, options.shift)
    save(plan, options.output)
    layout = layout_of(plan)
    labour = hours_of(layout).total
    words = ngettext(
        "{n} zone. Work: {hours} a week.", "{n} zones. Work: {hours} a week.", len(plan.zones)
    )
    if not plan.zones:
        words = _("No zones. Work: {hours} a week.")
    lines = [words.format(n=len(plan.zones), hours=hours_said(labour)), *_each_zone(layout)]
    if plan.zones:
        lines.append(what_matters(layout))
    if crew:
        lines += [crew.sentence, crew.assumptions]
    lines.append(wrote(options.output))
    needed = crew.average_day if crew else None
    return Outcome(
        0, lines, {"labour": labour, "zones": zones_data(layout), "pickers_needed": needed}
    )


def _each_zone(layout: Layout) -> list[str]:
    lines = []
    for work in zone_work(layout):
        first, *others = layout.floor.tours[work.zone.name].stops
        words = _("Zone {zone}: bay {first}, {load} a week")
        if others:
            words = ngettext(
                "Zone {zone}: {n:,} bay from {first} to {last}, {load} a week",
                "Zone {zone}: {n:,} bays from {first} to {last}, {load} a week",
                work.bays,
            )
        last, load = (others or [first])[-1], hours_said(work.load)
        said = words.format(zone=work.zone.name, n=work.bays, first=first, last=last, load=load)
        lines.append(f"  {said}")
    return lines


def zone_lines(layout: Layout) -> list[str]:
    """The loads and what they mean, for a plan that has zones and work."""
    if not (layout.plan.zones and has_work(layout.plan)):
        return []
    return [loads_said(layout), what_matters(layout)]


def zones_data(layout: Layout) -> list[dict[str, object]]:
    """The zones as JSON has them. A load is one picker's hours a week."""
    return [
        {"name": each.zone.name, "pickers": each.zone.pickers, "bays": each.bays, "load": each.load}
        for each in zone_work(layout)
    ]
