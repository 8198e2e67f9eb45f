"""Boxes for a number. Qt's own drop what they do not expect, and read 2,5 as 25 or 999 as 99."""

from collections.abc import Callable
from decimal import Decimal

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QKeyEvent, QValidator
from PySide6.QtWidgets import QDoubleSpinBox, QSpinBox, QToolTip

from rackplanner.editor.widgets.basics import tooltip
from rackplanner.language import _
from rackplanner.model.typed import number_in
from rackplanner.model.wording import quoted, rounded


class _Typing(QObject):
    """Reads what is typed in a box. It lets anything be typed, and judges it when it is whole."""

    def __init__(self, box: QSpinBox | QDoubleSpinBox, places: int) -> None:
        super().__init__(box)
        self._box, self._places = box, places
        self._is_fresh = True  # no key has been pressed since it got the focus
        self._before: float | None = None  # its value when the typing began
        box.installEventFilter(self)
        box.editingFinished.connect(self._finish)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Makes the first digit replace what is there, as in Excel."""
        if event.type() == QEvent.Type.FocusIn:
            self._is_fresh = True
        elif event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent):
            box = self._box
            if event.text() and self._before is None:
                self._before = box.value()
            if event.text().isdigit() and (self._is_fresh or box.text() == box.specialValueText()):
                box.selectAll()
            self._is_fresh = False
        return False

    def _finish(self) -> None:
        self._before = None

    def _figure_in(self, text: str) -> str:
        """The text without the box's own words, and with a plain minus sign."""
        figure = text.removeprefix(self._box.prefix()).removesuffix(self._box.suffix())
        return figure.strip().replace(self._box.locale().negativeSign(), "-")

    def _number_in(self, text: str) -> Decimal | None:
        """The number that is typed, if the box can hold it."""
        number = number_in(self._figure_in(text), self._places)
        is_held = number is not None and self._box.minimum() <= number <= self._box.maximum()
        return number if is_held else None

    def value_of(self, text: str) -> Decimal | float:
        """The typed number. The only other text that Qt asks about is that of the least value."""
        number = self._number_in(text)
        return self._box.minimum() if number is None else number

    def state_of(self, text: str) -> QValidator.State:
        states = QValidator.State
        return states.Intermediate if self._number_in(text) is None else states.Acceptable

    def refuse(self, text: str) -> str:
        """Says what the box takes, and gives the text of the number that it had before.

        Emptying a box that has words for its least value chooses those.
        """
        box, figure = self._box, self._figure_in(text)
        value = box.value() if self._before is None else self._before
        if figure:
            words = _("Type a whole number from {least} to {most}, not {value}.")
            if self._places:
                words = _("Type a number from {least} to {most}, such as {example}, not {value}.")
            least, most, example = map(rounded, (box.minimum(), box.maximum(), 2.5))
            words = words.format(least=least, most=most, example=example, value=quoted(figure))
            below = box.mapToGlobal(box.rect().bottomLeft())
            # Later, or the focus that moves on would hide it at once.
            QTimer.singleShot(0, box, lambda: QToolTip.showText(below, tooltip(words)))
        elif box.specialValueText():
            value = box.minimum()
        return f"{box.prefix()}{value:.{self._places}f}{box.suffix()}"


class WholeBox(QSpinBox):
    def __init__(self) -> None:
        super().__init__()
        self._typing = _Typing(self, places=0)

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return self._typing.state_of(text), text, position

    def valueFromText(self, text: str) -> int:
        return int(self._typing.value_of(text))

    def fixup(self, text: str) -> str:
        return self._typing.refuse(text)


class DecimalBox(QDoubleSpinBox):
    def __init__(self, name: str, least: float, most: float, places: int, step: float = 1) -> None:
        super().__init__()
        self._typing = _Typing(self, places)
        self.setDecimals(places)
        self.setRange(least, most)
        self.setSingleStep(step)
        self.setAccessibleName(name)

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return self._typing.state_of(text), text, position

    def valueFromText(self, text: str) -> float:
        return float(self._typing.value_of(text))

    def fixup(self, text: str) -> str:
        return self._typing.refuse(text)


def counter(name: str, least: int, most: int, value: int, at_least: str = "") -> QSpinBox:
    made = WholeBox()
    made.setRange(least, most)
    made.setSpecialValueText(at_least)
    made.setValue(value)
    made.setAccessibleName(name)
    return made


def show_unit(box: QSpinBox, unit_for: Callable[[int], str]) -> None:
    """Shows a unit after the number, in the plural form that suits the number."""

    def follow(value: int) -> None:
        if (suffix := f" {unit_for(value)}") != box.suffix():
            box.setSuffix(suffix)

    box.valueChanged.connect(follow)
    follow(box.value())
