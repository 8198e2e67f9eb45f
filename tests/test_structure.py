"""What import-linter cannot hold: small folders, no circle of modules, no test that sleeps."""

import ast
from collections import Counter
from graphlib import TopologicalSorter

from tests.makers import ROOT

FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "rackplanner").rglob("*.py")
}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in FILES else node.module for name in names)


def test_no_package_has_more_than_ten_loose_files():
    counts = Counter(path.parent for path in FILES.values() if path.stem != "__init__")
    assert {folder: count for folder, count in counts.items() if count > 10} == {}


def test_no_test_sleeps():
    """It waits for the event instead, as with `User.wait`."""
    sleeping = [
        f"{path.name}:{node.lineno}"
        for path in (ROOT / "tests").rglob("test_*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call)
        and ast.unparse(node.func).endswith(("time.sleep", "qtbot.wait", "qWait", "qSleep"))
    ]
    assert sleeping == []


def test_no_modules_form_a_circle():
    graph = {name: FILES.keys() & set(imports_of(path)) for name, path in FILES.items()}
    assert "rackplanner.model.plan" in graph["rackplanner.model.layout"]
    assert len(list(TopologicalSorter(graph).static_order())) == len(FILES)
