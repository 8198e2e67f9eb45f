"""The Work order of a plan in use: find a job, tick it off or drop it, and print some."""

from collections import Counter
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QLineEdit, QTreeWidgetItem, QWidget

from rackplanner.drawing.paper.packs.zones import zone_title
from rackplanner.editor.panels.work import ticking
from rackplanner.editor.panels.work.pending_list import PendingList
from rackplanner.editor.panels.wrapping_row import WrappingRow
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.selection import of_products
from rackplanner.editor.widgets.basics import (
    button,
    column,
    holding,
    label,
    row,
    search_box,
)
from rackplanner.editor.widgets.wrapping.choice import WrappingChoice
from rackplanner.language import _, ngettext, pgettext
from rackplanner.model.editing.setup_edits import change_rack
from rackplanner.model.plan import Plan
from rackplanner.model.wording import shortened
from rackplanner.model.work.labour import has_work
from rackplanner.rules.reslotting.jobs import Job
from rackplanner.rules.reslotting.listed_jobs import jobs_found
from rackplanner.rules.reslotting.steps import USUAL_STAGING

_NEXT_JOBS = 10
_NEXT, _ALL, _AREA = "next", "all", "area:"  # which jobs to print


class WorkOrder(QWidget):
    chosen = Signal()
    # Each gives the jobs.
    print_wanted = Signal(object)
    labels_wanted = Signal(object)
    moves_wanted = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._listed_for: Plan | None = None  # the plan whose jobs the rows are
        self._has_struck_rows = False
        self.progress, self.note = label(role="heading"), label(role="hint")
        self.progress.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.search = search_box(_("Type or scan a SKU or location"), self._list_jobs)
        self.search.returnPressed.connect(self._open_or_tick)
        self.search.installEventFilter(self)
        self.hint = label(role="hint")
        self._scanned: tuple[tuple[str, ...], str] | None = None  # the open job's SKUs, and by what
        self.jobs = PendingList()
        self.jobs.itemChanged.connect(self._ticked)
        self.jobs.currentItemChanged.connect(self._show_current)
        self.jobs.pointer_left.connect(self._clear_struck_rows)
        self.done_button = button(
            pgettext("button that ticks off a job", "Done"), partial(self._close_current, True)
        )
        self.drop_button = button(
            pgettext("button that gives up a job", "Drop"), partial(self._close_current, False)
        )
        self.drop_button.setToolTip(_("Leave this job's products where they stand."))
        self.scope = WrappingChoice(_("Jobs to print or export"), {})
        self._chosen_scope = _NEXT
        self.scope.activated.connect(self._choose_scope)
        self.print_button = button(_("Print…"), lambda: self._ask_for(self.print_wanted.emit))
        self.labels_button = button(_("Labels…"), lambda: self._ask_for(self.labels_wanted.emit))
        self.moves_button = button(
            _("Moves for the WMS…"), lambda: self._ask_for(self.moves_wanted.emit)
        )
        # Translators: the usual name of the place where the crew sets products aside.
        self.staging = QLineEdit(placeholderText=USUAL_STAGING)
        self.staging.setAccessibleName(_("Staging place"))
        self.staging.setToolTip(_("Where the crew sets products aside while it makes room."))
        self.staging.editingFinished.connect(self._name_staging)
        tools = column(
            self.search,
            self.hint,
            self.jobs,
            row(self.done_button, self.drop_button),
            label(self.scope.accessibleName()),
            row(self.scope, self.print_button),
            WrappingRow(self.labels_button, self.moves_button, fills=True),
            row(label(_("Staging place"), wraps=False), self.staging),
            spacing=4,
        )
        self._tools = holding(tools)
        content = column(self.progress, self.note, self._tools, margin=8)
        content.setStretchFactor(self._tools, 1000)
        content.addStretch(1)
        self.setLayout(content)
        for signal in document.changed, document.comparison_changed, document.compared:
            signal.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        # Room for both its lines at all times, so that what is below keeps still.
        self.progress.setMinimumHeight(self.progress.fontMetrics().size(0, "0\n0").height())
        self.refresh()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Leaves Undo and Redo in the scan box to the plan, and counts a held Enter once."""
        if not isinstance(event, QKeyEvent):
            return False
        if event.type() == QEvent.Type.ShortcutOverride:
            keys = QKeySequence.StandardKey
            return event.matches(keys.Undo) or event.matches(keys.Redo)
        return event.isAutoRepeat() and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)

    def refresh(self) -> None:
        document = self._document
        if not self.isVisible() or not document.has_work_order:
            return
        if not self.staging.isModified():
            self.staging.setText(document.plan.staging)
        self._tools.setVisible(document.is_pending)
        if document.comparison.has_old_steps:
            if self._listed_for is None or not self.jobs.rows:
                self.progress.setText(_("Listing the jobs…"))
                self.note.hide()
            return
        if document.comparison.has_failed:
            self.progress.setText(_("Something went wrong, so the jobs cannot be listed."))
        elif document.is_pending:
            self.progress.setText(ticking.progress_said(document))
        else:
            self.progress.setText(_("Nothing is pending"))
            self.search.clear()
        self._list_scopes()
        is_under_pointer = self._has_struck_rows and self.jobs.underMouse()
        if not (is_under_pointer and self._listed_for is document.plan and document.is_pending):
            self._list_jobs()

    def _list_jobs(self) -> None:
        document = self._document
        if document.comparison.has_old_steps:
            return  # `refresh` comes back to it
        found = jobs_found(document.jobs, self.search.text())
        self.jobs.show_pending(found, has_work(document.plan))
        self._listed_for, self._has_struck_rows = document.plan, False
        if not self.search.text():
            self._scanned = None
        self.note.setText(
            _("The shelves stand as wanted. Any change that you make waits here as a job.")
        )
        self.note.setVisible(not document.is_pending)
        self.hint.setText(
            _("Scan or press Enter to find a job, and again to tick it.")
            if found
            else _("No pending job has “{text}”.").format(text=shortened(self.search.text()))
        )
        self._enable_buttons()

    def _clear_struck_rows(self) -> None:
        if self._has_struck_rows:
            self._list_jobs()

    def _list_scopes(self) -> None:
        plan, jobs = self._document.plan, self._document.jobs
        self.scope.clear()
        if len(jobs) > _NEXT_JOBS:
            self.scope.addItem(_("Next ten"), _NEXT)
        self.scope.addItem(_("All jobs"), _ALL)
        counts = Counter(area for each in jobs for area in each.areas)
        parts = plan.zones or plan.aisles or plan.bays
        for area in (part.name for part in parts if part.name in counts):
            count, name = counts[area], area
            if plan.zones:
                name = zone_title(area)
                words = ngettext("{name}: {n:,} job", "{name}: {n:,} jobs", count)
            elif plan.aisles:
                words = ngettext("Aisle {name}: {n:,} job", "Aisle {name}: {n:,} jobs", count)
            else:
                words = ngettext("Bay {name}: {n:,} job", "Bay {name}: {n:,} jobs", count)
            self.scope.addItem(words.format(name=shortened(name, 16), n=count), _AREA + area)
        self.scope.setCurrentIndex(max(0, self.scope.findData(self._chosen_scope)))

    def _choose_scope(self) -> None:
        self._chosen_scope = self.scope.currentData()

    def _ask_for(self, output: Callable[[list[Job]], object]) -> None:
        document, scope = self._document, self.scope.currentData() or _ALL
        document.interrupted.emit()
        document.comparison.finish()
        listed = document.jobs[:_NEXT_JOBS] if scope == _NEXT else document.jobs
        if scope.startswith(_AREA):
            listed = [each for each in listed if scope.removeprefix(_AREA) in each.areas]
        jobs = [each.job for each in listed]
        if jobs:
            output(jobs)

    def _open_or_tick(self) -> None:
        """Opens the job that was scanned, or ticks it off on the second scan.

        A scanner ends with Enter. The text is left selected, for the next scan to replace.
        """
        self._document.comparison.finish()
        self._list_jobs()
        self.search.selectAll()
        text, scanned, self._scanned = self.search.text().strip().casefold(), self._scanned, None
        found = jobs_found(self._document.jobs, text)
        if not (text and found):
            return
        job = found[0].job
        self.jobs.rows[job].setExpanded(True)
        self.jobs.setCurrentItem(self.jobs.rows[job])
        if len(found) > 1:  # it is not clear which is meant
            self.hint.setText(_("Several jobs match. Scan a SKU."))
        elif scanned and scanned[0] == job.skus and text in {scanned[1], *found[0].codes}:
            self._close_current(is_done=True)
        else:
            self._scanned = job.skus, text

    def _enable_buttons(self) -> None:
        for each in self.done_button, self.drop_button:
            each.setEnabled(self.jobs.job_of(self.jobs.currentItem()) is not None)

    def _show_current(self) -> None:
        self._enable_buttons()
        if job := self.jobs.job_of(self.jobs.currentItem()):
            layout = self._document.layout
            self._document.select(of_products(layout, filter(layout.products.get, job.skus)))
            self.chosen.emit()

    def _ticked(self, row: QTreeWidgetItem) -> None:
        if (job := self.jobs.job_of(row)) and row.checkState(0) == Qt.CheckState.Checked:
            self._close(job, is_done=True)

    def _close_current(self, is_done: bool) -> None:
        if job := self.jobs.job_of(self.jobs.currentItem()):
            self._close(job, is_done)
            self.search.clear()
            self.search.setFocus()  # for the next scan

    def _close(self, job: Job, is_done: bool) -> None:
        """Ticks the job off, or drops it. That leaves the other rows true."""
        document = self._document
        document.interrupted.emit()
        if self._listed_for is not document.plan:  # an edit has come since, and the list lags
            self.jobs.untick(job)
            document.refused.emit(_("The jobs are being listed afresh. Try again in a moment."))
            return
        with document.comparison.closing(job):
            is_closed = ticking.tick_off(document, job) if is_done else ticking.drop(document, job)
        if not is_closed:
            self.jobs.untick(job)
            return
        self.jobs.strike_out(job, is_done)
        self._has_struck_rows = True
        self._listed_for = document.plan
        self._enable_buttons()

    def _name_staging(self) -> None:
        name = self.staging.text().strip()
        self.staging.setModified(False)
        if name != self._document.plan.staging:
            self._document.edit(
                _("Name the staging place"), lambda plan: change_rack(plan, {"staging": name})
            )
