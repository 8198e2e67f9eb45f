"""Jobs to tick, each of which opens to show its steps."""

from collections.abc import Collection, Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QTreeWidgetItem,
)

from rackplanner.editor.panels.work.wrapping_tree import WrappingTree
from rackplanner.language import _
from rackplanner.model.wording import one_line
from rackplanner.rules.reslotting.jobs import Job


class JobList(WrappingTree):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Jobs, the best first. Untick one to leave it out."))
        self.rows: dict[Job, QTreeWidgetItem] = {}

    def show_jobs(
        self,
        jobs: Sequence[Job],
        steps: Mapping[Job | None, list[str]],
        locked: Collection[str] = (),
    ) -> None:
        """Lists the jobs, all ticked, each with its steps.

        A job that mends a rule, or holds a `locked` product, cannot be left out.
        """
        self.rows = {}
        self.clear()
        for job in jobs:
            row = QTreeWidgetItem([one_line(f"{job.title} · {job.account}")])
            row.setCheckState(0, Qt.CheckState.Checked)
            if job.is_needed or any(sku in locked for sku in job.skus):
                row.setFlags(row.flags() & ~Qt.ItemFlag.ItemIsUserCheckable)
            row.addChildren([QTreeWidgetItem([one_line(step)]) for step in steps.get(job, ())])
            self.addTopLevelItem(row)
            self.rows[job] = row

    @property
    def ticked(self) -> list[Job]:
        return [job for job, row in self.rows.items() if row.checkState(0) == Qt.CheckState.Checked]
