"""Every window and dialog works on 1366 by 768 at 150%, under a title bar and over a task bar."""

import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QPushButton

from rackplanner import load
from rackplanner.editor import window
from rackplanner.editor.state.selection import Selection
from rackplanner.editor.widgets import dialog as dialogs
from rackplanner.editor.widgets.basics import counter
from rackplanner.editor.widgets.ticks import TickDialog
from rackplanner.files import settings
from rackplanner.model.editing.racking.floor_edits import on_a_floor, shape_for
from tests.editor.test_newcomers import crowded
from tests.makers import DATA, ROOT, SAMPLE_ROW, at, filled, plan, product, shelf

ROOM, FRAME = QRect(4, 30, 902, 446), 2
ASKING = (
    "new print labels reslot settings add_bays rename_bays apply_shelves cut_rack lifting divide"
)


@pytest.fixture
def cramped(monkeypatch, workspace, using):
    for module in dialogs, window:
        monkeypatch.setattr(module, "screen_room", lambda widget: ROOM)

    def opened(stocked):
        user = using(stocked)
        user.window.hide()
        user.window.show()
        QApplication.processEvents()
        return user

    return opened


def fits(widget):
    QApplication.processEvents()
    buttons = [b for b in widget.findChildren(QPushButton) if b.isVisible()]
    corners = [b.mapTo(widget, QPoint(b.width() - 1, b.height() - 1)) for b in buttons]
    assert ROOM.adjusted(-FRAME, -FRAME, FRAME, FRAME).contains(widget.geometry()), (
        widget.windowTitle()
    )
    assert all(map(widget.rect().contains, corners)), widget.windowTitle()


def kinds_of(kind):
    return {kind}.union(*map(kinds_of, kind.__subclasses__()))


def test_the_window_fits_with_its_whole_toolbar(cramped):
    user = cramped(load(SAMPLE_ROW))
    for page in range(user.window.pages.count()):
        user.window.pages.setCurrentIndex(page)
        fits(user.window)
    bar = user.window.controls.toolbar
    assert all(bar.widgetForAction(action).isVisible() for action in bar.actions())


def test_a_message_leaves_room_for_a_problem_and_its_fix(cramped):
    user = cramped(plan([product("A", weight=9)], [at("A")], [shelf(max_item_weight=5), shelf()]))
    window, tree = user.window, user.window.problems.tree
    window.resize(ROOM.size())
    window.folds.side.set_open(True)
    window.banner.say("Moved.", {"Undo": user.document.undo})
    user.wait(lambda: tree.itemWidget(tree.topLevelItem(0), 1))
    assert window.notices.verticalScrollBar().maximum() == 0
    assert tree.columnWidth(1) > tree.width() * 2 / 3


def test_every_dialog_fits(cramped, answers, tmp_path):
    seen = set()

    def look(dialog):
        if hasattr(dialog, "work"):
            asking = getattr(dialog, "answers", None)
            user.wait(lambda: dialog.go.isEnabled() or (asking and asking.isVisible()))
        fits(dialog)
        seen.add(type(dialog))
        dialog.reject()

    def use(dialog):
        user.wait(dialog.go.isEnabled)
        dialog.accept()

    answers.dialogs = [look] * 50
    settings.remember(method="h1")
    user = cramped(filled())
    user.do("reslot")
    user.window.sheets["Products"].choose_filter(0)
    user = cramped(load(SAMPLE_ROW))
    user.select(Selection(bays=(user.document.plan.bays[0].name,)))
    for name in ASKING.split():
        user.do(name)
    user.do("size")
    user.do("floor")
    floored = cramped(on_a_floor(load(SAMPLE_ROW), shape_for(load(SAMPLE_ROW))))
    fits(floored.window)
    floored.do("walking_order")
    floored.window.transfer.new_site(SAMPLE_ROW.with_name("sample-locations.csv"))
    sku, orders = user.document.plan.products[0].sku, tmp_path / "orders.csv"
    orders.write_text(f"Order,Date,SKU,Qty\n1,2026-01-05,{sku},2\n2,2026-01-19,{sku},1\n")
    for path in orders, DATA / "tables" / "workbook.xlsx", DATA / "tables/faults/each_and_case.csv":
        user.window.transfer.import_file(path)
    answers.files, user = [orders], floored
    answers.dialogs[:1] = [use]
    for name in "replay", "trial":
        floored.do(name)
    for name in "manual", "keys":
        user.do(name)
        look(next(d for d in user.window.findChildren(QDialog) if d.isVisible()))
    user = cramped(load(SAMPLE_ROW.with_name("sample-warehouse.rackplan")))
    user.select(Selection(skus=tuple(each.sku for each in user.document.plan.products[:2])))
    for name in "apart", "kept_apart", "notes", "look_alikes":
        user.do(name)
    cramped(crowded()).do("newcomers")
    seen.add(TickDialog)  # through its kinds
    assert seen == {kind for kind in kinds_of(dialogs.Dialog) if kind.__name__[0] != "_"}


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
