"""The expressions that compiled code may use: numbers, tuples, and the arrays of its state."""

import ast
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol

from rackplanner.solver.methods.compiler.builder import (
    INT,
    REAL,
    STATE,
    WORDS_AN_ARRAY,
    Builder,
    Kind,
    Record,
    Value,
    constant,
    kind_of,
    spelt,
)

WORDS = {
    ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "div", ast.FloorDiv: "floordiv",
    ast.Mod: "mod", ast.BitAnd: "and", ast.BitOr: "or", ast.LShift: "shl", ast.RShift: "ashr",
}  # fmt: skip
_RELATIONS = {
    ast.Eq: "eq",
    ast.NotEq: "ne",
    ast.Lt: "lt",
    ast.LtE: "le",
    ast.Gt: "gt",
    ast.GtE: "ge",
}
_CONSTANT = ", !invariant.load !{}"


class Module(Protocol):
    arrays: Mapping[str, Any]

    def function(self, function: Any, kinds: tuple[Kind, ...]) -> tuple[str, Kind]: ...

    def note(self, array: str, field: str) -> str: ...


class Expressions(Builder):
    def __init__(self, module: Module, names: Mapping[str, Any]) -> None:
        super().__init__()
        self.module, self.names = module, names
        self.variables: dict[str, Value] = {}

    def value(self, node: ast.expr) -> Value:
        match node:
            case ast.Constant(int() | float() as number):
                return constant(number)
            case ast.Name(name) if name not in self.variables:
                return constant(self.names[name])
            case ast.Subscript(ast.Name(name), ast.Constant(int() as index)):
                return self.load(self.variables[name].text[index])
            case ast.Name() | ast.Attribute() | ast.Subscript():
                place, note = self.place(node)
                is_element = isinstance(node, ast.Subscript) and isinstance(place.kind, Record)
                return place if is_element else self.load(place, note)
            case ast.Tuple(parts):
                values = [self.value(part) for part in parts]
                return Value(tuple(value.kind for value in values), values)
            case ast.BinOp(left, sign, right):
                return self.arithmetic(WORDS[type(sign)], self.value(left), self.value(right))
            case ast.UnaryOp(ast.USub(), operand):
                return self.arithmetic("sub", constant(0), self.value(operand))
            case ast.UnaryOp(ast.Not(), operand):
                return self.flag(self.test("eq", self.value(operand), constant(0)))
            case ast.BoolOp(sign, parts):
                return self._short_circuit(isinstance(sign, ast.And), parts)
            case ast.Compare(left, signs, rights):
                return self._comparison(signs, [self.value(part) for part in (left, *rights)])
            case ast.IfExp(test, then, otherwise):
                return self._either(test, then, otherwise)
            case ast.Call(ast.Name("len"), [ast.Attribute(ast.Name(state), name)]):
                return self._word(state, name, 1, INT)
            case ast.Call(ast.Name(name), arguments, []):
                return self._call(name, [self.value(argument) for argument in arguments])
        raise TypeError(f"cannot compile {ast.unparse(node)}")

    def place(self, node: ast.expr) -> tuple[Value, str]:
        """Where it is kept, and what tells LLVM that no other field is kept there."""
        match node:
            case ast.Name(name):
                return self.variables[name], ""
            case ast.Subscript(ast.Attribute(ast.Name(state), name), index):
                return self._element(state, name, index), self.module.note(name, "")
            case ast.Attribute(owner, field):
                record = self.value(owner)
                assert isinstance(record.kind, Record)
                dtype, offset = self.module.arrays[record.kind.name].dtype.fields[field]
                place = Value(kind_of(dtype), self.offset(record.text, offset))
                return place, self.module.note(record.kind.name, field)
        raise TypeError(f"cannot assign to {ast.unparse(node)}")

    def _word(self, state: str, name: str, word: int, kind: str) -> Value:
        index = list(self.module.arrays).index(name) * WORDS_AN_ARRAY + word
        table = self.load(self.variables[state]).text
        return self.load(Value(kind, self.offset(table, 8 * index)), _CONSTANT)

    def _element(self, state: str, name: str, index: ast.expr) -> Value:
        array, parts = (
            self.module.arrays[name],
            index.elts if isinstance(index, ast.Tuple) else [index],
        )
        if len(parts) != array.ndim:
            raise TypeError(f"{name} needs {array.ndim} indexes")
        flat = self.value(parts[0])
        for axis, part in enumerate(parts[1:], 2):
            flat = self.arithmetic("mul", flat, self._word(state, name, axis, INT))
            flat = self.arithmetic("add", flat, self.value(part))
        flat = self.converted(self.arithmetic("mul", flat, constant(array.itemsize)), INT)
        pointer = self.offset(self._word(state, name, 0, STATE).text, flat.text)
        return Value(Record(name) if array.dtype.names else kind_of(array.dtype), pointer)

    def _short_circuit(self, needs_all: bool, parts: Sequence[ast.expr]) -> Value:
        """Gives 0 or 1, where Python would give the last part looked at."""
        result, end = self.slot(INT), self.label()
        for part in parts:
            self.store(truth := self.flag(self.truth(self.value(part))), result)
            self.branch(truth, end, on=needs_all)
        self.begin(end)
        return self.load(result)

    def _comparison(self, signs: Sequence[ast.cmpop], values: Sequence[Value]) -> Value:
        result = constant(1)
        for sign, a, b in zip(signs, values, values[1:], strict=False):
            result = self.arithmetic(
                "and", result, self.flag(self.test(_RELATIONS[type(sign)], a, b))
            )
        return result

    def _either(self, test: ast.expr, then: ast.expr, otherwise: ast.expr) -> Value:
        other, end = self.label(), self.label()
        self.branch(self.value(test), other)
        value = self.value(then)
        self.store(value, result := self.slot(value.kind))
        self.leave(f"br label %{end}", other)
        self.store(self.value(otherwise), result)
        self.begin(end)
        return self.load(result)

    def _call(self, name: str, arguments: list[Value]) -> Value:
        if name not in self.names or self.names[name] is math.sqrt:
            return self._built_in(name, arguments)
        symbol, kind = self.module.function(self.names[name], tuple(a.kind for a in arguments))
        listed = ", ".join(f"{spelt(a.kind)} {a.text}" for a in arguments)
        line = f"call {spelt(kind)} @{symbol}({listed})"
        if not kind:
            self.lines.append(line)
            return Value((), [])
        result = self.emit(line)
        if isinstance(kind, tuple):
            parts = [
                Value(own, self.emit(f"extractvalue {spelt(kind)} {result}, {n}"))
                for n, own in enumerate(kind)
            ]
            return Value(kind, parts)
        return Value(kind, result)

    def _built_in(self, name: str, arguments: list[Value]) -> Value:
        first = arguments[0]
        if name == "abs":
            name, arguments = "max", [first, self.arithmetic("sub", constant(0), first)]
        if name in ("min", "max"):
            for other in arguments[1:]:
                first = self.choose(
                    self.test("lt" if name == "min" else "gt", other, first), other, first
                )
            return first
        real = self.converted(first, REAL).text
        others: dict[str, Callable[[], Value]] = {
            "bool": lambda: self.flag(self.truth(first)),
            "float": lambda: Value(REAL, real),
            "int": lambda: (
                first
                if first.kind == INT
                else Value(INT, self.emit(f"fptosi double {real} to i64"))
            ),
            "sqrt": lambda: Value(REAL, self.emit(f"call double @llvm.sqrt.f64(double {real})")),
        }
        return others[name]()
