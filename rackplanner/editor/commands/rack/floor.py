"""Commands on the floor: setting it up, its walking order, and getting about on it."""

from PySide6.QtWidgets import QWidget

from rackplanner.editor.canvas.canvas import Canvas
from rackplanner.editor.dialogs.floor.setup import FloorDialog
from rackplanner.editor.dialogs.floor.walking_order import WalkingOrderDialog
from rackplanner.editor.state.describing import gain_said
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.selection import Selection
from rackplanner.editor.widgets import prompts
from rackplanner.language import _


class FloorCommands:
    def __init__(self, window: QWidget, document: Document, canvas: Canvas) -> None:
        self._window, self._document, self._canvas = window, document, canvas

    def set_up(self) -> None:
        document = self._document
        document.interrupted.emit()
        dialog = FloorDialog(self._window, document.plan, is_new=document.path is None)
        if prompts.run_dialog(dialog):
            document.edit(_("Set up the floor"), lambda _plan: dialog.plan, Selection())
            document.announced.emit(
                _(
                    "Click a bay on the map to open it. Drag an aisle's name, a cross aisle or the "
                    "start to move it."
                )
            )

    def choose_order(self) -> None:
        document = self._document
        document.interrupted.emit()
        dialog, before = WalkingOrderDialog(self._window, document.plan), document.report.labour
        if prompts.run_dialog(dialog):
            document.edit(_("Change the walking order"), lambda _plan: dialog.plan)
            document.hinted.emit(gain_said(before, document.report.labour))

    @property
    def _here(self) -> str | None:
        """The selected bay if it is on the open aisle side, or else the middle one in view."""
        canvas, names = self._canvas, self._document.selection.touched_bays
        shown = (name for name in names if name in canvas.scene.bays)
        return next(shown, canvas.frame.bay_at(canvas.area.center().x()))

    def _go_to(self, name: str | None) -> None:
        if name is not None:
            self._document.select(Selection(bays=(name,)))
            self._canvas.go_to_bay(name)
            self._canvas.setFocus()

    def turn_round(self) -> None:
        self._go_to(self._document.layout.floor.opposite(self._here))

    def next_aisle(self, step: int) -> None:
        floor, here = self._document.layout.floor, self._here
        across, along = floor.stops[here]

        def remoteness(name: str | None) -> tuple[object, ...]:
            stop, is_other_side = (
                floor.stops[name],
                floor.side_of[name][1] != floor.side_of[here][1],
            )
            return abs(stop.across - across), is_other_side, abs(stop.along - along)

        beyond = (name for name, stop in floor.stops.items() if (stop.across - across) * step > 0)
        self._go_to(min(beyond, key=remoteness, default=None))
