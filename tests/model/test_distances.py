"""`Floor.between` is the one distance. Whatever measures a walk in its own way must agree."""

import random
from dataclasses import replace
from decimal import Decimal
from itertools import combinations, pairwise

import numpy as np
import pytest

from rackplanner import Labour
from rackplanner.model.layout import layout_of
from rackplanner.model.work.direct import direct_seconds
from rackplanner.model.work.replay import Replay
from rackplanner.model.work.routes import Routes
from tests.makers import at, history_of, random_floor, random_row

pytestmark = pytest.mark.parametrize("seed", range(12))
BAYS = 6


def one_product_to_a_bay(own):
    pairs = zip(own.products, own.bays, strict=True)
    return replace(own, placements=tuple(at(p.sku, bay=bay.name) for p, bay in pairs))


def trip_length(floor, bays):
    stops = [floor.start, *(floor.stops[name] for name in bays), floor.start]
    return sum(floor.between(*leg) for leg in pairwise(stops))


def replay_of_random_trips(own, seed):
    """The replay of a week's trips, and the bays of each in walking order."""
    chance = random.Random(seed)
    trips = [chance.sample(own.placements, chance.randint(1, BAYS)) for _ in range(20)]
    lines = history_of(own, [[(placed.sku, 1) for placed in trip] for trip in trips])
    bays = [[placed.bay for placed in own.placements if placed in trip] for trip in trips]
    return Replay(own, lines, orders_per_trip=1), bays


def test_the_way_that_is_drawn_is_as_long(seed):
    floor = layout_of(random_floor(seed, BAYS, BAYS)).floor
    for bays in (*combinations(floor.stops, 2), list(floor.stops)):
        steps = [(b.across - a.across, b.along - a.along) for a, b in pairwise(floor.way(bays))]
        assert all(0 in step for step in steps)
        assert sum(abs(sum(step)) for step in steps) == trip_length(floor, bays)


def test_a_pick_on_its_own_is_a_walk_there_and_back(seed):
    layout = layout_of(replace(random_floor(seed, BAYS, BAYS), labour=Labour(speed=Decimal(2))))
    for spot, (walk, _) in direct_seconds(layout).items():
        assert 2 * walk == pytest.approx(float(trip_length(layout.floor, [spot.bay])) / 100)


def test_the_routes_have_the_distance_between_every_two_bays(seed, monkeypatch):
    monkeypatch.setattr("rackplanner.model.work.routes._BLOCK", 40)  # so that there are several
    timings = Labour(speed=Decimal(1), picks_per_trip=Decimal(2))
    layout = layout_of(replace(random_floor(seed, BAYS, BAYS), labour=timings))
    routes, floor = Routes(layout.rack), layout.floor
    for one, other in combinations(floor.stops, 2):
        # One trip of two picks, each as likely to be at either bay.
        trips = [one], [one, other], [one, other], [other]
        metres = sum(float(trip_length(floor, bays)) for bays in trips) / len(trips) / 100
        picks = np.isin(list(floor.stops), [one, other])
        assert routes.seconds(picks, 2) == pytest.approx(metres)


def test_a_replay_walks_as_far(seed):
    own = one_product_to_a_bay(random_floor(seed, BAYS, BAYS))
    replay, trips = replay_of_random_trips(own, seed)
    lengths = [float(trip_length(layout_of(own).floor, bays)) / 100 for bays in trips]
    assert replay.trip_metres.tolist() == pytest.approx(lengths)


def test_in_a_row_a_replay_walks_as_far_as_the_longest_single_pick(seed):
    own = one_product_to_a_bay(random_row(seed, BAYS, BAYS))
    replay, trips = replay_of_random_trips(own, seed)
    lengths = [2 * float(max(map(layout_of(own).floor.distance, bays))) / 100 for bays in trips]
    assert replay.trip_metres.tolist() == pytest.approx(lengths)


def test_the_traffic_on_the_map_follows_the_way_that_is_drawn(seed):
    own = one_product_to_a_bay(random_floor(seed, BAYS, BAYS))
    (replay, trips), floor = replay_of_random_trips(own, seed), layout_of(own).floor
    legs = [leg for bays in trips for leg in pairwise(floor.way(bays))]

    def passes(stop):
        """A leg that only begins or ends at the stop counts half."""
        in_aisle = [
            sorted([a.along, b.along]) for a, b in legs if a.across == b.across == stop.across
        ]
        halves = ((low < stop.along <= high) + (low <= stop.along < high) for low, high in in_aisle)
        return sum(halves) / 2

    assert replay.passes == [passes(stop) for stop in floor.stops.values()]
