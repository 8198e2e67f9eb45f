from dataclasses import replace
from decimal import Decimal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from rackplanner.editor.state.selection import Selection
from rackplanner.model.editing.edits import put
from rackplanner.model.editing.racking.floor_edits import Shape, on_a_floor
from rackplanner.model.layout import layout_of
from rackplanner.model.wording import duration
from rackplanner.model.work.labour import hours_of
from rackplanner.model.work.zone_hours import zone_work
from rackplanner.model.zones.cutting import cut_into_zones
from rackplanner.model.zones.edits import change_zones
from rackplanner.model.zones.words import waiting_change_said
from tests.editor.user import LEFT
from tests.makers import at, plan, product, shelf

FLOOR = put(
    on_a_floor(
        plan([product(sku, picks=900) for sku in "PQR"], shelves=[shelf(height=40)]),
        Shape(aisles=3, bays=2, pitch=Decimal(300)),
    ),
    [at("P", bay="A01"), at("Q", bay="B03"), at("R", bay="C04")],
)
ZONED = cut_into_zones(FLOOR, 3, whole_aisles=True)


def opened(using, own):
    user = using(own)
    user.do("zones")
    user.panel, user.map = user.window.zones, user.window.rack_page.map
    return user


@pytest.fixture
def user(using):
    return opened(using, ZONED)


def turn(user, pickers):
    user.panel.pickers.setValue(pickers)
    user.wait(lambda: not user.panel.sharing.is_busy)


def hold(user, start, end):
    QTest.mousePress(user.map, LEFT, pos=start.toPoint())
    QTest.mouseMove(user.map, end.toPoint())
    user.wait(lambda: user.map.shown.plan is not user.document.plan)


def test_a_run_of_turns_is_one_step_that_moves_no_stock(using):
    user = opened(using, FLOOR)
    for pickers in 1, 3, 2:
        turn(user, pickers)
        assert len(user.document.plan.zones) == len(user.panel.chart.after) == pickers
    assert user.map.shown_scheme == "zones"
    assert len(set(user.map.colours.each)) == 2
    assert (user.document.history.count(), user.document.plan.placements) == (1, FLOOR.placements)
    user.do("undo")
    assert (user.document.plan, user.panel.pickers.value()) == (FLOOR, 0)
    user.do("redo")
    assert user.panel.pickers.value() == 2
    user.panel.remove.click()
    user.wait(lambda: not user.document.plan.zones)
    user.window.side.setCurrentIndex(0)
    assert user.window.side.indexOf(user.panel) < 0


def test_a_border_shows_the_loads_while_it_is_dragged(user):
    floor_map = user.map.map
    border = next(b for b in floor_map.ground.borders if set(b.zones) == {"1", "2"})
    start, end = floor_map.to_map.map(border.line).center(), floor_map.rect_of("B03").center()
    hold(user, start, end)
    user.window.escape()
    QTest.mouseRelease(user.map, LEFT, pos=end.toPoint())
    assert user.document.plan == user.map.shown.plan == ZONED
    hold(user, start, end)
    drafted = user.panel.chart.after
    assert drafted != zone_work(user.document.layout)
    QTest.mouseRelease(user.map, LEFT, pos=end.toPoint())
    assert drafted == zone_work(user.document.layout)
    assert user.document.layout.floor.zone_of["B03"] == "1"


def test_a_home_is_dragged_into_an_aisle(user):
    end = user.map.map.rect_of("C04").center()
    hold(user, user.map.map.homes()["2"], end)
    QTest.mouseRelease(user.map, LEFT, pos=end.toPoint())
    home, stop = user.document.plan.zones[1], user.document.layout.floor.stops["C04"]
    assert home.across == stop.across
    assert abs(home.along - stop.along) <= 10


def test_zones_are_edited_by_keyboard(user):
    load = user.panel.chart.after[0].load
    for field, text in ("name", "East"), ("pickers", "2"):
        user.panel.form.editors[field].selectAll()
        QTest.keyClicks(user.panel.form.editors[field], text)
        QTest.keyClick(user.panel.form.editors[field], Qt.Key.Key_Return)
    assert (user.panel.chart.after[0].load, user.panel.pickers.value()) == (load / 2, 4)
    user.select(Selection(bays=tuple(user.document.layout.floor.in_aisles(["B"]))))
    user.window.side.setCurrentIndex(0)
    user.fill("bay", "zone", "3")
    assert [zone.name for zone in user.document.plan.zones] == ["East", "3"]


def test_before_is_the_earlier_layout_under_todays_zones(user):
    turn(user, 2)
    assert not user.panel.chart.before
    loads = user.panel.chart.after
    user.document.edit("Take off", lambda own: replace(own, placements=own.placements[1:]))
    assert user.panel.chart.before == loads != user.panel.chart.after


def test_the_hours_of_a_shift_give_the_crew(user):
    user.panel.crew.shift.setValue(24)
    user.panel.crew.count()
    user.wait(lambda: "needs 1 picker." in user.panel.crew.answer.text())


def test_a_first_cut_says_what_is_now_counted(using):
    own = replace(FLOOR, objective="labour")
    user = opened(using, own)
    for pickers in 1, 2:
        turn(user, pickers)
    said = user.window.banner.words.text()
    assert all(part in said for part in ("Work goes from", "handover at 10 s", "Waiting"))
    assert "Re-slot" in user.panel.sentence.text()
    user.window.banner.buttons["Undo"].click()
    assert user.document.plan == own


def test_a_cut_asks_before_it_loses_what_was_set(using, answers):
    own = change_zones(ZONED, {"1": {"name": "East", "pickers": 2, "along": Decimal(50)}})
    user = opened(using, own)
    answers.answers += ["Keep my zones", "Replace"]
    turn(user, 2)
    assert (user.document.plan, user.panel.pickers.value()) == (own, 4)
    for loss in "name", "extra pickers", "home":
        assert f"Zone East will lose its {loss}" in answers.asked[0]
    turn(user, 2)
    assert "2 new zones replace the 3 you had." in user.window.banner.words.text()


def test_sharing_again_keeps_zones_that_are_as_good(using):
    own = change_zones(cut_into_zones(FLOOR, 3), {"1": {"name": "East"}})
    user = opened(using, own)
    user.panel.again.click()
    user.wait(lambda: not user.panel.sharing.is_busy)
    assert user.document.plan == own
    assert "no better" in user.window.banner.words.text()


def test_a_saving_says_how_much_is_waiting():
    crowded = replace(ZONED, placements=())
    crowded = put(crowded, [at("P", bay="A01"), at("Q", bay="A02"), at("R", bay="C04")])
    less = hours_of(layout_of(crowded)).waiting - hours_of(layout_of(ZONED)).waiting
    assert f"{duration(less)} a week" in waiting_change_said(crowded, ZONED)
    assert "more" in waiting_change_said(ZONED, crowded)
    assert not waiting_change_said(FLOOR, FLOOR)
