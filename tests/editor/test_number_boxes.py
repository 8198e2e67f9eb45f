"""Boxes for numbers and dates take what people type, in any language."""

from datetime import date

import pytest
from PySide6.QtCore import QDate, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCalendarWidget, QToolTip

from rackplanner.editor.controls.language import use_language
from rackplanner.editor.widgets.entry.days import DayBox
from rackplanner.editor.widgets.entry.numbers import DecimalBox, counter, show_unit
from rackplanner.language.languages import ENGLISH, language_for


@pytest.fixture
def typing_in(qtbot):
    """Makes a box in a language, types over it and presses Enter."""

    def type_in(code, make, typed):
        use_language(language_for(code))
        qtbot.addWidget(box := make())
        box.selectAll()
        QTest.keyClicks(box, typed)
        QTest.keyClick(box, Qt.Key.Key_Return)
        QApplication.processEvents()
        return box

    yield type_in
    use_language(ENGLISH)


def cost():
    return DecimalBox("Cost", -10, 1_000_000, places=2)


def day():
    box = DayBox("From")
    box.show_day(date(2018, 12, 1))
    return box


@pytest.mark.parametrize("code", ["en", "de", "pl", "es"])
@pytest.mark.parametrize(("typed", "meant"), [("12.5", 12.5), ("12,5", 12.5), ("-,5", -0.5)])
def test_a_point_and_a_comma_are_both_a_decimal_mark(typing_in, code, typed, meant):
    assert typing_in(code, cost, typed).value() == meant


@pytest.mark.parametrize(("code", "typed"), [("en", "1,250"), ("es", "1.250"), ("pl", "1 250")])
def test_thousands_may_be_marked(typing_in, code, typed):
    assert typing_in(code, cost, typed).value() == 1250
    assert typing_in(code, lambda: counter("Bays", 1, 5000, 8), typed).value() == 1250


@pytest.mark.parametrize("code", ["en", "de"])
@pytest.mark.parametrize("typed", ["2,5", "2.5", "999", "1.000", "2 min", "7:30", "-3"])
def test_what_a_box_cannot_hold_is_refused_whole_and_not_cut_short(typing_in, code, typed):
    box = typing_in(code, lambda: counter("Weeks", 1, 520, 8), typed)
    assert (box.value(), box.text()) == (8, "8")
    assert all(part in QToolTip.text() for part in ("520", typed))


def test_a_refusal_brings_back_the_last_number_that_was_taken(typing_in):
    box = typing_in("pl", cost, "12,5")
    box.selectAll()
    QTest.keyClicks(box, "1,250.50")
    QTest.keyClick(box, Qt.Key.Key_Return)
    assert (box.value(), box.text()) == (12.5, "12,50")


def test_an_emptied_box_shows_its_words_for_none(typing_in):
    box = typing_in("en", lambda: counter("Weeks", 0, 520, 8, "how many?"), "\b")
    assert (box.value(), box.text()) == (0, "how many?")


def test_a_unit_follows_its_number_as_that_is_typed(qtbot):
    qtbot.addWidget(box := counter("Payback time", 1, 520, 8))
    show_unit(box, lambda count: "week" if count == 1 else "weeks")
    QTest.keyClicks(box, "1")
    assert box.text() == "1 week"
    QTest.keyClicks(box, "20")
    assert box.text() == "120 weeks"


@pytest.mark.parametrize(
    ("code", "typed", "shown"),
    [
        ("de", "03.11.18", "03.11.2018"),
        ("de", "2018-11-03", "03.11.2018"),
        ("pl", "3.11.2018 r.", "3.11.2018"),
        ("es", "3/11/2018", "3/11/2018"),
        ("en", "3/11/18", "03/11/2018"),
        ("en_US", "11/3/2018", "11/3/2018"),
    ],
)
def test_a_date_is_typed_and_shown_in_the_order_of_its_language(typing_in, code, typed, shown):
    box = typing_in(code, day, typed)
    assert (box.day, box.text()) == (date(2018, 11, 3), shown)


@pytest.mark.parametrize("typed", ["31.2.2018", "3.11", "3.11.201", "soon", "1.2.3.4", "2018.11.3"])
def test_what_is_no_date_is_refused_with_an_example(typing_in, typed):
    box = typing_in("de", day, typed)
    assert (box.day, box.text()) == (date(2018, 12, 1), typed)
    assert "28.03.2026" in str(box.refusal)


def test_a_date_is_chosen_from_the_calendar(qtbot):
    qtbot.addWidget(box := day())
    QTest.keyClick(box, Qt.Key.Key_Down, Qt.KeyboardModifier.AltModifier)
    calendar = box.findChild(QCalendarWidget)
    assert calendar.selectedDate() == QDate(2018, 12, 1)
    with qtbot.waitSignal(box.changed):
        calendar.clicked.emit(QDate(2018, 12, 9))
    assert box.text() == "09/12/2018"
