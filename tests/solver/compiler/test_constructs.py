"""Each construct gives what Python gives, or is refused with its line."""

import gc
import math
import weakref
from itertools import product
from textwrap import indent

import llvmlite
import numpy as np
import pytest

from rackplanner.solver.methods.compiler import kernels
from rackplanner.solver.methods.compiler.kernels import Kernel
from rackplanner.solver.methods.compiler.records import (
    KernelRecord,
    KernelTable,
    KernelTable2,
    Series,
)

PRELUDE = """\
import math
from math import sqrt
from rackplanner.solver.methods.compiler.chance import wrapped
LIMIT, WORD = 7, "word"

def counted(s, n):
    s.whole[3] += 1
    return n

def quotient(a, b):
    return a // b, a % b

def sometimes(a):
    if a:
        return 1

def endless(a):
    return endless(a)

def entry(s: State, a: int, b: int, x: float, y: float):
"""
FIRST_LINE = PRELUDE.count("\n") + 1
WHOLES = -7, -1, 0, 1, 2
REALS = -2.5, -0.0, 0.0, 4.0, math.inf, math.nan


class Pair(KernelRecord):
    n: int
    r: float

    def add(self, more):
        self.n += more
        return self.n


class Doubling(Pair):
    def add(self, more):
        self.n += 2 * more
        return self.n


class Both(Series[Pair]):
    plain: Pair
    doubling: Doubling


class State(KernelRecord):
    flag: bool
    whole: KernelTable[int]
    real: KernelTable[float]
    table: KernelTable2[int]
    pairs: KernelTable[Pair]
    both: Both

    def __repr__(self):
        arrays = [table.array for table in (self.whole, self.real, self.table, self.pairs)]
        arrays += [pair.memory for pair in self.both]
        return repr((self.flag, [array.tolist() for array in arrays]))


def state():
    s, both = State(), Both()
    both.plain, both.doubling = Pair(), Doubling()
    s.whole, s.real, s.pairs, s.both = (
        KernelTable(int, 4),
        KernelTable(float, 4),
        KernelTable(Pair, 2),
        both,
    )
    s.table = KernelTable2.of(int, np.arange(6).reshape(2, 3))
    return s


@pytest.fixture
def kernel_of(tmp_path, monkeypatch):
    monkeypatch.setenv("RACKPLANNER_CACHE", str(tmp_path / "cache"))

    def make(body, is_checked=False):
        path = tmp_path / "made.py"
        path.write_text(PRELUDE + indent(body, "    "))
        names = {"__name__": "made", "__file__": str(path), "State": State}
        exec(compile(path.read_text(), path, "exec"), names)
        return Kernel("made", names["entry"], is_checked=is_checked), names["entry"]

    return make


def outcome(call, s, numbers):
    """The state as text, which tells nan and -0.0 apart; and the error, if there was one."""
    try:
        call(*numbers)
    except (ZeroDivisionError, ValueError) as error:
        return repr(s), type(error)
    return repr(s), None


@pytest.mark.parametrize("is_checked", [False, True])
@pytest.mark.parametrize(
    "body",
    [
        "s.whole[counted(s, 1)] += a",
        "s.whole[3] += counted(s, a)",
        "s.whole[counted(s, 0)] = s.whole[3] + 5",
        "s.whole[0] = a < b < counted(s, 2)",
        "s.whole[0] = a <= counted(s, b) != 1 > a",
        "s.whole[0], s.whole[1] = a or b, a and b",
        "s.whole[0] = a and counted(s, b) or LIMIT",
        "s.real[0], s.real[1] = x or y, x and y",
        "s.whole[0] = (x != y) + 2 * (x == y) + 4 * (x < y) + 8 * (x >= y) + 16 * (a > x)",
        "s.whole[0], s.whole[1], s.whole[2] = not not x, not x, 1 if x else 2",
        "s.real[0], s.real[1], s.real[2], s.real[3] = min(x, y), max(x, y), abs(x), -x",
        "s.whole[0], s.whole[1], s.whole[2] = abs(a), -a, int(a / 2) + max(a, b, 1)",
        "s.whole[0] = 1\ns.whole[1], s.whole[2] = quotient(a, b)\ns.whole[0] = 2",
        "s.real[0] = a / b",
        "s.real[0] = x / y",
        "s.real[0] = x * y - a + sqrt(abs(x)) + math.sqrt(4.0)",
        "s.whole[0], s.whole[1], s.whole[2] = a << 3, a >> 1, a & b | 4",
        "s.whole[0] = wrapped(a * 6364136223846793005 + b)",
        "a, b = b, a\ns.whole[0], s.real[0] = a, x",
        "s.whole[0] = s.table[1, abs(b) % 3] + len(s.table)",
        "s.flag = a > b\npairs = s.pairs\npairs[1].r += x\ns.whole[0] = pairs[s.flag].add(a)",
        "for pair in s.both:\n    if pair.add(a) > 1:\n        return\ns.flag = True",
        "for n in range(a, b):\n    s.whole[0] += n\n    n = 9",
        "n = 5\nfor n in range(a):\n    a = 9\ns.whole[0] = n",
        "while a < 2:\n    a += 1\n    if a == b:\n        break\n    if a & 1:\n        continue\n"
        "    s.whole[0] += a",
        "if a:\n    n = 1\nelif b:\n    return\nelse:\n    n = 2\ns.whole[0] = n",
    ],
)
def test_a_construct_gives_pythons_result(kernel_of, body, is_checked):
    kernel, entry = kernel_of(body, is_checked)
    pairs = zip(product(REALS, REALS), 2 * [*product(WHOLES, WHOLES)], strict=False)
    for reals, wholes in pairs:
        ours, pythons, numbers = state(), state(), (*wholes, *reals)
        found = outcome(kernel.bound(entry, ours), ours, numbers)
        assert found == outcome(entry, pythons, (pythons, *numbers)), numbers


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("a = s.whole[-1]", "from the end"),
        ("s.table[0, -a] = 1", "from the end"),
        ("a = s.table[0]", "needs 2 indexes"),
        ("a = s.whole[x]", "double is used as a i64"),
        ("if a:\n    n = 1\nb = n", "n may have no value"),
        ("for n in range(a):\n    b = n\nb = n", "n may have no value"),
        ("while a:\n    n = a = 0\nb = n", "n may have no value"),
        ("LIMIT += 1", "LIMIT may have no value"),
        ("a = unknown", "unknown"),
        ("a = WORD", "not a number"),
        ("a = 9223372036854775808", "not a number of 64 bits"),
        ("a = quotient(a)", "argument"),
        ("a = x", "double is used as a i64"),
        ("x = a or x", "double is used as a i64"),
        ("x = x // 2", "double is used as a i64"),
        ("x = x & y", "double is used as a i64"),
        ("x = a ** 2", "Pow"),
        ("a = round(x)", "round"),
        ("a = min(a)", "min"),
        ("a, b = a", "used as a tuple"),
        ("s.pairs[0] = s.pairs[1]", "field by field"),
        ("s.both.plain = s.pairs[1]", "field by field"),
        ("s.whole = s.whole", "field by field"),
        ("a = s.lacking", "lacking"),
        ("a = s.both[0]", "used as a table"),
        ("a = b.n", "used as a record"),
        ("for n in s.both.plain: a = n", "cannot compile"),
        ("for n in range(x): a = n", "double is used as a i64"),
        ("for n in range(a, 9, 2): a = n", "cannot compile"),
        ("pair = a, b", "returned or unpacked"),
        ("assert a", "cannot compile"),
    ],
)
def test_any_other_construct_is_refused_with_its_line(kernel_of, body, reason):
    line = FIRST_LINE + body.count("\n")
    with pytest.raises(SyntaxError, match=f"^made, line {line}: .*{reason}"):
        kernel_of(body)[0].load()


@pytest.mark.parametrize(("helper", "line"), [("sometimes", 15), ("endless", 18)])
def test_a_missing_return_and_recursion_are_refused_with_their_line(kernel_of, helper, line):
    with pytest.raises(SyntaxError, match=f"^made, line {line}: "):
        kernel_of(f"a = {helper}(a)")[0].load()


@pytest.mark.parametrize(
    ("body", "error"),
    [
        ("s.whole[a + 2] = 1", IndexError),
        ("s.whole[b] = 1", IndexError),
        ("s.table[0, a + 1] = 1", IndexError),
        ("s.pairs[a].n = 1", IndexError),
        ("s.whole[0] = a // (b + 1)", ZeroDivisionError),
        ("s.whole[0] = a * 4611686018427387904", OverflowError),
        ("s.whole[0] = a + 9223372036854775806", OverflowError),
        ("s.whole[0] = a << 62", OverflowError),
        ("s.whole[0] = a >> b", OverflowError),
        ("s.whole[0] = int(x)", OverflowError),
        ("s.real[0] = sqrt(y)", ValueError),
    ],
)
def test_checked_code_stops_at_a_fault_and_names_its_line(kernel_of, body, error):
    (kernel, entry), s = kernel_of(body + "\ns.whole[1] = 1", is_checked=True), state()
    with pytest.raises(error, match=f"^made, line {FIRST_LINE}$"):
        kernel.bound(entry, s)(2, -1, math.nan, -1.0)
    assert repr(s) == repr(state())


def test_the_cache_serves_only_the_same_code_from_the_same_llvmlite(kernel_of, monkeypatch):
    compiled, compile_ = [], kernels._compile
    monkeypatch.setattr(kernels, "_compile", lambda *a: compiled.append(a) or compile_(*a))

    def answer(limit):
        (kernel, entry), s = kernel_of("s.whole[0] = LIMIT"), state()
        entry.__globals__["LIMIT"] = limit  # as if it came from another file
        kernel.bound(entry, s)(0, 0, 0, 0)
        return s.whole[0], len(compiled)

    assert [answer(4), answer(4), answer(5)] == [(4, 1), (4, 1), (5, 2)]
    monkeypatch.setattr(llvmlite, "__version__", "another")
    assert answer(5) == (5, 3)


def test_a_bound_call_keeps_its_engine_and_its_state_alive(kernel_of):
    (kernel, entry), s = kernel_of("s.whole[0] = a"), state()
    call = kernel.bound(entry, s)
    engine, whole = weakref.ref(kernel._engine), weakref.ref(s.whole.array)
    del kernel, s
    gc.collect()
    assert engine() is not None
    call(5, 0, 0, 0)
    assert whole()[0] == 5


def test_compiled_code_is_given_only_whole_records_of_the_right_kinds(kernel_of):
    kernel, entry = kernel_of("s.whole[0] = a")
    with pytest.raises(AttributeError, match=r"State\.whole has not been set"):
        kernel.bound(entry, State())(0, 0, 0, 0)
    with pytest.raises(TypeError, match="not compiled for a Pair"):
        kernel.bound(entry, Pair())
    for wrong in KernelTable(float, 4), KernelTable2(int, 2, 2), Pair():
        with pytest.raises(TypeError, match="whole cannot be"):
            state().whole = wrong
