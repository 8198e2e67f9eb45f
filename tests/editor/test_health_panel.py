"""The panel of a site's health."""

from dataclasses import replace

from rackplanner.model.plan import Spot
from tests.makers import at, plan, product, shelf


def test_it_opens_when_asked_for_and_leads_to_what_stands(using):
    shelves = [shelf(20, bin_width=10, reach=reach) for reach in (1, 11)]
    own = plan([product("A", picks=360)], [at("A", 1)], shelves)
    window = using(replace(own, standing=(at("A", 2),))).window
    panel, document = window.health.panel, window.document
    assert window.side.indexOf(panel) < 0
    assert panel.lines.count() == 0

    window.controls.actions["health"].trigger()
    assert "1 h a week" in panel.lines.item(0).text()
    panel.lines.setCurrentRow(0)
    assert document.selection.skus == ("A",)
    assert document.shows_now

    panel.kind.setCurrentIndex(panel.kind.findData("empty"))
    panel.lines.setCurrentRow(0)
    assert document.selection.shelves == (Spot(1),)
    panel.close_wanted.emit()
    assert window.side.indexOf(panel) < 0
