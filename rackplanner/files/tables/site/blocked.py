"""Which bins are blocked, by columns such as Disabled, Active or Status."""

from collections.abc import Callable

from rackplanner.files.tables.meaning.codes import code_of_cell, looks_like_a_date
from rackplanner.files.tables.meaning.headers import header_words
from rackplanner.files.tables.meaning.numbers import is_number, yes_or_no
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.sheets import Cell
from rackplanner.files.tables.words import has_stem, word_set, words


def _is_usable(text: str) -> bool | None:
    """What a header or a cell says of a bin, such as "Not active"; None if it says neither."""
    parts = header_words(text[:120])
    is_denied = not word_set("denials").isdisjoint(parts[:-1])
    if has_stem("bin_states", "blocked", parts):
        return is_denied
    return not is_denied if has_stem("bin_states", "usable", parts) else None


def blocked_reader(table: Table, column: int) -> Callable[[Cell], bool]:
    """Gives the test of whether a cell of this column says that its bin is blocked."""
    header = table.headers[column]
    yes_is_usable, is_status = _is_usable(header), _is_status(header)
    is_ticked = set(map(yes_or_no, table.values(column))) == {True}  # so an empty cell is a no

    def is_blocked(cell: Cell) -> bool:
        text, answer = code_of_cell(cell), yes_or_no(cell)
        if not text:
            return bool(yes_is_usable) and is_ticked
        if (is_usable := _is_usable(text)) is not None:
            return not is_usable
        if yes_is_usable:
            return answer is False or text.upper() == "I"
        if yes_is_usable is False:  # a reason or a date means yes
            return answer is not False
        is_reserve = any(
            w.startswith(tuple(word_set("not_picked_from"))) for w in header_words(text)
        )
        return is_reserve or (bool(answer) and not is_status)

    return is_blocked


def _is_status(header: str) -> bool:
    return any(w.endswith(tuple(words()["status_headers"]["status"])) for w in header_words(header))


def says_blocked(table: Table, column: int) -> bool:
    """Whether a column tells blocked bins from others, by its header or by its values."""
    header, cells = table.headers[column], table.values(column)
    parts, values = set(header_words(header)), set(cells)
    if not cells or parts & (word_set("products") | word_set("counts")):
        return False
    if _is_usable(header) is None:
        few = values if len(values) <= weights.MOST_KINDS else ()
        is_bare = _is_status(header) and len(parts - word_set("site_filler")) == 1
        return is_bare or {_is_usable(code_of_cell(cell)) for cell in few} == {True, False}
    unclear = [c for c in cells if yes_or_no(c) is None and _is_usable(code_of_cell(c)) is None]
    if _is_usable(header):
        return {code_of_cell(cell).upper() for cell in unclear} <= {"A", "I"}
    # "Block" may head a building's block, and "Blocked stock" a quantity.
    has_numbers = any(is_number(cell) and not looks_like_a_date(cell) for cell in unclear)
    return not has_numbers and len(unclear) <= weights.MOST_WITH_A_REASON * len(table.sample)
