"""Every window and dialog works on 1366 by 768 at 150%, under a title bar and over a task bar."""

import pytest
from PySide6.QtCore import QRect, Qt
from PySide6.QtTest import QTest

from rackplanner import load
from rackplanner.editor.dialogs.optimise_settings import OptimiseSettings
from rackplanner.editor.widgets.entry.numbers import counter
from rackplanner.solver.request import Request
from tests.editor.dialog_tour import Screen, tour_dialogs
from tests.makers import ROOT, SAMPLE_ROW, at, plan, product, shelf

ROOM = QRect(4, 30, 902, 446)


@pytest.fixture
def cramped(monkeypatch, using):
    return Screen(ROOM, monkeypatch, using)


def test_the_window_fits_with_its_whole_toolbar(cramped):
    user = cramped.open(load(SAMPLE_ROW))
    for page in range(user.window.pages.count()):
        user.window.pages.setCurrentIndex(page)
        assert cramped.holds(user.window)
    bar = user.window.controls.toolbar
    assert all(bar.widgetForAction(action).isVisible() for action in bar.actions())


def test_a_message_leaves_room_for_a_problem_and_its_fix(cramped):
    user = cramped.open(
        plan([product("A", weight=9)], [at("A")], [shelf(max_item_weight=5), shelf()])
    )
    window, tree = user.window, user.window.problems.tree
    window.resize(ROOM.size())
    window.folds.side.set_open(True)
    window.banner.say("Moved.", {"Undo": user.document.undo})
    user.wait(lambda: tree.itemWidget(tree.topLevelItem(0), 1))
    assert window.notices.verticalScrollBar().maximum() == 0
    assert tree.columnWidth(1) > tree.width() * 2 / 3


def test_every_dialog_fits(cramped, answers, tmp_path):
    def fits(dialog):
        assert cramped.holds(dialog), dialog.windowTitle()

    for user in tour_dialogs(cramped, answers, tmp_path, fits):
        fits(user.window)


def test_the_settings_leave_their_place_on_the_screen_to_qt(cramped):
    user = cramped.open(plan())
    dialog = OptimiseSettings(user.window, Request(plan=plan()), "auto", 0)
    assert not dialog.testAttribute(Qt.WidgetAttribute.WA_Moved)


def test_no_dialog_escapes_that_test():
    sources = (ROOT / "rackplanner").rglob("*.py")
    assert [p.name for p in sources if "(QDialog)" in p.read_text("utf-8")] == ["dialog.py"]


@pytest.mark.parametrize(("value", "empty"), [(0, "how many?"), (520, "")])
def test_a_number_box_takes_typing_wherever_its_cursor_is(qtbot, value, empty):
    box = counter("Weeks", 0, 520, value, empty)
    qtbot.addWidget(box)
    box.show()
    QTest.mouseClick(box.lineEdit(), Qt.MouseButton.LeftButton)
    QTest.keyClicks(box, "13")
    assert box.value() == 13
