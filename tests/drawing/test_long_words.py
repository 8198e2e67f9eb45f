"""Translations run longer than English. On paper they wrap or shrink, and are never cut short."""

from dataclasses import replace
from gettext import NullTranslations

import pytest

from rackplanner.drawing.health.pages import health_pages
from rackplanner.drawing.paper.labels import alignment_page, shelf_labels
from rackplanner.drawing.paper.printout import printout
from rackplanner.drawing.report.pages import report
from rackplanner.language import speaking
from rackplanner.language.languages import Language
from rackplanner.rules.health.survey import health_of
from tests.drawing.test_zone_packs import BOTH_IN_A, saving, texts
from tests.makers import at, plan, product
from tests.model.test_zone_hours import TWO_ZONES

MOVED = replace(TWO_ZONES, placements=BOTH_IN_A)
OVERFULL = plan(
    [product("A", 60, can_turn=True), product("B", 90), product("C", 500)],
    [at("A", 1, 2, "side"), at("B")],
)


def longer(text):
    return text + " wörter" * (1 + len(text) // 16)


class LongTexts(NullTranslations):
    def gettext(self, text):
        return longer(text)

    def ngettext(self, singular, plural, count):
        return longer(singular if count == 1 else plural)

    def pgettext(self, context, text):
        return longer(text)


class LongWinded(Language):
    texts = LongTexts()


PAGES = {
    "rack": lambda: printout([OVERFULL]),
    "bays": lambda: printout([TWO_ZONES], paper="Letter"),
    "work order": lambda: printout([MOVED], TWO_ZONES, "Letter", zones=["1", "2"]),
    "report": lambda: report(saving(MOVED, TWO_ZONES), "Letter"),
    "health": lambda: health_pages(health_of(TWO_ZONES), "Letter"),
    "labels": lambda: shelf_labels(OVERFULL, stationery="5160")[0],
    "test page": lambda: alignment_page("5160"),
}


@pytest.mark.parametrize("kind", PAGES)
def test_no_text_is_cut_short(qapp, kind):
    with speaking(LongWinded("xx", locale="es")):
        booklet = PAGES[kind]()
    printed = " ".join(texts(booklet)).replace("Save report…", "")
    assert "wörter" in printed
    assert "…" not in printed
