"""Overstock in the window."""

from dataclasses import replace

from PySide6.QtTest import QTest

from rackplanner.drawing.rack.bay_painter import shelf_use
from rackplanner.drawing.rack.marks import Marks, badge_legend
from rackplanner.editor.state.searching import products_found
from rackplanner.editor.state.selection import of_products
from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import overstock_code
from tests.editor.user import LEFT
from tests.model.test_overstock_edits import HELD, stocked


def test_overstock_is_clicked_made_the_pick_face_and_cleared(using):
    user = using(stocked())
    document, actions = user.document, user.window.controls.actions
    assert not actions["pick_face"].isEnabled()
    middle = user.canvas.frame.of_bay("B").bin_rect(2, 2).center().toPoint()
    QTest.mouseClick(user.canvas.viewport(), LEFT, pos=middle)
    assert "quantity 7" in user.canvas.accessibleName()
    actions["pick_face"].trigger()
    assert [held.bay for held in document.plan.overstock] == ["A"]
    document.select(of_products(document.layout, ["P"]))
    code = overstock_code(document.layout, document.plan.overstock[0])
    assert user.window.details.figures.facts["Overstock in"] == code
    actions["next_overstock"].trigger()
    actions["clear_overstock"].trigger()
    assert not document.plan.overstock
    assert "export all locations" in user.message
    assert not actions["clear_overstock"].isVisible()
    document.undo()
    document.undo()
    assert document.plan == stocked()


def test_overstock_is_found_named_in_the_legend_and_never_free():
    layout = layout_of(stocked(*(replace(HELD, shelf=3, bin=n) for n in (1, 2, 3, 4))))
    code = overstock_code(layout, layout.plan.overstock[0])
    assert [product.sku for product in products_found(layout, code)] == ["P"]
    assert shelf_use(layout.bays["B"], 3) == "0 of 4 bins free"
    assert badge_legend(layout, Marks()) == [("overstock", "overstock")]
    assert badge_legend(layout.bays["A"], Marks()) == []
