"""Trips, the half-life, the replay and its report, through the commands."""

import datetime
import json
import random
from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import load, save
from rackplanner.cli import main
from rackplanner.files.tables.writing import as_csv
from rackplanner.model.editing.racking.floor_edits import Shape, on_a_floor
from tests.drawing.test_printout import pages_of
from tests.makers import (
    at,
    plan,
    product,
    random_floor,
    random_layout,
    random_row,
    row_of_bays,
    shelf,
    with_random_faces,
    with_random_zones,
)

DAY = datetime.date(2026, 3, 2)
PRODUCTS = [product(sku) for sku in "PQR"]
ROW = row_of_bays(PRODUCTS, [at("P", bay="A"), at("Q", bay="C")], [shelf(200)])
FLOOR = on_a_floor(plan(PRODUCTS), Shape(aisles=2, bays=2, pitch=Decimal(300)))


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("os.fsync", lambda _: None)

    def run(command, own, text, *flags):
        save(own, "plan.rackplan")
        (tmp_path / "lines.csv").write_bytes(text.encode() if isinstance(text, str) else text)
        words = {
            "replay": "replay plan.rackplan lines.csv",
            "orders": "orders lines.csv --into plan.rackplan -o out.rackplan",
        }
        main([*words[command].split(), *map(str, flags), "--json"])
        return json.loads(capsys.readouterr().out)

    return run


def history(*lines, header="Order,Date,SKU,Quantity"):
    return "\n".join([header, *lines])


def test_it_agrees_with_the_reference(run, reference, reference_replay):
    for seed in range(60):
        chance = random.Random(seed)
        own = (random_floor, random_row)[seed % 3 // 2](seed, 6, 5)
        own = with_random_zones(own, seed) if seed % 5 < 3 else own
        own = random_layout(with_random_faces(own, seed) if seed % 2 else own, seed, 0.12)
        skus, each = [*(p.sku for p in own.products), "STRANGER"], chance.randint(1, 4)
        days = {order: DAY + datetime.timedelta(chance.randint(0, 20)) for order in range(25)}
        orders = chance.choices(range(25), k=70)
        lines = [(days[n], f"SO{n}", chance.choice(skus), chance.randint(-1, 9)) for n in orders]
        table = as_csv([["Date", "Order", "SKU", "Quantity"], *([str(d), *r] for d, *r in lines)])
        ours = run("replay", own, table, "--orders-per-trip", each)
        loaded = reference["load"]("plan.rackplan")
        theirs = reference_replay["replay"](loaded, lines, ours["weeks"], each)
        assert {key: ours[key] for key in theirs} == pytest.approx(theirs), seed
        if own.aisles or own.zones:
            run("orders", own, table, "--orders-per-trip", each)
            sizes = reference_replay["trip_sizes"](reference_replay["trips"](loaded, lines, each))
            labour = load("out.rackplan").labour
            assert [*map(float, labour.trip_sizes)] == pytest.approx(sizes, abs=1e-4)
            assert labour.orders_per_trip == each


def test_without_aisles_a_trip_goes_to_its_farthest_bay_and_back(run):
    text = history("1,2026-03-02,P,1", "1,2026-03-02,Q,1", "2,2026-03-08,P,1", "3,2026-03-08,R,1")
    got = run("replay", ROW, text + "\n3,2026-03-08,X,1")
    assert (got["weeks"], got["trips"], got["metres"], got["unknown"]) == (1, 3, 10 + 2, 1)
    assert got["hours"]["reserve"] == pytest.approx(120 / 3600)
    assert run("replay", ROW, text, "--orders-per-trip", 2)["metres"] == 10
    assert run("replay", ROW, text, "--from", "2026-03-08")["metres"] == 2


@pytest.mark.parametrize("title", ["Wave", "Pick list", "Trip no"])
def test_a_column_of_trips_wins(run, title):
    lines = ["1,2026-03-02,P,1,W1", "2,2026-03-02,Q,1,W2", "3,2026-03-02,Q,1,W1"]
    text = history(*lines, header=f"Order,Date,SKU,Quantity,{title}")
    got = run("replay", ROW, text, "--orders-per-trip", 3)
    assert (got["trips"], got["metres"]) == (2, 20)


def test_waves_that_are_numbered_afresh_each_day_are_different_trips(run):
    lines = [f"{n},2026-03-{2 + n // 4:02},P,1,{n % 2 + 1}" for n in range(20)]
    assert run("replay", ROW, history(*lines, header="Order,Date,SKU,Qty,Wave"))["trips"] == 10


def test_a_floor_keeps_the_orders_a_trip_and_a_row_does_not(run):
    text = history(*(f"{n},2026-03-02,P,1" for n in range(8)))
    run("orders", FLOOR, text, "--orders-per-trip", 4)
    assert run("replay", load("out.rackplan"), text)["trips"] == 2
    run("orders", ROW, text, "--orders-per-trip", 4)
    assert load("out.rackplan").labour == ROW.labour


def test_a_half_life_weighs_each_day(run):
    text = history("1,2026-03-01,P,10", "2,2026-03-15,Q,10")
    got = run("orders", ROW, text, "--half-life", 2)
    weeks = sum(0.5 ** (day / 14) for day in range(15)) / 7
    figures = [float(n) for p in load("out.rackplan").products for n in (p.picks, p.demand)]
    assert got["weeks"] == pytest.approx(weeks)
    assert figures == pytest.approx([n / weeks for n in (0.5, 5, 1, 10, 0, 0)], abs=1e-4)
    assert "needs them" in run("orders", ROW, "SKU\nP", "--half-life", 2, "--weeks", 1)["error"]


@pytest.mark.parametrize("has_aisles", [False, True])
def test_the_report_has_the_saving_its_cost_and_what_was_assumed(run, has_aisles):
    old = on_a_floor(ROW, Shape(aisles=2, bays=2, pitch=Decimal(900))) if has_aisles else ROW
    new = replace(old, name="<b>A & B", placements=(old.placements[0], at("Q", bay="A")))
    save(old, "old.rackplan")
    text = history(*(f"{n},{DAY + datetime.timedelta(n % 28)},Q,1" for n in range(2_000)))
    flags = "--since", "old.rackplan", "-o", "report.pdf", "--hourly-cost", 30
    got = run("replay", new, text, *flags)
    pages, share = pages_of("report.pdf"), 1 - got["labour"] / got["before"]["labour"]
    assert got["metres"] < got["before"]["metres"]
    assert len(pages) == 1 + has_aisles
    said = "<b>A & B", f"({share:.0%})", "10 min, which costs 5.", "repaid in", "23 Mar", "assumed"
    assert [words for words in said if words not in pages[0]] == []
    assert ("Before: " in pages[-1]) == has_aisles
    save(new, "old.rackplan")
    run("replay", old, text, *flags)
    assert all(words in pages_of("report.pdf")[0] for words in ("saves nothing", "never repaid"))


def test_bad_input_is_refused_in_words(run):
    assert "No line that counts" in run("replay", ROW, history("1,2026-03-02,X,1"))["error"]
    assert "--weeks" in run("replay", ROW, "Order,SKU\n1,P")["error"]
    text = history("1,2026-03-02,P,1")
    assert ".pdf" in run("replay", ROW, text, "-o", "plan.rackplan")["error"]
    assert "1 or more" in run("replay", ROW, text, "--orders-per-trip", 0)["error"]


def test_a_pick_list_wins_over_its_wave_and_endless_trips_are_doubted(run):
    lines = [f"{n},2026-03-02,P,1,1,L{n // 3}" for n in range(300)]
    text = history(*lines, header="Order,Date,SKU,Qty,Wave,Pick list")
    assert run("replay", ROW, text)["trips"] == 100
    assert "really one walk?" in " ".join(run("replay", ROW, text, "--map", "trip=Wave")["notes"])


def test_a_working_week_is_not_silently_taken_for_five_sevenths(run):
    text = history(*(f"{day},2026-03-0{day},P,1" for day in range(2, 7)))
    assert "end the period on 8 March 2026" in " ".join(run("orders", ROW, text)["notes"])
    whole = run("orders", ROW, text, "--to", "2026-03-08")
    assert (whole["weeks"], "end the period" in " ".join(whole["notes"])) == (1, False)


def test_a_comparison_says_what_makes_it_unfair(run):
    text = history("1,2026-03-02,P,1", "2,2026-03-08,Q,1")
    save(plan([product("X")]), "old.rackplan")
    assert "old.rackplan has none" in run("replay", ROW, text, "--since", "old.rackplan")["error"]
    save(replace(ROW, products=ROW.products[:1], placements=ROW.placements[:1]), "old.rackplan")
    notes = run("replay", ROW, text, "--since", "old.rackplan")["notes"]
    assert "different products" in notes[0]
    save(replace(ROW, placements=ROW.placements[:1]), "old.rackplan")
    new = replace(ROW, labour=replace(ROW.labour, refill=Decimal(0)))
    run("replay", new, text, "--since", "old.rackplan", "-o", "report.pdf")
    assert "products that had none" in pages_of("report.pdf")[0]
