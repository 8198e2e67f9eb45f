"""A replay's hours, zone by zone."""

from dataclasses import replace

import pytest

from rackplanner.drawing.report.pages import figures
from rackplanner.drawing.report.zone_loads import average_week
from rackplanner.model.work.direct import added_up
from rackplanner.model.work.orders import Orders
from rackplanner.model.work.replay import Replay
from rackplanner.model.work.saving import saving_of
from tests.makers import at, history_of
from tests.model.test_zone_hours import TWO_ZONES

ORDERS = [[("P", 1)], [("Q", 1)], [("P", 1), ("Q", 2)], [("Q", 1)]] * 99


@pytest.mark.parametrize("more", [(), (at("P", bay="B"),)])
@pytest.mark.parametrize("orders_per_trip", [1, 3])
def test_the_zones_add_up_to_the_replays_hours(more, orders_per_trip):
    own = replace(TWO_ZONES, placements=(*TWO_ZONES.placements, *more))
    replay = Replay(own, history_of(own, ORDERS, days=2), orders_per_trip)
    waiting = sum((replay.pace - work.load) * work.zone.pickers for work in replay.zones)
    hours = added_up([work.hours for work in replay.zones])._replace(waiting=waiting)
    assert hours == pytest.approx(replay.hours._replace(refilling=0))
    assert waiting > 0


def test_the_sentence_has_the_tables_waiting():
    saving = saving_of(TWO_ZONES, None, Orders(history_of(TWO_ZONES, ORDERS, days=2)))
    row = next(row for row in figures(saving)[1] if row[0] == "Waiting")
    assert f"wait {row[1]} a week" in average_week(saving).sentences[0]
