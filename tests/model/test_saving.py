"""A saving's days, weeks and years, on figures that can be worked out by hand."""

from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import Bay, Labour
from rackplanner.model.work.orders import Orders
from rackplanner.model.work.saving import period_said, saving_of
from tests.makers import at, history_of, product, row_of_bays, shelf

# A pick is a walk of 36 m and 36 s from NEAR, and of 360 m and 6 min from FAR.
BAYS = (Bay(name="NEAR", distance=Decimal(1_800)), Bay(name="FAR", distance=Decimal(18_000)))


def saving(days, picks_a_day=10, hours_a_change=1):
    """Of moving the one product from FAR to NEAR, which saves 0.09 h a pick."""
    timings = Labour(speed=Decimal(1), change=Decimal(3600 * hours_a_change))
    empty = row_of_bays([product("A")], [], [shelf(reach=0)], ["NEAR", "FAR"], labour=timings)
    new, old = (replace(empty, bays=BAYS, placements=(at("A", bay=bay.name),)) for bay in BAYS)
    lines = history_of(new, [[("A", 0)]] * (picks_a_day * days), days)
    return saving_of(new, old, Orders(lines), hourly_cost=100)


@pytest.mark.parametrize(("days", "period"), [(3, "3 days"), (7, "7 days"), (28, "4 weeks")])
def test_the_figures_are_for_one_week_however_long_the_history(days, period):
    found = saving(days)
    assert found.hours == pytest.approx(6.3)
    assert found.weekly_hours.numbers == pytest.approx([7, 0.7])
    assert found.weekly_distance.numbers == pytest.approx([25.2, 2.52])
    assert found.headline == (
        f"On {period} of orders, the new plan saves 6.30 h a week (90%), with 22.7 km less walking."
    )


@pytest.mark.parametrize(
    ("days", "words"), [(1, "1 day"), (13, "13 days"), (14, "2 weeks"), (364, "52 weeks")]
)
def test_a_period_is_in_weeks_from_two_weeks_on(days, words):
    assert period_said(days) == words


def test_a_year_is_52_weeks_and_the_changes_are_paid_once():
    assert saving(28, hours_a_change=4).repayment == (
        "Changing 1 product takes 4 h, which costs 400. That is repaid in 5 days. "
        "A year at this rate saves 32,760, before that cost."
    )


@pytest.mark.parametrize(
    ("hours_a_change", "time"), [(17, "19 days"), (60, "10 weeks"), (650, "104 weeks")]
)
def test_the_time_to_repay_is_the_work_over_the_saving_of_a_day(hours_a_change, time):
    assert f"repaid in {time}." in saving(14, hours_a_change=hours_a_change).repayment


def test_a_repayment_past_two_years_is_not_counted_out():
    assert "repaid in over 2 years." in saving(14, hours_a_change=660).repayment
