"""Opens every dialog, for the tests of what they show and how large they are."""

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication, QDialog, QPushButton

from rackplanner import load
from rackplanner.editor import window
from rackplanner.editor.state.selection import Selection
from rackplanner.editor.widgets import dialog as dialogs
from rackplanner.editor.widgets.ticks import TickDialog
from rackplanner.files import settings
from rackplanner.model.editing.racking.floor_edits import on_a_floor, shape_for
from tests.editor.test_newcomers import crowded
from tests.makers import DATA, SAMPLE_ROW, filled

WAREHOUSE = SAMPLE_ROW.with_name("sample-warehouse.rackplan")
LOCATIONS = SAMPLE_ROW.with_name("sample-locations.csv")
TABLES = DATA / "tables" / "workbook.xlsx", DATA / "tables" / "faults" / "each_and_case.csv"
_FRAME = 2
_ASKING = (
    "new print labels reslot settings add_bays rename_bays apply_shelves cut_rack lifting divide "
    "size floor"
)


class Screen:
    """A screen with that much room for windows, on which plans are opened."""

    def __init__(self, room, monkeypatch, using):
        self._room, self._using = room, using
        for module in dialogs, window:
            monkeypatch.setattr(module, "screen_room", lambda widget: room)

    def open(self, plan):
        user = self._using(plan)
        user.window.hide()
        user.window.show()
        QApplication.processEvents()
        return user

    def holds(self, widget):
        """Whether the window is whole on the screen, with all its buttons inside it."""
        QApplication.processEvents()
        buttons = [b for b in widget.findChildren(QPushButton) if b.isVisible()]
        corners = [b.mapTo(widget, QPoint(b.width() - 1, b.height() - 1)) for b in buttons]
        room = self._room.adjusted(-_FRAME, -_FRAME, _FRAME, _FRAME)
        return room.contains(widget.geometry()) and all(map(widget.rect().contains, corners))


def _kinds_of(kind):
    return {kind}.union(*map(_kinds_of, kind.__subclasses__()))


def tour_dialogs(screen, answers, folder, look):
    """Calls `look` with each dialog, once it has done its work, and fails if a kind was missed.

    Gives the users of its windows, which are left open: a rack, a row, a floor and a warehouse.
    """
    seen = {TickDialog}  # through its kinds

    def visit(dialog):
        if hasattr(dialog, "work"):
            asking = getattr(dialog, "answers", None)
            rack.wait(lambda: dialog.go.isEnabled() or (asking and asking.isVisible()))
        look(dialog)
        seen.add(type(dialog))
        dialog.reject()

    def use(dialog):
        rack.wait(dialog.go.isEnabled)
        dialog.accept()

    answers.dialogs = [visit] * 50
    settings.remember(method="h1")
    rack = screen.open(filled())
    rack.do("reslot")
    rack.window.sheets["Products"].choose_filter(0)
    bays = load(SAMPLE_ROW)
    row = screen.open(bays)
    row.select(Selection(bays=(bays.bays[0].name,)))
    for name in _ASKING.split():
        row.do(name)
    floor = screen.open(on_a_floor(bays, shape_for(bays)))
    floor.do("walking_order")
    floor.window.transfer.new_site(LOCATIONS)
    sku, orders = bays.products[0].sku, folder / "orders.csv"
    orders.write_text(f"Order,Date,SKU,Qty\n1,2026-01-05,{sku},2\n2,2026-01-19,{sku},1\n")
    for path in orders, *TABLES:
        row.window.transfer.import_file(path)
    answers.files = [orders]
    answers.dialogs[:1] = [use]
    for name in "replay", "trial":
        floor.do(name)
    for name in "manual", "keys":
        floor.do(name)
        visit(next(d for d in floor.window.findChildren(QDialog) if d.isVisible()))
    warehouse = screen.open(load(WAREHOUSE))
    warehouse.select(Selection(skus=tuple(p.sku for p in warehouse.document.plan.products[:2])))
    for name in "apart", "kept_apart", "notes", "look_alikes":
        warehouse.do(name)
    screen.open(crowded()).do("newcomers")
    assert seen == {kind for kind in _kinds_of(dialogs.Dialog) if kind.__name__[0] != "_"}
    return rack, row, floor, warehouse
