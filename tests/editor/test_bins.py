import pytest

from rackplanner.editor.state.selection import Selection
from rackplanner.model.plan import Spot
from tests.makers import at, plan, product, shelf
from tests.solver.test_narrower_bins import far_from_the_start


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


@pytest.mark.parametrize(("is_ticked", "bay"), [(True, "B"), (False, "A")])
def test_a_re_slot_keeps_to_bins_as_wide_unless_that_is_unticked(using, answers, is_ticked, bay):
    user = using(far_from_the_start())

    def apply(dialog):
        assert (dialog.no_narrower.isChecked(), dialog.no_narrower.isHidden()) == (True, False)
        dialog.no_narrower.setChecked(is_ticked)
        user.wait(lambda: dialog.is_done)
        dialog.accept()

    answers.dialogs = [apply]
    user.do("reslot")
    assert user.document.plan.placements[0].bay == bay
