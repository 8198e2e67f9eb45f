import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import rackplanner
from rackplanner import load, save
from rackplanner.cli import main
from rackplanner.files.tables.writing import as_csv
from rackplanner.model.places.settling import settled
from tests.drawing.test_printout import pages_of
from tests.makers import (
    DATA,
    ROOT,
    SAMPLE,
    SAMPLE_ROW,
    command,
    filled,
    plan,
    shelf,
    with_new_demand,
)

pytestmark = pytest.mark.usefixtures("compiled")


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SAMPLE, "rack.rackplan")
    save(filled(), "full.rackplan")
    (tmp_path / "bad.rackplan").write_text("{")

    def run(words):
        code = main([*shlex.split(words), "--json"])
        return code, json.loads(capsys.readouterr().out)

    return run


def test_check(run):
    code, answer = run("check full.rackplan")
    first = [("valid", True), ("value", filled().value), ("violations", [])]
    assert (code, list(answer.items())[:3]) == (0, first)
    assert answer["labour"] == pytest.approx(sum(answer["hours"].values()))
    code, answer = run("check rack.rackplan")
    assert (code, answer["valid"]) == (1, False)
    assert {"rule", "severity", "message", "skus", "shelves"} <= set(answer["violations"][0])


@pytest.mark.parametrize("verb", ["optimise", "optimize"])
def test_optimise_then_diff(run, verb):
    code, answer = run(f"{verb} rack.rackplan -o out.rackplan --iterations 20000")
    assert (code, answer["conflict"]) == (0, [])
    assert answer["bound"] >= answer["value"] == rackplanner.load("out.rackplan").value
    code, answer = run("diff rack.rackplan out.rackplan")
    assert (code, answer["moves"]) == (0, 0)
    assert "added" in {change["kind"] for change in answer["changes"]}


def test_a_rack_that_cannot_work_exits_1_with_the_closest_plan(run):
    shutil.copy(DATA / "conflicts" / "too-deep.rackplan", "deep.rackplan")
    code, answer = run("optimise deep.rackplan -o out.rackplan --time-limit 60")
    assert (code, answer["status"], answer["bound"], answer["left_out"]) == (
        1,
        "infeasible",
        None,
        ["LONG"],
    )
    assert set(answer["conflict"][0]) == {"rule", "message", "skus", "shelves", "category", "bays"}
    assert rackplanner.load("out.rackplan").placements


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("optimise bad.rackplan -o old.pdf", "bad.rackplan: The file is broken"),
        ("export none.rackplan -o old.pdf", "no such file"),
        ("export rack.rackplan -o old.doc", "must end in"),
        ("export rack.rackplan -o none/a.pdf", "folder does not exist"),
        ("labels rack.rackplan -o old.pdf --start 99", "from 1 to 14"),
        ("optimise rack.rackplan -o old.pdf --time-limit nan", "time limit"),
        ("optimise rack.rackplan -o old.pdf --method best", "invalid choice"),
        ("optimise rack.rackplan", "required"),
        ("optimise rack.rackplan ./rack.rackplan -o out", "both be written"),
        ("chekc rack.rackplan", "neither a file nor a command"),
    ],
)
def test_bad_input_exits_2_with_one_message_and_writes_nothing(run, tmp_path, words, cause):
    (tmp_path / "old.pdf").write_text("old")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    code, answer = run(words)
    assert code == 2
    assert cause in answer["error"]
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_many_plans_carry_on_past_a_bad_one(run, tmp_path):
    code, answer = run("check *.rackplan")
    assert (code, answer["done"], answer["not_valid"], answer["failed"]) == (2, 1, 1, 1)
    code, answer = run("optimise bad.rackplan rack.rackplan full.rackplan -o out --iterations 999")
    assert (code, [own["exit"] for own in answer["files"]]) == (2, [2, 0, 0])
    assert run("export out/*.rackplan -o out --format csv")[0] == 0
    assert sorted(os.listdir("out")) == ["full.csv", "full.rackplan", "rack.csv", "rack.rackplan"]


def test_an_aisle_in_one_pdf(run):
    assert run("export rack.rackplan bad.rackplan full.rackplan -o aisle.pdf")[1]["done"] == 2
    assert sum("Page 1 of" in page for page in pages_of("aisle.pdf")) == 2


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_it_shows_the_command_line_way():
    bare = {
        k: v
        for k, v in os.environ.items()
        if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    done = command(env=bare)
    assert done.returncode == 2
    assert "no display" in done.stderr
    assert "export filled.rackplan -o plan.pdf" in done.stderr


def test_the_python_interface_is_small_and_loads_no_qt():
    code = "import rackplanner, sys; sys.exit('PySide6' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0
    assert {name for name in rackplanner.__all__ if name.islower()} == {
        "load",
        "save",
        "check",
        "optimise",
        "export",
    }


PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_docs_examples_run_and_their_links_lead_somewhere(run, page, counting_steps):
    text = page.read_text(encoding="utf-8")
    shutil.copy(DATA / "tables" / "clean.csv", "products.csv")
    shutil.copy(SAMPLE_ROW, "bays.rackplan")
    Path("demand.csv").write_text("SKU,Demand\nFX-011,900\n")
    Path("orders.csv").write_text("Order,Date,SKU,Quantity\n1,2026-02-03,FX-011,4\n")
    for name in "locations", "orders":
        shutil.copy(
            SAMPLE_ROW.with_name(f"sample-{name}.csv"), name.replace("orders", "lines") + ".csv"
        )
    if "--into site.rackplan" in text or "--like" in text:
        run("site locations.csv -o site.rackplan")
    if "--like" in text:
        run("done site.rackplan -o site.rackplan")
        Path("bin-contents.csv").write_text("Location Code;Bin Code;Item No.;Min. Qty.;Max. Qty.\n")
        Path("movements.csv").write_text("Item No.;From Bin Code;To Bin Code\n")
    os.mkdir("aisle")
    for name in "A01", "A02":
        shutil.copy("full.rackplan", f"aisle/{name}.rackplan")
    for kind, block in re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL):
        if kind == "python":
            exec(block, {})
        elif kind == "json":
            assert rackplanner.files.plan_file.decode(block.encode(), page.name).products
        for line in re.findall(r"^rackplanner (.*?)(?: +#.*)?$", block, re.MULTILINE):
            assert run(line)[0] != 2, line
    links = re.findall(r"\]\((?!http)([^)#]+)", text)
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_weekly_round(run):
    shutil.copy(SAMPLE_ROW, "bays.rackplan")
    run("optimise bays.rackplan -o old.rackplan --mode rebuild --iterations 200000 --time-limit 60")
    save(settled(rackplanner.load("old.rackplan")), "old.rackplan")
    rows = [
        [p.sku, p.picks, p.demand]
        for p in with_new_demand(rackplanner.load(SAMPLE_ROW), 1).products
    ]
    Path("demand.csv").write_bytes(as_csv([["SKU", "Picks", "Demand"], *rows]))
    assert run("import demand.csv --into old.rackplan -o now.rackplan")[1]["updated"] == len(rows)
    _, answer = run(
        "optimise now.rackplan -o new.rackplan --payback 8 --iterations 200000 --time-limit 60"
    )
    saved = run("check now.rackplan")[1]["labour"] - answer["labour"]
    assert saved * 8 > answer["changed"] * 600 / 3600 > 0
    assert answer["bound"] <= answer["labour"] + answer["changed"] * 600 / 3600 / 8
    _, difference = run("diff now.rackplan new.rackplan")
    assert difference["changed"] == answer["changed"]
    for words in "export -o order.pdf", "labels -o labels.pdf", "export --moves -o moves.csv":
        assert run(f"{words} new.rackplan --since now.rackplan")[0] == 0
    order, moves = (
        " ".join(pages_of("order.pdf")),
        Path("moves.csv").read_text(encoding="utf-8-sig"),
    )
    assert moves.startswith("SKU,From,To,Capacity")
    assert all(change["sku"] in order for change in difference["changes"])
    run("optimise now.rackplan -o same.rackplan --max-changes 0")
    assert Path("same.rackplan").read_bytes() == Path("now.rackplan").read_bytes()
    run("export same.rackplan --since now.rackplan -o nothing.pdf")
    assert ["Nothing has changed" in page for page in pages_of("nothing.pdf")] == [True]


def test_flags_choose_what_new_products_may_do(tmp_path):
    table, into, out = tmp_path / "list.csv", tmp_path / "in.rackplan", tmp_path / "out.rackplan"
    table.write_text("SKU,Width cm,Depth cm,Height cm\nA,10,10,10\n")
    save(plan(shelves=[shelf(height=40)]), into)
    flags = "--can-turn yes --required no --max-facings any --max-stack 3"
    assert main(["import", str(table), "--into", str(into), "-o", str(out), *flags.split()]) == 0
    (new,) = load(out).products
    assert (new.can_turn, new.min_shelves, new.max_facings, new.max_stack) == (True, 0, None, 3)
