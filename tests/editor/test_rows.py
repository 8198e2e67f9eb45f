"""A row of bays in the window, from setting it up to the weekly round."""

import csv
import random
from functools import cache

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from rackplanner import check, load, optimise
from rackplanner.editor.state.selection import Selection, of_keys
from rackplanner.model.places.locations import location_codes
from rackplanner.model.places.settling import settled
from rackplanner.model.plan import Key, bay_names, key_of
from rackplanner.model.work.changes import changed_products
from rackplanner.solver.request import Result
from tests.drawing.test_printout import pages_of
from tests.editor.user import LEFT
from tests.makers import SAMPLE_ROW, at, product, rack, row_of_bays, with_new_demand

pytestmark = pytest.mark.usefixtures("compiled")


@cache
def stocked():
    return settled(
        optimise(load(SAMPLE_ROW), mode="rebuild", iterations=200_000, time_limit=60).plan
    )


@pytest.fixture
def user(using):
    products = [product("A", picks=90, name="Bolts"), product("B", picks=5), product("C", picks=1)]
    placements = [at("A", 1, 2, bay="A"), at("B", 1, bay="A"), at("C", 2, bay="B")]
    return using(row_of_bays(products, placements, bays="ABCDEFGHIJKL"))


def bay_of(user, sku):
    return [spot.bay for spot in user.document.layout.spots_of(sku)]


def test_a_drag_to_another_bay_says_its_cost_and_stays_where_it_is_dropped(user):
    before, target = user.document.plan, user.spot(1, 60, "B")
    user.hold(user.rect("A", 1, "A").center(), target)
    assert "costs 3 min a week" in user.canvas.gesture.cost()
    user.mouse("release", target)
    assert bay_of(user, "A") == ["B"]
    assert user.rect("A", 1, "B").center().x() == pytest.approx(target.x(), abs=3)
    assert [p.left for p in user.document.plan.placements if p.sku == "B"] == [20]
    user.do("undo")
    assert user.document.plan == before


def test_a_far_bay_is_reached_by_the_strip_by_keys_and_by_cut_and_paste(user):
    strip = user.canvas.strip_area
    user.drag(user.rect("A", 1, "A").center(), QPointF(strip.right() - 5, strip.center().y()))
    assert bay_of(user, "A") == ["L"]
    user.canvas.setFocus()
    user.press("Shift+Left", "Shift+Left")
    assert bay_of(user, "A") == ["J"]
    user.press("Ctrl+X", "Home", "PgDown", "PgDown", "Ctrl+V")
    assert bay_of(user, "A") == ["C"]
    assert user.canvas.area.contains(user.rect("A", *user.document.layout.spots_of("A")[0]))


def test_the_keys_go_to_a_far_bay_during_a_drag(user):
    user.canvas.setFocus()
    user.hold(user.rect("A", 1, "A").center(), user.spot(2, 60, "A"))
    assert user.canvas.ghosts
    assert not user.canvas.area.contains(user.spot(2, 60, "L"))
    user.press("End")
    assert user.canvas.area.contains(user.spot(2, 60, "L"))
    user.mouse("release", user.spot(2, 60, "L"))
    assert bay_of(user, "A") == ["L"]


def test_search_jumps_to_a_location_code(user):
    user.press("Ctrl+F")
    user.type_in(QApplication.focusWidget(), "A01-B-02-01")
    assert user.document.selection.keys == {Key("C", 2, "B")}


def test_each_command_on_bays_is_one_undo_step(user, answers):
    before = user.document.plan
    answers.dialogs, answers.answers = [lambda dialog: dialog.accept()] * 4, ["Delete"]
    user.document.select(Selection(bays=("A", "B")))
    for step in "bays_right", "lifting", "copy_bays", "add_bays", "delete_bays":
        count = user.document.history.count()
        user.do(step)
        assert user.document.history.count() == count + 1, step
    assert (len(bay_names(user.document.plan)), user.document.plan.products) == (
        14,
        before.products,
    )
    user.document.history.setIndex(0)
    assert user.document.plan == before


def test_optimise_can_be_limited_to_the_selected_bays(user, by_steps):
    user.document.select(Selection(bays=("B", "C")))
    user.do("optimise_bays")
    user.wait_for_solver()
    facings = {p.sku: p.facings for p in user.document.plan.placements}
    assert (bay_of(user, "A"), facings["A"], facings["B"]) == (["A"], 2, 1)
    assert (bay_of(user, "C")[0], facings["C"]) == ("B", 10)


def test_undo_restores_every_place_and_no_repaint_is_stale(using):
    user, chance = using(stocked()), random.Random(2)
    steps = ["more", "fewer", "turn", "remove", "up", "left", "bay_after", "tidy", "next_bay"]

    for step in range(40):
        user.document.select(of_keys([key_of(chance.choice(user.document.plan.placements))]))
        user.canvas.reveal_selection()
        QApplication.processEvents()
        user.do(chance.choice(steps))
        assert user.sees_nothing_stale(), step
    assert user.document.history.count() > 15
    user.document.history.setIndex(0)
    assert user.document.plan == stocked()


def test_the_weekly_round(using, answers, tmp_path, by_steps):
    with open(tmp_path / "orders.csv", "w", newline="") as file:
        rows = [
            [f"{n}-{p.sku}", f"2026-11-0{2 + n % 7}", p.sku, 2]
            for p in with_new_demand(with_new_demand(stocked(), 1), 2).products
            for n in range(int(p.picks))
        ]
        csv.writer(file).writerows([["Order no", "Date", "SKU", "Qty"], *rows])

    def import_orders(dialog):
        user.wait(dialog.go.isEnabled)
        assert "in 1 week, from 2 November 2026" in dialog.summary.text()
        dialog.go.click()

    def strike_one_out(dialog):
        user.wait(lambda: dialog.jobs)
        struck.extend(dialog.jobs[0].skus)
        dialog.list.topLevelItem(0).setCheckState(0, Qt.CheckState.Unchecked)
        dialog.apply.click()

    def save_pdf(dialog):
        QTest.mouseClick(dialog.destination.save_button, LEFT)

    user, struck = using(stocked()), []
    answers.dialogs = [import_orders, strike_one_out, save_pdf, save_pdf]
    answers.files = [tmp_path / name for name in ("orders.csv", "order.pdf", "labels.pdf")]
    user.do("import")
    before = user.document.plan
    for step in "reslot", "print", "labels":
        user.do(step)
    after = user.document.plan
    changed, old, new = (
        changed_products(before, after),
        location_codes(before),
        location_codes(after),
    )
    assert (user.document.history.count(), check(after).valid) == (2, True)
    assert check(after).labour < check(before).labour
    assert changed.isdisjoint(struck)
    order, labels = (" ".join(pages_of(tmp_path / name)) for name in ("order.pdf", "labels.pdf"))
    assert all(sku in order for sku in changed)
    assert all(new[key] in labels for key in new.keys() - old.keys())
    assert not any(new[key] in labels.split() for key in new if key.sku not in changed)


@pytest.mark.parametrize(
    ("status", "words"), [("optimal", "No change would"), ("feasible", "A search of")]
)
def test_that_no_change_pays_is_said_only_if_it_is_proved(using, answers, status, words):
    def look(dialog):
        unchanged = Result(plan=user.document.plan, status=status, bound=None, seconds=1)
        user.window.optimising.optimiser.point_found.emit(0, unchanged)
        assert dialog.total.text().startswith(words)
        dialog.reject()

    user, answers.dialogs = using(stocked()), [look]
    user.do("reslot")
    assert answers.dialogs == []


def test_the_view_stays_on_its_bay_when_the_problem_list_opens(using):
    user = using(rack("zone-1000"))
    canvas, name = user.canvas, user.document.plan.bays[-8].name
    canvas.go_to_bay(name)
    scale = canvas.scale
    user.window.resize(1366, 560)
    user.wait(lambda: canvas.scale < scale)
    assert canvas.frame.bay_at(canvas.area.center().x()) == name
