"""What the colour of a bay on the map means, with its legend."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from rackplanner.drawing.floor.zone_shapes import zone_colours
from rackplanner.drawing.style.colouring import (
    category_colouring,
    category_colours,
    grades_of,
    widest_category,
)
from rackplanner.drawing.style.palette import NO_COLOUR
from rackplanner.language import N_, _, pgettext
from rackplanner.model.bay_layout import BayLayout
from rackplanner.model.layout import Layout
from rackplanner.model.work.labour import has_work, hours_by_bay
from rackplanner.model.work.walking import picks_by_bay
from rackplanner.rules.violation import Report, worst_by_bay

BAY_SCHEMES = {
    "category": N_("Category"),
    "picks": N_("Picks a week"),
    "hours": N_("Minutes of work a week"),
    "problems": N_("Problems"),
    "changes": N_("Products changed"),
    "zones": N_("Zones"),
}
_EMPTY = "#ffffff"
_CHANGES = (
    (NO_COLOUR, N_("none")),
    ("#fd9a4c", N_("1 or 2")),
    ("#e6550d", N_("3 to 5")),
    ("#8c2d04", N_("6 or more")),
)
_PROBLEMS = {"error": ("#e0432f", N_("breaks a rule")), "todo": ("#f0c060", N_("something to do"))}


class BayColours(NamedTuple):
    title: str
    each: Sequence[str]  # in walking order
    legend: list[tuple[str, str]]

    @property
    def titled_legend(self) -> list[tuple[str, str]]:
        """The legend, for where nothing else says what the colours are of."""
        return [("", f"{self.title}:"), *self.legend]


def usual_scheme(layout: Layout) -> str:
    if layout.plan.zones:
        return "zones"
    return "picks" if has_work(layout.plan) else "category"


def plain_colours(layout: Layout) -> BayColours:
    return BayColours("", [NO_COLOUR] * len(layout.bays), [])


def bay_colours(
    layout: Layout,
    scheme: str,
    report: Report,
    old: Layout | None = None,
    beside: Layout | None = None,
) -> BayColours:
    """Colours each bay by a scheme.

    The scale and the legend also serve `beside`, so that one can switch between the two.
    """
    sides = [layout, beside] if beside else [layout]
    title, bays = _(BAY_SCHEMES[scheme]), layout.bays.values()
    if scheme == "zones":
        of_zone = zone_colours(layout.plan.zones)
        each = [of_zone.get(layout.floor.zone_of[name], NO_COLOUR) for name in layout.bays]
        return BayColours(title, each, [(of_zone[z.name], z.name) for z in layout.plan.zones])
    if scheme == "problems":
        faults = worst_by_bay(report)
        each = [_PROBLEMS[faults[name]][0] if name in faults else NO_COLOUR for name in layout.bays]
        legend = [(colour, _(meaning)) for colour, meaning in _PROBLEMS.values()]
        return BayColours(title, each, [*legend, (NO_COLOUR, _("none"))])
    if scheme == "changes":
        counts = [_changes_in(bay, (old or layout).bays.get(bay.name)) for bay in bays]
        each = [_CHANGES[bisect_right((1, 3, 6), count)][0] for count in counts]
        legend = [(colour, _(meaning)) for colour, meaning in _CHANGES if colour in each]
        return BayColours(title, each, legend)
    if scheme == "category":
        names, colours = layout.for_each_bay(widest_category), category_colours(layout.setting)
        each = [colours[n] if bay.stocks else _EMPTY for n, bay in zip(names, bays, strict=True)]
        shown = {name for side in sides for name in side.for_each_bay(widest_category)}
        legend = category_colouring(layout.setting, shown - {None}).legend
        legend = legend or [(NO_COLOUR, pgettext("a bay", "stocked"))]
        return BayColours(title, each, [*legend, (_EMPTY, pgettext("a bay", "empty"))])
    if scheme == "picks":
        return _graded(title, [picks_by_bay(side) for side in sides])
    return _graded(title, [[60 * hours for hours in hours_by_bay(side)] for side in sides])


def _graded(title: str, sides: Sequence[Sequence[float]]) -> BayColours:
    """Colours the first side, on a scale for all."""
    numbers = [number for side in sides for number in side]
    colour_of, legend = grades_of([number for number in numbers if number], is_steady=True)
    each = [colour_of(number) if number else _EMPTY for number in sides[0]]
    if not all(numbers):
        legend.insert(0, (_EMPTY, _("none")))
    return BayColours(title, each, legend)


def _stances(bay: BayLayout) -> set[tuple[str, object]]:
    return {(at.sku, (at.shelf, at.facings, at.orientation, at.bins)) for at in bay.placements}


def _changes_in(bay: BayLayout, was: BayLayout | None) -> int:
    if was is bay:
        return 0
    now, then = bay.once(_stances), was.once(_stances) if was else set()
    # A bin whose product is swapped is one change, not two.
    return max(len({sku for sku, _stance in side}) for side in (now - then, then - now))
