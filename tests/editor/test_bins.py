import pytest

from rackplanner.editor.state.selection import Selection
from rackplanner.model.plan import Spot
from tests.makers import at, plan, product, shelf


@pytest.fixture
def user(using):
    products = [product(sku, None, None, max_shelves=1) for sku in "ABC"]
    placements = [at("A", bins=(1,)), at("B", bins=(2,))]
    return using(plan(products, placements, [shelf(bin_width=25, height=30), shelf(height=30)]))


def bins(user):
    return {p.sku: p.bins for p in user.document.plan.placements}


def test_a_drag_snaps_to_a_bin_and_a_drop_on_a_full_one_swaps(user):
    user.drag(user.rect("A").center(), user.spot(1, 93))
    assert bins(user) == {"A": (4,), "B": (2,)}
    user.drag(user.rect("A").center(), user.rect("B").center())
    assert bins(user) == {"A": (2,), "B": (4,)}
    user.drag_from_list("C", user.spot(1, 55))
    assert bins(user)["C"] == (3,)
    for _ in range(3):
        user.do("undo")
    assert bins(user) == {"A": (1,), "B": (2,)}


def test_a_shelf_is_divided_by_saying_how_many_bins(user, answers):
    def answer(dialog):
        dialog.count.setValue(5)
        assert dialog.outcome.text() == "5 bins, each 20 cm wide."
        dialog.accept()

    answers.dialogs = [answer]
    user.select(Selection(shelves=(Spot(2),)))
    user.do("divide")
    assert [s.bin_count for s in user.document.plan.shelves] == [4, 5]
