"""Long work goes in slices, and edits get in between them."""

import time
from dataclasses import replace
from decimal import Decimal

import pytest
from PySide6.QtWidgets import QApplication

from rackplanner import load
from rackplanner.editor.state import timers
from rackplanner.editor.state.timers import Chore
from rackplanner.model.editing.edits import remove
from rackplanner.model.editing.setup_edits import change_products, convert_units
from rackplanner.model.plan import Key, Spot
from rackplanner.rules.obstacles import looking_for_obstacles
from rackplanner.rules.reslotting.work_order import steps_between
from tests.editor.user import PATIENCE_MS
from tests.makers import at, plan, product, shelf


@pytest.fixture(autouse=True)
def one_step_in_a_slice(monkeypatch):
    monkeypatch.setattr(timers, "_SLICE_SECONDS", -1)


@pytest.fixture
def chore(qapp):
    return Chore(qapp)


def forty():
    products = [product(f"P{n}", 10) for n in range(40)]
    return plan(products, [at(f"P{n}", 1 + n // 10) for n in range(40)], [shelf(length=150)] * 4)


def turn_until(condition):
    """One turn of the event loop at a time, so that it stops in the middle of a chore."""
    until = time.monotonic() + PATIENCE_MS / 1000
    while not condition():
        assert time.monotonic() < until
        QApplication.processEvents()


def test_a_new_job_takes_the_place_of_one_under_way(chore, qtbot):
    done, first = [], iter(range(100))
    chore.start(first, done.append)
    QApplication.processEvents()
    chore.start(iter("ab"), done.append)
    qtbot.waitUntil(lambda: not chore.is_running, timeout=PATIENCE_MS)
    assert done == [["a", "b"]]
    assert 0 < next(first) < 99


def test_a_job_that_fails_is_over(chore, qtbot):
    done = []
    chore.start((1 / n for n in (1, 0)), done.append)
    with qtbot.captureExceptions() as errors:
        qtbot.waitUntil(lambda: not chore.is_running, timeout=PATIENCE_MS)
    assert (len(errors), done) == (1, [])


def test_the_search_for_obstacles_can_rest_after_any_product():
    assert len(list(looking_for_obstacles(forty()))) > 3 * 40


def test_an_obstacle_that_is_cured_during_the_search_is_not_listed(using):
    def widths(**own):
        changes = {sku: {"width": Decimal(width)} for sku, width in own.items()}
        user.document.edit("", lambda old: change_products(old, changes))

    user = using(forty())
    problems = user.window.problems
    widths(P1=160)
    turn_until(lambda: problems._surveying.is_running)
    widths(P1=10, P2=170)
    user.wait(lambda: problems.tree.topLevelItem(0).text(0) == "Cannot work")
    assert problems.tree.topLevelItem(0).text(1).startswith("P2 needs 170 cm")
    assert problems.tree.topLevelItem(1).text(0) == "Error"


def test_an_edit_made_during_a_recovery_copy_is_in_the_next(using):
    user = using(forty())
    recovery = user.window.recovery
    user.document.edit("", lambda own: replace(own, name="First"))
    turn_until(lambda: recovery._preparing.is_running)
    user.document.edit("", lambda own: remove(own, {Key("P7", 1)}))
    user.wait(recovery.copy.path.exists)
    user.wait(lambda: load(recovery.copy.path) == user.document.plan)
    assert load(recovery.copy.path).name == "First"


def test_a_comparison_starts_again_after_an_edit_and_follows_the_unit(using):
    user = using(forty())
    document = user.document
    document.edit("", lambda own: replace(own, placements=own.placements[:3]))
    document.compare_with(forty())
    document.edit("", lambda own: remove(own, {Key("P0", 1)}))
    turn_until(lambda: document.comparison._catching_up._job[1])
    document.edit("", lambda own: convert_units(own, "mm", "kg"))
    user.wait(lambda: not document.comparison.has_old_steps)
    assert document.comparison.steps == steps_between(forty(), document.plan)
    assert user.canvas.marks.gone[Spot(4)] == [50 + 100 * n for n in range(10)]
