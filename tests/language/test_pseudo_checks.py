"""The checks on left-out and clipped texts find each kind of fault."""

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtWidgets import (
    QCheckBox,
    QHeaderView,
    QLineEdit,
    QMenu,
    QPushButton,
    QTableWidget,
    QTabWidget,
    QToolBar,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from rackplanner.drawing.style.text import write
from rackplanner.editor.widgets.basics import choice, column, holding, label, scrolling
from rackplanner.editor.widgets.wrapping.button import WrappingButton
from rackplanner.editor.widgets.wrapping.choice import WrappingChoice
from tests.language.looking import clashes_in
from tests.language.pseudo import disguised, left_out, readable

WORDS = "Put every product in its best place"


def tabs(words):
    made = QTabWidget()
    for title in words, words:
        made.addTab(QWidget(), title)
    return made


def table(words):
    made = QTableWidget(1, 1)
    made.setHorizontalHeaderLabels([words])
    made.horizontalHeader().setStretchLastSection(True)
    return made


def tree(words):
    made = QTreeWidget(columnCount=2, headerHidden=True)
    made.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
    QTreeWidgetItem(made, [words, "1"])
    return made


def toolbar(words):
    made = QToolBar()
    for title in words, words:
        made.addAction(title)
    return made


WIDGETS = {
    "label": lambda words: label(words, wraps=False),
    "wrapping label": label,
    "button": QPushButton,
    "wrapping button": lambda words: WrappingButton(words, print),
    "tick": QCheckBox,
    "choice": lambda words: choice("", {1: "1", 2: words}),
    "wrapping choice": lambda words: WrappingChoice("", {1: words.replace(" ", "")}),
    "placeholder": lambda words: QLineEdit(placeholderText=words),
    "tabs": tabs,
    "header": table,
    "first column": tree,
    "toolbar": toolbar,
    "wider than its panel": lambda words: scrolling(holding(column(QPushButton(words)))),
}


@pytest.mark.parametrize("kind", WIDGETS)
def test_a_clipped_or_english_text_is_found(kind, qtbot, findings):
    def look(words, width, height):
        qtbot.addWidget(window := QWidget())
        made = WIDGETS[kind](words)
        made.setParent(window)
        made.setGeometry(0, 0, width, height)
        window.resize(width, 200)
        window.show()
        findings.look_at(window)

    look(disguised(WORDS), 780, 80)
    assert (left_out(findings.texts, set()), findings.clipped) == ({}, set())
    look(WORDS, 780, 80)
    assert left_out(findings.texts, set())
    look(disguised(WORDS), 90, 26)
    assert findings.clipped


def test_our_words_may_not_be_cut_in_a_drawing_but_a_users_may(findings):
    with QPainter(image := QImage(1, 1, QImage.Format.Format_RGB32)) as painter:
        for words in f"{disguised('Bay')} {WORDS}", disguised(WORDS):
            write(painter, QRectF(image.rect()).adjusted(0, 0, 60, 0), words, 12, QColor())
    assert findings.clipped == {f"painted: {WORDS}"}
    assert list(left_out(findings.texts, set())) == [f"Bay {WORDS}"]


def test_entries_that_share_a_letter_are_found(qtbot):
    qtbot.addWidget(menu := QMenu())
    for words in "&Language", "Product &list", "&Zoom", "This && that":
        menu.addAction(words)
    assert clashes_in(menu) == [["&Language", "Product &list"]]


def test_a_text_grows_by_a_third_and_keeps_its_blanks_flags_and_menu_letter():
    assert len(disguised("Add a shelf here too!", 1 / 3)) == 28
    text = "Sa&ve {n:,} bays as %s with --time-limit"
    assert readable(disguised(text, 1 / 3)) == text
    assert all(kept in disguised(text, 1 / 3) for kept in ("&ν", "{n:,}", "%s", " --time-limit"))
