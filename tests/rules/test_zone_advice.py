"""With zones, the hours that are promised for a change count handovers and waiting."""

from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import Bay, Labour, Zone, check
from rackplanner.model.editing.edits import put
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Spot
from rackplanner.model.work.labour import hours_after, hours_of, pick_seconds
from rackplanner.rules.advice import Adviser, best_place
from rackplanner.rules.faces.evening_out import second_faces
from rackplanner.rules.health.survey import health_of
from rackplanner.rules.newcomers.placing import with_newcomers_placed
from rackplanner.rules.reslotting.jobs import jobs_between, with_jobs
from tests import makers
from tests.makers import at, product, shelf

UNEVEN = replace(
    makers.row_of_bays(
        [product(sku, picks=n, demand=0) for sku, n in (("P", 3600), ("Q", 900), ("R", 450))],
        [at("P", bay="A"), at("Q", bay="B")],
        [shelf(reach=1)],
        "AB",
        labour=Labour(pick=Decimal(2), handover=Decimal(4)),
    ),
    objective="labour",
    bays=(Bay(name="A", zone="1"), Bay(name="B", zone="2")),
    zones=(Zone(name="1", along=Decimal(50)), Zone(name="2", along=Decimal(100))),
)


def total(plan):
    return hours_of(layout_of(plan)).total


@pytest.mark.parametrize("seed", range(12))
def test_a_job_saves_what_the_hours_fall_by_if_it_alone_is_done(seed):
    own = (makers.random_floor, makers.random_row)[seed % 3 // 2](seed, 6, 5)
    own = makers.with_random_faces(makers.with_random_zones(own, seed), seed)
    old, new = (makers.random_layout(own, seed + n, 0.08) for n in (0, 100))
    jobs, after = jobs_between(old, new), layout_of(new)
    assert jobs
    for job in jobs:
        assert job.saves == pytest.approx(total(old) - total(with_jobs(old, new, [job])), abs=1e-8)
    for sku in after.products:
        mixed = [a for a in old.placements if a.sku != sku]
        mixed += [a for a in new.placements if a.sku == sku]
        asked = hours_after(layout_of(old), {sku: after.by_sku.get(sku, [])})
        true = hours_of(layout_of(replace(old, placements=tuple(mixed))))
        assert asked == pytest.approx(true, abs=1e-8)


@pytest.mark.parametrize("bay", "AB")
def test_a_place_is_compared_with_the_reserve_by_the_true_hours(bay):
    adviser, place = Adviser(layout_of(UNEVEN), "R"), at("R", bay=bay)
    saving = total(UNEVEN) - total(put(UNEVEN, [place]))
    assert adviser.hours() - adviser.hours(place) == pytest.approx(saving)


def test_a_newcomer_goes_to_the_zone_that_waits_though_its_pick_is_slower():
    seconds = pick_seconds(layout_of(UNEVEN))
    assert [sum(seconds[Spot(1, bay)]) for bay in "AB"] == pytest.approx([7, 8])
    assert best_place(UNEVEN, "R").bay == "B"
    assert layout_of(with_newcomers_placed(UNEVEN)).spots_of("R") == [Spot(1, "B")]


def test_the_health_report_promises_nothing_for_a_move_to_the_busiest_zone():
    products = tuple(replace(p, picks=Decimal(3000)) for p in UNEVEN.products)
    plan = replace(put(UNEVEN, [at("R", bay="A")]), products=products)
    plan = replace(plan, products=(*products, product("S", picks=0, demand=0)))
    (line,) = health_of(put(plan, [at("S", bay="A")])).lines["idle"]
    assert (line.taker.sku, line.hours) == ("Q", 0)


def test_a_second_face_is_offered_with_the_hours_that_it_saves():
    (face,) = second_faces(UNEVEN)
    assert (face.at.sku, face.zone) == ("P", "2")
    assert face.saves == pytest.approx(2 * (7 - 6))  # two pickers; the pace falls from 7 h to 6 h
    assert len(check(face.plan).violations) == len(check(UNEVEN).violations)
    assert [next_one.at.sku for next_one in second_faces(face.plan)] == ["Q"]
