"""Copied products land where they are pasted, and a command that changes nothing says so."""

import pytest
from PySide6.QtWidgets import QApplication

from rackplanner.editor.state.selection import Selection, of_keys, of_products
from rackplanner.model.plan import Key, Spot
from tests.makers import at, product, row_of_bays


@pytest.fixture
def copier(using):
    """A has been widened, and then copied."""
    products = [product("A"), product("B"), product("C", min_facings=2, min_shelves=0)]
    user = using(row_of_bays(products, [at("A", bay="A"), at("B", 2, bay="B")]))
    user.select(of_keys([Key("A", 1, "A")]))
    user.window.layout_commands.add_facings(1)
    user.do("copy")
    yield user
    QApplication.clipboard().clear()


def places(user, sku="A"):
    return [(p.bay, p.shelf, p.facings) for p in user.document.plan.placements if p.sku == sku]


def paste_on(user, selection):
    user.select(selection)
    user.do("paste")


@pytest.mark.parametrize(
    ("target", "shelf"),
    [
        (Selection(bays=("B",)), 1),
        (Selection(shelves=(Spot(2, "B"),)), 2),
        (of_keys([Key("B", 2, "B")]), 2),
    ],
)
def test_a_placement_is_pasted_into_another_bay_or_moved_there(copier, target, shelf):
    paste_on(copier, target)
    assert places(copier) == [("A", 1, 2), ("B", shelf, 2)]
    assert "only one bay" in copier.message
    copier.window.banner.buttons["Move it instead"].click()
    assert places(copier) == [("B", shelf, 2)]
    copier.do("undo")
    assert places(copier) == [("A", 1, 2)]


def test_within_its_bay_it_gets_another_shelf(copier):
    paste_on(copier, Selection(shelves=(Spot(2, "A"),)))
    assert places(copier) == [("A", 1, 2), ("A", 2, 2)]
    assert copier.message == "Pasted A on shelf 2 of bay A."


def test_a_product_from_the_list_is_placed(copier):
    copier.select(of_products(copier.document.layout, ["C"]))
    copier.do("copy")
    paste_on(copier, Selection(bays=("C",)))
    assert places(copier, "C") == [("C", 1, 2)]


def test_another_plan_gets_the_product_alone(copier, using):
    other = using(row_of_bays([product("Z")]))
    paste_on(other, Selection(bays=("B",)))
    assert ([*other.document.layout.products], places(other)) == (["Z", "A"], [])


@pytest.mark.parametrize(
    ("target", "why"),
    [
        (Selection(bays=("A",)), "A stands there already."),
        (Selection(shelves=(Spot(1, "A"),)), "A stands there already."),
        (Selection(), "select a shelf or a bay"),
    ],
)
def test_a_paste_that_changes_nothing_says_why_and_what_undo_would_do(copier, target, why):
    paste_on(copier, target)
    assert copier.message.startswith("Nothing changed.")
    assert why in copier.message
    assert copier.message.endswith("Undo would take back “Widen A”.")
    assert not copier.window.banner.buttons


def test_any_edit_that_changes_nothing_says_so_and_offers_no_undo(copier):
    copier.window.layout_commands.clear()
    assert "Undo" in copier.window.banner.buttons
    copier.window.layout_commands.clear()
    assert copier.message.startswith("Nothing changed. “Empty the rack”")
    copier.document.announced.emit("Imported the same list.")
    assert copier.message.startswith("Nothing changed. Imported")
    assert (copier.window.banner.buttons, copier.document.history.count()) == ({}, 2)
