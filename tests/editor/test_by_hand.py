"""Swaps, beams, and shelves and bays as things. Each is one undo step, by mouse and by keys."""

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton

from rackplanner.editor.state.describing import swap_named
from rackplanner.editor.state.selection import Selection, of_keys, of_products
from rackplanner.model.plan import Key, Spot, spot_of
from tests.editor.user import CTRL, LEFT
from tests.makers import at, plan, product, row_of_bays, rules_broken, shelf


def places(user):
    return {(p.sku, *spot_of(p)): p.facings for p in user.document.plan.placements}


def is_one_step(user, before):
    steps = user.document.history.count()
    user.do("undo")
    return steps == 1 and user.document.plan is before


@pytest.fixture
def busy(using):
    """Its first shelves are full."""
    products = [product("A", 50, picks=1), product("B", 25, picks=700), product("C", 50, picks=1)]
    stocked = [at("A", bay="A"), at("C", bay="A"), at("B", 1, 4, bay="B")]
    yield using(row_of_bays(products, stocked, [shelf(height=40)] * 3))
    QApplication.clipboard().clear()


def test_a_drop_on_a_product_swaps_them_across_bays_and_says_the_cost(busy):
    before, target = busy.document.plan, busy.rect("A", 1, "A").center()
    busy.hold(busy.rect("B", 1, "B").center(), target)
    assert busy.canvas.gesture.partner == "A"
    busy.mouse("release", target)
    assert places(busy) == {("B", 1, "A"): 2, ("C", 1, "A"): 1, ("A", 1, "B"): 1}
    assert not rules_broken(busy.document.plan)
    assert busy.message.startswith("Swap B and A; B gets 2 of its 4 facings: costs ")
    assert is_one_step(busy, before)


def test_a_drop_at_a_products_edge_goes_beside_it_if_there_is_room(user):
    edge = user.rect("C", 2)
    user.drag(user.rect("B").center(), QPointF(edge.left() + 3, edge.center().y()))
    assert [s.key.sku for s in user.document.layout.lineup(Spot(2))] == ["B", "C"]


@pytest.mark.parametrize("by_cutting", [False, True])
def test_two_products_are_swapped_by_a_key(busy, by_cutting):
    before = busy.document.plan
    busy.canvas.setFocus()
    if by_cutting:
        busy.select(of_keys([Key("A", 1, "A")]))
        busy.press("Ctrl+X", "Ctrl+Right")
    else:
        busy.select(of_products(busy.document.layout, "AC"))
    busy.press("X")
    assert [p.sku for p in busy.document.plan.placements] == ["C", "A", "B"]
    assert is_one_step(busy, before)


def heights(user):
    return [s.height for s in user.document.plan.shelves[:3]]


def test_a_beam_is_dragged_between_its_neighbours(busy):
    before, frame = busy.document.plan, busy.canvas.frame.of_bay("A")
    beam, top = frame.beam_of(2).center(), frame.top
    busy.drag(beam, beam - QPointF(0, 10 * frame.scale))
    assert heights(busy) == [50, 30, 40]
    assert busy.canvas.frame.of_bay("A").top == top
    assert is_one_step(busy, before)
    busy.drag(beam, beam - QPointF(0, 70 * frame.scale))
    assert heights(busy) == [77, 3, 40]


def test_a_beam_is_moved_by_keys_and_the_floor_is_not(busy):
    busy.canvas.setFocus()
    busy.press("S", "Alt+Up")
    assert "on the floor" in busy.message
    before = busy.document.plan
    busy.press("Ctrl+Up", "Alt+Down")
    assert heights(busy) == [39, 41, 40]
    assert is_one_step(busy, before)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        (("Ctrl+C", "Ctrl+Up", "Ctrl+V"), "A1A C1A A2A C2A B1B"),
        (("Ctrl+X", "Ctrl+Up", "Ctrl+V"), "A2A C2A B1B"),
        (("Ctrl+X", "Ctrl+Right", "Ctrl+V"), "A1B C1B"),
        (("Ctrl+X", "Ctrl+Right", "X"), "B1A A1B C1B"),
        (("PgUp", "Ctrl+X", "End", "Ctrl+V"), "B1B A1C C1C"),
        (("PgUp", "Shift+PgDown", "X"), "B1A A1B C1B"),
    ],
)
def test_what_is_on_a_shelf_or_in_a_bay_is_copied_moved_or_exchanged(busy, keys, expected):
    before = busy.document.plan
    busy.canvas.setFocus()
    busy.press("S", *keys)
    assert " ".join("".join(map(str, key)) for key in places(busy)) == expected
    assert is_one_step(busy, before)


def test_a_copy_into_another_bay_offers_to_move_instead(busy):
    busy.click(busy.spot(1, 50, "A"))
    busy.press("Ctrl+C")
    busy.click(busy.spot(3, 50, "C"))
    busy.press("Ctrl+V")
    busy.window.banner.buttons["Move them instead"].click()
    assert set(places(busy)) == {("B", 1, "B"), ("A", 3, "C"), ("C", 3, "C")}


def test_two_shelves_are_chosen_with_ctrl(busy):
    busy.click(busy.spot(2, 50, "A"))
    busy.click(busy.spot(3, 50, "B"), CTRL)
    assert busy.document.selection.shelves == (Spot(2, "A"), Spot(3, "B"))


def test_the_rack_holds_still_through_a_drag_and_for_a_banner_above_problems(using):
    user = using(plan([product("A", 60), product("B", 60)], [at("A"), at("B", 2)]))

    def corner():
        user.wait_for_pauses()
        frame = user.canvas.frame
        return frame.scale, user.canvas.viewport().mapToGlobal(QPointF(frame.left, frame.floor))

    before = corner()
    user.hold(user.rect("B", 2).center(), user.spot(1, 90))
    assert corner() == before
    user.mouse("release", user.spot(1, 90))
    before = corner()
    user.document.told.emit("Many words. " * 200)
    assert rules_broken(user.document.plan) == {"shelf-length"}
    assert corner() == before


def test_a_drop_that_lands_elsewhere_says_why(user):
    user.hold(user.rect("C", 2).center(), user.spot(1, 1))
    assert user.canvas.gesture.detour == "it keeps to the band of y"


def test_a_double_click_edits_and_the_code_is_shown_before_it_is_settled(user):
    QTest.mouseDClick(user.canvas.viewport(), LEFT, pos=user.rect("B").center().toPoint())
    editors = user.window.details.forms["placement"].editors
    assert editors["facings"].hasFocus()
    assert editors["location"].text() == "A01-01-02"
    user.select(Selection(shelves=(Spot(1),)))
    user.canvas.setFocus()
    user.press("F2")
    assert user.window.details.forms["shelf"].editors["height"].hasFocus()


def test_a_fix_says_what_it_costs_and_the_limit_may_give_way_instead(using):
    user = using(row_of_bays([product("A", max_facings=1, picks=14)], [at("A", 1, 2, bay="A")]))

    def buttons():
        return user.window.problems.findChildren(QPushButton)

    user.wait(buttons)
    assert [b.text() for b in buttons()] == [
        "Make it 1 facing (costs 18 min a week)",
        "Allow 2 facings",
    ]
    buttons()[0].click()
    assert user.message == "Done: Shrink A at A01-A-01-01 from 2 to 1 facing. Costs 18 min a week."


def test_a_swap_counts_the_facings_on_all_of_a_products_shelves():
    products = [product("A", max_shelves=2), product("B", max_shelves=2)]
    before = plan(products, [at("A", 2, 4), at("B", 1, 3), at("B", 2, 1)])
    after = plan(products, [at("A", 1, 2), at("A", 2, 4), at("B", 2, 3)])
    assert swap_named(before, after, "AB") == "Swap A and B; B gets 3 of its 4 facings"
