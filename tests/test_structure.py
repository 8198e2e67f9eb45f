"""What import-linter cannot hold: small folders, no circles, plain code, no test that sleeps."""

import ast
from collections import Counter, defaultdict
from graphlib import TopologicalSorter

import pytest

from tests.makers import ROOT

FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "rackplanner").rglob("*.py")
}


@pytest.fixture(scope="module")
def trees():
    return {name: ast.parse(path.read_bytes()) for name, path in FILES.items()}


def imports_of(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in FILES else node.module for name in names)


def is_sequence_literal(node):
    if isinstance(node, ast.Constant):
        return isinstance(node.value, str | bytes)
    return isinstance(node, ast.List | ast.ListComp | ast.Tuple | ast.JoinedStr)


def is_flag(node):
    match node:
        case ast.Compare() | ast.UnaryOp(op=ast.Not()) | ast.Call(func=ast.Name("bool")):
            return True
        case ast.BoolOp(values=values):
            return is_flag(values[-1])
        case ast.Call(func=called):
            return is_flag(called)
        case ast.Name(name) | ast.Attribute(attr=name):
            return name.lstrip("_").startswith(("is_", "has_"))
    return False


def lines_that_multiply_by_a_flag(tree):
    return [
        node.lineno
        for node in ast.walk(tree)
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult)
        for one, other in ((node.left, node.right), (node.right, node.left))
        if is_sequence_literal(one) and is_flag(other)
    ]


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


def test_no_modules_form_a_circle(trees):
    graph = {name: FILES.keys() & set(imports_of(tree)) for name, tree in trees.items()}
    assert "rackplanner.model.plan" in graph["rackplanner.model.layout"]
    assert len(list(TopologicalSorter(graph).static_order())) == len(FILES)


def test_no_class_name_is_used_twice(trees):
    modules = defaultdict(list)
    for module, tree in trees.items():
        for node in tree.body:
            if isinstance(node, ast.ClassDef):
                modules[node.name].append(module)
    assert "rackplanner.model.plan" in modules["Plan"]
    assert {name: found for name, found in modules.items() if len(found) > 1} == {}


def test_no_list_or_text_is_multiplied_by_a_flag(trees):
    """An `if` says it more plainly."""
    found = {name: lines_that_multiply_by_a_flag(tree) for name, tree in trees.items()}
    assert {name: lines for name, lines in found.items() if lines} == {}


@pytest.mark.parametrize(
    ("source", "lines"),
    [
        ('"s" * (n != 1)', [1]),
        ("[x] * bool(y)", [1]),
        ("(not y) * (x,)", [1]),
        ('f"{x}" * plan.has_bins', [1]),
        ("[x] * (y and is_late())", [1]),
        ("[x] * (count or 1)", []),
        ("widths * is_placed", []),
    ],
)
def test_a_flag_is_told_from_a_count(source, lines):
    assert lines_that_multiply_by_a_flag(ast.parse(source)) == lines
