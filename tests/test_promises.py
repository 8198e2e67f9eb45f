"""All that each release offered is still there. Their records are never edited."""

import inspect
import json
import shutil
from dataclasses import replace

import pytest

import rackplanner
from rackplanner.cli import main
from rackplanner.cli.arguments.parsing import parser
from tests.makers import DATA, at, plan, product

RELEASES = {
    version: json.loads((DATA / name).read_text(encoding="utf-8"))
    for version, name in [
        (1, "released-interface.json"),
        (2, "released-interface-2.json"),
        (3, "released-interface-3.json"),
    ]
}


def each(part):
    return [(version, name) for version in RELEASES for name in RELEASES[version].get(part, ())]


@pytest.mark.parametrize(("version", "name"), each("exports"))
def test_every_export_takes_what_it_took_and_has_what_it_had(version, name):
    export, released = getattr(rackplanner, name), RELEASES[version]["exports"][name]
    assert name in rackplanner.__all__
    assert [member for member in released["members"] if not hasattr(export, member)] == []
    if old := released["parameters"]:
        now = {
            p.name: (p.kind.name, p.default is not p.empty)
            for p in inspect.signature(export).parameters.values()
        }
        positional = [name for name, kind, _ in old if kind != "KEYWORD_ONLY"]
        assert list(now)[: len(positional)] == positional
        for name, kind, had_default in old:
            assert now.pop(name) in ((kind, had_default), (kind, True))
        assert all(has_default for _, has_default in now.values())


@pytest.mark.parametrize("version", RELEASES)
def test_the_table_export_has_its_new_columns_at_the_end(tmp_path, version):
    rackplanner.export(rackplanner.load(DATA / f"version-{version}.rackplan"), tmp_path / "a.csv")
    header = (tmp_path / "a.csv").read_text(encoding="utf-8-sig")
    assert header.startswith(RELEASES[version]["columns"])


@pytest.mark.parametrize(("version", "command"), each("flags"))
def test_every_command_has_its_flags(version, command, capsys):
    with pytest.raises(SystemExit):
        parser().parse_args([command, "--help"])
    words = capsys.readouterr().out.replace(",", " ").split()
    assert [flag for flag in RELEASES[version]["flags"][command] if flag not in words] == []


@pytest.mark.parametrize(("version", "line"), each("keys"))
def test_json_has_its_new_keys_at_the_end(qapp, tmp_path, monkeypatch, capsys, version, line):
    monkeypatch.chdir(tmp_path)
    sku = rackplanner.load(shutil.copy(DATA / "version-2.rackplan", "a.rackplan")).products[0].sku
    shutil.copy(DATA / "version-1.rackplan", "one.rackplan")
    (tmp_path / "list.csv").write_text("SKU,Width (in),Depth (in)\nNEW,2,3\n")
    (tmp_path / "lines.csv").write_text(f"Order,SKU,Quantity\n1,{sku},2\n")
    (tmp_path / "bins.csv").write_text("Aisle,Bay,Level,Position,SKU\n1,1,1,1,A\n2,1,1,1,B\n")
    main([*line.split(), "--json"])
    keys = RELEASES[version]["keys"][line]
    assert list(json.loads(capsys.readouterr().out))[: len(keys)] == keys


def test_a_program_may_list_its_placements_in_any_order_of_shelves():
    rack = plan([product("A")], [at("A", 1), at("A", 3)])
    rack = replace(rack, placements=rack.placements[::-1], gap=rack.gap + 1)  # nothing is inherited
    assert [fault.message for fault in rackplanner.check(rack).violations] == [
        "A is on shelves 1 and 3, which are not next to each other."
    ]
