"""What holds the plan back: the user's limits that cost most, each with a button to lift it."""

from functools import partial

from PySide6.QtWidgets import QWidget

from rackplanner.editor.panels.offers import Offers
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets.basics import STRETCH, column, holding, label, scrolling
from rackplanner.language import _, ngettext
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan
from rackplanner.model.wording import duration, hours_said, rounded, sentences
from rackplanner.model.work.labour import hours_of
from rackplanner.rules.faces.evening_out import SECOND_FACE
from rackplanner.solver.request import Trial

_MOST_SHOWN = 5
_TELLING = 0.1  # of a gain: a smaller part of it is not worth a sentence


def _places_gained(shown: Plan, tried: Plan) -> str:
    more = len(layout_of(tried).by_sku) - len(layout_of(shown).by_sku)
    if more > 0:
        words = ngettext(
            "{n:,} more product gets a place.", "{n:,} more products get a place.", more
        )
    else:
        words = ngettext(
            "{n:,} product fewer has a place.", "{n:,} fewer products have a place.", -more
        )
    return words.format(n=abs(more)) if more else ""


def _hours_gained(shown: Plan, trial: Trial) -> tuple[str, str]:
    before, after = (hours_of(layout_of(plan)).total for plan in (shown, trial.plan))
    saving = before - after
    if hours_said(before) == hours_said(after):
        return _("Work stays at {hours} a week.").format(hours=hours_said(after)), ""
    if saving < 0:
        words = _("Work rises from {before} to {after} a week.")
        return words.format(before=hours_said(before), after=hours_said(after)), ""
    words = _("Work falls from {before} to {after} a week ({share:.0%} less).").format(
        before=hours_said(before), after=hours_said(after), share=saving / before
    )
    if not _TELLING * saving < (anyway := saving - trial.gain) < saving:
        return words, ""
    return words, _("Rebuilding alone saves {time} of that.").format(time=duration(anyway))


def _value_gained(shown: Plan, trial: Trial) -> tuple[str, str]:
    before, after = shown.value, trial.plan.value
    words = _("The value goes from {before} to {after}.").format(
        before=rounded(before, 2), after=rounded(after, 2)
    )
    gain = float(after - before)
    if not _TELLING * gain < (anyway := gain - trial.gain) < gain:
        return words, ""
    return words, _("Rebuilding alone adds {value} of that.").format(value=rounded(anyway, 2))


def outcome_of(shown: Plan, trial: Trial) -> tuple[str, str]:
    """Says what lifting a limit would gain, and how much of that rebuilding alone would.

    The figures are those that the status bar has now, and would have then.
    """
    if trial.name == SECOND_FACE:
        words = _("A second pick face there saves {time} a week.")
        return words.format(time=duration(trial.gain)), _("Nothing is rebuilt for this.")
    gained = _hours_gained if trial.plan.objective == "labour" else _value_gained
    figures, note = gained(shown, trial)
    return sentences(_places_gained(shown, trial.plan), figures), note


def _done_said(trial: Trial) -> str:
    """Says that a limit was lifted, and what the plan's hours or value are now."""
    if trial.plan.objective == "labour":
        hours = hours_said(hours_of(layout_of(trial.plan)).total)
        words = _("{cure}: done. Now {hours} of work a week.")
        return words.format(cure=trial.cure, hours=hours)
    words = _("{cure}: done. The plan now has value {value}.")
    return words.format(cure=trial.cure, value=rounded(trial.plan.value, 2))


class LimitsPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.trials: list[Trial] = []
        self.is_trying = self.is_complete = False
        self.offers, self.state = Offers(), label(role="hint")
        title = label(_("What holds the plan back"), "title")
        content = column(title, self.offers, self.state, STRETCH, margin=8)
        self.setLayout(column(scrolling(holding(content))))

    def begin(self) -> None:
        self.trials, self.is_trying = [], True
        self.offers.clear()
        self.state.setText(_("Trying the rack without each of your limits…"))

    def add(self, trial: Trial) -> None:
        self.trials = sorted([*self.trials, trial], key=lambda each: -each.share)
        self.offers.clear()
        faces = [each for each in self.trials if each.name == SECOND_FACE]
        limits = [each for each in self.trials if each.name != SECOND_FACE]
        for shown in limits[:_MOST_SHOWN] + faces:
            gain, note = outcome_of(self._document.plan, shown)
            self.offers.add(shown.limit, gain, shown.cure, partial(self._apply, shown), note)

    def finish(self, is_complete: bool = True) -> None:
        if self.is_trying:
            self.is_trying, self.is_complete = False, is_complete
            words = _(
                "Lifting a limit also rebuilds the rack, except for locked products. "
                "It can be undone. "
                "These plans are from a short search, so Optimise may then find a better one."
            )
            if not self.trials:
                words = _("No limit of yours was found to cost much.")
            self.state.setText(words if is_complete else _("Stopped before every limit was tried."))

    def _apply(self, trial: Trial) -> None:
        document, before = self._document, self._document.plan
        if document.edit(trial.cure, lambda plan: trial.plan):
            document.before_optimise = before
            document.announced.emit(_done_said(trial))
