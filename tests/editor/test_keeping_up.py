"""Every part of the window keeps up with the edits."""

import random
from dataclasses import replace
from decimal import Decimal
from functools import partial

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolButton

from rackplanner.drawing.rack.marks import marks_of
from rackplanner.drawing.style.colouring import SCHEMES, colouring_of
from rackplanner.editor.canvas.viewpoint import TEXT_SIZE
from rackplanner.editor.state.searching import products_found
from rackplanner.editor.state.selection import of_keys
from rackplanner.editor.widgets.look import theme
from rackplanner.model.editing.setup_edits import change_products
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Key, Spot, key_of
from rackplanner.model.work.changes import count_moves
from tests.editor.test_rows import stocked
from tests.editor.user import LEFT
from tests.makers import at, category, filled, plan, product, row_of_bays, shelf
from tests.model.test_inheritance import set_up_anyhow
from tests.model.test_places import edited

pytestmark = pytest.mark.usefixtures("compiled")
STEPS = "more more fewer turn lock remove up left bay_after undo undo field pan"
VIEWS = {
    "comparing": lambda user: user.document.compare_with(user.document.plan),
    "coloured by hours": lambda user: user.canvas.colour_by("hours"),
    "further out": lambda user: user.canvas.zoom_by(0.6),
    "all of it": lambda user: user.canvas.set_zoom(0),
    "close in": lambda user: user.canvas.zoom_by(2.5),
}


def select(user, key):
    user.select(of_keys([key]))
    QApplication.processEvents()


def take_a_step(user, chance):
    placement, step = chance.choice(user.document.plan.placements), chance.choice(STEPS.split())
    select(user, key_of(placement))
    if step == "field":
        values = {chance.choice(["width", "height", "demand"]): Decimal(chance.randint(5, 60))}
        user.document.edit("", lambda old: change_products(old, {placement.sku: values}))
    elif step == "pan":
        user.canvas.pan(QPointF(chance.randint(-200, 200), 0))
    else:
        user.do(step)


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("made", [filled, stocked])
def test_no_view_is_left_stale(using, made, view):
    user, chance = using(made()), random.Random(len(view))
    VIEWS[view](user)
    for step in range(10):
        take_a_step(user, chance)
        assert user.sees_nothing_stale(), step
    for step in range(10):
        user.document.edit("", partial(set_up_anyhow, chance=chance))
        assert user.sees_nothing_stale(), step


def test_an_upright_shows_before_its_bay_comes_into_view(using):
    too_wide, shelves = product("A", 115, height=20), [shelf(height=40)] * 5
    canvas = using(row_of_bays([too_wide], [at("A", bay="H")], shelves, "ABCDEFGHIJKL")).canvas
    canvas.pan(QPointF(canvas.area.right() + 2 - canvas.frame.of_bay("I").left, 0))
    picture = canvas.viewport().grab().toImage()
    assert picture.pixelColor(picture.width() - 1, int(canvas.area.center().y())) == theme().steel


@pytest.mark.parametrize("seed", range(8))
def test_searches_and_colours_follow_edits(seed, qapp):
    for _, changed in edited(seed):
        kept, fresh = layout_of(changed), Layout(changed)
        for words in "p1", "01-02", "p 03":
            assert products_found(kept, words) == products_found(fresh, words)
        for scheme in SCHEMES:
            quick, full = colouring_of(kept, scheme), colouring_of(fresh, scheme)
            assert quick.legend == full.legend
            assert list(map(quick.of, kept.stocks)) == list(map(full.of, fresh.stocks))


def test_the_comparison_counts_the_products_that_move(using):
    user, chance = using(stocked()), random.Random(1)
    user.document.compare_with(stocked())
    for _ in range(25):
        take_a_step(user, chance)
    moves = count_moves(stocked(), user.document.plan)
    assert moves > 1
    assert user.window.changes.summary.text().endswith(f"; {moves} products to move or remove")


def test_the_mark_of_a_removed_product_stays_on_a_shelf_that_is_shorter_now(using):
    user = using(row_of_bays([product("A")], [], [shelf(length=40)]))
    user.document.compare_with(row_of_bays([product("A")], [at("A", bay="A", left=80)], [shelf()]))
    assert user.canvas.marks.gone == {Spot(1, "A"): [40]}


def test_the_marks_of_removed_products_are_painted_from_the_left(using):
    products = [product(sku, 10) for sku in "ABC"]
    user = using(plan(products, [], [shelf()]))
    user.document.compare_with(plan(products, map(at, "ABC"), [shelf()]))
    marks = marks_of(
        user.document.layout,
        user.document.report,
        user.document.comparison.older,
        user.document.comparison.steps[::-1],
    )
    assert marks.gone == user.canvas.marks.gone == {Spot(1): [5, 15, 25]}


@pytest.fixture
def after_a_long_comparison(using):
    """A user whose long comparison has not yet caught up with their last edit."""
    products = [product(f"P{n}", 10) for n in range(40)]
    placements = [at(f"P{n}", 1 + n % 4) for n in range(40)]
    user = using(plan(products, placements, [shelf(length=150)] * 4))
    user.document.compare_with(replace(user.document.plan, placements=()))
    select(user, Key("P0", 1))
    user.window.layout_commands.remove()
    assert user.document.comparison.has_old_steps
    return user


def test_a_long_comparison_catches_up(after_a_long_comparison):
    user = after_a_long_comparison
    user.wait(lambda: user.window.changes.steps.count() == 39)
    assert set(user.canvas.marks.badges) == set(user.document.layout.by_key)
    assert user.sees_nothing_stale()


def test_a_drag_goes_on_while_a_comparison_catches_up(after_a_long_comparison):
    user = after_a_long_comparison
    user.hold(user.rect("P4").center(), user.spot(2, 140))
    user.wait(lambda: not user.document.comparison.has_old_steps)
    assert list(user.canvas.ghosts) == [Key("P4", 2)]


def test_a_row_seen_whole_keeps_its_size_when_a_shelf_overflows(using):
    bays = [f"B{n}" for n in range(60)]
    user = using(
        row_of_bays([product("A", 60)], [at("A", bay="B3")], [shelf(length=100)] * 3, bays)
    )
    user.canvas.set_zoom(0)
    select(user, Key("A", 1, "B3"))
    scale, extent = user.canvas.scale, user.canvas.scene.extent
    user.do("more")
    assert user.canvas.scene.extent > extent
    assert user.canvas.scale == scale


def test_a_renamed_product_is_repainted_in_its_row(user):
    view = user.window.product_list.view
    select(user, Key("A", 1))
    before, rows = user.sees(view.viewport()), view.selectedIndexes()
    user.document.edit("", lambda old: change_products(old, {"A": {"name": "Other"}}))
    assert (user.sees(view.viewport()) != before).any()
    assert view.selectedIndexes() == rows


def test_a_problem_that_outlives_an_edit_stays_selected_but_loses_its_old_fix(user):
    tree = user.window.problems.tree
    user.drag_from_list("DEEP", user.spot(3, 50))
    user.wait(lambda: tree.itemWidget(tree.topLevelItem(0), 2))
    tree.setCurrentItem(tree.topLevelItem(0))
    select(user, Key("A", 1))
    user.do("more")
    assert tree.selectedItems() == [tree.topLevelItem(0)]
    assert tree.itemWidget(tree.topLevelItem(0), 2) is None


def test_a_field_shows_the_plans_value_again_after_typing_that_changed_nothing(user):
    select(user, Key("A", 1))
    user.fill("product", "width", "10,0")
    select(user, Key("B", 1))
    assert user.window.details.forms["product"].editors["width"].text() == "10"


def test_the_list_follows_the_selection_when_its_rows_change(user):
    products = user.window.product_list
    for step in "up", "remove", "undo":
        user.click_in_list("B")
        user.do(step)
        assert products.view.selectedIndexes() == [user.in_list("B")]


def test_undo_and_redo_on_the_toolbar(user):
    undo, redo = (user.window.findChild(QToolButton, name) for name in ("undo", "redo"))
    assert (undo.isEnabled(), redo.isEnabled()) == (False, False)
    before = user.rows
    select(user, Key("A", 1))
    user.do("more")
    assert "Undo Widen A" in undo.toolTip()
    QTest.mouseClick(undo, LEFT)
    assert (user.rows, undo.isEnabled(), redo.isEnabled()) == (before, False, True)


def test_the_legend_explains_a_badge_however_many_categories_there_are(using):
    names = [f"Category {number}" for number in range(20)]
    products = [product(name, 6, category=name) for name in names]
    user = using(plan(products, map(at, names), categories=[category(name) for name in names]))
    image = user.canvas.viewport().grab().toImage()
    y = int(user.canvas.strip_area.bottom()) + TEXT_SIZE
    assert theme().error.name() in {image.pixelColor(x, y).name() for x in range(image.width())}


def test_a_narrow_legend_still_has_every_step_of_a_scale(using):
    products = [product(f"P{n}", 5, picks=1234.5 * n) for n in range(1, 16)]
    user = using(plan(products, [at(own.sku) for own in products]))
    user.canvas.colour_by("picks")
    user.canvas.setFixedWidth(500)
    image = user.canvas.viewport().grab().toImage()
    y = int(user.canvas.strip_area.bottom()) + TEXT_SIZE
    steps = {colour for colour, _ in user.canvas.colouring.legend}
    assert len(steps) == 5
    assert steps <= {image.pixelColor(x, y).name() for x in range(image.width())}
