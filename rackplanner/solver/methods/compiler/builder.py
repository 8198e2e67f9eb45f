"""Writes LLVM's text for one function. Every number is a 64-bit integer or a double."""

import struct
from dataclasses import dataclass
from itertools import count
from typing import Any, TypeAlias

INT, REAL = "i64", "double"
_RARELY = '!"branch_weights", i32 1, i32 100000'


@dataclass(frozen=True)
class Pointer:
    to: Any  # a class of record, or a kind of table such as KernelTable[int]


Kind: TypeAlias = "str | Pointer | tuple[Kind, ...]"


@dataclass(frozen=True)
class Value:
    kind: Kind
    text: Any  # its name in LLVM's text; for a tuple, its Values


def spelt(kind: Kind) -> str:
    if isinstance(kind, tuple):
        return "{" + ", ".join(map(spelt, kind)) + "}" if kind else "void"
    return str(kind) if kind in (INT, REAL) else "ptr"


def constant(number: float) -> Value:
    if isinstance(number, float):
        return Value(REAL, "0x" + struct.pack(">d", number).hex())
    if not (isinstance(number, int) and abs(number) < 1 << 63):
        raise TypeError(f"{number!r} is not a number of 64 bits")
    return Value(INT, str(int(number)))


def kind_of(annotation: Any) -> Kind:
    return (
        REAL if annotation is float else INT if annotation in (int, bool) else Pointer(annotation)
    )


class InstructionWriter:
    def __init__(self, is_checked: bool) -> None:
        self.is_checked = is_checked
        self.where = ""  # the file and line that are being translated
        self.faults: dict[str, str] = {}  # each message, and the label of the block that reports it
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

    def fail_if(self, truth: str, error: type[Exception] | None) -> None:
        """Leaves the function with this error, or with None that of a function it called."""
        message = f"{error.__name__} {self.where}" if error else ""
        fault, then = self.faults.setdefault(message, self.label()), self.label()
        self.leave(f"br i1 {truth}, label %{fault}, label %{then}, !prof !{{{_RARELY}}}", then)

    def check_below(self, value: Value, limit: Value, error: type[Exception]) -> None:
        if self.is_checked:  # read without its sign, a negative number is too large as well
            self.fail_if(self.emit(f"icmp uge i64 {value.text}, {limit.text}"), error)

    def slot(self, kind: Kind) -> Value:
        """Sets aside room for a variable, and gives its address."""
        if isinstance(kind, tuple):
            raise TypeError("a tuple can only be returned or unpacked")
        name = f"%v{next(self._numbers)}"
        self.slots.append(f"{name} = alloca {spelt(kind)}")
        return Value(kind, name)

    def load(self, place: Value, note: str = "") -> Value:
        return Value(place.kind, self.emit(f"load {spelt(place.kind)}, ptr {place.text}{note}"))

    def store(self, value: Value, place: Value, note: str = "") -> None:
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
        """Whether a and b are in this relation: eq, ne, lt, le, gt or ge."""
        kind, x, y = self.alike(a, b)
        if kind == REAL:  # nan differs from everything, and is in no other relation
            word = "fcmp une" if relation == "ne" else f"fcmp o{relation}"
        elif relation in ("eq", "ne"):
            word = f"icmp {relation}"
        else:  # an order is of signed numbers
            word = f"icmp s{relation}"
        return self.emit(f"{word} {kind} {x}, {y}")

    def truth(self, value: Value) -> str:
        return self.test("ne", value, constant(0))

    def flag(self, truth: str) -> Value:
        return Value(INT, self.emit(f"zext i1 {truth} to i64"))

    def choose(self, truth: str, a: Value, b: Value) -> Value:
        kind, x, y = self.alike(a, b)
        return Value(kind, self.emit(f"select i1 {truth}, {kind} {x}, {kind} {y}"))

    def arithmetic(self, word: str, a: Value, b: Value) -> Value:
        if word in ("div", "floordiv", "mod"):
            self.fail_if(self.test("eq", b, constant(0)), ZeroDivisionError)
        if word not in ("add", "sub", "mul", "div"):
            a, b = self.converted(a, INT), self.converted(b, INT)
        if word in ("floordiv", "mod"):
            return self._divided(a, b)[word == "mod"]
        if word in ("shl", "ashr"):
            self.check_below(b, constant(63), OverflowError)
        if word == "shl":
            return self.arithmetic("mul", a, Value(INT, self.emit(f"shl i64 1, {b.text}")))
        kind, x, y = self.alike(self.converted(a, REAL) if word == "div" else a, b)
        if self.is_checked and kind == INT and word in ("add", "sub", "mul"):
            pair = self.emit(f"call {{i64, i1}} @llvm.s{word}.with.overflow.i64(i64 {x}, i64 {y})")
            self.fail_if(self.emit(f"extractvalue {{i64, i1}} {pair}, 1"), OverflowError)
        instruction = f"f{word}" if kind == REAL else word
        return Value(kind, self.emit(f"{instruction} {kind} {x}, {y}"))

    def _divided(self, a: Value, b: Value) -> tuple[Value, Value]:
        """The quotient, rounded down as in Python, and the rest."""
        whole, rest = self.arithmetic("sdiv", a, b), self.arithmetic("srem", a, b)
        opposed = self.test("lt", self.arithmetic("xor", rest, b), constant(0))
        lower = self.emit(f"and i1 {opposed}, {self.truth(rest)}")
        return (
            self.arithmetic("sub", whole, self.flag(lower)),
            self.arithmetic("add", rest, self.choose(lower, b, constant(0))),
        )
