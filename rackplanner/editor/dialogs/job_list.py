"""Jobs to tick, each of which opens to show its steps."""

from collections.abc import Collection, Mapping, Sequence

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
)

from rackplanner.editor.widgets.basics import Index
from rackplanner.model.wording import capital, one_line
from rackplanner.rules.reslotting.jobs import Job

_BESIDE_TEXT = 56  # pixels, for the tick or a step's indent, and the arrow


class _Wrapping(QStyledItemDelegate):
    """A tree wraps its text, but gives each row the height of one line."""

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        tree = self.parent()
        assert isinstance(tree, QTreeWidget)
        room = QRect(0, 0, tree.viewport().width() - _BESIDE_TEXT, 0)
        text = option.fontMetrics.boundingRect(room, Qt.TextFlag.TextWordWrap, index.data())
        return QSize(room.width(), text.height() + 6)


class JobList(QTreeWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setHeaderHidden(True)
        self.setWordWrap(True)
        self.setAlternatingRowColors(True)
        self.setAccessibleName("Jobs, the best first. Untick one to leave it out.")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)
        self.setItemDelegate(_Wrapping(self))
        self.rows: dict[Job, QTreeWidgetItem] = {}

    def show_jobs(
        self,
        jobs: Sequence[Job],
        steps: Mapping[Job | None, list[str]],
        locked: Collection[str] = (),
    ) -> None:
        """A job that mends a rule, or holds a `locked` product, cannot be left out."""
        self.rows = {}
        self.clear()
        for job in jobs:
            row = QTreeWidgetItem([one_line(f"{job.title}. {capital(job.account)}.")])
            row.setCheckState(0, Qt.CheckState.Checked)
            if job.is_needed or any(sku in locked for sku in job.skus):
                row.setFlags(row.flags() & ~Qt.ItemFlag.ItemIsUserCheckable)
            row.addChildren([QTreeWidgetItem([one_line(step)]) for step in steps.get(job, ())])
            self.addTopLevelItem(row)
            self.rows[job] = row

    @property
    def ticked(self) -> list[Job]:
        return [job for job, row in self.rows.items() if row.checkState(0) == Qt.CheckState.Checked]

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.scheduleDelayedItemsLayout()
