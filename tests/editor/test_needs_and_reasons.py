"""Why a product has no place, the switch that gives it one, and how high it is stacked."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from rackplanner.editor.state.describing import bay_facts
from rackplanner.editor.state.reasons import why_here
from rackplanner.editor.state.selection import Selection, of_products
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Spot
from tests.editor.user import NONE
from tests.makers import at, category, plan, product, row_of_bays, shelf


def select(user, *skus):
    user.select(of_products(user.document.layout, skus))


def shelf_limits(user):
    return [(p.min_shelves, p.max_shelves) for p in user.document.plan.products]


def test_the_list_and_details_give_the_reason(using):
    user = using(plan([product("A", height=45)], shelves=[shelf(height=30)]))
    user.click_in_list("A")
    user.window.details.explain()
    facts = user.window.details.reasons.facts
    assert facts["Why"] == "A is 45 cm tall; the tallest shelf is 30 cm."
    assert facts["To do"] == "Give a shelf 45 cm of clear height."
    assert facts["To do"] in user.in_list("A").data(Qt.ItemDataRole.ToolTipRole)


@pytest.mark.parametrize(
    ("quick", "expected"),
    [
        (
            shelf(243, height=20, reach=0),
            "shelf 2 would save 5 min a week, but: needs 25 cm of height",
        ),
        (shelf(243, reach=9), "no other shelf would save work"),
        (shelf(243, reach=0), "shelf 2 saves 5 min a week"),
    ],
)
def test_a_shelf_with_free_length_is_never_said_to_lack_room(quick, expected):
    own = plan([product("A", height=25, picks=60)], [at("A")], [shelf(reach=5), quick])
    assert dict(why_here(layout_of(own), "A"))["Better"] == expected


def test_keeping_in_the_reserve_is_one_step_and_takes_the_cluster_along(using):
    products = [product("A", cluster="Kit"), product("B", cluster="Kit"), product("C")]
    own = plan(products, [at("A"), at("B", locked=True), at("C")])
    user = using(own)
    select(user, "A")
    user.do("reserve")
    assert (user.rows, shelf_limits(user)) == ({1: "C1"}, [(0, 0), (0, 0), (1, 2)])
    assert user.message == (
        "Took 2 products off the shelves. 1 was locked. "
        "A cluster stays together, so this holds for 1 more product."
    )
    user.do("place")
    assert user.message.startswith("A is kept in the reserve.")
    user.do("optional")
    assert shelf_limits(user) == [(0, 2), (0, 2), (1, 2)]
    user.do("undo")
    user.do("undo")
    assert user.document.plan == own


def test_the_switch_in_details_sets_a_whole_selection_and_ignores_the_wheel(using):
    user = using(plan([product("A", min_shelves=2, max_shelves=3), product("B", min_shelves=0)]))
    switch = user.window.details.need_switch.editors["need"]
    select(user, "B")
    assert switch.currentText() == "If there is room"
    turn = QPoint(), QPoint(0, -120), Qt.MouseButton.NoButton, NONE, Qt.ScrollPhase.NoScrollPhase
    QApplication.sendEvent(switch, QWheelEvent(QPointF(), QPointF(), *turn, False))
    assert shelf_limits(user) == [(2, 3), (0, 2)]
    select(user, "A", "B")
    assert switch.currentText() == ""
    QTest.keyClick(switch, Qt.Key.Key_Down)
    assert (switch.currentText(), shelf_limits(user)) == ("Must have a place", [(2, 3), (1, 2)])


def test_stack_shows_how_high_it_stands_and_refuses_what_does_not_fit(using):
    user = using(plan([product("A", height=10, max_stack=9)], [at("A")], [shelf(height=35)]))
    select(user, "A")
    assert user.window.details.forms["placement"].editors["stack"].text() == "3"
    user.fill("placement", "stack", "2")
    assert user.document.layout.stocks[0].facing.high == 2
    user.fill("placement", "stack", "4")
    assert user.window.details.hint.text().endswith("has 35 cm, so it stacks at most 3 high.")
    assert user.document.plan.products[0].max_stack == 2


def test_volume_is_told_only_where_heights_are_known(using):
    products = [product("A", 50, height=10), product("B", 50)]
    own = row_of_bays(products, [at("A", bay="A"), at("B", bay="B")], [shelf(height=40)], "AB")
    user = using(own)
    assert bay_facts(user.document.layout, "A") == ["1 product, 50% full, 12% by volume"]
    assert bay_facts(user.document.layout, "B") == ["1 product, 50% full"]
    user.select(Selection(shelves=(Spot(1, "A"),)))
    assert user.window.details.facts.text() == "50 cm free\n12% of its volume used"


def test_details_of_a_category_that_only_colours(using):
    own = plan([product("A", category="X")], [at("A")], categories=[category("X")])
    user = using(replace(own, bands=False))
    user.select(Selection(category="X"))
    assert user.window.details.facts.text() == "1 product"
