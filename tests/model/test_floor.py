"""Geometry, and walking by routes."""

import itertools
import math
from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import Labour, PlanError, check, save
from rackplanner.files.plan_file import decode, encode
from rackplanner.model.editing import edits, setup_edits
from rackplanner.model.editing.racking import bay_edits, floor_edits
from rackplanner.model.editing.racking.floor_edits import (
    ORDERS,
    Shape,
    on_a_floor,
    shape_for,
    walked_in,
)
from rackplanner.model.layout import layout_of
from rackplanner.model.places.floor import AisleSide
from rackplanner.model.places.footprints import Footprints
from rackplanner.model.plan import Key, weekly
from rackplanner.model.work.labour import hours_by_bay
from rackplanner.model.work.walking import picks_by_bay, walking_of
from rackplanner.rules.reslotting.jobs import jobs_between, with_jobs
from tests.makers import (
    at,
    plan,
    product,
    random_floor,
    random_layout,
    row_of_bays,
    rules_broken,
    shelf,
)

SHAPE = Shape(aisles=2, bays=2, pitch=Decimal(300))
FLOOR = on_a_floor(plan([product("A", picks=5)], shelves=[shelf()]), SHAPE)


def stocked(seed, products=5, bays=4):
    return random_layout(random_floor(seed, products, bays), seed, 0.15)


def test_the_hours_agree_with_the_reference(reference, tmp_path, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: None)
    for seed in range(300):
        save(own := stocked(seed, 6, 1 + seed % 6), path := tmp_path / "floor.rackplan")
        theirs, report = reference["load"](path), check(own)
        assert report.labour == pytest.approx(float(reference["labour"](theirs))), seed
        assert rules_broken(own) == reference["broken"](theirs)
        assert sum(h.total for h in report.product_hours.values()) == pytest.approx(report.labour)


def test_the_mean_trip_is_that_of_a_plain_count_of_all_trips():
    for seed in range(60):
        own, size = stocked(seed), 1 + seed % 4
        own = replace(own, labour=Labour(picks_per_trip=Decimal(size)))
        layout, total = layout_of(own), sum(float(weekly(p)[0]) for p in own.products)
        shares = {
            n: picks / total for n, picks in zip(layout.bays, picks_by_bay(layout), strict=True)
        }
        shares["reserve"] = 1 - sum(shares.values())
        mean = 0
        for picks in itertools.product(shares, repeat=size):
            corners = layout.floor.way([name for name in layout.bays if name in picks])
            length = sum(
                abs(a[0] - b[0]) + abs(a[1] - b[1]) for a, b in itertools.pairwise(corners)
            )
            mean += float(length) / 100 * math.prod(map(shares.get, picks))
        assert check(own).hours.walking == pytest.approx(mean * total / size / 3600, abs=1e-12)


def test_a_bays_price_is_what_one_more_pick_there_adds():
    products = [product("A", picks=50), product("B", picks=20), product("TINY", picks=0.001)]
    own = replace(FLOOR, products=tuple(products), labour=Labour(picks_per_trip=Decimal(4)))
    own = edits.put(own, [at("A", bay="A03"), at("B", bay="B01")])
    walking = walking_of(layout_of(own))
    for name, price in walking.prices.items():
        more = (
            walking_of(layout_of(edits.put(own, [at("TINY", bay=name)]))).seconds - walking.seconds
        )
        assert more / 0.001 == pytest.approx(price, rel=1e-3)
    report = check(own)
    assert sum(hours_by_bay(layout_of(own))) == pytest.approx(report.labour - report.hours.reserve)


def test_a_jobs_saving_is_the_true_one():
    counted = 0
    for seed in range(150):
        empty = random_floor(seed, 6, 4)
        old, new = (random_layout(empty, n, 0.08) for n in (seed, -seed - 1))
        for job in jobs_between(old, new):
            saving = check(old).labour - check(with_jobs(old, new, [job])).labour
            assert job.saves == pytest.approx(saving, abs=1e-9)
            counted += layout_of(old).rack.has_routes
    assert counted > 50


def test_the_worked_trip_in_the_docs():
    own = on_a_floor(plan(shelves=[shelf(200)]), Shape(aisles=3, bays=5, pitch=Decimal(300)))
    floor = layout_of(own).floor
    stops = [
        floor.start,
        *(floor.stops[name] for name in ("A03", "A10", "B06", "C01")),
        floor.start,
    ]
    assert [floor.between(*leg) for leg in itertools.pairwise(stops)] == [420, 600, 1140, 1140, 820]


def test_a_face_runs_left_to_right_as_the_picker_sees_it():
    floor = layout_of(FLOOR).floor
    assert floor.sides[AisleSide("A", "left")] == ["A01", "A03"]
    assert floor.sides[AisleSide("A", "right")] == ["A04", "A02"]
    assert floor.opposite("B03") == "B04"
    moved = edits.shift_shelves(edits.put(FLOOR, [at("A", bay="A04")]), {Key("A", 1, "A04")}, 0, 1)
    assert moved.placements[0].bay == "A02"


@pytest.mark.parametrize(
    ("order", "names"),
    [
        ("serpentine", "A01 A02 A03 A04 B03 B04 B01 B02"),
        ("return", "A01 A02 A03 A04 B01 B02 B03 B04"),
        ("sides", "A01 A03 A04 A02 B01 B03 B04 B02"),
        ("code", "A01 A02 A03 A04 B01 B02 B03 B04"),
    ],
)
def test_walking_orders(order, names):
    assert [bay.name for bay in walked_in(FLOOR, order).bays] == names.split()


def test_a_row_goes_on_a_floor_in_its_order_and_loses_nothing():
    own = row_of_bays(map(product, "ABC"), [at(sku, bay=sku) for sku in "ABC"])
    floored = on_a_floor(own, replace(SHAPE, both_sides=False, in_middle=True, start_at="right"))
    assert floored.placements == own.placements
    assert [(b.name, b.aisle) for b in floored.bays[:3]] == [("A", "B"), ("B", "B"), ("C", "A")]
    assert on_a_floor(floored, shape_for(floored)) == floored
    with pytest.raises(PlanError, match=r"too few bays \(2\): 3 bays have products"):
        on_a_floor(own, replace(SHAPE, aisles=1, both_sides=False))


@pytest.mark.parametrize(
    "edit",
    [
        lambda own: bay_edits.copy_bays(own, ["A01", "B04"], 2),
        lambda own: bay_edits.move_bays(own, ["A01"], 1),
        lambda own: bay_edits.cut_into_bays(own, "A02", 2),
        lambda own: floor_edits.add_aisle(own),
        lambda own: floor_edits.change_aisles(own, {"A": {"name": "Z"}}),
        lambda own: floor_edits.delete_aisles(own, ["B"]),
        lambda own: setup_edits.convert_units(own, "in", "lb"),
        *(lambda own, order=order: walked_in(own, order) for order in ORDERS),
    ],
)
def test_edits_leave_a_good_floor_with_no_overlap_and_every_product(edit):
    own = edit(replace(edits.put(FLOOR, [at("A", bay="A01")]), crossings=()))
    assert decode(encode(own), "") == own
    assert len(own.placements) == 1
    assert not layout_of(own).rack.once(Footprints).overlapping


@pytest.mark.parametrize(
    ("edit", "names"),
    [
        (lambda own: bay_edits.change_bays(own, {"A03": {"along": Decimal(250)}}), "A01 A03"),
        (lambda own: replace(own, crossings=(Decimal(170),)), "A01 A02 B01 B02"),
        (
            lambda own: floor_edits.change_aisles(own, {"B": {"across": Decimal(90)}}),
            "A02 A04 B01 B03",
        ),
    ],
)
def test_bays_that_would_overlap_are_found(edit, names):
    assert layout_of(edit(FLOOR)).rack.once(Footprints).overlapping == set(names.split())


def test_picks_a_trip_that_are_set_by_hand_clear_the_sizes():
    own = setup_edits.change_timings(FLOOR, {"trip_sizes": (Decimal(2), Decimal(7))})
    assert own.labour.picks_per_trip == 4.5
    assert setup_edits.change_timings(own, {"picks_per_trip": Decimal(3)}).labour.trip_sizes == ()


@pytest.mark.parametrize("order", ["serpentine", "return", "sides"])
def test_what_is_added_keeps_to_the_walking_order_and_clear_of_the_back(order):
    own = bay_edits.copy_bays(walked_in(FLOOR, order), ["A01", "A02", "B03"], 2)
    own = floor_edits.add_aisle(own)
    stops = [list(layout_of(each).floor.stops.values()) for each in (own, walked_in(own, order))]
    assert stops[0] == stops[1]
    assert not layout_of(own).rack.once(Footprints).overlapping
