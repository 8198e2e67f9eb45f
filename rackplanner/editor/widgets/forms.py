"""A form for fields of one part, or of many at once. Each field explains itself."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from operator import attrgetter
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QColor, QCursor, QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QCheckBox,
    QColorDialog,
    QComboBox,
    QFormLayout,
    QLabel,
    QLineEdit,
    QMenu,
    QWidget,
)

from rackplanner.editor.widgets.basics import choice, label, literal, restyle, tooltip
from rackplanner.editor.widgets.look import icon
from rackplanner.model.errors import PlanError
from rackplanner.model.fields import OF_BANDS, OF_BINS, OF_FLOORS, Field
from rackplanner.model.plan import Plan
from rackplanner.model.typed import parse, show

_LABEL_WIDTH = 102
PICKED = ("category", "tags", "cluster")


def known_names(plan: Plan, name: str) -> list[str]:
    if name == "cluster":
        return sorted({product.cluster for product in plan.products if product.cluster})
    return [part.name for part in (plan.tags if name == "tags" else plan.categories)]


def ask_colour(parent: QWidget, current: str) -> str | None:
    colour = QColorDialog.getColor(QColor(current or "white"), parent, "Colour of the category")
    return colour.name() if colour.isValid() else None


class Hint(QLabel):
    """Where forms explain the field that has the cursor, or why they refuse what was typed."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setMinimumSize(1, 2 * self.fontMetrics().lineSpacing())

    def say(self, words: str, role: str = "hint") -> None:
        restyle(self, "role", role)
        self.setText(words)


class Form(QWidget):
    """`apply` takes a field and its new value, and raises PlanError to refuse it."""

    def __init__(
        self, fields: Iterable[Field], apply: Callable[[Field, Any], None], hint: Hint
    ) -> None:
        super().__init__()
        self._hint = hint
        self._fields, self._apply = {field.name: field for field in fields}, apply
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setVerticalSpacing(4)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.editors = {name: self._editor(field) for name, field in self._fields.items()}
        self._labels = {name: label(wraps=False) for name in self._fields}
        for name, editor in self.editors.items():
            editor.setAccessibleName(self._fields[name].label)
            editor.setAccessibleDescription(self._fields[name].help)
            editor.setToolTip(tooltip(self._fields[name].help))
            editor.installEventFilter(self)
            self._labels[name].setMinimumWidth(_LABEL_WIDTH)
            if name == "pattern":  # too long to stand beside its label
                self._form.addRow(self._labels[name])
                self._form.addRow(editor)
            else:
                self._form.addRow(self._labels[name], editor)
        self._subject: object = None
        self._parts: Sequence[Any] = ()
        self._plan: Plan

    def _editor(self, field: Field) -> QWidget:
        if field.kind == "flag":
            box = QCheckBox()
            box.clicked.connect(lambda: self._commit(field, box.isChecked()))
            return box
        if field.kind == "choice":
            combo = choice(field.label, {option: option for option in field.choices})
            combo.activated.connect(lambda: self._commit(field, combo.currentData()))
            return combo
        line = QLineEdit()
        line.editingFinished.connect(partial(self._typed, field, line))
        if field.name in (*PICKED, "colour"):
            pick = line.addAction(
                icon("down", QColor("#7b8696")), QLineEdit.ActionPosition.TrailingPosition
            )
            pick.setText(f"Choose {field.label.lower()}")
            pick.triggered.connect(lambda: self._pick(field, line))
        return line

    def show_parts(self, plan: Plan, parts: Sequence[Any], subject: object = None) -> None:
        """What is being typed is left alone while the subject stays the same."""
        is_new = subject != self._subject
        self._plan, self._parts, self._subject = plan, parts, subject
        if is_new:
            self._hint.say("")
        for name, editor in self.editors.items():
            self._labels[name].setText(self._fields[name].heading(plan))
            if name in (*OF_BINS, *OF_FLOORS, *OF_BANDS, "distance"):
                self.show_field(name, self._fields[name].is_used(plan))
            values = set(map(attrgetter(name), parts))
            value = next(iter(values)) if len(values) == 1 else None
            if isinstance(editor, QCheckBox):
                editor.setTristate(value is None)
                states = {None: Qt.CheckState.PartiallyChecked, True: Qt.CheckState.Checked}
                editor.setCheckState(states.get(value, Qt.CheckState.Unchecked))
            elif isinstance(editor, QComboBox):
                editor.setCurrentIndex(editor.findData(value))
            elif isinstance(editor, QLineEdit) and (is_new or not editor.isModified()):
                editor.setPlaceholderText("mixed" if len(values) > 1 else "")
                restyle(editor, "refused", False)
                if editor.text() != show(value) or editor.isModified():
                    editor.setText(show(value))
                    editor.setCursorPosition(0)

    def show_field(self, name: str, is_shown: bool) -> None:
        if self._form.isRowVisible(self.editors[name]) != is_shown:
            self._form.setRowVisible(self.editors[name], is_shown)

    @property
    def has_refusal(self) -> bool:
        return any(editor.property("refused") for editor in self.editors.values())

    def _typed(self, field: Field, line: QLineEdit) -> None:
        if line.isModified():
            line.setModified(False)
            try:
                self._apply(field, parse(field, line.text(), field.unit(self._plan)))
            except PlanError as error:
                line.setModified(True)
                self._hint.say(str(error), "error")
            else:
                self._hint.say("")
            restyle(line, "refused", line.isModified())

    def _commit(self, field: Field, value: object) -> None:
        try:
            self._apply(field, value)
        except PlanError as error:
            self._hint.say(str(error), "error")

    def _pick(self, field: Field, line: QLineEdit) -> None:
        if field.name == "colour":
            if colour := ask_colour(self, line.text()):
                self._commit(field, colour)
            return
        menu, is_list = QMenu(self), field.kind == "names"
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        now = parse(field, line.text()) if is_list else (line.text(),)
        menu.addAction("None", partial(self._commit, field, None))
        for name in known_names(self._plan, field.name):
            toggled = tuple(n for n in now if n != name) if name in now else (*now, name)
            action = menu.addAction(
                literal(name), partial(self._commit, field, toggled if is_list else name)
            )
            action.setCheckable(True)
            action.setChecked(name in now)
        menu.addAction("Type a name to make a new one").setEnabled(False)
        menu.popup(QCursor.pos())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_entered = isinstance(event, QFocusEvent) and event.gotFocus()
        if is_entered and isinstance(watched, QWidget) and not self.has_refusal:
            self._hint.say(watched.accessibleDescription())
        if not isinstance(event, QKeyEvent) or not isinstance(watched, QLineEdit):
            return False
        is_offer = event.type() == QEvent.Type.ShortcutOverride
        if not watched.isModified():  # with nothing typed, Undo is the plan's
            keys = QKeySequence.StandardKey
            return is_offer and (event.matches(keys.Undo) or event.matches(keys.Redo))
        if event.key() != Qt.Key.Key_Escape:
            return False
        if event.type() == QEvent.Type.KeyPress:  # drops what was typed, as in Excel
            watched.setModified(False)
            self._hint.say("")
            self.show_parts(self._plan, self._parts, self._subject)
        event.accept()
        return True
