"""Why a rack cannot work, and the cures that have been checked."""

from functools import partial

from PySide6.QtWidgets import QWidget

from rackplanner.editor.panels.offers import Offers
from rackplanner.editor.panels.problems import pointed_at
from rackplanner.editor.state.describing import more_said
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets.basics import (
    STRETCH,
    column,
    holding,
    label,
    scrolling,
)
from rackplanner.language import _, ngettext, pgettext
from rackplanner.model.plan import Plan
from rackplanner.model.wording import listed, rounded, sentences
from rackplanner.model.work.labour import score
from rackplanner.rules.fixes import Fix
from rackplanner.solver.conflicts.cures import losing_their_place
from rackplanner.solver.request import Result

_MOST_REASONS = 8


def _score_said(plan: Plan) -> str:
    """A plan's hours or value, as the start of a line."""
    if plan.objective == "labour":
        return score(plan)
    return _("Value {value}").format(value=rounded(plan.value, 2))


class ConflictPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._before = document.plan
        self.title, self.reasons, self.notes = label(role="title"), label(), label()
        self._searching = label(role="hint")
        self.cures = Offers()
        content = column(
            self.title,
            self.reasons,
            label(_("What would cure it"), "heading"),
            self.cures,
            self._searching,
            label(_("The closest plan, now on the rack"), "heading"),
            self.notes,
            STRETCH,
            margin=8,
        )
        self.setLayout(column(scrolling(holding(content))))

    def explain(self, result: Result, before: Plan) -> None:
        self._before = before
        is_proved = result.status == "infeasible"
        self.title.setText(
            _("This rack cannot work as it is") if is_proved else _("No valid plan was found")
        )
        reasons = [f"•  {reason}" for reason in result.reasons[:_MOST_REASONS]]
        if (rest := len(result.reasons) - _MOST_REASONS) > 0:
            reasons.append(f"•  {more_said(rest)}")
        self.reasons.setText("\n".join([_("These cannot all hold:"), *reasons]))
        self.reasons.setVisible(bool(reasons))
        self.notes.setText("\n".join(note for note in result.notes if note not in result.reasons))
        self._searching.setText(_("Trying cures…"))
        self.cures.clear()
        self._document.select(pointed_at(self._document.layout, result.conflict))

    def offer(self, cure: Fix) -> None:
        outcome = _score_said(cure.plan)
        if loss := self._loss_said(cure):
            outcome = f"{outcome}. {loss}"
        self.cures.add(cure.label, outcome, pgettext("button", "Apply"), partial(self._apply, cure))

    def finish(self) -> None:
        found = _("Each gives a valid plan, and can be undone.")
        self._searching.setText(
            found
            if self.cures.buttons
            else _("No single change was found. Allow more time, more room or fewer rules.")
        )

    def _apply(self, cure: Fix) -> None:
        if self._document.edit(cure.label, lambda _plan: cure.plan):
            done = _("{cure}: done. Every rule holds.").format(cure=cure.label)
            self._document.announced.emit(sentences(done, self._loss_said(cure)))

    def _loss_said(self, cure: Fix) -> str:
        if not (skus := losing_their_place(self._before, cure.plan)):
            return ""
        words = ngettext("{skus} loses its place.", "{skus} lose their places.", len(skus))
        return words.format(skus=listed(skus, 8))
