"""The commands' answers, refusals and help: no text stays English."""

import re
from dataclasses import replace

import pytest

from rackplanner import save
from rackplanner.cli import main
from rackplanner.cli.arguments.parsing import COMMANDS
from rackplanner.language import set_language
from rackplanner.language.languages import language_codes
from tests.drawing.test_zone_packs import BOTH_IN_A
from tests.language.pseudo import UNITS, has_our_words, left_out, pseudo_language, words_in
from tests.makers import at, plan, product
from tests.model.test_zone_hours import TWO_ZONES

FILES = {
    "list.csv": "SKU,Width,Depth\nN,10,20\nO,,20\n",
    "orders.csv": "Order,Date,SKU,Qty\n1,2026-01-05,P,2\n1,2026-01-05,Z,1\n2,2026-01-19,Q,1\n",
    "bins.csv": "Location,SKU\nA-01-1-1,P\nA-01-1-2,Q\nA-02-1-1,R\nB-01-1-1,\nB-01-2-1,S\n",
}
# Each with its exit code. Later ones use the files that earlier ones write.
LINES = [
    (0, "check 2.rackplan"),
    (1, "check 1.rackplan"),
    (1, "check 1.rackplan 2.rackplan"),
    (1, "optimise 1.rackplan -o 3.rackplan --iterations 1 --method milp"),
    (0, "optimise 2.rackplan -o 3.rackplan --iterations 100 --mode rebuild"),
    (0, "optimise 2.rackplan -o 3.rackplan --iterations 100 --payback 8"),
    (2, "import list.csv --into 2.rackplan -o 3.rackplan"),
    (0, "import list.csv --into 2.rackplan -o 3.rackplan --unit cm"),
    (0, "orders orders.csv --into 2.rackplan -o 3.rackplan"),
    (0, "site bins.csv -o 3.rackplan"),
    (0, "replay 4.rackplan orders.csv --since 2.rackplan"),
    (0, "export 2.rackplan -o 3.csv"),
    (0, "export 2.rackplan --health -o 3.csv"),
    (0, "export 4.rackplan --moves --since 2.rackplan -o 3.csv"),
    (0, "export 2.rackplan --locations -o 3.csv"),
    (0, "labels 2.rackplan -o 3.pdf"),
    (0, "diff 2.rackplan 4.rackplan"),
    (0, "size 2.rackplan"),
    (0, "done 2.rackplan -o 3.rackplan"),
    (0, "diff 3.rackplan"),
    (0, "zones 2.rackplan -o 3.rackplan --pickers 2 --shift 7.5"),
    (2, "print 5.rackplan"),
    (2, "check list.csv"),
    (2, "check"),
    (2, "check 2.rackplan --fast"),
    (2, "optimise 2.rackplan -o 3.rackplan --mode 1"),
    (2, "optimise 2.rackplan -o 3.rackplan --seed x"),
    (2, "export 2.rackplan -o 3.x"),
    (2, "labels 2.rackplan -o 3.pdf --bay Z"),
    (2, "done 2.rackplan -o 3.rackplan --sku Z"),
    (2, "x"),
]
# What is typed or matched by programs stays English: commands, endings, codes and fields.
KEPT = """rackplanner rackplan csv pdf svg png xlsx PLAN fill rebuild
    shelf-length shelf-count sku quantity order date location width depth"""
# What follows a flag: its choices, or a word in capitals.
TYPED = re.compile(r"\{[\w,-]+\}|\w+\|\w+|\b[A-Z]{2,}\b")


def test_no_answer_or_refusal_is_left_out(tmp_path, monkeypatch, capsys, compiled, counting_steps):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    products = [product("A", 60), product("B", 90), product("C", 500)]
    save(plan(products, [at("A"), at("B")]), "1.rackplan")
    save(TWO_ZONES, "2.rackplan")
    save(replace(TWO_ZONES, placements=BOTH_IN_A), "4.rackplan")
    allowed = words_in(UNITS, KEPT, COMMANDS, list(FILES.items()))
    set_language(pseudo_language())
    for code, line in LINES:
        assert main(line.split()) == code, line
        said = "".join(capsys.readouterr())
        assert has_our_words(said), line
        assert left_out(said.splitlines(), allowed) == {}, line


def helps(capsys, *flags):
    """The help of the program, and that of each command."""
    for command in [], *([name] for name in COMMANDS):
        with pytest.raises(SystemExit, match="0"):
            main([*command, *flags, "--help"])
        yield capsys.readouterr().out


def test_no_help_is_left_out(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "1000")  # or a flag is broken at its hyphen
    set_language(pseudo_language())
    for said in helps(capsys):
        allowed = words_in("rackplanner", COMMANDS, language_codes())
        assert left_out(TYPED.sub("", said).splitlines(), allowed) == {}


@pytest.mark.parametrize("code", language_codes()[1:])
def test_each_help_can_be_shown_in_each_language(code, capsys):
    """A stray % in a translation would stop argparse."""
    assert all("--help" in said for said in helps(capsys, "--language", code))
