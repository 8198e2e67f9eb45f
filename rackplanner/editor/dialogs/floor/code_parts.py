"""A few of the user's own codes with their parts coloured. A click says what a character is."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QMenu, QWidget

from rackplanner.drawing.style.symbols import Legend
from rackplanner.drawing.style.text import write
from rackplanner.drawing.style.theme import LIGHT, colour_named
from rackplanner.editor.widgets.look import theme
from rackplanner.files.tables.site.forms import LETTERS, OTHER, CodeForm, form_with
from rackplanner.language import _, pgettext

_COLOURS = dict(
    zip(LETTERS, ("#ffb7c5", "#8db8e3", "#c5d452", "#f1e29a", "#66c7ab", "#f19d80"), strict=True)
)
_CELL, _ROW, _LEGEND = 22, 24, 40


def _part_names() -> dict[str, str]:
    """The name of the part that each letter of a form stands for."""
    return {
        "Z": pgettext("part of a location code", "Area"),
        "A": _("Aisle"),
        "S": pgettext("side of an aisle", "Side"),
        "B": _("Bay"),
        "L": pgettext("part of a location code", "Level"),
        "P": pgettext("part of a location code", "Position"),
    }


class CodeParts(QWidget):
    corrected = Signal(str)  # the new form

    def __init__(self) -> None:
        super().__init__()
        self.codes: list[str] = []
        self.form: CodeForm | None = None
        self.setAccessibleName(_("Some of the codes. The form below says the same in letters."))
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def show_codes(self, codes: list[str], form: CodeForm | None) -> None:
        self.codes, self.form = codes, form
        self.setFixedHeight(_ROW * len(codes) + _LEGEND)
        self.update()

    def _letters(self, code: str) -> list[str]:
        letters = [OTHER] * len(code)
        for letter, start, end in (self.form and self.form.spans(code)) or ():
            letters[start:end] = letter * (end - start)
        return letters

    @property
    def _cell(self) -> float:
        return min(_CELL, self.width() / max(map(len, self.codes), default=1))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for row, code in enumerate(self.codes):
                for column, (sign, letter) in enumerate(
                    zip(code, self._letters(code), strict=True)
                ):
                    box = QRectF(column * self._cell, row * _ROW, self._cell - 1, _ROW - 2)
                    if letter in _COLOURS:
                        painter.fillRect(box, colour_named(_COLOURS[letter]))
                    ink = LIGHT.text if letter in _COLOURS else theme().text
                    write(painter, box, sign, min(15, int(self._cell)), ink, 0.5, True)
            used = [k for k in LETTERS if self.form and LETTERS[k] in self.form.parts]
            names = _part_names()
            legend = Legend([(_COLOURS[k], names[k]) for k in used], self.width(), 12, 2)
            legend.paint(painter, QPointF(1, _ROW * len(self.codes)), theme())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        row, column = int(event.position().y() // _ROW), int(event.position().x() // self._cell)
        if row < len(self.codes) and self.codes[row][column : column + 1].isalnum():
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            for letter, name in (_part_names() | {OTHER: _("None of these")}).items():
                menu.addAction(name, partial(self.correct, self.codes[row], column, letter))
            menu.popup(event.globalPosition().toPoint())

    def correct(self, code: str, column: int, letter: str) -> None:
        """Marks a character of a code as the part that `letter` stands for.

        Between separators, it takes its whole piece with it, if that is all one part.
        """
        letters, start, end = self._letters(code), column, column + 1
        if not code.isalnum():
            while code[start - 1 : start].isalnum():
                start -= 1
            while code[end : end + 1].isalnum():
                end += 1
        if len(set(letters[start:end])) > 1:
            start, end = column, column + 1
        letters[start:end] = letter * (end - start)
        self.corrected.emit(form_with(code, letters))
