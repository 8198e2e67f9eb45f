"""Finds texts in the source that cannot be translated.

python -m tests.language.source PATH...   lists those in some files or folders

A text that must stay as it is, such as a table's header, has a comment that starts
`# untranslated:` and says why: on its line, or on the line above its statement.
"""

import ast
import re
import sys
from pathlib import Path
from string import Formatter

ROOT = Path(__file__).parents[2]
TRANSLATING = {"_", "ngettext", "pgettext"}
MARKING = {*TRANSLATING, "N_"}
# Their texts are for programmers: machine code, and faults in the loops that are compiled.
NOT_FOR_USERS = ("rackplanner/solver/methods/compiler/",)
_PROSE = re.compile(
    r"\b[a-z]{2,}[,.:]? [a-z]{2}|^&?[A-Z]&?[a-z]&?[a-z]+\b|(^| )[a-z]{2,} $|^ [a-z]{3}"
)
_NAMES = ("Rackplanner", "Letter")  # the same in every language
_LOCAL_NUMBER = re.compile(r",|\.[1-9]|g$")
_FOR_PROGRAMMERS = re.compile(r"^(re\.|_log\.|TypeVar|cast$|getattr|hasattr|ctypes\.)")


def source_files(paths=(ROOT / "rackplanner",)):
    for path in map(Path, paths):
        for file in sorted(path.rglob("*.py")) if path.is_dir() else [path]:
            if not any(folder in file.resolve().as_posix() for folder in NOT_FOR_USERS):
                yield file


def faults_in(source):
    """Each line that has a fault, with what the fault is."""
    lines = source.splitlines()
    for line, fault in _faults(ast.parse(source), lines, is_on_import=True):
        if "# untranslated:" not in lines[line - 1]:
            yield line, fault


def _faults(node, lines, is_on_import):
    if _is_exempt(node, lines):
        return
    types = getattr(node, "annotation", None), getattr(node, "returns", None)
    children = [child for child in ast.iter_child_nodes(node) if child not in types]
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") in MARKING:
        yield from _faults_of_marking(node, is_on_import)
        children = [child for child in node.args if not isinstance(child, ast.Constant)]
    elif _is_text(node) and _PROSE.search(node.value) and node.value.strip() not in _NAMES:
        yield node.lineno, f"not translated: {node.value[:50]!r}"
    elif isinstance(node, ast.FormattedValue) and node.format_spec:
        spec = "".join(part.value for part in node.format_spec.values if _is_text(part))
        if _LOCAL_NUMBER.search(spec):
            yield node.lineno, "a number is written as in English"
    elif isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult) and _is_words(node.left):
        yield node.lineno, "a text is multiplied in place of an `if`"
    for child in children:
        yield from _faults(child, lines, is_on_import and not _is_body_of_function(child, node))


def _faults_of_marking(call, is_on_import):
    name = ast.unparse(call.func)
    if is_on_import and name in TRANSLATING:
        yield call.lineno, "translated on import, before the language is known"
    texts = call.args[:2] if name in ("ngettext", "pgettext") else call.args
    for text in texts:
        if not _is_text(text):
            if name != "_" or isinstance(text, ast.JoinedStr | ast.BinOp | ast.IfExp):
                yield call.lineno, "Babel cannot extract this text"
        elif text.value != text.value.strip(" "):
            yield call.lineno, f"a fragment: {text.value[:50]!r}"
        elif not all(name is None or name.isidentifier() for name in _blanks(text.value)):
            yield call.lineno, f"a blank has no plain name: {text.value[:50]!r}"


def _blanks(text):
    return (name for _, name, _, _ in Formatter().parse(text))


def _is_exempt(node, lines):
    if isinstance(node, ast.stmt):
        above = lines[node.lineno - 2].strip() if node.lineno > 1 else ""
        if above.startswith("# untranslated:"):
            return True
    match node:
        case ast.Expr(value=ast.Constant()) | ast.Assert():
            return True
        case ast.Assign(targets=[ast.Name(id="__all__")]):
            return True
        case ast.Raise(exc=ast.Call(func=ast.Name(id=error))):
            return error in ("AssertionError", "NotImplementedError", "RuntimeError", "TypeError")
        case ast.Call(func=ast.Name() | ast.Attribute(value=ast.Name()) as function):
            return bool(_FOR_PROGRAMMERS.match(ast.unparse(function)))
    return False


def _is_body_of_function(child, parent):
    if isinstance(parent, ast.Lambda):
        return child is parent.body
    return isinstance(parent, ast.FunctionDef) and child in parent.body


def _is_text(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def _is_words(node):
    """Whether it is a text with letters or blanks, unlike the "-" of a ruled line."""
    if isinstance(node, ast.Call):
        return ast.unparse(node.func).partition("(")[0] in TRANSLATING
    return isinstance(node, ast.JoinedStr) or (
        _is_text(node) and bool(re.search("[a-z]", node.value))
    )


if __name__ == "__main__":
    for file in source_files(sys.argv[1:] or ["rackplanner"]):
        for line, fault in faults_in(file.read_text(encoding="utf-8")):
            print(f"{file}:{line}: {fault}")
