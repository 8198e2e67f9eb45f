"""A form for fields of one part, or of many at once. Each field explains itself."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from operator import attrgetter
from typing import Any

from PySide6.QtCore import QEvent, QObject, QStringListModel, Qt, Signal
from PySide6.QtGui import QColor, QCursor, QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QCheckBox,
    QColorDialog,
    QComboBox,
    QCompleter,
    QFormLayout,
    QLabel,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QToolButton,
    QWidget,
)

from rackplanner.editor.widgets.basics import Caption, column, label, literal, restyle, tooltip
from rackplanner.editor.widgets.look import icon
from rackplanner.editor.widgets.wrapping.choice import WrappingChoice
from rackplanner.files import settings
from rackplanner.language import N_, _, pgettext
from rackplanner.model.errors import PlanError
from rackplanner.model.fields.field import OF_BANDS, OF_BINS, OF_DEMAND, OF_FLOORS, OF_ZONES, Field
from rackplanner.model.plan import Plan
from rackplanner.model.typed import parse, show
from rackplanner.model.wording import one_line, shortened

_LABEL_WIDTH, _WIDEST_LABEL = 102, 140  # pixels; a longer label wraps
_NOTE_LINES = 3
_NOTES = ("note", "notes")
PICKED = ("category", "tags", "cluster", "zone")
_CHOOSING = {
    "category": N_("Choose category"),
    "tags": N_("Choose tags"),
    "cluster": N_("Choose cluster"),
    "zone": N_("Choose zone"),
    "colour": N_("Choose colour"),
}


def known_names(plan: Plan, name: str) -> list[str]:
    if name == "zone":
        return [zone.name for zone in plan.zones]
    if name == "cluster":
        return sorted({product.cluster for product in plan.products if product.cluster})
    return [part.name for part in (plan.tags if name == "tags" else plan.categories)]


def ask_colour(parent: QWidget, current: str) -> str | None:
    colour = QColorDialog.getColor(QColor(current or "white"), parent, _("Colour of the category"))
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


class NoteBox(QPlainTextEdit):
    """A long text that is edited like a QLineEdit. Alt+Enter starts a new line, as in Excel."""

    editingFinished = Signal()

    def __init__(self) -> None:
        super().__init__(tabChangesFocus=True)
        self.setFixedHeight(_NOTE_LINES * self.fontMetrics().lineSpacing() + 12)

    def text(self) -> str:
        return self.toPlainText()

    def setText(self, text: str) -> None:
        self.setPlainText(text)
        self.setModified(False)

    def isModified(self) -> bool:
        return self.document().isModified()

    def setModified(self, is_modified: bool) -> None:
        self.document().setModified(is_modified)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier:
            self.insertPlainText("\n")
        else:
            self.editingFinished.emit()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.editingFinished.emit()


class Form(QWidget):
    """A label and an editor for each field.

    `apply` takes a field and its new value, and raises PlanError to refuse it.
    """

    def __init__(
        self, fields: Iterable[Field], apply: Callable[[Field, Any], None], hint: Hint
    ) -> None:
        super().__init__()
        self._hint = hint
        self._fields, self._apply = {field.name: field for field in fields}, apply
        self._form = QFormLayout()
        self._column = column(self._form, spacing=4)
        self.setLayout(self._column)
        self._form.setHorizontalSpacing(6)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setVerticalSpacing(4)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._zone_names = QStringListModel(self)
        self.editors = {name: self._editor(field) for name, field in self._fields.items()}
        self._labels = {name: Caption(widest=_WIDEST_LABEL) for name in self._fields}
        for name, editor in self.editors.items():
            editor.setAccessibleName(self._fields[name].label)
            editor.setAccessibleDescription(self._fields[name].help)
            editor.setToolTip(tooltip(self._fields[name].help))
            editor.installEventFilter(self)
            self._labels[name].setMinimumWidth(_LABEL_WIDTH)
            if name in ("pattern", *_NOTES):  # too long to stand beside its label
                self._form.addRow(self._labels[name])
                self._form.addRow(editor)
            else:
                self._form.addRow(self._labels[name], editor)
        self._subject: object = None
        self._parts: Sequence[Any] = ()
        self._plan: Plan
        self._unused: set[str] = set()
        self._folded: set[str] = set()

    def _editor(self, field: Field) -> QWidget:
        if field.kind == "flag":
            box = QCheckBox()
            box.clicked.connect(lambda: self._commit(field, box.isChecked()))
            return box
        if field.kind == "choice":
            combo = WrappingChoice(
                field.label, {value: field.choice_name(value) for value in field.choices}
            )
            combo.activated.connect(lambda: self._commit(field, combo.currentData()))
            return combo
        if field.name in _NOTES:
            note = NoteBox()
            note.editingFinished.connect(partial(self._typed, field, note))
            return note
        line = QLineEdit()
        line.editingFinished.connect(partial(self._typed, field, line))
        if field.name == "zone":
            names = QCompleter(self._zone_names, line)
            names.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            names.setFilterMode(Qt.MatchFlag.MatchContains)
            line.setCompleter(names)
        if field.name in _CHOOSING:
            pick = line.addAction(
                icon("down", QColor("#7b8696")), QLineEdit.ActionPosition.TrailingPosition
            )
            pick.setText(_(_CHOOSING[field.name]))
            pick.triggered.connect(lambda: self._pick(field, line))
        return line

    def offer(self, name: str, options: Mapping[str, str]) -> None:
        """Fills the list of a field that has no choices of its own: values, and their words."""
        box = self.editors[name]
        assert isinstance(box, QComboBox)
        for value, words in options.items():
            box.addItem(words, value)

    def show_parts(self, plan: Plan, parts: Sequence[Any], subject: object = None) -> None:
        """Shows the values of the parts.

        What is being typed is left alone while the subject stays the same.
        """
        is_new = subject != self._subject
        self._plan, self._parts, self._subject = plan, parts, subject
        if is_new:
            self._hint.say("")
        if "zone" in self.editors:
            self._zone_names.setStringList(known_names(plan, "zone"))
        for name, editor in self.editors.items():
            self._labels[name].setText(self._fields[name].heading(plan))
            if name in (*OF_BINS, *OF_FLOORS, *OF_BANDS, *OF_DEMAND, *OF_ZONES, "distance"):
                self.show_field(name, self._fields[name].is_used(plan))
            values = set(map(attrgetter(name), parts))
            value = next(iter(values)) if len(values) == 1 else None
            if isinstance(editor, QCheckBox):
                editor.setTristate(value is None)
                states = {None: Qt.CheckState.PartiallyChecked, True: Qt.CheckState.Checked}
                editor.setCheckState(states.get(value, Qt.CheckState.Unchecked))
            elif isinstance(editor, QComboBox):
                editor.setCurrentIndex(editor.findData(value))
            elif isinstance(editor, QLineEdit | NoteBox) and (is_new or not editor.isModified()):
                editor.setPlaceholderText(_("mixed") if len(values) > 1 else "")
                restyle(editor, "refused", False)
                if editor.text() != show(value) or editor.isModified():
                    editor.setText(show(value))
                    if isinstance(editor, QLineEdit):
                        editor.setCursorPosition(0)

    def show_field(self, name: str, is_shown: bool) -> None:
        (self._unused.discard if is_shown else self._unused.add)(name)
        is_shown = is_shown and name not in self._folded
        if self._form.isRowVisible(self.editors[name]) != is_shown:
            self._form.setRowVisible(self.editors[name], is_shown)

    @property
    def has_refusal(self) -> bool:
        return any(editor.property("refused") for editor in self.editors.values())

    def _typed(self, field: Field, line: QLineEdit | NoteBox) -> None:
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
        if field.name != "zone":  # every bay has one
            menu.addAction(
                pgettext("no category, tag or cluster", "None"), partial(self._commit, field, None)
            )
        for name in known_names(self._plan, field.name):
            toggled = tuple(n for n in now if n != name) if name in now else (*now, name)
            action = menu.addAction(
                literal(name), partial(self._commit, field, toggled if is_list else name)
            )
            action.setCheckable(True)
            action.setChecked(name in now)
        if field.name != "zone":
            menu.addAction(_("Type a name to make a new one")).setEnabled(False)
        menu.popup(QCursor.pos())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_entered = isinstance(event, QFocusEvent) and event.gotFocus()
        if is_entered and isinstance(watched, QWidget) and not self.has_refusal:
            self._hint.say(watched.accessibleDescription())
        if not isinstance(event, QKeyEvent) or not isinstance(watched, QLineEdit | NoteBox):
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


class FoldingForm(Form):
    """Shows the fields that most people need, and the rest after a click, which is remembered.

    `defaults` names the rest. While they are folded, a line lists those that have another value.
    A default of `...` is for a value that is worked out, and so is never listed.
    """

    def __init__(
        self,
        name: str,
        fields: Iterable[Field],
        defaults: Mapping[str, object],
        apply: Callable[[Field, Any], None],
        hint: Hint,
    ) -> None:
        super().__init__(sorted(fields, key=lambda field: field.name in defaults), apply, hint)
        self._setting, self._defaults = f"shows_all_of_{name}", defaults
        self.more, self.also_set = QToolButton(autoRaise=True), label(role="hint")
        self.more.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.more.clicked.connect(self._toggle)
        # Not as rows: after hidden ones, Qt gives a wrapping label too little height.
        self._column.addWidget(self.more)
        self._column.addWidget(self.also_set)
        self._fold(not settings.recall(self._setting, False))

    def _toggle(self) -> None:
        self._fold(not self._folded)
        settings.remember(**{self._setting: not self._folded})

    def _fold(self, is_folded: bool) -> None:
        self._folded = set(self._defaults) if is_folded else set()
        self.more.setText(_("More fields") if is_folded else _("Fewer fields"))
        self.more.setAccessibleName(self.more.text())
        self.more.setIcon(icon("down" if is_folded else "up", QColor("#7b8696")))
        for name in self._defaults:
            self.show_field(name, name not in self._unused)
        self._list_what_is_set()

    def show_parts(self, plan: Plan, parts: Sequence[Any], subject: object = None) -> None:
        super().show_parts(plan, parts, subject)
        self._list_what_is_set()

    def _list_what_is_set(self) -> None:
        found = []
        for name, default in self._defaults.items():
            values, field = set(map(attrgetter(name), self._parts)), self._fields[name]
            if name not in self._folded - self._unused or default is ... or values <= {default}:
                continue
            if len(values) > 1 or field.kind == "flag":
                found.append(field.label)
            else:
                value = values.pop()
                shown = field.choice_name(value) if value in field.choices else show(value)
                shown = shortened(one_line(shown), 20)
                found.append(f"{field.label} {shown} {field.unit(self._plan)}".strip())
        self.also_set.setText(_("Also set: {fields}").format(fields="; ".join(found)))
        self.also_set.setVisible(bool(found))
