"""Boxes for numbers take what people type, in any language."""

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDoubleSpinBox

from rackplanner.editor.widgets.basics import counter, show_unit, type_over


@pytest.mark.parametrize("locale", ["en_GB", "de_DE", "pl_PL", "es_ES"])
@pytest.mark.parametrize("typed", ["12.5", "12,5"])
def test_a_point_and_a_comma_are_both_a_decimal_mark(qtbot, locale, typed):
    qtbot.addWidget(box := QDoubleSpinBox(maximum=1_000_000))
    box.setLocale(QLocale(locale))
    type_over(box)
    QTest.keyClicks(box, typed)
    assert box.value() == 12.5


def test_a_unit_follows_its_number_as_that_is_typed(qtbot):
    qtbot.addWidget(box := counter("Payback time", 1, 520, 8))
    show_unit(box, lambda count: "week" if count == 1 else "weeks")
    QTest.keyClicks(box, "1")
    assert box.text() == "1 week"
    QTest.keyClicks(box, "20")
    assert box.text() == "120 weeks"
