"""Keeping products apart, as a user does it."""

from dataclasses import replace

from PySide6.QtCore import Qt

from rackplanner import load, save
from rackplanner.cli import main
from rackplanner.editor.state.selection import Selection
from rackplanner.files.tables.writing import as_csv, plan_rows
from rackplanner.model.editing.apart_edits import keep_products_apart
from rackplanner.model.plan import Apart
from rackplanner.rules.fixes import Fix
from rackplanner.solver.conflicts.cures import cures, losing_their_place
from rackplanner.solver.request import Conflict, Request, Result
from tests.makers import at, product, row_of_bays, shelf


def stocked():
    products = [
        product("P", name="Mug, red", groups=["food", "a, b"], note="=Fragile"),
        product("Q", name="Mug, blue"),
        product("R", groups=["solvent"]),
    ]
    return row_of_bays(products, [at("P", 1, bay="A"), at("Q", 1, bay="A")], [shelf()] * 3)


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
    for into, expected in (row_of_bays([], [], [shelf()] * 3), stocked()), (own, own):
        save(into, file)
        main(["import", str(table), "--into", str(file), "-o", str(file)])
        assert load(file).products == expected.products


def keep_p_from_q(using, answers, own):
    user = using(own)
    answers.dialogs = [lambda dialog: dialog.accept()]
    user.select(Selection(skus=("P", "Q")))
    user.do("apart")
    return user.window


def full():
    products = [product(sku, width=50, min_shelves=0) for sku in "PQRSTUVWXYZNABCDEF"]
    places = [at(p.sku, 1 + n % 6 // 2, bay="ABC"[n // 6]) for n, p in enumerate(products)]
    return row_of_bays(products, places, [shelf(length=100)] * 3)


def test_a_cure_keeps_products_on_the_rack_or_names_them(using):
    own = keep_products_apart(replace(full(), objective="value"), ["PQ"], "shelf")
    without_p = replace(own, placements=own.placements[1:])
    kept = Conflict(rule="kept", message="", skus=("P",))
    result = Result(plan=without_p, status="infeasible", bound=None, seconds=0, conflict=(kept,))
    stuck = replace(result, plan=own)
    [found] = cures(Request(plan=own), result, lambda: False, lambda _request: stuck)
    assert found.label.startswith("Swap ")
    assert not losing_their_place(own, found.plan)

    window = using(own).window
    window.conflict.explain(result, own)
    window.conflict.offer(Fix("Let P move", without_p))
    window.conflict.cures.buttons["Let P move"].click()
    assert window.banner.words.text().endswith("P loses its place.")


def test_one_click_parts_them_on_a_full_rack(using, answers):
    own = full()
    window = keep_p_from_q(using, answers, own)
    window.banner.buttons["Move them apart"].click()
    assert window.banner.words.text().startswith("Swap ")
    assert window.document.report.valid
    assert not losing_their_place(own, window.document.plan)


def test_a_cluster_is_not_kept_apart(using, answers):
    own = stocked()
    own = replace(own, products=tuple(replace(p, cluster="Mugs") for p in own.products))
    window = keep_p_from_q(using, answers, own)
    assert "the cluster Mugs keeps them together" in window.banner.words.text()
    assert not window.document.plan.apart
