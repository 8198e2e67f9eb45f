"""Why a table is not read yet. A question has a button for each reading, and what that gives."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QPushButton

from rackplanner.editor.widgets.basics import STRETCH, button, column, label, row
from rackplanner.files.tables.questions import QuestionError
from rackplanner.model.errors import PlanError
from rackplanner.model.wording import capital


class Answers(QFrame):
    answered = Signal(object)  # the table's settings for that reading

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.question, self.buttons = label(role="heading"), list[QPushButton]()
        self._row = row(STRETCH)
        self.setLayout(column(self.question, self._row, margin=8))
        self.hide()

    def ask(self, error: PlanError, words: str) -> None:
        for old in self.buttons:
            old.hide()
            old.deleteLater()
        self.buttons = [
            button(capital(answer.words), partial(self.answered.emit, answer.settings))
            for answer in (error.answers if isinstance(error, QuestionError) else ())
        ]
        for index, new in enumerate(self.buttons):
            self._row.insertWidget(index, new)
        self.question.setText(words)
        self.show()
        if self.buttons:
            self.buttons[0].setFocus()
