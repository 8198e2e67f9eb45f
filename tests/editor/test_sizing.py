"""Optimise places every product, and says how many bays the rest would need."""

from dataclasses import replace

import pytest
from PySide6.QtTest import QTest

from rackplanner.model.places.settling import is_settled, settled
from rackplanner.solver.request import suitable_seconds
from tests.editor.user import LEFT
from tests.makers import at, category, plan, product, shelf

pytestmark = pytest.mark.usefixtures("compiled")


def stockroom(count, placements=(), more=(), min_shelves=0):
    """Each product takes a shelf, and a bay has two."""
    boxes = [
        product(f"P{n}", 60, min_shelves=min_shelves, max_shelves=1, max_facings=1)
        for n in range(count)
    ]
    return plan([*boxes, *more], placements, [shelf()] * 2)


def click(user, name):
    user.wait(lambda: name in user.window.banner.buttons)
    QTest.mouseClick(user.window.banner.buttons[name], LEFT)


@pytest.mark.parametrize("min_shelves", [0, 1])
def test_the_bays_that_are_needed_are_added_in_one_click_and_one_step(using, min_shelves):
    user = using(stockroom(5, min_shelves=min_shelves))
    user.press("F5")
    user.wait(lambda: "Placing all that can fit takes 3 bays like this one." in user.message)
    before = user.document.plan
    click(user, "Add 2 bays and rebuild")
    assert (len(user.document.plan.bays), len(user.document.layout.by_sku)) == (3, 5)
    assert user.document.report.valid
    assert "rebuilt" in user.message
    user.press("Ctrl+Z")
    assert user.document.plan == before


def test_added_bays_say_what_placing_every_product_costs(using):
    slow = [product(sku, 60, 40, min_shelves=0, max_shelves=1, picks=1, demand=50) for sku in "AB"]
    user = using(replace(plan(slow, shelves=[shelf()]), objective="labour"))
    user.press("F5")
    click(user, "Add 1 bay and rebuild")
    assert "2 products would be cheaper in the reserve" in user.message


def test_another_count_is_picked_and_a_settled_plan_keeps_its_places(using, answers):
    deep = product("DEEP", 10, 90, min_shelves=0)
    user = using(before := settled(stockroom(3, [at("P2", 2, left=30)], [deep])))

    def pick(dialog):
        user.wait(lambda: 3 in dialog.chart.gains)
        assert dialog.apply.text() == "Add 1 bay"
        assert "Make a shelf 90 cm deep." in dialog.never_fit.item(0).text()
        QTest.mouseClick(dialog.chart, LEFT, pos=dialog.chart.spots()[3].toPoint())
        dialog.accept()

    answers.dialogs = [pick]
    user.do("size")
    after = user.document.plan
    assert (len(after.bays), len(after.placements), is_settled(after)) == (3, 3, True)
    assert replace(before.placements[0], bay="01") in after.placements
    assert user.document.history.undoText() == "Add 2 bays"


def test_no_bays_are_offered_for_products_that_never_fit(using):
    user = using(stockroom(1, more=[product("DEEP", 10, 90, min_shelves=0)]))
    user.press("F5")
    user.wait(lambda: "More bays would not help." in user.message)
    assert not any(name.startswith("Add") for name in user.window.banner.buttons)


def test_only_what_saves_work_is_one_click_away_and_is_remembered(using):
    slow = product("SLOW", 60, 40, min_shelves=0, max_shelves=1, picks=1, demand=50)
    fast = product("FAST", 10, 10, min_shelves=0, picks=50, demand=1)
    user = using(replace(plan([slow, fast]), objective="labour"))
    user.press("F5")
    user.wait_for_solver()
    assert user.message.count("cheaper in the reserve") == 1
    assert "empty rack" not in user.message
    assert user.window.optimising.usual_reslot(user.document.plan).keep_placed
    click(user, "Only what saves work")
    user.wait_for_solver()
    assert (set(user.document.layout.by_sku), user.document.history.count()) == ({"FAST"}, 1)
    assert not user.window.optimising.usual_reslot(user.document.plan).keep_placed
    click(user, "Place every product")
    user.wait_for_solver()
    assert set(user.document.layout.by_sku) == {"FAST", "SLOW"}


def test_a_time_limit_that_was_not_changed_goes_on_suiting_the_plan(using, answers):
    user = using(replace(plan([product("A")], categories=[category("x")]), bands=False))

    def confirm(dialog):
        assert dialog.table.rowCount() == 0
        dialog.accept()

    answers.dialogs = [confirm]
    user.do("settings")
    large = plan([product(f"P{n}", picks=1) for n in range(1_500)])
    assert user.window.optimising.usual_reslot(large).time_limit == suitable_seconds(large) > 5
