"""Why a rack cannot work, and the cures that have been checked."""

from functools import partial

from PySide6.QtWidgets import QPushButton, QWidget

from rackplanner.editor.panels.problems import pointed_at
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets.basics import (
    STRETCH,
    button,
    column,
    holding,
    label,
    row,
    scrolling,
)
from rackplanner.model.work.labour import score
from rackplanner.rules.fixes import Fix
from rackplanner.solver.request import Result

_MOST_REASONS = 8


class ConflictPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.title, self.reasons, self.notes = label(role="title"), label(), label()
        self._searching = label(role="hint")
        self._cures = column()
        self._rows: list[QWidget] = []
        self.buttons: dict[str, QPushButton] = {}
        content = column(
            self.title,
            self.reasons,
            label("What would cure it", "heading"),
            self._cures,
            self._searching,
            label("The closest plan, now on the rack", "heading"),
            self.notes,
            STRETCH,
            margin=8,
        )
        self.setLayout(column(scrolling(holding(content))))

    def explain(self, result: Result) -> None:
        is_proved = result.status == "infeasible"
        self.title.setText(
            "This rack cannot work as it is" if is_proved else "No valid plan was found"
        )
        reasons = [f"•  {reason}" for reason in result.reasons[:_MOST_REASONS]]
        if (rest := len(result.reasons) - _MOST_REASONS) > 0:
            reasons.append(f"•  and {rest} more")
        self.reasons.setText("\n".join(["These cannot all hold:", *reasons]))
        self.reasons.setVisible(bool(reasons))
        self.notes.setText("\n".join(note for note in result.notes if note not in result.reasons))
        self._searching.setText("Trying cures…")
        for old in self._rows:
            old.hide()
            old.deleteLater()
        self._rows, self.buttons = [], {}
        self._document.select(pointed_at(self._document.layout, result.conflict))

    def offer(self, cure: Fix) -> None:
        apply = self.buttons[cure.label] = button("Apply", partial(self._apply, cure))
        apply.setAccessibleName(cure.label)
        line = row(label(f"{cure.label} ({score(cure.plan, 2)})"), apply)
        line.setStretch(0, 1)
        self._rows.append(holding(line))
        self._cures.addWidget(self._rows[-1])

    def finish(self) -> None:
        found = "Each gives a valid plan, and can be undone."
        self._searching.setText(
            found
            if self._rows
            else "No single change was found. Allow more time, more room or fewer rules."
        )

    def _apply(self, cure: Fix) -> None:
        if self._document.edit(cure.label, lambda _: cure.plan):
            self._document.announced.emit(f"{cure.label}: done. Every rule holds.")
