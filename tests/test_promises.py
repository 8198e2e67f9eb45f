"""All that the first release offered is still there. Its record is never edited."""

import inspect
import json
from dataclasses import replace

import pytest

import rackplanner
from rackplanner.cli.arguments import parser
from tests.makers import DATA, at, plan, product

RELEASED = json.loads((DATA / "released-interface.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", RELEASED["exports"])
def test_every_export_takes_what_it_took_and_has_what_it_had(name):
    own, released = getattr(rackplanner, name), RELEASED["exports"][name]
    assert name in rackplanner.__all__
    assert [member for member in released["members"] if not hasattr(own, member)] == []
    if old := released["parameters"]:
        now = [
            [p.name, p.kind.name, p.default is not p.empty]
            for p in inspect.signature(own).parameters.values()
        ]
        assert [parameter for parameter in now if parameter in old] == old
        assert all(has_default for *_, has_default in (p for p in now if p not in old))
        positional = [parameter for parameter in old if parameter[1] != "KEYWORD_ONLY"]
        assert now[: len(positional)] == positional


def test_the_table_export_has_its_new_columns_at_the_end(tmp_path):
    rackplanner.export(rackplanner.load(DATA / "version-1.rackplan"), tmp_path / "plan.csv")
    assert (tmp_path / "plan.csv").read_text(encoding="utf-8-sig").startswith(RELEASED["columns"])


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_every_command_has_its_flags(command, capsys):
    with pytest.raises(SystemExit):
        parser().parse_args([command, "--help"])
    words = capsys.readouterr().out.replace(",", " ").split()
    assert [flag for flag in RELEASED["flags"][command] if flag not in words] == []


def test_a_program_may_list_its_placements_in_any_order_of_shelves():
    own = plan([product("A")], [at("A", 1), at("A", 3)])
    own = replace(own, placements=own.placements[::-1], gap=own.gap + 1)  # so nothing is inherited
    assert [fault.message for fault in rackplanner.check(own).violations] == [
        "A is on shelves 1 and 3, which are not next to each other."
    ]
