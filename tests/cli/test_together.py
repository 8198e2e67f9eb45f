"""Plans in use, `apart`, overstock, several faces and zones, all at once and by the commands."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from rackplanner import check, load, save
from rackplanner.cli import main
from rackplanner.model.editing.standing import as_it_stands, standing_as_wanted
from rackplanner.model.plan import Aisle, Overstock
from rackplanner.model.work.changes import changed_products
from tests import makers
from tests.makers import at, product, row_of_bays, shelf

PLAN = "plan.rackplan"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def answer_to(*words):
        assert main([*map(str, words), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return answer_to


def jobs(run):
    return {frozenset(job["skus"]) for job in run("diff", PLAN)["jobs"] if job["takes"]}


def read_back(run, own):
    """Imports a plan's own locations into it. Gives why rows were skipped, and what changed."""
    save(standing_as_wanted(own), PLAN)
    run("export", PLAN, "--locations", "-o", "locations.csv")
    skipped = run("import", "locations.csv", "--into", PLAN, "-o", PLAN)["skipped"]
    assert load(PLAN).overstock == own.overstock
    return [row["reason"] for row in skipped], changed_products(own, as_it_stands(load(PLAN)))


def test_a_job_shifts_no_neighbour_in_a_file_that_names_no_bins(run):
    def placed(bays):
        return [at(sku, bay=bay) for sku, bay in zip("PQ", bays, strict=True)]

    own = row_of_bays([product("P"), product("Q")], placed("BC"), [shelf(40, bin_width=10)])
    save(replace(own, standing=tuple(placed("AA"))), PLAN)
    run("done", PLAN, "-o", PLAN, "--sku", "P")
    assert {at.sku: (at.bay, at.bins) for at in load(PLAN).standing}["Q"] == ("A", (2,))


def test_a_job_passes_no_code_on_in_a_file_that_names_none(run):
    save(replace(makers.plan(map(product, "PQR"), map(at, "PQR")), standing=()), PLAN)
    run("done", PLAN, "-o", PLAN, "--sku", "Q")
    assert jobs(run) == {frozenset("P"), frozenset("R")}


def test_a_list_gives_a_product_as_many_faces_as_it_may_have(run):
    save(row_of_bays([product("P", max_bays=2), product("Q")]), PLAN)
    Path("list.csv").write_text("SKU,Bay,Shelf\nP,A,1\nP,B,1\nP,C,1\nQ,A,2\nQ,B,2\n")
    skipped = run("import", "list.csv", "--into", PLAN, "-o", PLAN)["skipped"]
    assert {at.sku + at.bay for at in load(PLAN).placements} == {"PA", "PB", "QA"}
    assert [row["reason"] for row in skipped] == [
        "P is also listed in bay C. It may stand in 2 bays, so it is placed in A and B only.",
        "Q is listed in bays A and B. A product stands in one bay, so it is placed in A only.",
    ]


def test_a_list_without_facings_leaves_them_as_they_stand(run):
    own = row_of_bays([product("P", can_turn=True)], [at("P", 1, 3, "side", bay="B")])
    assert read_back(run, own) == ([], set())


def test_a_product_that_was_to_go_has_gone_once_another_is_listed_in_its_place(run):
    old, new = (at(sku, bay="A", location="A01-A-01-01") for sku in "PQ")
    save(row_of_bays([product("P", min_shelves=0), product("Q")], [new], standing=(old,)), PLAN)
    Path("list.csv").write_text("SKU,Location\nQ,A01-A-01-01\n")
    run("import", "list.csv", "--into", PLAN, "-o", PLAN)
    assert [at.sku for at in load(PLAN).standing] == ["Q"]


def test_listed_overstock_of_a_row_is_not_made_a_face(run):
    stored = (Overstock(sku="P", bay="A", shelf=1, bin=3),)
    own = row_of_bays(
        [product("P")], [at("P", bay="A")], [shelf(40, bin_width=10)], overstock=stored
    )
    reasons, changed = read_back(run, own)
    assert any("holds overstock of P" in reason for reason in reasons)
    assert not changed


def test_a_stock_list_keeps_the_open_face_of_a_product_that_has_bins_too(run):
    own = row_of_bays(
        [product("P", max_bays=2)],
        [at("P", 1, bay="A"), at("P", 2, bay="B")],
        [shelf(40, bin_width=10), shelf()],
    )
    bays = (replace(bay, aisle="1", side="left", along=n) for n, bay in enumerate(own.bays))
    own = replace(own, aisles=(Aisle(name="1", across=0),), bays=tuple(bays))
    assert read_back(run, own)[1] == set()


@pytest.mark.parametrize("seed", range(3))
def test_a_re_slot_is_done_one_job_at_a_time(run, compiled, seed):
    own = makers.random_floor(seed, products=7, bays=4)
    for feature in makers.with_random_apart, makers.with_random_faces, makers.with_random_zones:
        own = feature(own, seed)
    optional = tuple(replace(p, min_shelves=0, cluster=None) for p in own.products)
    save(replace(own, products=optional, bands=False), PLAN)
    run("optimise", PLAN, "-o", PLAN, "--objective", "value", "--iterations", 1)
    run("done", PLAN, "-o", PLAN)
    before = load(PLAN)
    flags = "--objective", "labour", "--max-changes", 4, "--iterations", 1
    answer = run("optimise", PLAN, "-o", PLAN, *flags)
    assert (load(PLAN).standing, load(PLAN).overstock) == (before.standing, before.overstock)
    assert 0 < answer["changed"] == run("diff", PLAN)["changed"] <= 4
    assert answer["labour"] < check(before).labour
    left = jobs(run)
    for job in sorted(left, key=min):
        left.remove(job)
        run("done", PLAN, "-o", PLAN, "--sku", min(job))
        assert check(as_it_stands(load(PLAN))).valid
        assert jobs(run) == left
    assert read_back(run, load(PLAN))[1] == set()
