"""What holds the plan back: the user's limits that cost most, each with a button to lift it."""

from functools import partial

from PySide6.QtWidgets import QWidget

from rackplanner.editor.panels.offers import Offers
from rackplanner.editor.state.describing import hours_gained
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets.basics import STRETCH, column, holding, label, scrolling
from rackplanner.model.wording import capital, rounded
from rackplanner.model.work.labour import score
from rackplanner.solver.request import Trial

_MOST_SHOWN = 5


class LimitsPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.trials: list[Trial] = []
        self.is_trying = self.is_complete = False
        self.offers, self.state = Offers(), label(role="hint")
        title = label("What holds the plan back", "title")
        content = column(title, self.offers, self.state, STRETCH, margin=8)
        self.setLayout(column(scrolling(holding(content))))

    def begin(self) -> None:
        self.trials, self.is_trying = [], True
        self.offers.clear()
        self.state.setText("Trying the rack without each of your limits…")

    def add(self, trial: Trial) -> None:
        self.trials = sorted([*self.trials, trial], key=lambda each: -each.gain)
        self.offers.clear()
        for shown in self.trials[:_MOST_SHOWN]:
            gain = f"adds {rounded(shown.gain, 2)} to the value"
            if shown.plan.objective == "labour":
                gain = hours_gained(shown.gain, 0)
            gain = f"{capital(gain)} ({shown.share:.0%})"
            self.offers.add(shown.limit, gain, shown.cure, partial(self._apply, shown))

    def finish(self, is_complete: bool = True) -> None:
        if self.is_trying:
            self.is_trying, self.is_complete = False, is_complete
            words = (
                "Each button also rebuilds the rack, except for locked products. It can be undone."
            )
            if not self.trials:
                words = "No limit of yours was found to cost much."
            self.state.setText(words if is_complete else "Stopped before every limit was tried.")

    def _apply(self, trial: Trial) -> None:
        document, before = self._document, self._document.plan
        if document.edit(trial.cure, lambda _: trial.plan):
            document.before_optimise = before
            document.announced.emit(f"{trial.cure}: done. Now {score(trial.plan, 2)}.")
