"""The manual and the list of keys."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QAction, QImage, QKeySequence
from PySide6.QtWidgets import QDialog, QTextBrowser, QTreeWidget, QTreeWidgetItem, QWidget

from rackplanner.editor.widgets.basics import STRETCH, button, column, label, row
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.files.folders import shipped
from rackplanner.language import N_, _, current_language, pgettext
from rackplanner.language.languages import ENGLISH

_MOUSE = {
    N_("Place a product"): N_("Drag it from the list, or double-click it"),
    N_("Change facings"): N_("Drag its left or right edge"),
    N_("Swap two products"): N_("Drop one on the other"),
    N_("Change a shelf's height"): N_("Drag the beam above it"),
    N_("Edit anything"): N_("Double-click it"),
    N_("Extend it to another shelf"): N_("Ctrl+drag"),
    N_("Select several"): N_("Ctrl+click, or drag round them"),
    N_("Select bays"): N_("Click a name or the strip; Ctrl or Shift for more"),
    N_("Move a product far"): N_("Drop it on the strip, or cut and paste"),
    N_("Zoom"): N_("Wheel"),
    # Translators: to slide the picture sideways, or up and down.
    N_("Pan"): N_("Middle button, or Space+drag"),
}
_PICTURE_WIDTH = 760
_COLUMN_GAP, _AROUND_LIST = 12, 40  # pixels; the second is for the margins and the scroll bar


class _Pages(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        path = QUrl(name).toString()
        if not path.endswith(".png"):
            return super().loadResource(kind, name)
        image = QImage(str(shipped("docs") / "pictures" / QUrl(name).fileName()))
        width = min(_PICTURE_WIDTH, image.width())
        return image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)


def _show(parent: QWidget, title: str, width: int, content: QWidget, *tools: QWidget) -> QDialog:
    dialog = Dialog(parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setWindowTitle(title)
    content.setAccessibleName(title)
    dialog.setLayout(
        column(content, row(*tools, STRETCH, button(_("Close"), dialog.close)), margin=8)
    )
    dialog.resize(width, 640)
    dialog.show()
    return dialog


def show_manual(parent: QWidget) -> QDialog:
    pages = _Pages(openExternalLinks=True)
    pages.document().setDocumentMargin(14)
    pages.setSource(QUrl.fromLocalFile(shipped("docs") / "first-rack.md"))
    tools: list[QWidget] = [button(pgettext("to the page before", "Back"), pages.backward)]
    if current_language().code != ENGLISH.code:
        tools.append(label(_("The manual is in English only."), "hint", wraps=False))
    return _show(parent, _("Your first rack"), 840, pages, *tools)


def show_shortcuts(parent: QWidget, actions: Iterable[QAction]) -> QDialog:
    tree = QTreeWidget()
    tree.setRootIsDecorated(False)
    tree.setAlternatingRowColors(True)
    tree.setHeaderLabels([pgettext("in order to do something", "To"), _("Do this")])
    keys = {
        str(action.data()): action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        for action in actions
        if action.shortcuts() and action.data()
    }
    mouse = {_(aim): _(way) for aim, way in _MOUSE.items()}
    tree.addTopLevelItems([QTreeWidgetItem(pair) for pair in (mouse | keys).items()])
    widths = [tree.sizeHintForColumn(x) + _COLUMN_GAP for x in range(tree.columnCount())]
    tree.setColumnWidth(0, widths[0])
    return _show(parent, _("Keys and mouse"), sum(widths) + _AROUND_LIST, tree)
