"""A question about a table, with a button for each reading and what that would give."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QPushButton

from rackplanner.editor.widgets.basics import STRETCH, button, column, label, row
from rackplanner.files.tables.questions import QuestionError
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

    def ask(self, error: QuestionError) -> None:
        for old in self.buttons:
            old.hide()
            old.deleteLater()
        self.buttons = [
            button(capital(answer.words), partial(self.answered.emit, answer.settings))
            for answer in error.answers
        ]
        for index, new in enumerate(self.buttons):
            self._row.insertWidget(index, new)
        self.question.setText(str(error))
        self.show()
        self.buttons[0].setFocus()
