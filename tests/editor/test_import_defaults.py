"""What the window chooses for a table that does not say."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication

import rackplanner
from rackplanner.cli import main
from rackplanner.editor.dialogs.new_rack import preset_rack
from rackplanner.files.tables.products.columns import PRODUCTS
from rackplanner.files.tables.products.likely_units import likely_units
from rackplanner.files.tables.reader.columns import find_table
from rackplanner.files.tables.sources.sheets import text_sheets
from tests.makers import at, category, plan, product, shelf

SIZES = "SKU,Width cm,Depth cm,Height cm"
BAY = preset_rack("Longspan bay, 270 × 60 cm")


@pytest.fixture
def imported(using, answers, tmp_path):
    def run(own, rows, act=lambda dialog: None):
        def work(dialog):
            user.wait(dialog.go.isEnabled)
            act(dialog)
            user.wait(dialog.go.isEnabled)
            dialog.go.click()

        user, answers.dialogs = using(own), [work]
        QApplication.clipboard().setText(rows)
        user.do("paste")
        assert user.document.history.count() == 1
        return user.document.plan

    return run


def limits(own):
    return {p.sku: (p.max_stack, p.max_shelves) for p in own.products}


def test_a_category_column_colours_unless_it_is_ticked_or_the_plan_has_bands(imported):
    def tick(dialog):
        assert dialog.part.bands.isVisible()
        dialog.part.bands.click()

    def has_no_tick(dialog):
        assert not dialog.part.bands.isVisible()

    rows = f"{SIZES},Category\nA,9,9,9,x\nB,9,9,9,y"
    stocked = plan([product("A"), product("B")], [at("B"), at("A")])
    coloured, banded = imported(stocked, rows), imported(stocked, rows, tick)
    assert (coloured.bands, coloured.placements) == (False, stocked.placements)
    assert (banded.bands, [p.sku for p in banded.placements]) == (True, ["A", "B"])
    assert imported(plan(categories=[category("z")]), rows, has_no_tick).bands
    assert imported(plan(), f"{SIZES}\nA,9,9,9", has_no_tick).bands  # so its file stays version 1


def test_new_products_stack_where_that_is_safe_and_may_use_two_shelves(imported):
    rack = plan(shelves=[shelf(height=40, max_load=100), shelf(max_load=100)])
    rows = f"{SIZES},Weight kg\nA,20,20,10,1\nFLAT,20,20,,1\nHEAVY,20,20,10,20"
    assert limits(imported(rack, rows)) == {"A": (3, 2), "FLAT": (1, 2), "HEAVY": (2, 2)}
    rows = f"{SIZES},Max stack,Max shelves\nA,20,20,10,5,1"
    assert limits(imported(rack, rows)) == {"A": (5, 1)}


def test_stacking_never_overloads_the_layout_that_a_table_brings(imported):
    rows = f"{SIZES},Weight kg,Shelf,Facings\nA,20,20,10,10,1,4\nB,20,20,10,10,2,1"
    own = imported(plan(shelves=[shelf(height=40, max_load=100)] * 2), rows)
    assert (limits(own), rackplanner.check(own).valid) == ({"A": (1, 2), "B": (3, 2)}, True)


def test_the_command_keeps_its_own_defaults(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rackplanner.save(BAY, "a.rackplan")
    (tmp_path / "list.csv").write_text(f"{SIZES},Category\nA,9,9,9,x")
    main(["import", "list.csv", "--into", "a.rackplan", "-o", "b.rackplan"])
    own = rackplanner.load("b.rackplan")
    assert (limits(own), own.bands) == ({"A": (1, 1)}, True)


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        ("Width,Depth,Height,Weight", "300,250,200,8", {"unit": "mm", "weight_unit": "kg"}),
        ("Width,Depth,Height,Weight", "300,250,200,8000", {"unit": "mm", "weight_unit": "g"}),
        ("Width,Depth,Height,Weight", "300,250,200,90", {"unit": "mm"}),  # too dense, or too light
        ("Width,Depth,Height,Weight", "30,25,20,8", {}),  # cm, or small parts in mm
        ("Width,Depth,Height,Weight", "120,80,100,300", {}),  # a pallet in cm
        ("Width,Depth,Height,Weight", "240,5,5,3", {}),  # a rod in cm
        ("Width cm,Depth cm,Height cm,Weight", "30,25,20,8", {"weight_unit": "kg"}),
        ("Width in,Depth in,Height in,Weight", "12,10,8,8", {}),
        ("Width cm,Depth cm,Weight", "30,25,8", {}),
        ("Width cm,Depth cm,Height cm,Weight lb", "30,25,20,8", {}),
    ],
)
def test_a_unit_is_taken_only_where_no_other_is_believable(headers, cells, expected):
    table = find_table(PRODUCTS, text_sheets(f"SKU,{headers}\nA,{cells}"), BAY)
    assert likely_units(table, BAY) == expected


def history(tmp_path, sizes):
    lines = [f"{order},P{n},2,{sizes}" for order in range(1, 9) for n in range(3)]
    path = tmp_path / "orders.csv"
    path.write_text("\n".join(["Order,Product,Quantity,Length,Width,Height,Weight", *lines]))
    return path


def say_weeks(user, dialog):
    user.wait(lambda: "how many weeks" in dialog.answers.question.text())
    dialog.part.weeks.setValue(4)
    user.wait(dialog.notes.isVisible)


@pytest.mark.parametrize("checks", [False, True])
def test_an_order_history_stocks_an_empty_plan_after_one_question(using, answers, tmp_path, checks):
    def work(dialog):
        say_weeks(user, dialog)
        assert "taken to be in mm" in dialog.notes.toPlainText()
        assert "not used" not in dialog.notes.toPlainText()
        if checks:
            dialog.part.check_button.click()
            user.wait(dialog.go.isEnabled)
        dialog.go.click()

    def check(dialog):
        user.wait(dialog.go.isEnabled)
        assert (
            dialog.part.boxes["unit"].currentData(),
            dialog.part.boxes["weight_unit"].currentData(),
        ) == ("mm", "kg")
        dialog.go.click()

    user, answers.dialogs = using(BAY), [work, check]
    user.window.transfer.import_file(history(tmp_path, "300,250,200,5.186"))
    own = user.document.plan
    assert limits(own) == dict.fromkeys(["P0", "P1", "P2"], (3, 2))
    assert {(p.width, float(p.weight), p.picks) for p in own.products} == {(25, 5.186, 2)}
    assert (own.objective, user.document.history.count()) == ("labour", 1)


@pytest.mark.parametrize(
    ("products", "sizes"), [((), "30,25,20,5"), ((product("OLD"),), "300,250,200,5")]
)
def test_products_are_not_added_unasked_in_doubt_or_beside_others(
    using, answers, tmp_path, products, sizes
):
    def work(dialog):
        say_weeks(user, dialog)
        assert (dialog.go.isEnabled(), dialog.part.add_button.isVisible()) == (False, True)
        dialog.reject()

    user, answers.dialogs = using(replace(BAY, products=products)), [work]
    user.window.transfer.import_file(history(tmp_path, sizes))
    assert user.document.plan.products == products
