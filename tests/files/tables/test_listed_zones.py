"""Pickers' zones from a column of the location list."""

import pytest

from rackplanner import load, save
from rackplanner.cli import main
from rackplanner.model.zones.cutting import cut_into_zones
from rackplanner.model.zones.edits import change_zones
from tests import makers


@pytest.fixture
def site(tmp_path):
    def run(header, zone_of, *flags, aisles=(1, 2, 3, 4)):
        rows = [
            f"{aisle:02}-{bay:02}-{level},{aisle},{bay},{level},{zone_of(aisle, bay, level)}"
            for aisle in aisles
            for bay in (1, 2, 3, 4)
            for level in (1, 2, 3)
        ]
        table, out = tmp_path / "list.csv", tmp_path / "out.rackplan"
        table.write_text("\n".join([f"Location,Aisle,Bay,Level,{header}", *rows]))
        assert main(["site", str(table), "-o", str(out), *map(str, flags)]) == 0
        return load(out)

    return run


def halves(aisle, bay, level):
    return "West" if aisle <= 2 else "East"


def zones_by_aisle(plan):
    return sorted({(int(bay.aisle), bay.zone) for bay in plan.bays})


@pytest.mark.parametrize("given", [["Pick zone"], ["Picker"], ["Zone", "--map", "pick_zone=Zone"]])
def test_a_column_gives_zones_with_the_usual_homes_and_timings(site, given):
    plan = site(given[0], halves, *given[1:])
    assert zones_by_aisle(plan) == [(1, "West"), (2, "West"), (3, "East"), (4, "East")]
    across = [aisle.across for aisle in plan.aisles]
    assert [zone.across for zone in plan.zones] == [sum(across[:2]) / 2, sum(across[2:]) / 2]
    assert (plan.labour.pick, plan.labour.handover, plan.tags) == (10, 10, ())


def test_a_plain_zone_column_is_still_a_storage_area(site):
    plan = site("Zone", halves)
    assert not plan.zones
    assert {tag.name for tag in plan.tags} == {"Zone West", "Zone East"}


def test_a_bay_goes_by_most_of_its_locations(site, capsys):
    plan = site("Pick zone", lambda *place: "EAST" if place == (1, 1, 1) else halves(*place))
    assert [zone.name.lower() for zone in plan.zones] == ["west", "east"]
    assert len(zones_by_aisle(plan)) == 4
    assert "name different zones" in capsys.readouterr().out


def test_a_later_list_updates_the_zones_and_new_bays_get_one(site, tmp_path):
    old = tmp_path / "old.rackplan"
    save(change_zones(site("Picker", halves), {"West": {"pickers": 2}}), old)
    plan = site("Picker", lambda aisle, *rest: "West" if aisle <= 3 else "East", "--into", old)
    assert zones_by_aisle(plan)[2] == (3, "West")
    assert (plan.zones[0].pickers, plan.zones[0].across) == (2, plan.aisles[1].across)
    plan = site("Remark", lambda *place: "", "--into", old, aisles=(1, 2, 3, 4, 5))
    assert zones_by_aisle(plan)[-1] == (5, "East")


def test_zones_that_each_number_their_aisles_anew_stay_apart(tmp_path):
    rows = [f"{z},{a},{b},{n}" for z in "NS" for a in (1, 2) for b in (1, 2) for n in (1, 2)]
    table, out = tmp_path / "list.csv", tmp_path / "out.rackplan"
    table.write_text("\n".join(["Pick zone,Aisle,Bay,Level", *rows]))
    assert main(["site", str(table), "-o", str(out)]) == 0
    assert [bay.zone for bay in load(out).bays] == [*"NNNNSSSS"]


def test_orders_save_trip_sizes_in_a_row_with_zones(tmp_path):
    row = makers.row_of_bays([makers.product(sku) for sku in "PQ"], [], [makers.shelf()], "AB")
    plan, table = tmp_path / "row.rackplan", tmp_path / "orders.csv"
    save(cut_into_zones(row, 2), plan)
    table.write_text("Order,SKU,Quantity\n" + "".join(f"{n},P,1\n{n},Q,1\n" for n in range(1, 9)))
    assert main(["orders", str(table), "--into", str(plan), "-o", str(plan), "--weeks", "1"]) == 0
    assert set(load(plan).labour.trip_sizes) == {2}
