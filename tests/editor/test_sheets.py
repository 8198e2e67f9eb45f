"""Sheets behave like Excel's."""

import pytest
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint
from PySide6.QtWidgets import QApplication

from rackplanner.editor.state.searching import matches
from tests.makers import plan, product

WIDTH = 2  # its column


@pytest.fixture
def clerk(using):
    user = using(plan([product(f"P{n:02}", 10 + n % 3) for n in range(60)]))
    user.sheet = user.window.sheets["Products"]
    user.window.pages.setCurrentWidget(user.sheet)
    user.sheet.view.setFocus()
    QApplication.processEvents()
    yield user
    QApplication.clipboard().clear()


def select(sheet, top, bottom, column=WIDTH):
    first, last = sheet.model.index(top, column), sheet.model.index(bottom, column)
    sheet.view.setCurrentIndex(first)
    flag = QItemSelectionModel.SelectionFlag.ClearAndSelect
    sheet.view.selectionModel().select(QItemSelection(first, last), flag)


def widths(user):
    return [p.width for p in user.document.plan.products[:4]]


@pytest.mark.parametrize(("rows", "filled"), [((0, 2), [10] * 4), ((2, 2), [10, 11, 11, 10])])
def test_ctrl_d_fills_down(clerk, rows, filled):
    select(clerk.sheet, *rows)
    clerk.press("Ctrl+D")
    assert (widths(clerk), clerk.document.history.count()) == (filled, 1)
    assert clerk.document.since is None


def test_the_sku_and_name_stay_in_view_and_never_cover_the_cursor(clerk):
    view = clerk.sheet.view
    select(clerk.sheet, 50, 50)
    clerk.press("End")
    assert view.cover.isVisible()
    assert view.cover.indexAt(QPoint(5, 5)) == view.indexAt(QPoint(5, 5)).siblingAtColumn(0)
    heading = view.childAt(view.horizontalHeader().geometry().topLeft() + QPoint(5, 5))
    assert view.cover.isAncestorOf(heading)
    while view.currentIndex().column() > 2:
        clerk.press("Left")
        assert view.visualRect(view.currentIndex()).left() >= view.cover.width()


def test_a_column_is_filtered_and_a_new_row_is_in_sight(clerk, answers):
    answers.dialogs = [lambda dialog: (dialog.search.setText("12"), dialog.accept())]
    select(clerk.sheet, 0, 0)
    clerk.press("Alt+Down")
    assert (clerk.sheet.model.rowCount(), clerk.sheet.unfilter.text()) == (
        20,
        "Show 40 hidden rows",
    )
    clerk.sheet.add()
    view = clerk.sheet.view
    assert view.currentIndex().data() == "NEW-1"
    assert view.viewport().rect().contains(view.visualRect(view.currentIndex()))


def test_cells_have_a_menu(clerk):
    select(clerk.sheet, 1, 1)
    clerk.sheet.view.customContextMenuRequested.emit(QPoint(5, 5))
    next(a for a in clerk.sheet.menu.actions() if a.text() == "Show only this value").trigger()
    clerk.sheet.menu.close()
    assert clerk.sheet.model.identity(1) == "P04"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("5\nwide\n", "Row 60 (product P59). Width:"),
        ("5\n6\n7\n", "From row 59, column Width, there is room for 2 rows, not 3."),
        ("SKU\tWidth\nA\t5\n", "the first row has headings"),
    ],
)
def test_a_paste_that_fails_says_where_and_opens_nothing(clerk, text, words):
    select(clerk.sheet, 58, 58)
    QApplication.clipboard().setText(text)
    clerk.press("Ctrl+V")
    assert words in clerk.message
    assert not clerk.document.history.count()


def test_texts_sort_by_the_alphabet_and_not_by_their_codes(using):
    names = ["Äpfel", "lampa", "Łyżka", "Mąka", "Ñame", "Zupa"]
    user = using(plan([product(f"P{n}", name=name) for n, name in enumerate(["", *names[::-1]])]))
    user.window.pages.setCurrentWidget(user.window.sheets["Products"])
    model = user.window.sheet.model
    column = [field.name for field in model.fields].index("name")
    model.sort(column)
    assert [model.value_at(model.index(row, column)) for row in range(7)] == [*names, ""]
    assert list(model.values_in(column)) == ["", *names]


@pytest.mark.parametrize("typed", ["lancuch", "ŁAŃCUCH", "zarowka łan"])
def test_a_search_needs_no_accents(typed):
    assert matches(typed, "Łańcuch", "Żarówka")
    assert not matches(typed, "Lampa", "Żarówka")
