"""Every line of a site's health as one table, to be filtered by its first column."""

from decimal import Decimal

from rackplanner.files.tables.writing import Rows
from rackplanner.language import speaking
from rackplanner.language.languages import ENGLISH
from rackplanner.rules.health.survey import Health
from rackplanner.rules.health.words import TITLES, class_named, location_of, remark_on

# Programs rely on these columns, so their headings never change and new ones come last.
# untranslated: the headers of an exported table
_HEADINGS = (
    "Finding",
    "Location",
    "SKU",
    "Name",
    "Class",
    "Picks per week",
    "Hours at stake per week",
    "Hours of work per week",
    "Remark",
)


def health_rows(health: Health) -> Rows:
    """The table, with its headings. Only the remarks are translated, as programs read the rest."""
    rows: Rows = [list(_HEADINGS)]
    for kind, title in TITLES.items():
        for line in health.lines[kind]:
            place, hours = line.place, _four_places(line.hours)
            with speaking(ENGLISH):
                rows.append([title, location_of(place), place.sku])
                if place.sku is None:
                    rows[-1] += [None, None, None]
                else:
                    name, picks = health.layout.products[place.sku].name, _four_places(place.picks)
                    rows[-1] += [name, class_named(health.classes[place.sku]), picks]
            rows[-1] += [None, hours, None] if kind == "classes" else [hours, None, remark_on(line)]
    return rows


def _four_places(number: float) -> Decimal:
    return Decimal(f"{number:.4f}")  # untranslated: it is read back as a number
