"""The view and the selection keep their places through an edit, and Undo goes back to them."""

from dataclasses import replace
from decimal import Decimal
from functools import partial

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QApplication

from rackplanner.editor.state.selection import Selection, of_keys
from rackplanner.model.editing.racking.bay_edits import change_bays, copy_bays, delete_bays
from rackplanner.model.editing.setup_edits import add_shelf, change_rack, change_shelves
from rackplanner.model.plan import Key, Spot
from tests.makers import at, plan, product, row_of_bays, shelf

pytestmark = pytest.mark.usefixtures("compiled")
BAYS = [f"B{n}" for n in range(80)]
EDITS = {
    "a shelf here": partial(add_shelf, above=Spot(5, "B60")),
    "a taller shelf elsewhere": partial(
        change_shelves, changes={Spot(1, "B2"): {"height": Decimal(150)}}
    ),
    "a longer shelf elsewhere": partial(
        change_shelves, changes={Spot(1, "B2"): {"length": Decimal(900)}}
    ),
    "more bays": partial(copy_bays, names=["B2"], times=9),
    "fewer bays": partial(delete_bays, names=BAYS[:20]),
    "another unit": partial(change_rack, values={"unit": "mm"}),
}


@pytest.fixture
def far_along(using):
    placements = [at("A", 2, bay="B60")]
    user = using(
        row_of_bays([product("A", 40, height=20)], placements, [shelf(height=40)] * 5, BAYS)
    )
    user.sees(user.canvas)
    return user


@pytest.mark.parametrize("zoom", [1, 2])
@pytest.mark.parametrize("edit", EDITS)
def test_the_selected_product_stays_where_it_is_on_the_screen(far_along, edit, zoom):
    user = far_along
    user.canvas.zoom_by(zoom)
    user.select(of_keys([Key("A", 2, "B60")]))
    before = user.rect("A", 2, "B60")
    for step in partial(user.document.edit, "", EDITS[edit]), user.document.undo:
        step()
        now = user.rect("A", 2, "B60")
        assert now.center().x() == pytest.approx(before.center().x(), abs=1.5)
        if zoom > 1:
            assert now.getRect() == pytest.approx(before.getRect(), abs=2.5)
        assert user.sees_nothing_stale()


@pytest.mark.parametrize("edit", EDITS)
def test_with_nothing_selected_the_first_bay_in_view_stays_first(far_along, edit):
    canvas = far_along.canvas
    canvas.go_to_bay("B60")
    first = canvas.frame.bay_at(canvas.area.left())
    far_along.document.edit("", EDITS[edit])
    assert canvas.frame.bay_at(canvas.area.left()) == first


def test_the_selection_stays_where_it_is_when_the_rack_gets_less_room(far_along):
    user, canvas = far_along, far_along.canvas
    user.select(of_keys([Key("A", 2, "B60")]))
    canvas.pan(QPointF(300, 0))
    x, scale = user.rect("A", 2, "B60").center().x(), canvas.scale
    user.window.resize(user.window.width(), 560)
    user.wait(lambda: canvas.scale < scale)
    assert user.rect("A", 2, "B60").center().x() == pytest.approx(x, abs=2)


def test_the_view_outlives_every_bay_that_was_in_it(far_along):
    far_along.canvas.go_to_bay("B60")
    far_along.document.edit("", partial(delete_bays, names=BAYS[40:]))
    assert far_along.canvas.area.contains(far_along.canvas.frame.of_bay("B39").rect.center())


def test_a_long_rack_keeps_its_place_when_it_gains_a_shelf(using):
    user = using(
        plan([product("A", 40)], [at("A", left=2000)], [shelf(length=4000, height=60)] * 5)
    )
    user.select(of_keys([Key("A", 1)]))
    scale = user.canvas.scale
    user.do("add_shelf")
    assert user.canvas.scale < scale
    assert user.canvas.area.contains(user.rect("A").center())


def test_a_new_top_shelf_comes_into_view(far_along):
    canvas = far_along.canvas
    canvas.zoom_by(3)
    far_along.select(Selection(shelves=(Spot(5, "B60"),)))
    far_along.do("add_shelf")
    assert canvas.area.contains(canvas.frame.space(Spot(6, "B60")).center())


def test_undo_and_redo_go_to_a_product_that_was_moved_far(far_along):
    user, home, away = far_along, Key("A", 2, "B60"), Key("A", 2, "B5")
    user.select(of_keys([home]))
    user.do("cut")
    user.select(Selection(bays=("B5",)))
    user.do("paste")
    user.select(Selection(bays=("B30",)))
    for step, key in ("undo", home), ("redo", away):
        user.do(step)
        assert user.document.selection == of_keys([key])
        assert user.canvas.area.contains(user.rect(*key).center())


def test_undo_goes_to_the_shelf_that_it_changes(far_along):
    user, chosen = far_along, Selection(shelves=(Spot(1, "B40"),))
    user.select(chosen)
    user.fill("shelf", "depth", "33")
    user.select(Selection(bays=("B2",)))
    user.do("undo")
    assert user.document.selection == chosen
    assert user.canvas.area.contains(user.canvas.frame.space(Spot(1, "B40")).center())


def test_undo_stays_put_if_the_edit_was_not_about_the_selection(far_along):
    user, chosen = far_along, Selection(bays=("B2",))
    user.select(of_keys([Key("A", 2, "B60")]))
    user.document.edit("", partial(change_rack, values={"name": "Other"}))
    user.select(chosen)
    left = user.canvas.frame.left
    user.do("undo")
    assert (user.document.selection, user.canvas.frame.left) == (chosen, left)


@pytest.mark.parametrize(
    ("edit", "key"),
    [
        (partial(add_shelf, above=Spot(1, "B60")), Key("A", 3, "B60")),
        (partial(change_bays, changes={"B60": {"name": "New"}}), Key("A", 2, "New")),
        (lambda own: replace(own, placements=(at("A", bay="B1"),)), Key("A", 1, "B1")),
    ],
)
def test_a_product_stays_selected_wherever_an_edit_puts_it(far_along, edit, key):
    far_along.select(of_keys([Key("A", 2, "B60")]))
    far_along.document.push("", edit(far_along.document.plan))
    assert far_along.document.selection == of_keys([key])


def test_a_selected_product_that_gets_a_place_is_selected_there(far_along):
    far_along.select(of_keys([Key("A", 2, "B60")]))
    placed = far_along.document.plan
    far_along.do("remove")
    assert far_along.document.selection == Selection(skus=("A",))
    far_along.document.preview(placed)
    assert far_along.document.selection == of_keys([Key("A", 2, "B60")])


def test_a_product_that_is_pasted_over_itself_is_selected_in_its_place(far_along):
    user, chosen = far_along, of_keys([Key("A", 2, "B60")])
    user.select(chosen)
    user.do("copy")
    user.select(Selection())
    user.do("paste")
    assert user.document.selection == chosen
    QApplication.clipboard().clear()


def test_what_was_cut_can_be_pasted_on_a_new_shelf_below_it(far_along):
    user = far_along
    user.select(of_keys([Key("A", 2, "B60")]))
    user.do("cut")
    user.select(Selection(shelves=(Spot(1, "B60"),)))
    user.do("add_shelf")
    user.do("add_shelf")
    user.do("paste")
    assert user.document.layout.spots_of("A") == [Spot(3, "B60")]
    user.do("undo")
    assert user.document.selection == of_keys([Key("A", 4, "B60")])


def paste_after_taking_off(user, cut, sku):
    user.select(of_keys(Key(own, 1) for own in cut))
    user.do("cut")
    user.select(of_keys([Key(sku, 1)]))
    user.do("remove")
    user.select(Selection(shelves=(Spot(3),)))
    user.do("paste")


def test_the_rest_of_what_was_cut_is_pasted_and_undone(user):
    paste_after_taking_off(user, "AB", "A")
    assert list(user.document.layout.by_key) == [Key("C", 2), Key("B", 3)]
    user.do("undo")
    assert user.document.selection == of_keys([Key("B", 1)])


def test_paste_says_so_if_what_was_cut_is_gone(user):
    paste_after_taking_off(user, "A", "A")
    assert user.message == "What was cut is no longer on the rack."
