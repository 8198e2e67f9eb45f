"""Chooses which of a column's values a sheet shows."""

from collections.abc import Collection, Mapping
from functools import partial

from PySide6.QtWidgets import QWidget

from rackplanner.editor.state.searching import matches
from rackplanner.editor.widgets.basics import button, column, dialog_buttons, row, search_box
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.editor.widgets.ticks import Ticks
from rackplanner.language import _, pgettext


class ColumnFilter(Dialog):
    def __init__(
        self, parent: QWidget, heading: str, counts: Mapping[str, int], shown: Collection[str]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Filter by {column}").format(column=heading))
        self.values = Ticks(_("The values to show"))
        self.search = search_box(_("Search"), self._narrow)
        self.values.show_values(counts, shown)
        tools = (
            button(pgettext("values to tick", "All"), partial(self._tick_all, True)),
            button(pgettext("values to tick", "None"), partial(self._tick_all, False)),
        )
        buttons = dialog_buttons(self, pgettext("button", "Filter"))[0]
        self.setLayout(column(row(self.search, *tools), self.values, buttons, margin=10))
        self.resize(380, 400)

    def _narrow(self) -> None:
        """Lists only the values that match the search, and ticks them, as Excel does."""
        for value, line in self.values.rows.items():
            line.setHidden(not matches(self.search.text(), value))
        self._tick_all(True)

    def _tick_all(self, is_ticked: bool) -> None:
        for value, line in self.values.rows.items():
            self.values.tick(value, is_ticked and not line.isHidden())
