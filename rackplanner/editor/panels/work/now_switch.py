"""Switches the rack and the map between what stands and what is wanted."""

from PySide6.QtWidgets import QButtonGroup, QWidget

from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets.basics import button, row
from rackplanner.language import _, pgettext


class NowSwitch(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.now = button(pgettext("as the shelves stand", "Now"), lambda: document.show_now(True))
        self.now.setToolTip(_("What is on the shelves now. It is only for looking."))
        self.wanted = button(_("Wanted"), lambda: document.show_now(False))
        self.wanted.setToolTip(_("The shelves once all jobs are done. Make your changes here."))
        group = QButtonGroup(self)
        for each in self.now, self.wanted:
            each.setCheckable(True)
            each.setProperty("role", "switch")
            each.setFixedWidth(each.sizeHint().width())
            group.addButton(each)
        self.setLayout(row(self.now, self.wanted, spacing=0))
        document.changed.connect(self._refresh)
        document.view_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.setHidden(self._document.plan.standing is None)
        (self.now if self._document.shows_now else self.wanted).setChecked(True)
