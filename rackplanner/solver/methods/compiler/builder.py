"""Writes LLVM's text for one function. Every number is a 64-bit integer or a double."""

import struct
from dataclasses import dataclass
from itertools import count
from typing import Any, TypeAlias

import numpy as np

INT, REAL, STATE = "i64", "double", "state"
WORDS_AN_ARRAY = 4  # in the table that stands for a state: its address and up to three sizes


@dataclass(frozen=True)
class Record:
    """A pointer to one element of the state's array `name`."""

    name: str


Kind: TypeAlias = "str | Record | tuple[Kind, ...]"


@dataclass(frozen=True)
class Value:
    kind: Kind
    text: Any  # its name in LLVM's text; for a tuple, its Values


def spelt(kind: Kind) -> str:
    if isinstance(kind, tuple):
        return "{" + ", ".join(map(spelt, kind)) + "}" if kind else "void"
    return str(kind) if kind in (INT, REAL) else "ptr"


def constant(number: float) -> Value:
    if isinstance(number, int):
        return Value(INT, str(int(number)))
    return Value(REAL, "0x" + struct.pack(">d", number).hex())


def kind_of(dtype: np.dtype[Any]) -> str:
    return {"int64": INT, "float64": REAL}[dtype.name]


class Builder:
    def __init__(self) -> None:
        self.slots: list[str] = []
        self.lines: list[str] = []
        self._numbers = count()

    def label(self) -> str:
        return f"b{next(self._numbers)}"

    def emit(self, line: str) -> str:
        name = f"%v{next(self._numbers)}"
        self.lines.append(f"{name} = {line}")
        return name

    def begin(self, label: str) -> None:
        self.lines += [f"br label %{label}", f"{label}:"]

    def leave(self, line: str, following: str = "") -> None:
        """Ends a block. With no `following` label, what comes next cannot be reached."""
        self.lines += [line, f"{following or self.label()}:"]

    def branch(self, condition: Value, otherwise: str, on: bool = True) -> None:
        """Carries on if the condition is `on`, and else jumps."""
        then, truth = self.label(), self.truth(condition)
        yes, no = (then, otherwise) if on else (otherwise, then)
        self.leave(f"br i1 {truth}, label %{yes}, label %{no}", then)

    def slot(self, kind: Kind) -> Value:
        """Room for a variable."""
        if isinstance(kind, tuple):
            return Value(kind, [self.slot(part) for part in kind])
        name = f"%v{next(self._numbers)}"
        self.slots.append(f"{name} = alloca {spelt(kind)}")
        return Value(kind, name)

    def load(self, place: Value, note: str = "") -> Value:
        if isinstance(place.kind, tuple):
            return Value(place.kind, [self.load(part) for part in place.text])
        return Value(place.kind, self.emit(f"load {spelt(place.kind)}, ptr {place.text}{note}"))

    def store(self, value: Value, place: Value, note: str = "") -> None:
        if isinstance(place.kind, tuple):
            for part, own in zip(value.text, place.text, strict=True):
                self.store(part, own)
        else:
            text = self.converted(value, place.kind).text
            self.lines.append(f"store {spelt(place.kind)} {text}, ptr {place.text}{note}")

    def offset(self, pointer: str, bytes_: object) -> str:
        return self.emit(f"getelementptr inbounds i8, ptr {pointer}, i64 {bytes_}")

    def converted(self, value: Value, kind: Kind) -> Value:
        if (value.kind, kind) == (INT, REAL):
            return Value(REAL, self.emit(f"sitofp i64 {value.text} to double"))
        if value.kind != kind:
            raise TypeError(f"a {value.kind} is used as a {kind}")
        return value

    def alike(self, a: Value, b: Value) -> tuple[Kind, str, str]:
        kind = REAL if REAL in (a.kind, b.kind) else INT
        return kind, self.converted(a, kind).text, self.converted(b, kind).text

    def test(self, relation: str, a: Value, b: Value) -> str:
        """`relation` is eq, ne, lt, le, gt or ge."""
        kind, x, y = self.alike(a, b)
        signed = "s" * (relation not in ("eq", "ne"))
        word = f"fcmp o{relation}" if kind == REAL else f"icmp {signed}{relation}"
        return self.emit(f"{word} {kind} {x}, {y}")

    def truth(self, value: Value) -> str:
        return self.test("ne", value, constant(0))

    def flag(self, truth: str) -> Value:
        return Value(INT, self.emit(f"zext i1 {truth} to i64"))

    def choose(self, truth: str, a: Value, b: Value) -> Value:
        kind, x, y = self.alike(a, b)
        return Value(kind, self.emit(f"select i1 {truth}, {kind} {x}, {kind} {y}"))

    def arithmetic(self, word: str, a: Value, b: Value) -> Value:
        """Integers wrap round, as NumPy's do."""
        if word in ("floordiv", "mod"):
            return self._divided(a, b)[word == "mod"]
        kind, x, y = self.alike(self.converted(a, REAL) if word == "div" else a, b)
        return Value(kind, self.emit(f"{'f' * (kind == REAL)}{word} {kind} {x}, {y}"))

    def _divided(self, a: Value, b: Value) -> tuple[Value, Value]:
        """Rounds down, as Python does. A divisor of 0 counts as 1, or it would end the process."""
        a, b = self.converted(a, INT), self.converted(b, INT)
        b = self.choose(self.truth(b), b, constant(1))
        whole, rest = self.arithmetic("sdiv", a, b), self.arithmetic("srem", a, b)
        opposed = self.test("lt", self.arithmetic("xor", rest, b), constant(0))
        lower = self.emit(f"and i1 {opposed}, {self.truth(rest)}")
        return (
            self.arithmetic("sub", whole, self.flag(lower)),
            self.choose(lower, self.arithmetic("add", rest, b), rest),
        )
