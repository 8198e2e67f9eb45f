"""The work of pickers who keep to zones."""

import json
from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import Bay, Labour, PlanError, Zone, check, load, save
from rackplanner.files.plan_file import decode, encode
from rackplanner.model.layout import layout_of
from rackplanner.model.work.labour import hours_of
from rackplanner.model.work.zone_hours import zone_work
from tests.makers import (
    at,
    product,
    random_floor,
    random_layout,
    random_row,
    row_of_bays,
    shelf,
    with_random_faces,
    with_random_zones,
)

TWO_ZONES = replace(
    row_of_bays(
        [product("P", picks=3600, demand=0), product("Q", picks=1800, demand=0)],
        [at("P", bay="A"), at("Q", bay="B")],
        [shelf(reach=1)],
        "AB",
        labour=Labour(pick=Decimal(2), handover=Decimal(4)),
    ),
    bays=(Bay(name="A", zone="1"), Bay(name="B", zone="2")),
    zones=(Zone(name="1"), Zone(name="2", pickers=2, along=Decimal(100))),
)


def test_the_others_wait_for_the_busiest_picker():
    """Each pick is 1 s of walking, 1 of reaching, 2 to grasp and 4 to hand over."""
    layout = layout_of(TWO_ZONES)
    assert [work.load for work in zone_work(layout)] == pytest.approx([8, 2])
    assert hours_of(layout) == pytest.approx((1.5, 1.5, 0, 0, 9, 12))


def test_a_released_program_still_finds_four_parts_in_a_plan_without_zones():
    report = check(
        replace(TWO_ZONES, zones=(), bays=(Bay(name="A"), Bay(name="B")), labour=Labour())
    )
    for hours in report.hours, report.product_hours["P"]:
        walking, reaching, refilling, reserve = hours
        assert hours.total == walking + reaching + refilling + reserve > 0
        assert (hours.handling, hours.waiting) == (0, 0)
    assert sum(check(TWO_ZONES).hours) == check(TWO_ZONES).labour


@pytest.mark.parametrize(
    ("bay", "cause"),
    [({}, "names no zone"), ({"zone": "9"}, 'the zone "9"'), ({"zone": "1"}, '"2" has no bay')],
)
def test_every_bay_has_a_zone_and_every_zone_a_bay(bay, cause):
    raw = json.loads(encode(TWO_ZONES))
    raw["bays"][1] = {"name": "B"} | bay
    with pytest.raises(PlanError, match=cause):
        decode(json.dumps(raw).encode(), "file")


def test_the_hours_agree_with_the_reference(reference, tmp_path):
    for seed in range(120):
        own = with_random_zones((random_floor, random_row)[seed % 3 // 2](seed, 6, 5), seed)
        own = random_layout(with_random_faces(own, seed) if seed % 2 else own, seed, 0.12)
        save(own, path := tmp_path / "a.rackplan")
        theirs = reference["labour"](reference["load"](path))
        assert check(load(path)).labour == pytest.approx(float(theirs)), seed
