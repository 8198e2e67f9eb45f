"""Several faces and refill levels, in the window."""

from decimal import Decimal

from rackplanner.editor.state.parts import PRODUCTS
from rackplanner.editor.state.selection import Selection, of_keys
from rackplanner.files.tables.writing import plan_rows
from rackplanner.model.plan import Key, Spot
from tests.editor.user import CTRL
from tests.makers import at, product, row_of_bays, shelf


def faces(user):
    plan = user.document.plan
    return plan.products[0].max_bays, [(p.bay, p.orientation) for p in plan.placements]


def test_a_face_is_added_in_one_undo_step_and_turned_alone(using):
    user = using(row_of_bays([product("P", demand=7, can_turn=True)], [at("P", bay="A")]))
    user.drag(user.rect("P", 1, "A").center(), user.spot(1, 50, "B"), CTRL)
    assert faces(user) == (2, [("A", "front"), ("B", "front")])
    user.do("add_face")
    assert "another pick face" in user.message
    assert faces(user) == (3, [("A", "front"), ("B", "front"), ("C", "side")])  # it holds more so
    user.do("turn")
    assert faces(user) == (3, [("A", "front"), ("B", "front"), ("C", "front")])
    user.do("turn")
    assert faces(user) == (3, [("A", "front"), ("B", "front"), ("C", "side")])
    assert user.document.report.valid
    user.do("add_face")
    assert "No other bay" in user.message
    for _step in range(4):
        user.do("undo")
    assert faces(user) == (1, [("A", "front")])


def test_a_face_that_is_too_small_is_cured_in_one_click(using):
    busy = product("P", None, None, demand=280, bin_holds=20, max_facings=None)
    own = row_of_bays([busy], [at("P", bay="A", listed_min=Decimal(5))], [shelf(30, bin_width=10)])
    row = PRODUCTS.rows(own)[0][1]
    assert (row.refill_min, row.refill_max, row.facings_short) == (19, 20, 2)
    assert [r[-2:] for r in plan_rows(own)] == [["Face min", "Face max"], [19, 20]]
    user = using(own)
    user.select(of_keys([Key("P", 1, "A")]))
    levels = user.window.details.levels
    assert levels.figures.facts["Listed min"] == "5; ours is 14 higher"
    assert user.document.report.valid
    assert levels.cure.text() == "Add 2 bins"
    levels.cure.click()
    assert levels.figures.facts["Refill"] == "min 40, max 60"
    assert "Too small" not in levels.figures.facts
    assert levels.cure.isHidden()


def test_a_copy_has_no_stock_and_a_move_leaves_its_listed_levels(using):
    first = at("P", bay="A", quantity=Decimal(7), listed_min=Decimal(2), listed_max=Decimal(9))
    user = using(row_of_bays([product("P")], [first]))

    def amounts_then_undo():
        found = [(p.quantity, p.listed_min, p.listed_max) for p in user.document.plan.placements]
        user.do("undo")
        user.select(of_keys([Key("P", 1, "A")]))
        return found

    with_copy = [(7, 2, 9), (None, None, None)]
    user.drag(user.rect("P", 1, "A").center(), user.spot(1, 50, "B"), CTRL)
    assert amounts_then_undo() == with_copy
    user.do("extend_up")
    assert amounts_then_undo() == with_copy
    user.do("copy")
    user.select(Selection(shelves=(Spot(1, "B"),)))
    user.do("paste")
    assert amounts_then_undo() == with_copy
    user.drag(user.rect("P", 1, "A").center(), user.spot(1, 50, "B"))
    assert amounts_then_undo() == [(7, None, None)]
