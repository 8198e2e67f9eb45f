"""What is found out about one sheet, whatever the workbook's format."""

from dataclasses import dataclass, field
from typing import TypeAlias

Place: TypeAlias = tuple[int, int]  # a row and a column, from 0


class PasswordError(Exception):
    """The workbook is encrypted. python-calamine says so only of a path, and not of every kind."""


@dataclass
class Unseen:
    hidden_rows: set[int] = field(default_factory=set)
    # Errors and padded numbers as they are shown, each for some rows and columns.
    texts: list[tuple[range, range, str]] = field(default_factory=list)
    padding_formats: dict[Place, str] = field(default_factory=dict)
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    height: int = 0
    width: int = 0
    filled: int = 0  # cells
    is_too_large: bool = False  # to be unpacked, so nothing else is known

    def reach(self, row: int, column: int, filled: int = 1) -> None:
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
        self.filled += filled

    def show(self, row: int, column: int, text: str) -> None:
        self.texts.append((range(row, row + 1), range(column, column + 1), text))
