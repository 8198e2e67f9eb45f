"""Value against moves, to pick the point that is worth the labour."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from rackplanner.editor.state.optimiser import Optimiser
from rackplanner.editor.widgets.basics import STRETCH, Caption, column, dialog_buttons, label, row
from rackplanner.editor.widgets.chart import Chart
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.editor.widgets.entry.numbers import counter
from rackplanner.language import _, ngettext
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.plan import Plan
from rackplanner.model.wording import rounded
from rackplanner.rules.reslotting.pending import pending_jobs
from rackplanner.solver.request import Request, Result, range_of_moves


def replacing_said(plan: Plan) -> str:
    """Says what a re-slot does to the pending work; nothing if there is none."""
    if not (count := len(pending_jobs(plan))):
        return ""
    return ngettext(
        "This starts from how the shelves stand now, and replaces the {n:,} pending job. "
        "Locked products stay as you want them.",
        "This starts from how the shelves stand now, and replaces the {n:,} pending jobs. "
        "Locked products stay as you want them.",
        count,
    ).format(n=count)


class ReslotDialog(Dialog):
    def __init__(self, parent: QWidget, optimiser: Optimiser, request: Request) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Improve with few moves"))
        self._optimiser, self._before = optimiser, as_it_stands(request.plan).value
        self.results: dict[int, Result] = {}
        least, most = range_of_moves(request)
        self.chart = Chart(_("Value gained"), _("Products moved or removed"))
        self.moves = counter(_("Most moves"), least, most, min(least + 3, most))
        self._outcome, self._state = Caption(), label(_("Working out the chart…"), "hint")
        self.chart.picked.connect(self.moves.setValue)
        self.moves.valueChanged.connect(self._show)
        optimiser.point_found.connect(self._add)
        optimiser.idle.connect(self._finish)
        about = label(
            _(
                "A move is a product that changes shelves, turns or leaves the rack. "
                "Changing facings and adding products are free. Locked products stay."
            )
        )
        if request.keep_placed:
            about.setText(
                _(
                    "A move is a product that changes shelves or turns. Changing facings and "
                    "adding products are free. Locked products stay, and none leaves the rack."
                )
            )
        if replacing := replacing_said(request.plan):
            about.setText(f"{about.text()}\n{replacing}")
        # Translators: a box for the number of moves follows.
        limit = row(Caption(_("Move at most")), self.moves, self._outcome, STRETCH)
        self.setLayout(
            column(
                about,
                self.chart,
                self._state,
                limit,
                dialog_buttons(self, _("Improve"))[0],
                margin=12,
            )
        )
        optimiser.explore(replace(request, method="auto", time_limit=min(request.time_limit, 1.0)))

    def _add(self, moves: int, result: Result) -> None:
        self.results = {n: older for n, older in self.results.items() if n < moves} | {
            moves: result
        }
        self.chart.gains = {
            n: float(found.value - self._before) for n, found in self.results.items()
        }
        self._show()

    def _finish(self) -> None:
        self._state.setText(
            _("Click a point, or type a number.")
            if self.results
            else _("No valid plan was found. Improve will say why.")
        )

    def _show(self) -> None:
        chosen = self.chart.chosen = max(
            (n for n in self.results if n <= self.moves.value()), default=None
        )
        if chosen is None:
            self._outcome.setText("")
        else:
            words = ngettext("{n:,} move: value {value}", "{n:,} moves: value {value}", chosen)
            value = rounded(self.results[chosen].value, 2)
            self._outcome.setText(words.format(n=chosen, value=value))
        self.chart.update()

    def done(self, code: int) -> None:
        self._optimiser.point_found.disconnect(self._add)
        self._optimiser.idle.disconnect(self._finish)
        self._optimiser.interrupt()
        super().done(code)
