"""Trips and the half-life at the import; the replay, the fair trial and the report."""

from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner.files.tables.writing import as_csv
from rackplanner.model.editing.racking.floor_edits import Shape, on_a_floor
from tests.drawing.test_printout import pages_of
from tests.made_up_site import order_rows
from tests.makers import at, product, row_of_bays, shelf

SKUS, BAYS = [f"S{n}" for n in range(8)], "ABCDEFGH"
ROW = row_of_bays(
    [product(sku, 100, min_shelves=1, max_facings=1) for sku in SKUS],
    [at(sku, bay=bay) for sku, bay in zip(SKUS, BAYS, strict=True)],
    bays=BAYS,
    shelves=[shelf(100)],
)
FLOOR = on_a_floor(ROW, Shape(aisles=4, bays=1, pitch=Decimal(2_000)))


@pytest.fixture
def imported(using, answers, tmp_path, by_steps):
    (path := tmp_path / "orders.csv").write_bytes(as_csv(order_rows(SKUS, 9, 300)))

    def imported(own=FLOOR, choose=lambda user, dialog: None):
        user = using(own)

        def answer(dialog):
            user.wait(dialog.go.isEnabled)
            choose(user, dialog)
            dialog.accept()
            user.wait(lambda: not dialog.isVisible())

        answers.dialogs = [answer]
        user.window.transfer.import_file(path)
        return user

    return imported


def when_shown(user, look):
    def answer(dialog):
        user.wait(dialog.go.isEnabled)
        look(dialog)
        dialog.reject()

    return answer


def four_at_once(user, dialog):
    dialog.part.picking.orders.setValue(4)


def test_a_plan_without_work_shows_nothing_of_this(user):
    assert not any(user.window.controls.actions[name].isVisible() for name in ("replay", "trial"))


def test_the_orders_a_trip_count_even_if_import_is_pressed_at_once(imported):
    one, four = (imported(FLOOR, *how).document.plan.labour for how in ([], [four_at_once]))
    assert (one.orders_per_trip, four.orders_per_trip) == (1, 4)
    assert sum(four.trip_sizes) / sum(one.trip_sizes) == pytest.approx(4, abs=Decimal("0.2"))


def test_the_orders_a_trip_in_the_hours_size_the_trips_anew(imported):
    user = imported()
    user.window.side.setCurrentWidget(user.window.hours)
    user.type_in(user.window.hours.timings.editors["orders_per_trip"], "4")
    assert user.document.plan.labour == imported(FLOOR, four_at_once).document.plan.labour


def test_a_half_life_is_tried_and_can_be_overruled(imported):
    def weigh(user, dialog):
        dialog.part.picking.recent.click()
        assert not dialog.go.isEnabled()
        user.wait(dialog.go.isEnabled)
        assert "the last weeks" in dialog.part.picking.outcome.text()
        dialog.part.picking.weeks.setValue(3)

    document = imported(FLOOR, weigh).document
    assert document.orders.half_life == 3
    assert document.plan.products != imported().document.plan.products


@pytest.mark.parametrize("own", [ROW, FLOOR], ids=["row", "floor"])
def test_a_replay_sets_the_plan_beside_the_one_before(imported, answers, tmp_path, own):
    user = imported(own)
    user.do("rebuild")
    user.wait_for_solver()

    def save_pdf(dialog):
        dialog.destination.to_file = True
        dialog.accept()

    def look(dialog):
        assert "the new plan saves" in dialog.headline.text()
        assert "Before is the plan before Optimise" in dialog.details.text()
        assert dialog.tabs.isTabVisible(1) == bool(own.aisles)
        dialog.trips.trip.setValue(7)
        for side, replay in (
            (dialog.trips.before, dialog.saving.before),
            (dialog.trips.after, dialog.saving.after),
        ):
            assert f": {replay.trip_metres[6]:.0f} m" in side.title.text()
        for page in range(3):
            dialog.tabs.setCurrentIndex(page)
            dialog.grab()
        dialog.cost.setValue(25)
        assert dialog.figures.rows[-1][0] == "Cost"
        answers.files = [tmp_path / "report.pdf"]
        answers.dialogs = [save_pdf]
        dialog.go.click()
        assert dialog.outcome.text().startswith("Saved")
        assert dialog.headline.text() in pages_of(tmp_path / "report.pdf")[0]

    answers.dialogs = [when_shown(user, look)]
    user.do("replay")
    assert "An hour costs 25" in pages_of(tmp_path / "report.pdf")[0]


def test_the_trial_is_the_same_from_re_slot_and_after_it(imported, answers):
    user, said = imported(), []
    before, trial = user.document.plan, when_shown(user, lambda d: said.append(d.headline.text()))

    def reslot(dialog):
        user.wait(dialog.apply.isEnabled)
        dialog.trial.click()
        assert user.document.plan is before
        dialog.apply.click()

    answers.dialogs = [reslot, trial, trial]
    user.do("reslot")
    assert user.document.plan.placements != before.placements
    user.do("trial")
    assert said[0] == said[1]
    assert said[0].startswith("On 2 weeks of later orders, this saved")


def test_the_history_is_found_again_or_asked_for(imported, using, answers, tmp_path):
    user, titles = using(replace(imported().document.plan, name="Saved as")), []

    def use(dialog):
        user.wait(dialog.go.isEnabled)
        dialog.accept()

    answers.dialogs = [use, when_shown(user, lambda dialog: titles.append(dialog.windowTitle()))]
    user.do("replay")
    assert (titles, user.document.modified) == (["Replay of orders.csv"], False)
    (tmp_path / "orders.csv").unlink()
    answers.files = [None]
    using(user.document.plan).do("replay")
    assert answers.files == []


def test_the_hours_say_when_a_replay_differs_much(imported):
    user = imported(replace(ROW, labour=replace(ROW.labour, refill=0, picks_per_trip=20)))
    user.window.side.setCurrentWidget(user.window.hours)
    user.wait(user.window.hours.differing.isVisible)
    assert user.window.hours.differing.text().startswith("Replaying the orders gives")
