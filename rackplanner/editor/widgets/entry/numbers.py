"""Boxes for a number. Qt's own drop a mark that they do not expect, and read 2,5 as 25."""

import re
from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent, QValidator
from PySide6.QtWidgets import QDoubleSpinBox, QSpinBox

from rackplanner.model.typed import number_in

_BEING_TYPED = re.compile(r"[-+]?[0-9.,'’\s]*")
_State = QValidator.State


class _TypingOver(QObject):
    """Makes the first digit replace what is there, as in Excel. Else it may be refused unseen."""

    is_fresh = True  # no key has been pressed since it got the focus

    def eventFilter(self, box: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and isinstance(box, QSpinBox | QDoubleSpinBox):
            is_typed = event.type() == QEvent.Type.KeyPress and event.text().isdigit()
            if is_typed and (self.is_fresh or box.text() == box.specialValueText()):
                box.selectAll()
            self.is_fresh &= event.type() != QEvent.Type.KeyPress
        self.is_fresh |= event.type() == QEvent.Type.FocusIn
        return False


def _figure_in(box: QSpinBox | QDoubleSpinBox, text: str) -> str:
    """The text without the box's own words, and with a plain minus sign."""
    figure = text.removeprefix(box.prefix()).removesuffix(box.suffix())
    return figure.strip().replace(box.locale().negativeSign(), "-")


def _state_of(box: QSpinBox | QDoubleSpinBox, text: str, places: int) -> QValidator.State:
    """Lets any figure be typed. One that the box cannot hold gives way to the last good one."""
    figure = _figure_in(box, text)
    if not _BEING_TYPED.fullmatch(figure):
        return _State.Invalid
    number = number_in(figure, places)
    is_held = number is not None and box.minimum() <= number <= box.maximum()
    return _State.Acceptable if is_held else _State.Intermediate


class WholeBox(QSpinBox):
    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return _state_of(self, text, 0), text, position

    def valueFromText(self, text: str) -> int:
        return int(number_in(_figure_in(self, text), 0) or 0)

    def fixup(self, text: str) -> str:
        return text


class DecimalBox(QDoubleSpinBox):
    def __init__(self, name: str, least: float, most: float, places: int, step: float = 1) -> None:
        super().__init__(decimals=places, minimum=least, maximum=most, singleStep=step)
        self.setAccessibleName(name)
        self.installEventFilter(_TypingOver(self))

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return _state_of(self, text, self.decimals()), text, position

    def valueFromText(self, text: str) -> float:
        return float(number_in(_figure_in(self, text), self.decimals()) or 0)

    def fixup(self, text: str) -> str:
        return text


def counter(name: str, least: int, most: int, value: int, at_least: str = "") -> QSpinBox:
    made = WholeBox(minimum=least, maximum=most)
    made.installEventFilter(_TypingOver(made))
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
