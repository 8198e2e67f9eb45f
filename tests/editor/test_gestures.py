import random

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QMenu

from rackplanner.editor.state.selection import of_keys
from rackplanner.files.plan_file import decode, encode
from rackplanner.model.plan import Key, Spot, key_of
from tests.editor.user import CTRL, NONE
from tests.makers import filled, rack, rules_broken

START = {1: "A2 B1", 2: "C1"}


def test_a_drag_from_the_list_shows_a_ghost_and_why_not_then_lands_flagged(user):
    user.drag_from_list("DEEP", user.spot(3, 50), drop=False)
    assert user.canvas.ghosts == {Key("DEEP", 3)}
    assert user.canvas.gesture.verdict(Spot(3)).reason == "needs 42 cm of depth; fits if turned"
    assert user.rows == START
    user.drag_from_list("DEEP", user.spot(3, 50))
    assert user.rows[3] == "DEEP1"
    assert user.window.problems.heading.text() == "Problems: 1 error"
    assert Key("DEEP", 3) in user.canvas.marks.errors
    user.press("R")
    assert user.document.report.valid


def test_neighbours_make_room_and_a_move_is_one_named_step(user):
    before, target = user.rect("A").left(), user.spot(1, 1)
    user.hold(user.rect("B").center(), target)
    assert user.rect("A").left() > before
    user.mouse("release", target)
    assert user.rows[1] == "B1 A2"
    assert (user.document.history.count(), user.document.history.undoText()) == (1, "Move B")


def test_a_product_lands_in_its_band(user):
    user.drag(user.rect("C", 2).center(), user.spot(1, 1))
    assert user.rows == {1: "A2 B1 C1"}


def test_escape_or_leaving_the_rack_cancels_a_drag(user):
    user.hold(user.rect("A").center(), user.spot(3, 50))
    user.press("Esc")
    user.mouse("release", user.spot(3, 50))
    user.drag(user.rect("A").center(), QPointF(-50, -50))
    assert (user.rows, user.document.history.count(), set(user.canvas.ghosts)) == (START, 0, set())


@pytest.mark.parametrize("command", ["next_right", "next_up", "place", "fit", "zoom_in", "all"])
def test_a_command_ends_a_drag(user, command):
    user.hold(user.rect("A").center(), user.spot(3, 50))
    user.do(command)
    assert not user.canvas.ghosts
    user.mouse("release", user.spot(3, 50))
    assert user.rows == START


def test_ctrl_drag_extends_to_another_shelf(user):
    user.drag(user.rect("A").center(), user.spot(2, 5), CTRL)
    assert user.rows == {1: "A2 B1", 2: "A2 C1"}


def test_dragging_an_edge_changes_the_facings(user):
    rect = user.rect("B")
    edge = QPointF(rect.right() - 1, rect.center().y())
    user.drag(edge, edge + QPointF(2.1 * rect.width(), 0))
    assert user.rows[1] == "A2 B3"


def test_several_are_selected_and_changed_together(user):
    user.click(user.rect("A").center())
    user.click(user.rect("C", 2).center(), CTRL)
    user.drag(user.rect("A").center(), user.spot(2, 5))
    assert user.rows == {1: "B1", 2: "A2", 3: "C1"}
    user.drag(user.spot(2, 90), QPointF(user.rect("A", 2).right() - 4, user.rect("B").center().y()))
    assert user.document.selection.keys == {Key("A", 2), Key("B", 1)}
    user.press("L")
    assert [p.sku for p in user.document.plan.placements if p.locked] == ["B", "A"]
    user.press("Del")
    assert user.rows == {3: "C1"}


@pytest.mark.parametrize(
    ("keys", "rows"),
    [
        (["+", "+", "-"], {1: "A3 B1", 2: "C1"}),
        (["Right"], {1: "B1 A2", 2: "C1"}),
        (["Up", "Up", "Up"], {1: "B1", 2: "C1", 3: "A2"}),
        (["Shift+Up"], {1: "A2 B1", 2: "A2 C1"}),
        (["Ctrl+Right", "Ctrl+Up", "Del"], {1: "A2 B1"}),
        (["Del", "Ctrl+Z"], START),
        (["Del", "Ctrl+Z", "Ctrl+Y"], {1: "B1", 2: "C1"}),
        (["Ctrl+A", "Del"], {}),
    ],
)
def test_keys(user, keys, rows):
    user.click(user.rect("A").center())
    user.press(*keys)
    assert user.rows == rows


def test_a_double_click_in_the_list_finds_a_valid_place(user):
    user.click_in_list("DEEP")
    user.wait(lambda: user.window.details.reasons.facts.get("Shelf 3") == "✓ fits if turned")
    user.click_in_list("DEEP", twice=True)
    assert rules_broken(user.document.plan) == set()


def test_the_wheel_zooms_to_the_pointer_and_the_middle_button_pans(using):
    user = using(rack("large-250"))
    point = user.spot(4, 500)
    for _ in range(8):
        wheel = QWheelEvent(
            point,
            point,
            QPoint(),
            QPoint(0, 120),
            Qt.MouseButton.NoButton,
            NONE,
            Qt.ScrollPhase.NoScrollPhase,
            False,
        )
        QApplication.sendEvent(user.canvas.viewport(), wheel)
    frame = user.canvas.frame.of_bay(None)
    assert (frame.along(point.x()), frame.shelf_at(point.y() + 3)) == (pytest.approx(500, abs=8), 4)
    user.drag(point, point + QPointF(60, 0), button=Qt.MouseButton.MiddleButton)
    assert user.canvas.frame.left == frame.left + 60
    user.press("Ctrl+0")
    assert user.canvas.scale < frame.scale / 5


def test_the_context_menu_acts_on_what_is_under_the_pointer(user):
    point = user.rect("B").center().toPoint()
    QApplication.sendEvent(
        user.canvas.viewport(), QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, point)
    )
    menu = next(own for own in user.window.findChildren(QMenu) if own.isVisible())
    menu.actions()[0].trigger()
    menu.close()
    assert user.rows[1] == "A2 B2"


@pytest.mark.parametrize("seed", range(3))
def test_random_edits_undo_and_redo_to_the_same_plans(using, seed):
    user, chance = using(filled()), random.Random(seed)
    history, plans = user.document.history, [user.document.plan]
    commands = [
        "more",
        "fewer",
        "turn",
        "lock",
        "remove",
        "left",
        "up",
        "down",
        "extend_up",
        "cluster",
        "place",
        "sort",
        "add_shelf",
        "delete_shelf",
        "band_left",
        "delete_product",
    ]

    def anywhere():
        return QPointF(
            chance.uniform(0, user.canvas.width()), chance.uniform(0, user.canvas.height())
        )

    user.repaints = False  # only what is held, and what each step leaves, are painted
    for _ in range(120):
        kind = chance.random()
        if kind < 0.3:
            start, end, modifiers = anywhere(), anywhere(), chance.choice([NONE, NONE, CTRL])
            user.hold(start, end, modifiers)
            user.canvas.viewport().repaint()
            user.mouse("release", end, modifiers)
        elif kind < 0.4:
            user.drag_from_list(chance.choice(user.document.plan.products).sku, anywhere())
        else:
            user.click(anywhere())
            user.do(chance.choice(commands))
        user.canvas.viewport().repaint()
        if history.count() == len(plans):
            plans.append(user.document.plan)
        assert (history.count(), user.document.plan) == (len(plans) - 1, plans[-1])
    assert len(plans) > 20
    assert decode(encode(plans[-1]), "") == plans[-1]
    for step, expected in ("undo", plans[-2::-1]), ("redo", plans[1:]):
        for own in expected:
            user.do(step)
            assert user.document.plan == own


def test_repainting_only_what_changed_leaves_nothing_stale(using):
    user, chance = using(filled()), random.Random(5)

    for step in range(60):
        placement = chance.choice(user.document.plan.placements)
        user.document.select(of_keys([key_of(placement)]))
        user.do(
            chance.choice(["more", "fewer", "turn", "lock", "remove", "up", "left", "undo", "undo"])
        )
        assert user.sees_nothing_stale(), step
