"""Translates functions, and all that they call. A variable keeps the kind of its first value."""

import ast
import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from rackplanner.solver.methods.compiler.builder import (
    INT,
    REAL,
    STATE,
    Kind,
    Value,
    constant,
    spelt,
)
from rackplanner.solver.methods.compiler.expressions import WORDS, Expressions

# No call to a system library is made, as none can be relied on to be found.
_ATTRIBUTES = 'nounwind "no-builtins" "no-stack-arg-probe"'


def parameters_of(entry: Callable[..., Any]) -> tuple[Kind, ...]:
    """An entry point takes a state, and then numbers."""
    parameters = list(inspect.signature(entry).parameters.values())[1:]
    return (STATE, *({int: INT, float: REAL}[own.annotation] for own in parameters))


def module_text(entries: Sequence[Callable[..., Any]], arrays: Mapping[str, Any]) -> str:
    module = _Module(arrays, entries)
    for entry in entries:
        module.function(entry, parameters_of(entry))
    return "\n".join(module.parts)


@cache
def _definitions(path: str) -> dict[str, ast.FunctionDef]:
    body = ast.parse(Path(path).read_bytes()).body
    return {node.name: node for node in body if isinstance(node, ast.FunctionDef)}


class _Module:
    def __init__(self, arrays: Mapping[str, Any], entries: Sequence[object]) -> None:
        self.arrays, self._entries = arrays, entries
        self.parts = ["declare double @llvm.sqrt.f64(double)", '!0 = !{!"state"}']
        self._functions: dict[object, tuple[str, Kind]] = {}
        self._notes: dict[tuple[str, str], int] = {}

    def note(self, array: str, field: str) -> str:
        if (array, field) not in self._notes:
            n = self._notes[array, field] = 2 * len(self._notes) + 2
            self.parts.append(f'!{n - 1} = !{{!"{array}.{field}", !0, i64 0}}')
            self.parts.append(f"!{n} = !{{!{n - 1}, !{n - 1}, i64 0}}")
        return f", !tbaa !{self._notes[array, field]}"

    def function(self, function: Any, kinds: tuple[Kind, ...]) -> tuple[str, Kind]:
        if (function, kinds) not in self._functions:
            body = _Function(self, function, kinds)
            is_entry = function in self._entries
            symbol = function.__name__ + f".{len(self._functions)}" * (not is_entry)
            listed = ", ".join(f"{spelt(kind)} %p{n}" for n, kind in enumerate(kinds))
            head = f"define {'internal' * (not is_entry)} {spelt(body.returns)} @{symbol}({listed})"
            self.parts += [f"{head} {_ATTRIBUTES} {{", *body.slots, *body.lines, "}"]
            self._functions[function, kinds] = symbol, body.returns
        return self._functions[function, kinds]


class _Function(Expressions):
    def __init__(self, module: _Module, function: Any, kinds: tuple[Kind, ...]) -> None:
        super().__init__(module, function.__globals__)
        definition = _definitions(function.__globals__["__file__"])[function.__name__]
        self.returns: Kind = ()
        self._loops: list[tuple[str, str]] = []  # where continue and break go
        for n, (parameter, kind) in enumerate(zip(definition.args.args, kinds, strict=True)):
            self._assign(ast.Name(parameter.arg), Value(kind, f"%p{n}"))
        self._block(definition.body)
        self.lines.append("unreachable" if self.returns else "ret void")

    def _block(self, statements: Sequence[ast.stmt]) -> None:
        for statement in statements:
            try:
                self._statement(statement)
            except (TypeError, KeyError) as error:
                error.add_note(f"at {self.names['__name__']}, line {statement.lineno}")
                raise

    def _statement(self, node: ast.stmt) -> None:
        match node:
            case ast.Expr(ast.Constant()):
                pass
            case ast.Expr(call):
                self.value(call)
            case ast.Assign(targets, source):
                value = self.value(source)
                for target in targets:
                    self._assign(target, value)
            case ast.AnnAssign(target, _, ast.expr() as source):
                self._assign(target, self.value(source))
            case ast.AugAssign(target, sign, source):
                value = self.arithmetic(WORDS[type(sign)], self.value(target), self.value(source))
                self._assign(target, value)
            case ast.If(test, then, otherwise):
                other, end = self.label(), self.label()
                self.branch(self.value(test), other)
                self._block(then)
                self.leave(f"br label %{end}", other)
                self._block(otherwise)
                self.begin(end)
            case ast.While(test, body, []):
                self._loop(lambda end: self.branch(self.value(test), end), body)
            case ast.For(target, ast.Call(ast.Name("range"), limits), body, []):
                self._count(target, [self.value(limit) for limit in limits], body)
            case ast.Continue() | ast.Break():
                self.leave(f"br label %{self._loops[-1][isinstance(node, ast.Break)]}")
            case ast.Return(None):
                self.leave("ret void")
            case ast.Return(ast.expr() as source):
                self._return(self.value(source))
            case _:
                raise TypeError(f"cannot compile {ast.unparse(node)}")

    def _assign(self, target: ast.expr, value: Value) -> None:
        if isinstance(target, ast.Tuple):
            for part, own in zip(target.elts, value.text, strict=True):
                self._assign(part, own)
            return
        if isinstance(target, ast.Name) and target.id not in self.variables:
            self.variables[target.id] = self.slot(value.kind)
        self.store(value, *self.place(target))

    def _loop(self, enter: Callable[[str], None], body: Sequence[ast.stmt]) -> None:
        top, end = self.label(), self.label()
        self.begin(top)
        enter(end)
        self._loops.append((top, end))
        self._block(body)
        self._loops.pop()
        self.leave(f"br label %{top}", end)

    def _count(self, target: ast.expr, limits: list[Value], body: Sequence[ast.stmt]) -> None:
        start, stop, step = ([constant(0)] * (len(limits) == 1) + limits + [constant(1)])[:3]
        self.store(start, counter := self.slot(INT))

        def enter(end: str) -> None:
            now = self.load(counter)
            rising, falling = (self.flag(self.test(way, now, stop)) for way in ("lt", "gt"))
            self.branch(self.choose(self.test("gt", step, constant(0)), rising, falling), end)
            self._assign(target, now)
            self.store(self.arithmetic("add", now, step), counter)

        self._loop(enter, body)

    def _return(self, value: Value) -> None:
        self.returns = self.returns or value.kind
        text, whole = self.converted(value, self.returns).text, spelt(self.returns)
        if isinstance(self.returns, tuple):
            text = "undef"
            for n, part in enumerate(value.text):
                text = self.emit(f"insertvalue {whole} {text}, {spelt(part.kind)} {part.text}, {n}")
        self.leave(f"ret {whole} {text}")
