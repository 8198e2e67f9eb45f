import os
import signal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from rackplanner import load
from rackplanner.files import settings
from rackplanner.model.plan import key_of
from rackplanner.model.work.changes import count_moves
from tests.editor.user import LEFT
from tests.makers import DATA, at, category, plan, product, rack, shelf
from tests.solver.brute_force import keeps

QUEUED = Qt.ConnectionType.QueuedConnection
pytestmark = pytest.mark.usefixtures("compiled")


@pytest.fixture
def solving(using):
    """In the middle of a long solve, with a better plan on show."""
    settings.remember(seconds=600)
    user = using(rack("large-120"))
    user.press("F5")
    user.wait(lambda: user.document.plan.placements)
    assert user.message.startswith("Optimising… value")
    assert user.document.history.count() == 0
    return user


@pytest.mark.usefixtures("real_processes")
def test_optimise_fills_the_rest_as_one_undo_step(user):
    before = user.document.plan
    user.press("F5")
    user.wait_for_solver()
    assert user.document.report.valid
    assert keeps(before.placements, user.document.plan.placements)
    assert user.message.startswith("Placed 1 product")
    assert "best possible" in user.message
    user.press("Ctrl+Z")
    assert user.document.plan == before


def test_escape_stops_and_keeps_the_best_so_far(solving):
    shown = solving.document.plan.value
    solving.press("Esc")
    solving.wait_for_solver()
    assert solving.document.committed.value >= shown
    assert solving.document.history.undoText() == "Optimise"


def test_an_edit_during_a_solve_is_never_overwritten(solving):
    first, heard = solving.document.plan.placements[0], []
    optimiser = solving.window.optimising.optimiser
    optimiser._heard.connect(lambda host, answer: heard.append(answer.kind), QUEUED)
    solving.click(solving.rect(first.sku, first.shelf).center())
    solving.press("Del")
    edited = solving.document.plan
    assert key_of(first) not in solving.document.layout.by_key
    solving.wait(lambda: "done" in heard)
    assert solving.document.plan is edited
    assert solving.document.history.count() == 2


@pytest.mark.usefixtures("real_processes")
def test_closing_during_a_solve_asks_and_leaves_no_process(solving, answers):
    host, answers.answers = solving.window.optimising.optimiser.host, ["Don't save"]
    assert solving.window.close()
    assert host._process.poll() is not None


def test_opening_another_file_during_a_solve_loses_nothing(solving, workspace):
    other = workspace.open(DATA / "version-1.rackplan", solving.window)
    assert other is not solving.window
    assert solving.document.committed.placements


@pytest.mark.usefixtures("real_processes")
def test_a_crashed_solver_is_reported_and_the_next_solve_works(solving):
    optimiser = solving.window.optimising.optimiser
    os.kill(optimiser.host.pid, signal.SIGTERM)
    solving.wait_for_solver()
    assert "stopped early" in solving.message
    assert solving.document.report.valid
    solving.press("F5")
    with solving.qtbot.waitSignal(optimiser.improved, timeout=60_000):
        assert optimiser.running


def test_a_conflict_is_told_highlighted_and_cured_in_one_step(using):
    user = using(load(DATA / "conflicts" / "kept-in-the-way.rackplan"))
    panel, cure = user.window.conflict, "Unlock WIDE and let it move"
    user.press("F5")
    user.wait(lambda: cure in panel.cures.buttons)
    assert "WIDE is locked on shelf 1" in panel.reasons.text()
    assert "leaves out DRUM" in panel.notes.text()
    assert set(user.document.selection.skus) == {"WIDE", "DRUM"}
    QTest.mouseClick(panel.cures.buttons[cure], LEFT)
    assert user.document.report.valid
    assert (user.document.history.undoText(), panel.isVisible()) == (cure, False)


def test_a_point_on_the_chart_is_picked(using, answers, by_steps):
    products = [
        product(sku, 50, value=n, min_shelves=0, max_shelves=1, max_facings=1)
        for n, sku in enumerate("ABCD", 1)
    ]
    settings.remember(place_all=False)
    user = using(before := plan(products, [at("A"), at("B")], [shelf()]))

    def pick(dialog):
        user.wait(lambda: 2 in dialog.results)
        dialog.chart.repaint()
        QTest.mouseClick(dialog.chart, LEFT, pos=dialog.chart.spots()[1].toPoint())
        dialog.accept()

    answers.dialogs = [pick]
    user.do("reslot")
    user.wait_for_solver()
    assert (user.document.plan.value, count_moves(before, user.document.plan)) == (6, 1)


def test_the_papers_heuristics_run_with_their_parameters(user, answers, by_steps):
    def choose(dialog):
        dialog.method.setCurrentIndex(2)
        dialog.seconds.setValue(2)
        dialog.lines["per_shelf"].setText("none")
        dialog.accept()
        assert dialog.isVisible()
        dialog.lines["per_shelf"].setText("50")
        dialog.table.item(0, 1).setText("40,5")
        dialog.accept()

    answers.dialogs = [choose]
    user.do("settings")
    user.do("optimise")
    user.wait_for_solver()
    request = user.window.optimising.optimiser.request
    assert (request.method, request.steering.per_shelf, request.steering.max_widths) == (
        "h1",
        50,
        {"x": 40.5},
    )
    assert "Allocations:" in user.message


@pytest.mark.parametrize(("place", "is_still"), [(1, True), (0, False)])
def test_without_moving_anything_is_said_only_if_nothing_slid(using, place, is_still):
    """The newcomer's band comes after that of A, or before it."""
    products = [product("A", 50, category="x"), product("NEW", 50, category="y")]
    bands = [category("x")]
    bands.insert(place, category("y"))
    user = using(plan(products, [at("A")], [shelf()], bands))
    user.press("F5")
    user.wait_for_solver()
    assert "best possible" in user.message
    assert ("without moving anything" in user.message) == is_still


def test_rebuild_is_offered_if_what_is_placed_may_be_in_the_way(using):
    products = [product("OLD", 60, min_shelves=0), product("NEW", 60, min_shelves=1)]
    user = using(plan(products, [at("OLD")], [shelf()]))
    user.press("F5")
    user.wait_for_solver()
    assert user.message.startswith("No valid plan exists.")
    user.window.banner.buttons["Rebuild"].click()
    user.wait_for_solver()
    assert list(user.document.layout.by_sku) == ["NEW"]
