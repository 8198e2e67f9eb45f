"""Panels and fields fold away, and menus show what the plan can use."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from rackplanner.editor.state.selection import of_products
from tests.makers import at, plan, product


def test_panels_fold_return_when_needed_and_are_remembered(using):
    user = using(plan([product("A", max_facings=1)], [at("A")]))
    window = user.window
    assert not window.notices.isVisible()
    window.folds.list.click()
    window.folds.side.click()
    user.do("problems_panel")
    panels = window.product_list, window.details, window.problems
    assert not any(panel.isVisible() for panel in panels)
    user.select(of_products(user.document.layout, ["A"]))
    for name in "find", "edit", "more":
        user.do(name)
    assert all(panel.isVisible() for panel in panels)
    other = using(plan([product("B")])).window
    assert not any(panel.isVisible() for panel in (other.product_list, other.details))


def test_folded_fields_are_listed_and_a_note_has_lines(user):
    user.select(of_products(user.document.layout, ["A"]))
    form = user.window.details.forms["product"]
    assert not form.editors["max_facings"].isVisible()
    assert "Max facings 6" in form.also_set.text()
    assert "Min facings" not in form.also_set.text()
    form.more.click()
    assert form.editors["max_facings"].isVisible()
    assert not form.editors["bin_holds"].isVisible()
    note = form.editors["note"]
    QTest.keyClicks(note, "Glass")
    QTest.keyClick(note, Qt.Key.Key_Return, Qt.KeyboardModifier.AltModifier)
    QTest.keyClicks(note, "<b>")
    QTest.keyClick(note, Qt.Key.Key_Return)
    assert user.document.layout.products["A"].note == "Glass\n<b>"


def test_a_typed_location_moves_and_a_place_can_still_be_renamed(user):
    user.select(of_products(user.document.layout, ["B"]))
    user.do("move_to")
    details = user.window.details
    location = details.forms["placement"].editors["location"]
    assert location.hasFocus()
    user.type_in(location, "X9")
    assert "No location in this plan has the code X9" in details.hint.text()
    user.type_in(location, "a01-02-01")
    assert {at.sku: at.shelf for at in user.document.plan.placements} == {"A": 1, "B": 2, "C": 1}
    assert location.text() == "A01-02-01"
    user.fill("placement", "code", "X9")
    assert location.text() == "X9"


def test_one_rack_shows_no_commands_of_bays(user):
    actions = user.window.controls.actions
    assert actions["add_bays"].isVisible()
    assert not any(actions[name].isVisible() for name in ("delete_bays", "next_bay", "bay_after"))
