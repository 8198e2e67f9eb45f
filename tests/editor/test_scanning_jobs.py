import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from rackplanner.rules.reslotting.pending import pending_products
from tests.editor.test_work_order_panel import STANDING, move, scan


@pytest.fixture
def crew(using):
    user = using(STANDING)
    move(user, "A", 2)
    move(user, "B", 3)
    user.window.side.setCurrentWidget(user.window.work_order)
    return user


@pytest.mark.parametrize(
    ("codes", "left"),
    [(["A", ""], "B"), (["A", "4001"], "B"), (["A", "B", "A", "?", "A", "400"], "AB")],
)
def test_only_a_second_scan_of_the_open_job_ticks_it(crew, codes, left):
    for code in codes:
        scan(crew, code)
    assert pending_products(crew.document.plan) == set(left)


def test_undo_in_the_scan_box_takes_back_the_tick(crew):
    panel = crew.window.work_order
    crew.window.activateWindow()
    crew.wait(crew.window.isActiveWindow)
    scan(crew, "A")
    assert panel.jobs.currentItem().text(0).startswith("Job A. ")
    scan(crew, "A")
    assert pending_products(crew.document.plan) == {"B"}
    QTest.keyClick(panel.search, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert (pending_products(crew.document.plan), panel.search.text()) == ({"A", "B"}, "")
