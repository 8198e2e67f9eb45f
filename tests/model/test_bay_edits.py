from decimal import Decimal

import pytest

from rackplanner import PlanError
from rackplanner.model.editing.racking import bay_edits
from rackplanner.model.editing.racking.lifting_limits import with_lifting_limits
from rackplanner.model.plan import bay_names
from tests.makers import at, filled, product, row_of_bays, rules_broken, shelf

THREE_BAYS = row_of_bays([product("P"), product("Q")], [at("P", 2, bay="A"), at("Q", 1, bay="C")])


def places(own):
    return [(p.sku, p.bay, p.shelf) for p in own.placements]


def test_copies_are_empty_and_their_names_count_on():
    own = bay_edits.copy_bays(bay_edits.rename_bays(THREE_BAYS, "ABC", "R08"), ["R10"], 2)
    assert bay_names(own) == ["R08", "R09", "R10", "R11", "R12"]
    assert (len(own.shelves), places(own)) == (10, [("P", "R08", 2), ("Q", "R10", 1)])


def test_bays_move_with_their_products():
    own = bay_edits.move_bays(THREE_BAYS, "AB", 1)
    assert (bay_names(own), places(own)) == (["C", "A", "B"], [("Q", "C", 1), ("P", "A", 2)])


def test_deleting_never_loses_a_product():
    own = bay_edits.delete_bays(THREE_BAYS, "AB")
    assert (own.products, places(own)) == (THREE_BAYS.products, [("Q", "C", 1)])


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda own: bay_edits.delete_bays(own, "ABC"), "at least one bay"),
        (lambda own: bay_edits.rename_bays(own, "A", "B"), "unique"),
        (lambda own: bay_edits.copy_bays(own, "A", 4998), "5,000"),
    ],
)
def test_an_edit_that_would_spoil_the_row_is_refused(edit, cause):
    with pytest.raises(PlanError, match=cause):
        edit(THREE_BAYS)


def test_a_long_rack_is_cut_into_bays_that_hold_what_fits():
    long = filled()
    own = bay_edits.cut_into_bays(long, None, 3)
    assert {s.length * 3 for s in own.shelves} == {long.shelves[0].length}
    assert not rules_broken(own) & {"shelf-length", "one-bay", "category-order"}
    assert len({p.sku for p in own.placements}) >= 0.8 * len({p.sku for p in long.placements})


@pytest.mark.parametrize(
    ("who", "limits"), [("men", [10, 20, 25, 20, 10]), ("women", [7, 13, 16, 13, 7])]
)
def test_lifting_limits_go_by_height(who, limits):
    own = with_lifting_limits(row_of_bays(shelves=[shelf(height=40)] * 5, bays="AB"), who, "A")
    assert [s.max_item_weight for s in own.shelves] == [*map(Decimal, limits), *[None] * 5]
