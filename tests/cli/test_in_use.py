"""A plan in use, from the command line: `done`, `diff PLAN` and `--pending`."""

import csv
import json
import random
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pypdfium2
import pytest

from rackplanner import check, load, save
from rackplanner.cli import main
from rackplanner.drawing.paper.printout import printout
from rackplanner.model.editing.edits import with_placements
from rackplanner.model.editing.standing import as_it_stands, standing_as_wanted
from rackplanner.model.places.settling import kept_in_place, settled
from rackplanner.model.wording import hours_said
from rackplanner.rules.reslotting.pending import jobs_holding, with_done
from tests.makers import at, product, row_of_bays, shelf


def in_use(now, wanted):
    now = standing_as_wanted(now)
    after = settled(with_placements(replace(now, standing=None), wanted))
    return replace(now, placements=after.placements)


def binned(sku, bay, *bins, **more):
    return at(sku, 1, len(bins), bay=bay, bins=bins, **more)


NOW = row_of_bays(
    [product(sku, picks=picks) for sku, picks in zip("PQRST", (1, 300, 20, 5, 9), strict=True)],
    [
        binned("P", "A", 1, 2, quantity=Decimal(70)),
        binned("Q", "B", 1, 2, quantity=Decimal(41)),
        binned("R", "C", 1),
        binned("S", "C", 4, quantity=Decimal(3)),
    ],
    [shelf(40, bin_width=10)],
)
# P and Q swap, R moves, and S stays.
BUSY = in_use(
    NOW, [binned("Q", "A", 1, 2), binned("P", "B", 1, 2), binned("R", "C", 2), binned("S", "C", 4)]
)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a line in a folder with `now` and `busy`, and gives its exit code and what it said."""
    monkeypatch.chdir(tmp_path)
    save(NOW, "now.rackplan")
    save(BUSY, "busy.rackplan")

    def run(line):
        code, said = main(line.split()), capsys.readouterr()
        return code, json.loads(said.out) if "--json" in line else said.out + said.err

    return run


def text_of(pdf):
    with pypdfium2.PdfDocument(pdf) as pages:
        return " ".join(
            word for page in pages for word in page.get_textpage().get_text_range().split()
        )


def rows_in(path):
    return list(csv.DictReader(Path(path).read_text("utf-8-sig").splitlines()))


def test_done_puts_a_plan_in_use(run):
    code, said = run("diff now.rackplan")
    assert (code, "not in use" in said) == (0, True)
    assert run("done now.rackplan -o a.rackplan --json") == (0, {"done": 0, "pending": 0})
    assert load("a.rackplan") == standing_as_wanted(NOW)
    assert "Nothing is pending." in run("diff a.rackplan")[1]


def test_done_ticks_off_whole_jobs(run):
    assert run("done busy.rackplan -o a.rackplan --sku P --json")[1] == {"done": 2, "pending": 1}
    code, said = run("done a.rackplan -o b.rackplan --sku Q")
    assert (code, "Nothing was pending for Q." in said) == (0, True)
    assert load("b.rackplan") == load("a.rackplan")
    assert run("done b.rackplan -o b.rackplan --json")[1] == {"done": 1, "pending": 0}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("done busy.rackplan -o out.rackplan --sku P --sku X", '"X"'),
        ("done now.rackplan -o out.rackplan --sku P", "not in use"),
        ("export now.rackplan --pending -o out.csv", "now.rackplan: The plan is not in use"),
        ("export busy.rackplan --pending --since now.rackplan -o out.csv", "not allowed with"),
        ("labels busy.rackplan --pending --since now.rackplan -o out.pdf", "not allowed with"),
        ("print now.rackplan --pending", "not in use"),
        ("replay now.rackplan lines.csv --pending", "not in use"),
        ("export busy.rackplan --pending --staging= -o out.csv", "needs a name"),
        ("export busy.rackplan now.rackplan --pending --moves -o out.pdf", "needs a folder"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(run, line, cause):
    code, said = run(line)
    assert (code, list(Path().glob("out*"))) == (2, [])
    assert cause in said


def test_pending_is_the_same_as_since_what_stands(run, qapp):
    save(as_it_stands(BUSY), "old.rackplan")
    Path("lines.csv").write_text("Order,SKU,Quantity\n1,Q,2\n2,Q,1\n2,R,1\n")
    assert run("diff busy.rackplan --json") == run("diff old.rackplan busy.rackplan --json")
    replay = "replay busy.rackplan lines.csv --weeks 1 --json"
    code, walked = run(f"{replay} --pending")
    assert (code, walked) == run(f"{replay} --since old.rackplan")
    assert walked["metres"] < walked["before"]["metres"]
    for command, ending in ("export", "csv"), ("export", "pdf"), ("labels", "pdf"):
        assert run(f"{command} busy.rackplan --pending -o a.{ending}")[0] == 0
        assert run(f"{command} busy.rackplan --since old.rackplan -o b.{ending}")[0] == 0
        read = rows_in if ending == "csv" else text_of
        assert read(f"a.{ending}") == read(f"b.{ending}")


def test_one_pdf_has_the_pending_work_of_many_plans(run, qapp):
    run("done busy.rackplan -o half.rackplan --sku P")
    assert run("export busy.rackplan half.rackplan now.rackplan --pending -o all.pdf")[0] == 2
    assert text_of("all.pdf").count("Done by") == 2 + 1


def test_the_staging_place_and_quantities_are_in_the_moves_table(run):
    save(replace(BUSY, staging="DOCK"), "busy.rackplan")
    assert "aside at DOCK." in run("diff busy.rackplan")[1]
    assert "Put P, set aside at CART, at" in run("diff busy.rackplan --staging CART")[1]
    run("export busy.rackplan --pending --moves -o m.csv")
    rows = [(r["SKU"], r["From"][-7:], r["To"][-7:], r["Quantity"]) for r in rows_in("m.csv")]
    assert rows == [
        ("P", "A-01-01", "DOCK", "70"),
        ("P", "A-01-02", "DOCK", ""),
        ("Q", "B-01-01", "A-01-01", "41"),
        ("Q", "B-01-02", "A-01-02", ""),
        ("P", "DOCK", "B-01-01", "70"),
        ("P", "DOCK", "B-01-02", ""),
        ("R", "C-01-01", "C-01-02", ""),
    ]


def test_what_some_of_a_products_bins_hold_is_not_guessed(run):
    others = [each for each in NOW.placements if each.sku != "P"]
    save(in_use(NOW, [binned("P", "A", 2, 3), *others]), "a.rackplan")
    run("export a.rackplan --pending --moves -o m.csv")
    assert [row["Quantity"] for row in rows_in("m.csv")] == [""]


def test_paper_names_the_staging_place_the_reserve_and_quantities(run, qapp):
    run("export busy.rackplan --pending --staging CART -o a.pdf")
    text = text_of("a.pdf")
    assert "Name Quantity" in text
    assert "CART P 70" in text
    save(in_use(NOW, [*NOW.placements[:3], binned("T", "C", 3)]), "b.rackplan")
    run("export b.rackplan --pending -o b.pdf")
    assert "C-01-04 Reserve S 3" in text_of("b.pdf")
    assert "Reserve A01-C-01-03 T" in text_of("b.pdf")


def test_some_jobs_or_some_bays_print_alone(run, qapp):
    after = as_it_stands(with_done(BUSY, jobs_holding(BUSY, ["R"])))
    text = text_of(printout([after], as_it_stands(BUSY)).pdf())
    assert (text.count("Done by"), "C-01-02 R" in text) == (1, True)
    run("export busy.rackplan --pending --bay B -o a.pdf")
    text = text_of("a.pdf")
    assert (text.count("Done by"), text.count("Staging"), "Page 1 of 1" in text) == (1, 3, True)
    assert "Staging is the staging place." in text


def test_a_swap_of_bins_with_one_code_is_a_job_with_nothing_to_carry(run, qapp):
    bins = replace(shelf(20, bin_width=10), codes=("L", "L"))
    now = row_of_bays(map(product, "PQ"), [binned("P", "A", 1), binned("Q", "A", 2)], [bins], "A")
    save(in_use(now, [binned("Q", "A", 1), binned("P", "A", 2)]), "a.rackplan")
    found = run("diff a.rackplan --json")[1]
    (job,) = found["jobs"]
    assert (found["steps"], job["takes"]) == ([], 0)
    assert job["title"].startswith("Nothing to carry")
    run("export a.rackplan --pending -o a.pdf")
    assert "Job P" not in text_of("a.pdf")
    assert run("done a.rackplan -o a.rackplan --sku Q --json")[1] == {"done": 2, "pending": 0}


def test_a_limited_optimise_counts_from_what_stands(run):
    line = "optimise busy.rackplan -o a.rackplan --max-changes 0 --iterations 1"
    found, pending = run(f"{line} --json")[1], run("diff a.rackplan --json")[1]
    assert (found["moves"], found["changed"]) == (pending["moves"], pending["changed"])
    assert f"It was {hours_said(check(NOW).labour)};" in run(line)[1]


def reslotted(chance, bin_width):
    """A valid plan in use, in which about half of ten products are wanted on another shelf."""
    skus = [f"P{n}" for n in range(10)]
    empty = row_of_bays(
        [product(sku, picks=5) for sku in skus], [], [shelf(60, bin_width=bin_width)] * 2
    )

    def somewhere(sku):
        return at(sku, chance.randint(1, 2), chance.randint(1, 2), bay=chance.choice("ABC"))

    while True:
        now = settled(with_placements(empty, map(somewhere, skus)))
        placements = [somewhere(p.sku) if chance.random() < 0.5 else p for p in now.placements]
        wanted = kept_in_place(now, with_placements(now, placements))
        if check(now).valid and check(wanted).valid:
            return in_use(now, wanted.placements)


@pytest.mark.parametrize("bin_width", [None, 10])
def test_jobs_done_one_at_a_time_leave_the_others_as_they_were(run, bin_width):
    def jobs():
        found = run("diff a.rackplan --json")[1]["jobs"]
        return {tuple(sorted(job["skus"])): job["title"] for job in found}

    with_others = 0
    for chance in map(random.Random, range(4)):
        save(start := reslotted(chance, bin_width), "a.rackplan")
        left = jobs()
        while left:
            job = chance.choice(sorted(left))
            assert run(f"done a.rackplan -o a.rackplan --sku {chance.choice(job)}")[0] == 0
            del left[job]
            assert jobs() == left
            assert check(as_it_stands(load("a.rackplan"))).valid
            with_others += bool(left)
        assert load("a.rackplan").standing == start.placements
    assert with_others >= 5
