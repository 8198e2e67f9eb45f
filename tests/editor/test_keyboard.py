"""Sheets select as Excel's do, the map takes keys, and a screen reader hears what is selected."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from rackplanner.editor.panels.sheets.selecting import edge_of_data
from rackplanner.editor.state.selection import Selection, of_products
from rackplanner.model.plan import Spot
from tests.editor.test_floor import FLOOR
from tests.editor.user import LEFT, NONE
from tests.makers import plan, product

SHIFT, CTRL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
NAMES = ["a", "b", "c", "", "", "f", "g", ""]


@pytest.fixture
def clerk(using):
    user = using(plan([product(f"P{n}", 20 - n, name=name) for n, name in enumerate(NAMES)]))
    user.window.pages.setCurrentWidget(user.window.sheets["Products"])
    user.view = user.window.sheet.view
    user.view.setFocus()
    QApplication.processEvents()
    return user


def blocks(view):
    chosen = view.selectionModel().selection().toList()
    return [(block.top(), block.left(), block.bottom(), block.right()) for block in chosen]


def test_ctrl_and_an_arrow_go_to_the_edge_of_the_data():
    ends = [edge_of_data(range(start, 8), lambda n: bool(NAMES[n])) for start in range(8)]
    assert ends == [2, 2, 5, 5, 5, 6, 7, 7]


def test_keys_select_as_in_excel(clerk):
    view, last = clerk.view, clerk.view.model().columnCount() - 1
    for keys, block, cursor in [
        ("Shift+Down Shift+Right", (1, 1, 2, 2), (1, 1)),
        ("Shift+Down Shift+Up Shift+Up", (0, 1, 1, 1), (1, 1)),
        ("Ctrl+Down Ctrl+Down", (5, 1, 5, 1), (5, 1)),
        ("Ctrl+Shift+Down Ctrl+Shift+Down Ctrl+Shift+Left", (1, 0, 5, 1), (1, 1)),
        ("Shift+Down Down", (2, 1, 2, 1), (2, 1)),
        ("Ctrl+Space Shift+Right", (0, 1, 7, 2), (1, 1)),
        ("Shift+Space Shift+Down", (1, 0, 2, last), (1, 1)),
        ("Ctrl+End Home", (7, 0, 7, 0), (7, 0)),
        ("Ctrl+Shift+Home", (0, 0, 1, 1), (1, 1)),
        ("Shift+PgDown", (1, 1, 7, 1), (1, 1)),
    ]:
        view.clearSelection()
        view.selectionModel().setCurrentIndex(
            view.model().index(1, 1), view.selectionModel().SelectionFlag.ClearAndSelect
        )
        clerk.press(*keys.split())
        here = view.currentIndex()
        assert (blocks(view), (here.row(), here.column())) == ([block], cursor), keys
    assert not clerk.document.history.count()


def test_clicks_select_as_in_excel_and_a_second_on_a_heading_sorts(clerk):
    view, header = clerk.view, clerk.view.horizontalHeader()

    def click(row, column, held=NONE):
        point = view.visualRect(view.model().index(row, column)).center()
        QTest.mouseClick(view.viewport(), LEFT, held, point)

    def click_heading(column, held=NONE):
        point = QPoint(header.sectionViewportPosition(column) + 25, 8)
        QTest.mouseClick(header.viewport(), LEFT, held, point)

    click(0, 1)
    clerk.press("Ctrl+Down")
    click(4, 2, SHIFT)
    click(6, 0, CTRL)
    assert blocks(view) == [(2, 1, 4, 2), (6, 0, 6, 0)]
    click_heading(0)
    click_heading(1, SHIFT)
    click_heading(3, CTRL)
    assert blocks(view) == [(0, 0, 7, 1), (0, 3, 7, 3)]
    for first in "P0", "P7", "P0":
        click_heading(2)
        assert (blocks(view), view.model().index(0, 0).data()) == ([(0, 2, 7, 2)], first)


def test_the_map_takes_keys_and_both_views_say_what_is_selected(using):
    user = using(FLOOR)
    floor_map = user.window.rack_page.map
    user.window.rack_page.scheme.setFocus()
    user.press("Tab", "Tab")
    assert floor_map.hasFocus()
    visited = []
    for key in "Up", "Left", "Up", "Up", "Right", "Right", "Down", "Right":
        user.press(key)
        visited += user.document.selection.bays
    assert visited == ["A01", "A01", "A03", "A03", "A04", "B03", "B01", "B02"]
    assert floor_map.accessibleName() == "The floor from above. Bay B02, with 0 products."
    user.press("Shift+Up", "Return")
    assert user.canvas.hasFocus()
    assert user.canvas.accessibleName() == "The rack. 2 bays are selected, up to B04."
    user.select(Selection(shelves=(Spot(1, "A01"),)))
    assert user.canvas.accessibleName() == "The rack. Shelf 1 of bay A01."
    user.select(of_products(user.document.layout, ["P"]))
    user.press("+")
    assert user.canvas.accessibleName().startswith("The rack. P, 2 facings, at ")
