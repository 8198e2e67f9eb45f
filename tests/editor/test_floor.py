from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from rackplanner.drawing.floor.bay_colours import BAY_SCHEMES
from rackplanner.editor.state.selection import of_products
from rackplanner.model.editing.edits import put
from rackplanner.model.editing.racking.bin_edits import divide
from rackplanner.model.editing.racking.floor_edits import Shape, on_a_floor
from rackplanner.model.layout import layout_of
from tests.editor.user import LEFT
from tests.makers import at, plan, product, shelf

EMPTY = on_a_floor(
    plan([product(sku, picks=n) for n, sku in enumerate("PQR", 1)], shelves=[shelf(height=40)]),
    Shape(aisles=3, bays=2, pitch=Decimal(300)),
)
FLOOR = put(EMPTY, [at("P", bay="A01"), at("Q", bay="C04")])


@pytest.fixture
def user(using):
    made = using(FLOOR)
    made.map = made.window.rack_page.map
    return made


def on_map(user, bay):
    return user.map.map.rect_of(bay).center()


def bays(user):
    return {p.sku: p.bay for p in user.document.plan.placements}


def drag_on_map(user, start, end):
    QTest.mousePress(user.map, LEFT, pos=start.toPoint())
    QTest.mouseMove(user.map, end.toPoint())
    QTest.mouseRelease(user.map, LEFT, pos=end.toPoint())


def test_a_plan_without_aisles_shows_nothing_of_the_floor(using):
    window = using(plan()).window
    assert not window.rack_page.map.isVisible()
    assert not window.controls.actions["walking_order"].isVisible()
    assert not window.hours.timings.editors["trip_sizes"].isVisible()


def test_a_click_opens_a_face_and_one_key_the_opposite_one(user):
    QTest.mouseClick(user.map, LEFT, Qt.KeyboardModifier.NoModifier, on_map(user, "B02").toPoint())
    assert (user.canvas.scene.names, user.document.selection.bays) == (["B04", "B02"], ("B02",))
    user.press("O")
    assert (user.canvas.scene.names, user.document.selection.bays) == (["B01", "B03"], ("B01",))
    user.press("PgDown", "Ctrl+PgDown")
    assert user.document.selection.bays == ("C03",)
    user.select(of_products(user.document.layout, ["Q"]))
    assert user.window.rack_page.face.text().startswith("Aisle C, right")


def test_products_are_dropped_on_the_map_from_the_list_and_from_the_rack(user):
    data = user.window.product_list.model.mimeData([user.in_list("R")])
    target = user.canvas.viewport().mapFromGlobal(user.map.mapToGlobal(on_map(user, "B03")))
    user.drag(user.rect("P", 1, "A01").center(), target)
    user.carry(data, on_map(user, "C01"), user.map)
    assert bays(user) == {"P": "B03", "Q": "C04", "R": "C01"}
    assert "C01" in user.canvas.scene.names


def test_in_a_full_bay_of_bins_a_drop_swaps(using):
    user = using(divide(FLOOR, layout_of(FLOOR).shelves, 1))
    floor_map = user.window.rack_page.map
    point = floor_map.mapToGlobal(floor_map.map.rect_of("C04").center())
    user.drag(user.rect("P", 1, "A01").center(), user.canvas.viewport().mapFromGlobal(point))
    assert bays(user) == {"P": "C04", "Q": "A01"}


def test_an_aisle_a_cross_aisle_and_the_start_are_dragged_in_one_step_each(user):
    floor_map = user.map.map
    drag_on_map(user, floor_map.signs()["C"].center(), floor_map.point(700, 0))
    floor_map = user.map.map
    drag_on_map(user, floor_map.point(0, 0) + QPoint(0, 4), floor_map.point(300, 0))
    drag_on_map(user, floor_map.point(300, FLOOR.crossings[0]), floor_map.point(0, 400))
    own = user.document.plan
    assert (own.aisles[2].across, own.start, own.crossings) == (700, 300, (400,))
    assert user.document.history.count() == 3
    assert bays(user) == {"P": "A01", "Q": "C04"}


def test_setting_up_and_choosing_a_walking_order(using, answers):
    user = using(plan([product("P")], [at("P")]))

    def set_up(dialog):
        user.type_in(dialog.form.editors["aisles"], "2")
        dialog.accept()

    def choose(dialog):
        dialog.options["sides"].click()
        dialog.accept()

    answers.dialogs = [set_up, choose]
    user.do("floor")
    user.do("walking_order")
    own = user.document.plan
    assert (len(own.aisles), len(own.bays), len(own.placements)) == (2, 24, 1)
    assert [bay.side for bay in own.bays[:7]] == ["left"] * 6 + ["right"]
    user.do("undo")
    user.do("undo")
    assert not user.window.rack_page.map.isVisible()


def test_each_colouring_of_the_map_has_a_legend_for_its_colours(user):
    user.document.edit("Add", lambda own: put(own, [at("R", 1, 20, bay="B01")]))
    for scheme in BAY_SCHEMES.keys() - {"zones"}:  # this floor has none
        user.map.scheme = scheme
        user.map.refresh()
        each, legend = set(user.map.colours.each), dict(user.map.colours.legend)
        assert len(each) > 1
        assert each <= legend.keys()
