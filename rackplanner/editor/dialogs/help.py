"""The manual and the list of keys."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QAction, QImage, QKeySequence
from PySide6.QtWidgets import QDialog, QTextBrowser, QTreeWidget, QTreeWidgetItem, QWidget

from rackplanner.editor.widgets.basics import STRETCH, button, column, row
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.files.folders import shipped

_MOUSE = {
    "Place a product": "Drag it from the list, or double-click it",
    "Change facings": "Drag its left or right edge",
    "Swap two products": "Drop one on the other",
    "Change a shelf's height": "Drag the beam above it",
    "Edit anything": "Double-click it",
    "Extend it to another shelf": "Ctrl+drag",
    "Select several": "Ctrl+click, or drag round them",
    "Select bays": "Click a name or the strip; Ctrl or Shift for more",
    "Move a product far": "Drop it on the strip, or cut and paste",
    "Zoom": "Wheel",
    "Pan": "Middle button, or Space+drag",
}
_PICTURE_WIDTH = 760


class _Pages(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        path = QUrl(name).toString()
        if not path.endswith(".png"):
            return super().loadResource(kind, name)
        image = QImage(str(shipped("docs") / "pictures" / QUrl(name).fileName()))
        width = min(_PICTURE_WIDTH, image.width())
        return image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)


def _show(parent: QWidget, title: str, content: QWidget, *tools: QWidget) -> QDialog:
    dialog = Dialog(parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setWindowTitle(title)
    content.setAccessibleName(title)
    dialog.setLayout(column(content, row(*tools, STRETCH, button("Close", dialog.close)), margin=8))
    dialog.resize(840 if tools else 560, 640)
    dialog.show()
    return dialog


def show_manual(parent: QWidget) -> QDialog:
    pages = _Pages(openExternalLinks=True)
    pages.document().setDocumentMargin(14)
    pages.setSource(QUrl.fromLocalFile(shipped("docs") / "first-rack.md"))
    return _show(parent, "Your first rack", pages, button("Back", pages.backward))


def show_shortcuts(parent: QWidget, actions: Iterable[QAction]) -> QDialog:
    tree = QTreeWidget()
    tree.setRootIsDecorated(False)
    tree.setAlternatingRowColors(True)
    tree.setHeaderLabels(["To", "Do this"])
    keys = {
        str(action.data()): action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        for action in actions
        if action.shortcuts() and action.data()
    }
    tree.addTopLevelItems([QTreeWidgetItem(pair) for pair in (_MOUSE | keys).items()])
    tree.setColumnWidth(0, 250)
    return _show(parent, "Keys and mouse", tree)
