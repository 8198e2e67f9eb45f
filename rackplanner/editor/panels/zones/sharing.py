"""Cuts the floor for a number of pickers, off the window's thread."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from rackplanner.editor.state.background import Background
from rackplanner.editor.state.document import Document
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.zones.cutting import cut_into_zones


class Sharing(QObject):
    """Cuts that follow one another are one undo step. Any other edit drops a cut under way."""

    ended = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._background = document, Background(self)
        self._last_cut: Plan | None = None
        self.is_busy = False
        self._background.refused.connect(self._refuse)
        document.interrupted.connect(self._drop)

    def start(self, pickers: int, whole_aisles: bool) -> None:
        self.is_busy = False
        self._document.interrupted.emit()
        self.is_busy = True
        cut = partial(cut_into_zones, self._document.plan, pickers, whole_aisles)
        self._background.run(cut, self._land)

    def _land(self, plan: Plan) -> None:
        if not self.is_busy:
            return
        document, self.is_busy = self._document, False
        if document.committed is self._last_cut and document.can_amend:
            has_step = document.amend(plan)
        else:
            has_step = plan != document.plan and document.edit(
                _("Share the floor among pickers"), lambda _plan: plan
            )
        self._last_cut = document.committed if has_step else None
        self.ended.emit()

    def _refuse(self, error: PlanError) -> None:
        if self.is_busy:
            self._document.refused.emit(str(error))
            self._drop()

    def _drop(self) -> None:
        if self.is_busy:
            self.is_busy = False
            self.ended.emit()

    def close(self) -> None:
        self._background.close()
