"""The health of a site in words, for the page, the table and the panel alike."""

from collections.abc import Iterator

from rackplanner.language import N_, _, ngettext, pgettext
from rackplanner.model.wording import duration, rounded, sentences
from rackplanner.rules.health.survey import NO_PICKS, Health, Kind, Line, SurveyedPlace

TITLES: dict[Kind, str] = {
    "busy": N_("Busy products in slow places"),
    "slow": N_("Slow products in the best places"),
    "idle": N_("Places held with no picks"),
    "small": N_("Pick faces that are too small"),
    "empty": N_("Empty bins"),
    "classes": N_("Products by ABC class"),
}
MEANINGS: dict[Kind, str] = {
    "busy": N_("At stake: the time saved in a location that suits how often it is picked."),
    "slow": N_("At stake: the time saved by a swap with a busy product."),
    "idle": N_("At stake: the time saved if a product that is picked stood there."),
    "small": N_("At stake: the refills saved if it were just large enough."),
    "empty": N_("At stake: the time saved if a product that is picked stood there."),
    "classes": N_(
        "A makes about 80% of the picks, B about 15%, and C the rest. "
        "Products with equal picks share a class."
    ),
}
CAUTION = N_(
    "The hours are estimates, and do not add up: several lines can count the same gain. "
    "Sizes and rules are not checked. Re-slot finds what can really be saved."
)


def why_unchecked(health: Health, kind: Kind) -> str:
    """Why a list is empty, if that is only because the plan lacks the figures for it."""
    layout = health.layout
    if kind == "small" and not any(layout.holding(sku).units for sku in layout.by_sku):
        return _(
            "The size of pick faces was not checked. Import the products' sizes, or what a bin "
            "holds."
        )
    return ""


def class_named(name: str) -> str:
    return name or _("No picks")


def location_of(place: SurveyedPlace) -> str:
    return place.code if place.spot else pgettext("where stock is kept", "Reserve")


def hours_of_line(line: Line) -> str:
    return duration(line.hours) if line.hours else "–"


def where_to_find(more: int) -> str:
    """How to get the lines that a list leaves out."""
    return ngettext(
        "To see {n:,} more, choose Optimise > Health of the site > Save report… > Excel workbook.",
        "To see {n:,} more, choose Optimise > Health of the site > Save report… > Excel workbook.",
        more,
    ).format(n=more)


def remark_on(line: Line) -> str:
    """What a line's hours come from."""
    place, said = line.place, []
    if place.is_overstock:
        said.append(_("It is overstock."))
    if line.due_seconds is not None:
        words = _("A pick takes {now} s, and could take {due} s.")
        said.append(words.format(now=rounded(place.seconds), due=rounded(line.due_seconds)))
    if line.needed is not None:
        words = _("It holds {holds:,}; demand until a refill comes is {needed:,}.")
        said.append(words.format(holds=line.holds, needed=line.needed))
    if line.taker:
        words = _("{sku} would save {seconds} s a pick here.")
        saved = rounded(line.taker.seconds - place.seconds, 2)
        said.append(words.format(sku=line.taker.sku, seconds=saved))
    return sentences(*said)


def class_totals(health: Health) -> Iterator[tuple[str, int, float, float]]:
    """Each class that has products: its name, how many, and their picks and hours a week."""
    for name in "A", "B", "C", NO_PICKS:
        own = [n for n in health.lines["classes"] if health.classes[n.place.sku or ""] == name]
        if own:
            picks, hours = sum(n.place.picks for n in own), sum(n.hours for n in own)
            yield class_named(name), len(own), picks, hours
