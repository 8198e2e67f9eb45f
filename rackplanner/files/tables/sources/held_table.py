"""A table that is in no file, such as pasted rows."""

from pathlib import Path

from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.sources.sheets import Sheet


class HeldTable(LongTable):
    """A table with all its rows at hand, as a workbook has. `name` stands for it in messages."""

    def __init__(self, name: str, sheets: list[Sheet]) -> None:
        self.path, self.sheets, self._is_text = Path(name), sheets, False
