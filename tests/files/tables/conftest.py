import json
from types import SimpleNamespace

import pytest

from rackplanner import load, save
from rackplanner.cli import main
from tests.makers import DATA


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
