"""The expressions that compiled code may use: numbers, tuples, records and tables."""

import ast
import builtins
import math
from collections.abc import Iterable, Sequence
from inspect import ismodule
from itertools import pairwise
from typing import Any, Protocol, get_args, get_origin

from rackplanner.solver.methods.compiler.builder import (
    INT,
    REAL,
    InstructionWriter,
    Kind,
    Pointer,
    Value,
    constant,
    kind_of,
    spelt,
)
from rackplanner.solver.methods.compiler.chance import wrapped
from rackplanner.solver.methods.compiler.records import dtype_of

WORDS = {
    ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "div", ast.FloorDiv: "floordiv",
    ast.Mod: "mod", ast.BitAnd: "and", ast.BitOr: "or", ast.LShift: "shl", ast.RShift: "ashr",
}  # fmt: skip
_RELATIONS = {
    ast.Eq: "eq", ast.NotEq: "ne", ast.Lt: "lt", ast.LtE: "le", ast.Gt: "gt", ast.GtE: "ge",
}  # fmt: skip
CONSTANT = ", !invariant.load !{}"


class Module(Protocol):
    is_checked: bool
    fallible: set[str]  # the symbols of functions that may raise

    def function(self, function: Any, kinds: tuple[Kind, ...]) -> tuple[str, Kind]: ...

    def note(self, name: str) -> str: ...


class Expressions(InstructionWriter):
    def __init__(self, module: Module, function: Any) -> None:
        super().__init__(module.is_checked)
        self.module, self.locals = module, function.__code__.co_varnames
        self.names = vars(builtins) | function.__globals__ | dict.fromkeys(self.locals)
        self.variables: dict[str, Value] = {}
        self.assigned: set[str] = set()  # the variables that have a value on every way to here

    def value(self, node: ast.expr) -> Value:
        match node:
            case ast.Constant(int() | float() as number):
                return constant(number)
            case ast.Name(name) if name not in self.locals:
                return constant(self.names[name])
            case ast.Name() | ast.Attribute() | ast.Subscript():
                place, note = self.place(node)
                return place if note is None else self.load(place, note)
            case ast.Tuple(elements):
                values = [self.single(element) for element in elements]
                return Value(tuple(value.kind for value in values), values)
            case ast.BinOp(left, sign, right):
                return self.arithmetic(WORDS[type(sign)], self.value(left), self.value(right))
            case ast.UnaryOp(ast.USub(), operand):
                return self.arithmetic("mul", constant(-1), self.value(operand))
            case ast.UnaryOp(ast.Not(), operand):
                return self.flag(self.test("eq", self.value(operand), constant(0)))
            case ast.BoolOp(sign, operands):
                return self._short_circuit(isinstance(sign, ast.And), map(self.value, operands))
            case ast.Compare(left, signs, rights):
                pairs = zip(signs, pairwise(map(self.value, (left, *rights))), strict=True)
                tests = (self.flag(self.test(_RELATIONS[type(s)], *pair)) for s, pair in pairs)
                return self._short_circuit(True, tests) if signs[1:] else next(tests)
            case ast.IfExp(test, then, otherwise):
                return self._either(test, then, otherwise)
            case ast.Call(ast.Name(name), arguments, []):
                return self._call(self.names[name], arguments)
            case ast.Call(ast.Attribute(owner, name), arguments, []):
                if isinstance(owner, ast.Name) and ismodule(self.names[owner.id]):
                    return self._call(getattr(self.names[owner.id], name), arguments)
                record = self.value(owner)
                return self._call(getattr(self.target_of(record), name), arguments, record)
        raise TypeError(f"cannot compile {ast.unparse(node)}")

    def single(self, node: ast.expr) -> Value:
        if isinstance((value := self.value(node)).kind, tuple):
            raise TypeError("a tuple can only be returned or unpacked")
        return value

    def target_of(self, value: Value) -> Any:
        if not isinstance(value.kind, Pointer):
            raise TypeError(f"a {value.kind} is used as a record or a table")
        return value.kind.to

    def place(self, node: ast.expr) -> tuple[Value, str | None]:
        """Where a value is kept, and what tells LLVM that no other field is kept there.

        The latter is None for a table, or a record in one: those are never loaded or stored whole.
        """
        match node:
            case ast.Name(name):
                if name not in self.assigned:
                    raise TypeError(f"{name} may have no value yet")
                return self.variables[name], ""
            case ast.Subscript(table, index):
                return self._element(self.value(table), index)
            case ast.Attribute(owner, name):
                return self.field(self.value(owner), name)
        raise TypeError(f"cannot compile {ast.unparse(node)}")

    def field(self, record: Value, name: str) -> tuple[Value, str | None]:
        owner = self.target_of(record)
        annotation = owner.kinds[name]
        place = Value(kind_of(annotation), self.offset(record.text, owner.dtype.fields[name][1]))
        if isinstance(place.kind, Pointer):
            return place, None if get_origin(annotation) else CONSTANT
        return place, self.module.note(f"{owner.__name__}.{name}")

    def _size(self, table: Value, axis: int) -> Value:
        if not get_origin(self.target_of(table)):
            raise TypeError("a record is used as a table")
        return self.load(Value(INT, self.offset(table.text, 8 + 8 * axis)), CONSTANT)

    def _element(self, table: Value, index: ast.expr) -> tuple[Value, str | None]:
        annotation, flat = self.target_of(table), "0"
        parts = index.elts if isinstance(index, ast.Tuple) else [index]
        for axis, part in enumerate(parts):
            at, size = self.converted(self.value(part), INT), self._size(table, axis)
            if at.text.startswith("-") or isinstance(getattr(part, "op", None), ast.USub):
                raise TypeError("an index cannot count from the end")
            self.check_below(at, size, IndexError)
            flat = self.emit(f"add i64 {self.emit(f'mul i64 {flat}, {size.text}')}, {at.text}")
        if len(parts) != annotation.dimensions:
            raise TypeError(f"the table needs {annotation.dimensions} indexes")
        (element,) = get_args(annotation)
        flat = self.emit(f"mul i64 {flat}, {dtype_of(element).itemsize}")
        place = Value(kind_of(element), self.offset(self.load(table, CONSTANT).text, flat))
        is_record = isinstance(place.kind, Pointer)
        return place, None if is_record else self.module.note(element.__name__)

    def _short_circuit(self, needs_all: bool, values: Iterable[Value]) -> Value:
        """The last value looked at. `values` must write the code of each only when asked for it."""
        result, end = None, self.label()
        for value in values:
            self.store(value, result := result or self.slot(value.kind))
            self.branch(value, end, on=needs_all)
        self.begin(end)
        assert result
        return self.load(result)

    def _either(self, test: ast.expr, then: ast.expr, otherwise: ast.expr) -> Value:
        other, end = self.label(), self.label()
        self.branch(self.value(test), other)
        value = self.value(then)
        self.store(value, result := self.slot(value.kind))
        self.leave(f"br label %{end}", other)
        self.store(self.value(otherwise), result)
        self.begin(end)
        return self.load(result)

    def _call(self, function: Any, nodes: Sequence[ast.expr], *owner: Value) -> Value:
        match nodes:
            case [node] if function is len:
                return self._size(self.value(node), 0)
            case [node] if function is wrapped:
                self.is_checked = False
                value = self.converted(self.value(node), INT)
                self.is_checked = self.module.is_checked
                return value
        arguments = [*owner, *map(self.single, nodes)]
        if not hasattr(function, "__code__"):
            return self._built_in(function, arguments)
        symbol, kind = self.module.function(function, tuple(a.kind for a in arguments))
        listed = "".join(f", {spelt(a.kind)} {a.text}" for a in arguments)
        line = f"call {spelt(kind)} @{symbol}(ptr %fault{listed})"
        result = self.emit(line) if kind else None
        if not kind:
            self.lines.append(line)
        if symbol in self.module.fallible:
            self.fail_if(self.truth(self.load(Value(INT, "%fault"))), None)
        if not isinstance(kind, tuple):
            return Value(kind, result)
        parts = [self.emit(f"extractvalue {spelt(kind)} {result}, {n}") for n in range(len(kind))]
        return Value(kind, list(map(Value, kind, parts)))

    def _built_in(self, function: Any, arguments: list[Value]) -> Value:
        first, *others = arguments
        match function, others:
            case builtins.min | builtins.max, [_, *_]:
                for other in others:
                    wins = self.test("lt" if function is min else "gt", other, first)
                    first = self.choose(wins, other, first)
                return first
            case builtins.float, []:
                return self.converted(first, REAL)
            case builtins.int, [] if first.kind == INT:
                return first
            case builtins.int, []:
                if self.is_checked:
                    fits = self.test("lt", self._intrinsic("fabs", first), constant(2.0**63))
                    self.fail_if(self.emit(f"xor i1 {fits}, true"), OverflowError)
                return Value(INT, self.emit(f"fptosi double {first.text} to i64"))
            case builtins.abs, [] if first.kind == INT:
                return self._built_in(max, [first, self.arithmetic("sub", constant(0), first)])
            case builtins.abs, []:
                return self._intrinsic("fabs", first)
            case math.sqrt, []:
                if self.is_checked:
                    self.fail_if(self.test("lt", first, constant(0)), ValueError)
                return self._intrinsic("sqrt", first)
        raise TypeError(f"cannot compile this call of {function}")

    def _intrinsic(self, name: str, value: Value) -> Value:
        real = self.converted(value, REAL).text
        return Value(REAL, self.emit(f"call double @llvm.{name}.f64(double {real})"))
