"""What a kind of table adds to the Import dialog."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QPushButton, QWidget

from rackplanner.editor.state.background import Background
from rackplanner.editor.state.timers import after_pause
from rackplanner.editor.widgets.basics import button, captioned, choice
from rackplanner.files.tables.reader.columns import with_choice
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.language import _, pgettext
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan


class ImportOutlook(NamedTuple):
    """What accepting the dialog would do."""

    headline: str
    notes: Sequence[str]  # with the account of every row
    is_ready: bool
    is_warning: bool = False


class ImportPart(QWidget):
    """A kind's own controls. It reads `table` again after each change, and reports on it."""

    reading = Signal()
    reported = Signal(object)
    table: Table
    purpose: str  # what importing this kind does
    room = 5  # its height, where the notes have 1; 0 for just what it needs

    def __init__(self, source: LongTable, plan: Plan | None, work: Background) -> None:
        super().__init__()
        self.source, self.about, self.work = source, plan, work
        self.action = pgettext("button", "Import")  # on the button that accepts
        self.pause = after_pause(self, 500, self.change)  # reads a number once it is typed
        self.boxes: dict[str, QComboBox] = {}  # by the setting of the table that each shows
        self.settings: dict[str, Any] = {}  # chosen in those boxes; they hold for another sheet

    @cached_property
    def areas(self) -> QPushButton:
        """Takes back the answer to "Which is this plan?". It shows once there is one."""
        areas = button(_("Choose the rows again"), lambda: self.change(place_only={}))
        self.reading.connect(lambda: areas.setVisible(bool(self.table.place_only)))
        return areas

    def box_for(self, name: str, caption: str, options: Mapping[Any, str]) -> QWidget:
        """A choice that sets the table's setting `name`, and follows it."""
        box = self.boxes[name] = choice(caption, options)
        box.activated.connect(lambda: self.choose(**{name: box.currentData()}))
        return captioned(box)

    def start(self, table: Table) -> None:
        """Takes the first table, or one from another sheet or under another header."""
        self.table = table
        self.change()

    def choose(self, **settings: Any) -> None:
        self.settings |= settings
        self.change(**settings)

    def choose_column(self, name: str | None, column: int | None) -> None:
        self.table = with_choice(self.table, self.about, name, column)
        self.change()

    def change(self, **settings: Any) -> None:
        if self.isEnabled():  # it is not, while the dialog looks for another table
            self.table = replace(self.table, **settings)
            for name, box in self.boxes.items():
                box.setCurrentIndex(max(0, box.findData(getattr(self.table, name))))
            self.reading.emit()
            self.read()

    def read(self) -> None:
        """Starts reading `table` in the background. `reported` or `show_refusal` follows."""
        raise NotImplementedError

    def show_refusal(self, error: PlanError) -> None:
        """Points at what would mend it. The dialog has shown its words."""

    @property
    def has_refusal(self) -> bool:
        """Whether a box holds something that cannot be used."""
        return False

    def stop(self) -> None:
        """Ends any work of its own."""
