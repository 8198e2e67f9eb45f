"""The pending jobs, each with a box to tick, and opening to its steps."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QTreeWidgetItem

from rackplanner.editor.panels.work.wrapping_tree import WrappingTree
from rackplanner.language import _, ngettext
from rackplanner.model.wording import duration, one_line
from rackplanner.rules.reslotting.jobs import Job
from rackplanner.rules.reslotting.listed_jobs import ListedJob

_MOST_JOBS, _MOST_STEPS = 100, 100  # more rows would slow each edit; the find box reaches them all


class PendingList(WrappingTree):
    pointer_left = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Pending jobs, the best first. Tick one when it is done."))
        self.rows: dict[Job, QTreeWidgetItem] = {}
        self._jobs: list[Job] = []  # in the rows' order

    def show_pending(self, jobs: Sequence[ListedJob], has_hours: bool) -> None:
        """Lists these jobs.

        Jobs that were open or current stay so, and the list stays scrolled as it was.
        """
        opened = {job.skus for job, row in self.rows.items() if row.isExpanded()}
        current, scrolled = self.job_of(self.currentItem()), self.verticalScrollBar().value()
        with QSignalBlocker(self):
            self.rows, self._jobs = {}, [each.job for each in jobs[:_MOST_JOBS]]
            self.clear()
            for each in jobs[:_MOST_JOBS]:
                row = self.rows[each.job] = QTreeWidgetItem(self, [_said(each.job, has_hours)])
                row.setCheckState(0, Qt.CheckState.Unchecked)
                for step in each.steps[:_MOST_STEPS]:
                    QTreeWidgetItem(row, [one_line(step.message)])
                if each.steps[_MOST_STEPS:]:
                    QTreeWidgetItem(row, [_("The other steps are on the printed work order.")])
                row.setExpanded(each.job.skus in opened)
                if current and current.skus == each.job.skus:
                    self.setCurrentItem(row)
            if more := len(jobs[_MOST_JOBS:]):
                words = ngettext(
                    "{n:,} more job. Find it above.", "{n:,} more jobs. Find one above.", more
                )
                QTreeWidgetItem(self, [words.format(n=more)]).setDisabled(True)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def job_of(self, row: QTreeWidgetItem | None) -> Job | None:
        """The job of that row or step, unless it is struck out."""
        top = row and (row.parent() or row)
        if top is None or top.isDisabled():
            return None
        return self._jobs[self.indexOfTopLevelItem(top)]

    def strike_out(self, job: Job, is_done: bool) -> None:
        """Strikes out a job that is done or dropped.

        The row keeps its place, lest a double click tick the job that would move up.
        """
        row, font = self.rows[job], self.font()
        font.setStrikeOut(True)
        with QSignalBlocker(self):
            row.setCheckState(0, Qt.CheckState.Checked if is_done else Qt.CheckState.Unchecked)
            row.setFont(0, font)
            row.setDisabled(True)
            self.setCurrentIndex(self.rootIndex())

    def untick(self, job: Job) -> None:
        with QSignalBlocker(self):
            self.rows[job].setCheckState(0, Qt.CheckState.Unchecked)

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self.pointer_left.emit()


def _said(job: Job, has_hours: bool) -> str:
    words = _("Job {name}. {job}.")
    if has_hours and job.saves > 0:
        words = _("Job {name}. {job}. Saves {time} a week.")
    elif has_hours and job.pays_with_others:
        words = _("Job {name}. {job}. Pays together with the other jobs.")
    elif has_hours and job.saves < 0:
        words = _("Job {name}. {job}. Costs {time} a week.")
    return one_line(words.format(name=job.name, job=job.title, time=duration(job.saves)))
