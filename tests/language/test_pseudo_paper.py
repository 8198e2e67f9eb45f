"""Every kind of printout: no text stays English, and ours wrap or shrink but are never cut."""

from dataclasses import replace

import pytest

from rackplanner import load
from rackplanner.drawing.health.pages import health_pages
from rackplanner.drawing.paper.labels import alignment_page, shelf_labels
from rackplanner.drawing.paper.printout import printout
from rackplanner.drawing.report.pages import report
from rackplanner.language import speaking
from rackplanner.model.editing.racking.floor_edits import on_a_floor, shape_for
from rackplanner.model.work.orders import Orders
from rackplanner.model.work.saving import saving_of
from rackplanner.rules.health.survey import health_of
from tests.drawing.test_zone_packs import BOTH_IN_A, saving
from tests.editor.dialog_tour import WAREHOUSE
from tests.language.pseudo import UNITS, left_out, pseudo_language, widest_language, words_in
from tests.makers import SAMPLE_ROW, at, filled, history_of, plan, product
from tests.model.test_zone_hours import TWO_ZONES

MOVED = replace(TWO_ZONES, placements=BOTH_IN_A)
OVERFULL = plan(
    [product("A", 60, can_turn=True), product("B", 90), product("C", 500)],
    [at("A", 1, 2, "side"), at("B")],
)


def booklets(rack, row, warehouse):
    floor = on_a_floor(row, shape_for(row))
    orders = Orders(history_of(warehouse, [[(p.sku, 1)] for p in warehouse.products[:8]], days=2))
    emptier = replace(warehouse, placements=warehouse.placements[3:])
    yield printout([OVERFULL])
    yield printout([rack])
    yield printout([rack], replace(rack, placements=rack.placements[2:]))
    yield printout([TWO_ZONES], paper="Letter")
    yield printout([floor])
    yield printout([warehouse], bays=[warehouse.bays[0].name])
    yield printout([MOVED], TWO_ZONES, "Letter", zones=["1", "2"])
    yield report(saving(MOVED, TWO_ZONES), "Letter")
    yield report(saving_of(warehouse, emptier, orders), "A4")
    yield health_pages(health_of(TWO_ZONES), "Letter")
    yield health_pages(health_of(warehouse), "A4")
    yield shelf_labels(OVERFULL, stationery="5160")[0]
    yield alignment_page("5160")


@pytest.mark.parametrize("language", [pseudo_language, widest_language])
def test_no_text_is_left_out_or_cut(language, findings):
    plans = filled(), load(SAMPLE_ROW), load(WAREHOUSE)
    with speaking(language()):
        for booklet in booklets(*plans):
            booklet.pdf()
    assert len(findings.texts) > 500
    assert left_out(findings.texts, words_in(UNITS, "lines.csv", plans, TWO_ZONES)) == {}
    assert sorted(findings.clipped) == []
