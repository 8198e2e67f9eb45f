"""Cuts the floor for a number of pickers, off the window's thread."""

from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from rackplanner.editor.state.background import Background
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets import prompts
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.zones.cut_words import (
    cut_said,
    hours_change_said,
    losses_said,
    why_no_better,
)
from rackplanner.model.zones.cutting import cut_into_zones


class Sharing(QObject):
    """Shares the floor among pickers.

    Cuts that follow one another are one undo step. Any other edit drops a cut under way.
    """

    ended = Signal()

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._background = document, Background(self)
        self._panel, self._before_cuts = parent, document.plan
        self._last_cut: Plan | None = None
        self.is_busy = False
        self._background.refused.connect(self._refuse)
        document.interrupted.connect(self._drop)

    def start(self, pickers: int, whole_aisles: bool, only_if_better: bool = False) -> None:
        self.is_busy = False
        self._document.interrupted.emit()
        self.is_busy = True
        cut = partial(cut_into_zones, self._document.plan, pickers, whole_aisles)
        self._background.run(cut, partial(self._land, only_if_better))

    def _land(self, only_if_better: bool, cut: Plan) -> None:
        if not self.is_busy:
            return
        self.is_busy = False
        if only_if_better and (why := why_no_better(self._document.plan, cut)):
            self._document.say_unchanged(why)
        elif self._may_replace(cut):
            self._apply(cut)
        self.ended.emit()

    def _may_replace(self, cut: Plan) -> bool:
        """Whether the zones may be replaced. It asks if names, teams or homes would be lost."""
        plan = self._document.plan
        if not (losses := losses_said(plan)):
            return True
        if cut.zones:
            question, yes = _("Replace the zones, and lose what is set for them?"), _("Replace")
        else:
            question, yes = _("Remove the zones, and lose what is set for them?"), _("Remove")
        details = f"{losses}\n\n{hours_change_said(plan, cut)}"
        return prompts.ask(self._panel, question, details, yes, _("Keep my zones")) == yes

    def _apply(self, cut: Plan) -> None:
        document = self._document
        if document.committed is self._last_cut and document.can_amend:
            has_step = document.has_made_step = document.amend(cut)
            if not has_step:
                document.told.emit(_("The plan is back as it was before you shared the floor."))
        else:
            self._before_cuts = document.plan
            has_step = cut != document.plan and document.edit(
                _("Share the floor among pickers"), lambda _plan: cut
            )
        self._last_cut = document.committed if has_step else None
        if has_step:
            document.announced.emit(cut_said(self._before_cuts, document.plan))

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
