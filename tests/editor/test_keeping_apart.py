"""Keeping products apart, as a user does it."""

from PySide6.QtCore import Qt

from rackplanner import load, save
from rackplanner.cli import main
from rackplanner.editor.state.selection import Selection
from rackplanner.files.tables.writing import as_csv, plan_rows
from rackplanner.model.editing.apart_edits import keep_products_apart
from rackplanner.model.plan import Apart
from tests.makers import at, product, shelf, zone


def stocked():
    products = [
        product("P", name="Mug, red", groups=["food", "a, b"], note="=Fragile"),
        product("Q", name="Mug, blue"),
        product("R", groups=["solvent"]),
    ]
    return zone(products, [at("P", 1, bay="A"), at("Q", 1, bay="A")], [shelf()] * 3)


def tick_the_first(dialog):
    assert not dialog.go.isEnabled()
    dialog.rows[0].setCheckState(0, Qt.CheckState.Checked)
    dialog.go.click()


def test_look_alikes_are_kept_apart_and_let_go(using, answers):
    user = using(stocked())
    document, listing = user.window.document, user.window.controls.actions["kept_apart"]
    assert not listing.isVisible()
    answers.dialogs = [tick_the_first] * 2
    user.do("look_alikes")
    assert [v.skus for v in document.report.violations if v.rule == "apart"] == [("P", "Q")]
    assert listing.isVisible()
    user.do("kept_apart")
    assert (document.plan.apart, document.plan.products) == ((), stocked().products)


def test_classes_and_selected_products_are_kept_apart(using, answers):
    def choose(dialog):
        assert [dialog.within.itemData(n) for n in range(dialog.within.count())] == ["shelf", "bay"]
        dialog.first.setCurrentIndex(dialog.first.findData("food"))
        dialog.second.setCurrentIndex(dialog.second.findData("solvent"))
        dialog.accept()

    user = using(stocked())
    answers.dialogs = [choose, lambda dialog: dialog.accept()]
    user.do("apart")
    user.select(Selection(skus=("Q", "R")))
    user.do("apart")
    assert user.window.document.plan.apart == (
        Apart(first="food", second="solvent", within="shelf"),
        Apart(first="#apart-1", second="#apart-1", within="shelf"),
    )


def test_classes_and_notes_come_back_from_the_export(tmp_path):
    own, table, file = (
        keep_products_apart(stocked(), ["PQ"], "bay"),
        tmp_path / "a.csv",
        tmp_path / "a.rackplan",
    )
    table.write_bytes(as_csv(plan_rows(own)))
    assert plan_rows(own)[0][-2:] == ["Note", "Classes"]
    for into, expected in (zone([], [], [shelf()] * 3), stocked()), (own, own):
        save(into, file)
        main(["import", str(table), "--into", str(file), "-o", str(file)])
        assert load(file).products == expected.products
