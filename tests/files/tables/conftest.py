import json
from functools import cache
from types import SimpleNamespace

import pytest

from rackplanner import load, save
from rackplanner.cli import main
from rackplanner.cli.arguments.parsing import parser
from rackplanner.files.tables.writing import as_text
from tests.makers import DATA

_one_parser = cache(parser)


@pytest.fixture(autouse=True)
def one_parser_for_all_commands(monkeypatch):
    """Building it takes a quarter of a small import's time, and these tests make thousands."""
    monkeypatch.setattr("rackplanner.cli.parser", _one_parser)


@pytest.fixture
def bring(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: None)

    def run(data, *flags, into=None, command="import"):
        table, target, out = (
            tmp_path / "table",
            tmp_path / "into.rackplan",
            tmp_path / "out.rackplan",
        )
        table.write_bytes(data.encode() if isinstance(data, str) else data)
        save(into or load(DATA / "tables" / "into.rackplan"), target)
        out.unlink(missing_ok=True)
        code = main([command, str(table), "--into", str(target), "-o", str(out), "--json", *flags])
        answer = json.loads(capsys.readouterr().out)
        assert (code, out.exists()) == ((2, False) if "error" in answer else (0, True))
        own = None if code else load(out)
        products = own and {p.sku: p for p in own.products}
        return SimpleNamespace(**{"error": ""} | answer, plan=own, products=products)

    return run


@pytest.fixture
def site(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: None)

    def run(data, *flags, into=None, command="site", name="list.csv"):
        table, out = tmp_path / name, tmp_path / "out.rackplan"
        data = as_text(data) if isinstance(data, list) else data
        table.write_bytes(data.replace("|", "\n").encode() if isinstance(data, str) else data)
        if into:
            save(into, tmp_path / "into.rackplan")
            flags = *flags, "--into", str(tmp_path / "into.rackplan")
        out.unlink(missing_ok=True)
        code = main([command, str(table), "-o", str(out), "--json", *flags])
        answer = json.loads(capsys.readouterr().out)
        assert (code, out.exists()) == ((2, False) if "error" in answer else (0, True))
        if not code:
            rows = answer["rows"]
            assert rows["used"] + sum(rows["left_out"].values()) == rows["total"]
        return SimpleNamespace(**{"error": ""} | answer, plan=None if code else load(out))

    return run
