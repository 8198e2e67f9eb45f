"""A list that is imported into a plan in use says what stands, and keeps what is wanted."""

import json
import random
from dataclasses import replace

import pytest

from rackplanner.cli import main
from rackplanner.files.plan_file import decode, encode, load, save
from rackplanner.files.tables.writing import as_csv, plan_rows
from rackplanner.model.editing.edits import with_placements
from rackplanner.model.editing.standing import as_it_stands, standing_as_wanted
from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import bin_codes
from rackplanner.model.places.locations import held_codes
from rackplanner.model.places.settling import is_settled, kept_in_place, settled
from rackplanner.rules.reslotting.new_standing import ListTraits, with_new_standing
from rackplanner.rules.reslotting.pending import (
    pending_jobs,
    pending_products,
    progress_of,
    with_done,
)
from rackplanner.rules.validator import check
from tests.makers import at, product, random_bins, random_layout, random_row, row_of_bays

CODES = [f"{aisle}-{bay:02}-1-{n}" for aisle in "AB" for bay in (1, 2, 3) for n in (1, 2, 3)]
STOCK = {f"P{n}": code for n, code in enumerate(CODES[:13])}
FREE = CODES[13:]


def codes(plan):
    return {key.sku: code for key, code in held_codes(layout_of(plan))}


def stock_list(stock, bins=CODES):
    rows = [f"{code},{sku}" for sku, code in stock.items()]
    return "\n".join(["Location,SKU", *rows, *(f"{c}," for c in bins if c not in stock.values())])


def wanting(plan, aims):
    """The plan with these products wanted at these codes."""
    mounts = layout_of(plan).rack.mounts.items()
    bins = {c: (spot, n) for spot, mount in mounts for n, c in enumerate(bin_codes(mount), 1)}

    def aimed(own):
        spot, number = bins[aims[own.sku]]
        return replace(own, shelf=spot.shelf, bay=spot.bay, bins=(number,))

    placements = [aimed(p) if p.sku in aims else p for p in plan.placements]
    return with_placements(plan, sorted(placements, key=lambda own: own.bins))


@pytest.fixture
def run(tmp_path, capsys):
    """Runs `import` into a plan, or else `site`. Gives the new plan and the JSON."""

    def run(text, plan=None):
        table, into, out = (tmp_path / name for name in ("t.csv", "in.rackplan", "out.rackplan"))
        table.write_text(text, encoding="utf-8")
        words = ["site", table, "--code", "A-B-L-P"]
        if plan:
            save(plan, into)
            words = ["import", table, "--into", into]
        assert main([*map(str, words), "-o", str(out), "--json"]) == 0
        return load(out), json.loads(capsys.readouterr().out)

    return run


@pytest.fixture
def floor(run):
    plan, _ = run(stock_list(STOCK))
    assert plan.standing is None
    products = tuple(replace(p, picks=p.value * 9 * n) for n, p in enumerate(plan.products, 1))
    return standing_as_wanted(replace(plan, products=products))


def skus(found):
    return [each["sku"] for each in found]


def test_a_list_ticks_off_what_is_done_and_reports_the_rest(run, floor):
    swap = {"P0": STOCK["P12"], "P12": STOCK["P0"]}
    plan = wanting(floor, swap | {"P1": FREE[0], "P2": FREE[1], "P3": STOCK["P4"], "P4": FREE[2]})
    stock = STOCK | swap | {"P1": FREE[3], "P4": FREE[2], "P9": FREE[1]}
    after, data = run(stock_list(stock), plan)
    assert codes(as_it_stands(after)) == stock
    assert codes(after) == stock | {"P1": FREE[0], "P3": STOCK["P4"]}
    assert [sorted(job["skus"]) for job in data["jobs_done"]] == [["P0", "P12"]]
    assert [sorted(job["skus"]) for job in data["jobs_part_done"]] == [["P3", "P4"]]
    assert (skus(data["astray"]), skus(data["unplanned"])) == (["P1"], ["P9"])
    assert [(d["sku"], d["cause"], d["detail"]) for d in data["dropped"]] == [("P2", "taken", "P9")]
    assert progress_of(after)[:2] == (1, 3)
    assert run(stock_list(stock), after)[0] == after


def test_a_list_gains_the_hours_that_ticking_does(run, floor):
    plan = wanting(floor, {"P0": STOCK["P12"], "P12": STOCK["P0"], "P1": FREE[0]})
    ticked = with_done(plan, [job for job in pending_jobs(plan) if "P0" in job.skus])
    assert ticked.hours_gained > 0
    assert run(stock_list(codes(as_it_stands(ticked))), plan)[0] == ticked


def test_a_dropped_change_drops_those_that_waited_for_it(run, floor):
    plan = wanting(floor, {"P0": STOCK["P5"], "P5": STOCK["P8"], "P8": FREE[0]})
    after, data = run(stock_list(STOCK | {"new": FREE[0]}), plan)
    assert skus(data["dropped"]) == ["P8", "P5", "P0"]
    assert after.standing == after.placements


def test_a_product_that_is_set_aside_keeps_its_aim_and_its_rules(run, floor):
    plan = wanting(floor, {"P0": FREE[0]})
    after, data = run(stock_list({s: c for s, c in STOCK.items() if s != "P0"}), plan)
    assert (after.placements, after.products) == (plan.placements, plan.products)
    assert "P0" not in codes(as_it_stands(after))
    assert skus(data["astray"]) == ["P0"]


def test_aims_keep_their_codes_when_bins_come_and_go(run, floor):
    plan = wanting(floor, {"P0": "B-03-1-2", "P1": "B-02-1-3"})
    rows = ["B-03-1-0,,no", "C-01-1-1,new,no", "B-02-1-3,,yes"]
    rows += [f"{code},{sku},no" for sku, code in STOCK.items()]
    after, data = run("\n".join(["Location,SKU,Blocked", *rows]), plan)
    assert codes(after) == STOCK | {"P0": "B-03-1-2", "new": "C-01-1-1"}
    assert [(d["sku"], d["cause"]) for d in data["dropped"]] == [("P1", "closed")]


def test_a_list_of_one_aisle_leaves_the_others_pending(run, floor):
    plan = wanting(floor, {"P0": STOCK["P1"], "P1": STOCK["P0"], "P10": FREE[0]})
    stock = {sku: code for sku, code in codes(plan).items() if code.startswith("A")}
    after, _ = run(stock_list(stock, CODES[:9]), plan)
    assert (after.placements, pending_products(after)) == (plan.placements, {"P10"})


def test_a_shared_code_keeps_the_bin_that_is_awaited(run):
    stock = STOCK | {"mate": STOCK["P0"]}
    floor = standing_as_wanted(run(stock_list(stock))[0])
    plan = wanting(floor, {"mate": FREE[0], "P7": STOCK["P0"]})
    after, data = run(stock_list(stock | {"mate": FREE[0]}), plan)
    assert (codes(after), data["dropped"]) == (codes(plan), [])


@pytest.mark.parametrize(("left", "pending"), [(0, set()), (3, {"P0"})])
def test_a_product_at_both_ends_has_moved_once_its_old_bin_is_empty(run, floor, left, pending):
    plan = wanting(floor, {"P0": FREE[0]})
    after, _ = run(f"Location,SKU,On hand\n{STOCK['P0']},P0,{left}\n{FREE[0]},P0,7", plan)
    assert (after.shelves, codes(after)) == (plan.shelves, codes(plan))
    assert pending_products(after) == pending


def test_every_plan_keeps_quantities(run, floor):
    rows = [f"{CODES[0]},P0,a,5", f"{CODES[0]},P0,b,5", f"{CODES[1]},P0,a,2", f"{CODES[2]},P2,a,0"]
    text = "\n".join(["Location,SKU,Lot,Qty on hand", *rows])
    after, _ = run(text, floor)
    assert after.standing == after.placements
    known = {p.sku: p.quantity for p in after.standing if p.quantity is not None}
    assert known == {"P0": 12, "P2": 0}
    assert b"quantity" in encode(run(text, as_it_stands(floor))[0])


def test_a_lock_that_was_set_since_stays(run, floor):
    plan = replace(floor, placements=tuple(replace(p, locked=True) for p in floor.placements))
    assert run(stock_list(STOCK), plan)[0].placements == plan.placements


def open_rack():
    products = [product(sku, width=40, max_shelves=1) for sku in "PQRS"]
    now = standing_as_wanted(
        row_of_bays(products, [at(sku, bay=bay) for sku, bay in zip("PQRS", "AABC", strict=True)])
    )
    moved = [at("P", bay="B") if p.sku == "P" else p for p in now.placements]
    return kept_in_place(now, with_placements(now, moved))


def test_an_export_that_is_read_back_shows_its_plan_as_standing(run):
    plan = open_rack()
    unchanged, _ = run(as_csv(plan_rows(as_it_stands(plan))).decode(), plan)
    assert (unchanged.standing, unchanged.placements) == (plan.standing, plan.placements)
    finished, data = run(as_csv(plan_rows(plan)).decode(), plan)
    assert finished.standing == finished.placements == plan.placements
    assert len(data["jobs_done"]) == 1


def test_a_change_is_dropped_when_its_room_on_an_open_shelf_is_taken(run):
    after, data = run("SKU,Bay,Shelf,Facings\nP,A,1,1\nQ,A,1,1\nR,B,1,1\nS,B,1,1", open_rack())
    assert [(d["sku"], d["cause"]) for d in data["dropped"]] == [("P", "rule")]
    assert check(after).valid
    assert not pending_jobs(after)


def test_a_list_with_no_locations_leaves_what_stands(run):
    plan = open_rack()
    after, data = run("SKU,Width (cm),Depth (cm)\nP,45,20\nT,10,10", plan)
    assert (after.standing, after.placements) == (plan.standing, plan.placements)
    assert "jobs_done" not in data


def test_whatever_a_crew_does_the_list_stands_and_aims_are_kept_or_reported(run, floor):
    drops = 0
    for seed in range(16):
        chance = random.Random(seed)
        movers = chance.sample(sorted(STOCK), 8)
        places = chance.sample([*(STOCK[sku] for sku in movers), *FREE], len(movers))
        plan = wanting(floor, dict(zip(movers, places, strict=True)))
        aims, jobs = codes(plan), pending_jobs(plan)
        whole = [job for job in jobs if chance.random() < 0.4]
        stock = codes(as_it_stands(with_done(plan, whole)))
        others = sorted(set(STOCK) - {sku for job in whole for sku in job.skus})
        for sku in chance.sample(others, 3):  # each is a step of a job, or is set aside
            del stock[sku]
            stock |= {} if aims[sku] in stock.values() else {sku: aims[sku]}
        stock[chance.choice(others)] = chance.choice([c for c in CODES if c not in stock.values()])
        after, data = run(stock_list(stock), plan)
        dropped, wanted = set(skus(data["dropped"])), codes(after)
        kept = pending_products(plan) - dropped
        assert codes(as_it_stands(after)) == stock
        assert wanted == stock | {sku: aims[sku] for sku in kept}
        for each in data["dropped"]:
            assert stock[each["detail"]] == wanted[each["detail"]] == aims[each["sku"]]
        assert {job.skus for job in whole} <= {tuple(job["skus"]) for job in data["jobs_done"]}
        assert check(after).valid
        drops += len(dropped)
    assert drops > 3


@pytest.mark.parametrize("maker", [random_row, random_bins])
def test_any_list_leaves_a_good_file_on_any_shelves(maker):
    for seed in range(40):
        empty = maker(seed, 6, 3)
        was, aim, other = (settled(random_layout(empty, 3 * seed + n, 0.15)) for n in range(3))
        plan = replace(aim, standing=was.placements)
        after, found = with_new_standing(plan, other, ListTraits())
        assert decode(encode(after), "saved") == after
        assert is_settled(after) or not is_settled(aim) or not is_settled(other)
        assert held_codes(layout_of(as_it_stands(after))) == held_codes(layout_of(other))
        kept = pending_products(plan) - {each.sku for each, _ in found.dropped}
        overflowing = {p.sku for p in other.placements if not (p.bins or p.location)}
        assert pending_products(after) <= kept | overflowing
        labels = [p.location for p in after.placements if p.location]
        assert len(labels) == len(set(labels))
