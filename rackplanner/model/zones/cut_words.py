"""What a cut replaces, and what it does to the hours, in sentences."""

from dataclasses import replace

from rackplanner.language import _, ngettext
from rackplanner.model.editing.racking.zone_upkeep import usual_home
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan
from rackplanner.model.wording import exact, hours_said, listed, sentences
from rackplanner.model.work.labour import has_work, hours_of


def _hours(plan: Plan) -> float:
    return hours_of(layout_of(plan)).total


def why_no_better(plan: Plan, cut: Plan) -> str:
    """Says that a cut saves no work that shows, with the same timings. Empty if it does save."""
    now, then = _hours(replace(plan, labour=cut.labour)), _hours(cut)
    if then < now and hours_said(then) != hours_said(now):
        return ""
    words = _("A new cut is no better than the zones you have: {new} a week against {now}.")
    return words.format(new=hours_said(then), now=hours_said(now))


def losses_said(plan: Plan) -> str:
    """The names, teams and homes that a cut would not have given. Empty if there are none."""
    floor, lost = layout_of(plan).floor, []
    names = [zone.name for zone in plan.zones if not _is_small_number(zone.name)]
    teams = [zone.name for zone in plan.zones if zone.pickers > 1]
    homes = [
        zone.name
        for zone in plan.zones
        if (bays := [name for name in floor.tours[zone.name].stops if name])
        and (zone.across, zone.along) != usual_home(floor, bays)
    ]
    for zones, words in (
        (
            names,
            ngettext(
                "Zone {zones} will lose its name.",
                "Zones {zones} will lose their names.",
                len(names),
            ),
        ),
        (
            teams,
            ngettext(
                "Zone {zones} will lose its extra pickers.",
                "Zones {zones} will lose their extra pickers.",
                len(teams),
            ),
        ),
        (
            homes,
            ngettext(
                "Zone {zones} will lose its home, where totes come and go.",
                "Zones {zones} will lose their homes, where totes come and go.",
                len(homes),
            ),
        ),
    ):
        if zones:
            lost.append(words.format(zones=listed(zones)))
    return sentences(*lost)


def _is_small_number(name: str) -> bool:
    return name.isdecimal() and len(name) <= 3 and not name.startswith("0")


def hours_change_said(plan: Plan, cut: Plan) -> str:
    """Says what a cut does to the week's work. It is empty for a plan without work."""
    if not has_work(plan):
        return ""
    old, new = hours_said(_hours(plan)), hours_said(_hours(cut))
    if old == new:
        return _("Work stays at {new} a week.").format(new=new)
    return _("Work goes from {old} to {new} a week.").format(old=old, new=new)


def cut_said(plan: Plan, cut: Plan) -> str:
    """What was replaced, the hours, and what is counted now that was not before."""
    if not cut.zones:
        words = _("The zones are removed.")
    elif plan.zones:
        words = ngettext(
            # Translators: {old} is how many zones there were. "(before: {old})" will do.
            "{n} new zone replaces the {old} you had.",
            "{n} new zones replace the {old} you had.",
            len(cut.zones),
        )
    else:
        words = ngettext("The floor is {n} zone.", "The floor is {n} zones.", len(cut.zones))
    lines = [words.format(n=len(cut.zones), old=len(plan.zones)), hours_change_said(plan, cut)]
    if cut.labour != plan.labour:
        words = _(
            "Each pick is now counted at {pick} s and each handover at {handover} s: "
            "change these in the Hours tab."
        )
        lines.append(words.format(pick=exact(cut.labour.pick), handover=exact(cut.labour.handover)))
    elif cut.zones and not plan.zones:
        lines.append(_("Handovers are now counted: their time is in the Hours tab."))
    if len(cut.zones) > 1 >= len(plan.zones):
        lines.append(_("Waiting for the busiest zone counts as work too."))
    if losses_said(plan):
        lines.append(_("Undo brings back the old zones, with their names, pickers and homes."))
    return sentences(*lines)
