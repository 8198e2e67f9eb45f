"""Translates functions, and all that they call. A variable keeps the kind of its first value."""

import ast
import inspect
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from rackplanner.solver.methods.compiler.builder import INT, Kind, Value, constant, kind_of, spelt
from rackplanner.solver.methods.compiler.expressions import CONSTANT, WORDS, Expressions
from rackplanner.solver.methods.compiler.records import Series

# No call to a system library is made, as none can be relied on to be found.
_ATTRIBUTES = 'nounwind "no-builtins" "no-stack-arg-probe"'
_INLINING = '"function-inline-threshold"="1000"'  # a tenth faster than LLVM's own 225
_LEFT = "<left>"  # counts as assigned where no way leads


def parameters_of(entry: Callable[..., Any]) -> tuple[Kind, ...]:
    """The kinds of an entry point's parameters: a record, and then numbers."""
    return tuple(kind_of(p.annotation) for p in inspect.signature(entry).parameters.values())


def module_text(entries: Sequence[Callable[..., Any]], is_checked: bool) -> str:
    """The LLVM text of the entry points and of all that they call.

    Every function takes first a place in which to leave the address of an error's message.
    """
    module = _Module(entries, is_checked)
    for entry in entries:
        module.function(entry, parameters_of(entry))
    return "\n".join(module.parts)


@cache
def _definitions(path: str) -> dict[int, ast.FunctionDef]:
    """A file's functions and methods by their first line, which leaves out the decorated."""
    body = ast.parse(Path(path).read_bytes()).body
    body += [inner for node in body if isinstance(node, ast.ClassDef) for inner in node.body]
    return {node.lineno: node for node in body if isinstance(node, ast.FunctionDef)}


class _Module:
    def __init__(self, entries: Sequence[object], is_checked: bool) -> None:
        self._entries, self.is_checked = entries, is_checked
        self.parts = ['!0 = !{!"state"}']
        self.parts += [f"declare double @llvm.{name}.f64(double)" for name in ("sqrt", "fabs")]
        for word in "add", "sub", "mul":
            self.parts.append(f"declare {{i64, i1}} @llvm.s{word}.with.overflow.i64(i64, i64)")
        self.fallible: set[str] = set()
        self._functions: dict[object, tuple[str, Kind] | None] = {}
        self._notes: dict[str, int] = {}

    def note(self, name: str) -> str:
        if name not in self._notes:
            n = self._notes[name] = 2 * len(self._notes) + 2
            self.parts.append(f'!{n - 1} = !{{!"{name}", !0, i64 0}}')
            self.parts.append(f"!{n} = !{{!{n - 1}, !{n - 1}, i64 0}}")
        return f", !tbaa !{self._notes[name]}"

    def function(self, function: Any, kinds: tuple[Kind, ...]) -> tuple[str, Kind]:
        if (function, kinds) not in self._functions:
            self._functions[function, kinds] = None
            is_entry = function in self._entries
            symbol, linkage = function.__name__, ""
            if not is_entry:
                symbol, linkage = f"{symbol}.{len(self._functions)}", "internal"
            body = _Function(self, function, kinds)
            returns = body.returns or ()
            for message, label in body.faults.items():
                body.lines.append(f"{label}:")
                if message:
                    name, kind = f"@{symbol}.{label}", f"[{len(message.encode()) + 1} x i8]"
                    self.parts.append(f'{name} = private constant {kind} c"{message}\\00"')
                    body.lines.append(f"store ptr {name}, ptr %fault")
                zero = "zeroinitializer" if returns else ""
                body.lines.append(f"ret {spelt(returns)} {zero}")
                self.fallible.add(symbol)
            listed = "".join(f", {spelt(kind)} %p{n}" for n, kind in enumerate(kinds))
            head = f"define {linkage} {spelt(returns)} @{symbol}"
            inlining = "" if self.is_checked else _INLINING
            head += f"(ptr noalias %fault{listed}) {_ATTRIBUTES} {inlining} {{"
            self.parts += [head, *body.slots, *body.lines, "}"]
            self._functions[function, kinds] = symbol, returns
        if (known := self._functions[function, kinds]) is None:
            raise TypeError(f"{function.__name__} calls itself")
        return known


class _Function(Expressions):
    def __init__(self, module: _Module, function: Any, kinds: tuple[Kind, ...]) -> None:
        super().__init__(module, function)
        definition = _definitions(self.names["__file__"])[function.__code__.co_firstlineno]
        self.returns: Kind | None = None
        self._loops: list[tuple[str, str]] = []  # where continue and break go
        for n, (parameter, kind) in enumerate(zip(definition.args.args, kinds, strict=True)):
            self._assign(ast.Name(parameter.arg), Value(kind, f"%p{n}"))
        self._block(definition.body)
        if _LEFT not in self.assigned:
            self._block([ast.Return(None, lineno=definition.end_lineno or 0)])
        self.lines.append("unreachable")

    def _block(self, statements: Sequence[ast.stmt]) -> None:
        for statement in statements:
            self.where = where = f"{self.names['__name__']}, line {statement.lineno}"
            try:
                self._statement(statement)
            except (TypeError, LookupError, ValueError) as error:
                raise SyntaxError(f"{where}: {error}") from error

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
            case ast.AugAssign(target, sign, source):
                place, note = self._storable(target)
                before = self.load(place, note)
                value = self.arithmetic(WORDS[type(sign)], before, self.value(source))
                self.store(value, place, note)
            case ast.If(test, then, otherwise):
                other, end, assigned = self.label(), self.label(), set(self.assigned)
                self.branch(self.value(test), other)
                self._block(then)
                self.leave(f"br label %{end}", other)
                self.assigned, assigned = assigned, self.assigned
                self._block(otherwise)
                self.assigned &= assigned
                self.begin(end)
            case ast.While(test, body, []):
                self._loop(lambda end: self.branch(self.value(test), end), body)
                has_break = any(isinstance(inner, ast.Break) for inner in ast.walk(node))
                if isinstance(test, ast.Constant) and test.value and not has_break:
                    self._jump("unreachable")
            case ast.For(target, ast.Call(ast.Name(name), limits, []), body, []) if (
                self.names[name] is range and len(limits) <= 2
            ):
                self._count(target, [self.converted(self.value(n), INT) for n in limits], body)
            case ast.For(ast.Name(name) as target, source, body, []) if issubclass(
                self.target_of(series := self.value(source)), Series
            ):
                outer_loops, self._loops = self._loops, []  # it has no break or continue
                for field in self.target_of(series).kinds:
                    self.variables.pop(name, None)  # each is of another kind
                    self._assign(target, self.load(self.field(series, field)[0], CONSTANT))
                    self._block(body)
                self._loops = outer_loops
            case ast.Continue() | ast.Break():
                self._jump(f"br label %{self._loops[-1][isinstance(node, ast.Break)]}")
            case ast.Return(source):
                self._return(self.value(source) if source else Value((), []))
            case _:
                raise TypeError(f"cannot compile {ast.unparse(node)}")

    def _jump(self, line: str) -> None:
        self.leave(line)
        self.assigned = {*self.locals, _LEFT}

    def _assign(self, target: ast.expr, value: Value) -> None:
        if isinstance(target, ast.Tuple):
            if not isinstance(value.kind, tuple):
                raise TypeError(f"a {value.kind} is used as a tuple")
            for inner, part in zip(target.elts, value.text, strict=True):
                self._assign(inner, part)
            return
        if isinstance(target, ast.Name):
            self.assigned.add(target.id)
            if target.id not in self.variables:
                self.variables[target.id] = self.slot(value.kind)
        self.store(value, *self._storable(target))

    def _storable(self, target: ast.expr) -> tuple[Value, str]:
        place, note = self.place(target)
        if note is None or note == CONSTANT:
            raise TypeError("a record or a table can only be copied field by field")
        return place, note

    def _loop(self, enter: Callable[[str], None], body: Sequence[ast.stmt]) -> None:
        top, end, assigned = self.label(), self.label(), set(self.assigned)
        self.begin(top)
        enter(end)
        self._loops.append((top, end))
        self._block(body)
        self._loops.pop()
        self.assigned = assigned
        self.leave(f"br label %{top}", end)

    def _count(self, target: ast.expr, limits: list[Value], body: Sequence[ast.stmt]) -> None:
        start, stop = [constant(0), *limits][-2:]
        self.store(start, counter := self.slot(INT))

        def enter(end: str) -> None:
            now = self.load(counter)
            self.branch(self.flag(self.test("lt", now, stop)), end)
            self._assign(target, now)
            self.store(self.arithmetic("add", now, constant(1)), counter)

        self._loop(enter, body)

    def _return(self, value: Value) -> None:
        self.returns = value.kind if self.returns is None else self.returns
        text, whole = self.converted(value, self.returns).text, spelt(self.returns)
        if isinstance(self.returns, tuple):
            text = "undef" if self.returns else ""
            for n, part in enumerate(value.text):
                text = self.emit(f"insertvalue {whole} {text}, {spelt(part.kind)} {part.text}, {n}")
        self._jump(f"ret {whole} {text}")
