"""The real editor, with a fault planted in turn in each thing that follows an edit."""

import sys
from contextlib import ExitStack
from dataclasses import replace
from unittest.mock import patch

from PySide6.QtCore import QStringListModel
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QApplication, QListView, QWidget

from rackplanner.cli import main
from rackplanner.editor.state import document as documents
from rackplanner.editor.state.document import comparison
from rackplanner.editor.state.selection import of_products
from rackplanner.editor.state.timers import Chore
from rackplanner.editor.widgets import prompts
from rackplanner.editor.workspace import Workspace


def in_slot(signal, fail):
    signal.connect(fail)
    undoing = ExitStack()
    undoing.callback(signal.disconnect, fail)
    return undoing


def in_chore(document, fail):
    return in_slot(document.changed, lambda: Chore(document).start(map(fail, [1]), print))


def in_model(document, fail):
    """Qt calls this from C++, within a slot, within the undo step."""

    class Model(QStringListModel):
        def flags(self, index):
            fail()

    view = QListView()
    view.setModel(Model(["row"], view))
    return in_slot(document.changed, lambda: view.edit(view.model().index(0)))


def in_painting(document, fail):
    """Only the slot's painting fails: a later one would raise in our own `processEvents`."""

    class Picture(QWidget):
        is_faulty = False

        def paintEvent(self, event):
            with QPainter(self):
                if self.is_faulty:
                    fail()

    def repaint():
        with patch.object(picture, "is_faulty", True):
            picture.repaint()

    picture = Picture(document.parent())
    picture.show()
    undoing = in_slot(document.changed, repaint)
    undoing.callback(picture.hide)
    return undoing


FAULTS = {
    "the validator": lambda document, fail: patch.object(documents, "check", fail),
    "the comparison": lambda document, fail: patch.object(comparison, "writing_work_order", fail),
    "a slot of changed": lambda document, fail: in_slot(document.changed, fail),
    "a slot of the selection": lambda document, fail: in_slot(document.selection_changed, fail),
    "a slot of the history": lambda document, fail: in_slot(document.history.indexChanged, fail),
    "a chore": in_chore,
    "a list's model": in_model,
    "painting": in_painting,
}


def edit_with_faults(workspace):
    window = workspace.windows[0]
    document, actions = window.document, window.controls.actions
    document.compare_with(document.plan)
    for number, (name, plant) in enumerate(FAULTS.items()):

        def fail(*arguments, name=name):
            raise RuntimeError(f"in {name}")

        def rename(plan, name=name):
            return replace(plan, name=name, products=plan.products[::-1])

        chosen = of_products(document.layout, [sorted(document.layout.products)[number]])
        with plant(document, fail):
            document.edit("Rename", rename, chosen)
            actions["undo"].trigger()
            actions["redo"].trigger()
            QApplication.processEvents()
        QApplication.processEvents()
    for name in reversed([*FAULTS][1:]):  # the edit that could not be checked was not made
        assert document.plan.name == document.committed.name == name
        actions["undo"].trigger()
    assert not document.history.canUndo()
    assert window.saving.save()


def run_and_quit(workspace):
    code = 1
    try:
        edit_with_faults(workspace)
        code = 0
    finally:
        workspace.windows[0].document.history.setClean()
        workspace.quit()
        QApplication.exit(code)


if __name__ == "__main__":
    prompts.ask = lambda parent, question, *options: print(question, flush=True)
    Workspace.offer_recovery = run_and_quit
    sys.exit(main(sys.argv[1:2]))
