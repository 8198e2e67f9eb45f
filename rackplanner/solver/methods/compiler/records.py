"""The memory that Python and compiled code share: records of typed fields, and tables of them."""

import inspect
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, TypeVar, get_origin, overload

import numpy as np
from numpy.typing import NDArray

_Element = TypeVar("_Element")
_TABLE_WORDS = 4  # a table is held as its address and up to three sizes


def dtype_of(kind: Any) -> np.dtype[Any]:
    """How a table holds one element."""
    return (
        kind.dtype if issubclass(kind, KernelRecord) else np.dtype("f8" if kind is float else "i8")
    )


def _held_as(kind: Any) -> Any:
    """How a record holds one field. Another record is held by its address."""
    return ("i8", _TABLE_WORDS) if get_origin(kind) else "f8" if kind is float else "i8"


class KernelRecord:
    """Typed fields that Python and compiled code share.

    Each annotation is a field: an int, bool or float, which starts at 0; a table; or a record.
    Compiled code may call its methods.
    """

    kinds: ClassVar[dict[str, Any]] = {}
    dtype: ClassVar[np.dtype[Any]]
    memory: Any

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls.kinds = cls.kinds | inspect.get_annotations(cls)
        cls.dtype = np.dtype([(name, _held_as(kind)) for name, kind in cls.kinds.items()])

    def __new__(cls, *arguments: object, **named: object) -> Self:
        record = super().__new__(cls)
        vars(record)["memory"] = np.zeros((), cls.dtype)
        return record

    if not TYPE_CHECKING:  # so that mypy knows no fields but the annotated ones

        def __getattr__(self, name):
            if self.kinds.get(name) not in (int, bool, float):
                raise AttributeError(f"{type(self).__name__}.{name} has not been set")
            return self.memory[name].item()

        def __setattr__(self, name, value):
            if isinstance(value, KernelRecord | KernelTable):
                kind = type(value)[value.kind] if isinstance(value, KernelTable) else type(value)
                if kind != self.kinds[name]:
                    raise TypeError(f"{name} cannot be a {kind}")
                vars(self)[name], value = value, value.address()
            self.memory[name] = value

    def address(self) -> int:
        """The record's address.

        All its tables and records must be set, as compiled code trusts them.
        """
        for name in self.kinds:
            getattr(self, name)
        return int(self.memory.ctypes.data)


class Series(KernelRecord, Generic[_Element]):
    """A record of records, which a `for` visits in turn. Compiled code unrolls that loop."""

    def __iter__(self) -> Iterator[_Element]:
        return (getattr(self, name) for name in self.kinds)


class KernelTable(Generic[_Element]):
    """Numbers or records by one index. Python can also take a whole column by its field's name."""

    dimensions: ClassVar[int] = 1

    def __init__(self, kind: type[_Element], *shape: int) -> None:
        assert len(shape) == self.dimensions
        self.kind: Any = kind
        self.array: NDArray[Any] = np.zeros(shape, dtype_of(kind))

    @classmethod
    def of(cls, kind: type[_Element], numbers: NDArray[Any]) -> Self:
        table = cls(kind, *numbers.shape)
        table.array[:] = numbers
        return table

    def address(self) -> list[int]:
        return [self.array.ctypes.data, *self.array.shape, 0, 0][:_TABLE_WORDS]

    def __len__(self) -> int:
        return len(self.array)

    @overload
    def __getitem__(self, index: str) -> NDArray[Any]: ...
    @overload
    def __getitem__(self, index: int | tuple[int, ...]) -> _Element: ...
    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, str):
            return self.array[index]
        found = self.array[tuple(np.array(index, int, ndmin=1))]  # True is 1 here, not a mask
        if isinstance(found, np.void):
            element = object.__new__(self.kind)
            vars(element)["memory"] = found
            return element
        return found.item()

    @overload
    def __setitem__(self, index: str, value: NDArray[Any] | float) -> None: ...
    @overload
    def __setitem__(self, index: int | tuple[int, ...], value: _Element) -> None: ...
    def __setitem__(self, index: Any, value: Any) -> None:
        self.array[index] = value


class KernelTable2(KernelTable[_Element]):
    dimensions = 2


class KernelTable3(KernelTable[_Element]):
    dimensions = 3
