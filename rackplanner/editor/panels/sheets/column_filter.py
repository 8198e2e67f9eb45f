"""Chooses which of a column's values a sheet shows."""

from collections.abc import Collection, Mapping
from functools import partial

from PySide6.QtWidgets import QWidget

from rackplanner.editor.state.searching import matches
from rackplanner.editor.widgets.basics import button, column, dialog_buttons, row, search_box
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.editor.widgets.ticks import Ticks


class ColumnFilter(Dialog):
    def __init__(
        self, parent: QWidget, heading: str, counts: Mapping[str, int], shown: Collection[str]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Filter by {heading}")
        self.values, self.search = Ticks("The values to show"), search_box("Search", self._narrow)
        self.values.show_values(counts, shown)
        tools = [button(name, partial(self._tick_all, name == "All")) for name in ("All", "None")]
        buttons = dialog_buttons(self, "Filter")[0]
        self.setLayout(column(row(self.search, *tools), self.values, buttons, margin=10))
        self.resize(380, 400)

    def _narrow(self) -> None:
        """As in Excel, what is found is what is ticked."""
        for value, line in self.values.rows.items():
            line.setHidden(not matches(self.search.text(), value))
        self._tick_all(True)

    def _tick_all(self, is_ticked: bool) -> None:
        for value, line in self.values.rows.items():
            self.values.tick(value, is_ticked and not line.isHidden())
