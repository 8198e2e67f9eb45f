"""Text cells: what is no part of a code, what stands for nothing, and what Excel has spoilt."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rackplanner.files.tables.sources.sheets import Cell, DateCell, TrueOrFalse, text_of
from rackplanner.files.tables.words import folded, meanings, word_set

_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2064\u2066-\u2069\ufeff]")
_ODD_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u3000]")
_ERROR = re.compile(r"#[¡¿]?[A-ZÀ-Ż/0 ]{3,12}[!?]|#{3,}|Err:\d{3}|#(N/?[ABDV]|I/T|Н/Д)( N/A)?")
_EXPONENT = re.compile(r"[0-9]([.,][0-9]+)?E\+[0-9]{2,3}")
_DATE = re.compile(
    r"[0-9]{1,2}[-. ]+(?P<month>[A-Z][a-zä]{2,3})\.?([- ][0-9]{2,4})?"
    r"|(?P<first>[A-Z][a-zä]{2})[- ][0-9]{2}"
    r"|[0-9]{1,2}[/.][0-9]{1,2}[/.](19|20)[0-9]{2}|(19|20)[0-9]{2}-[01][0-9]-[0-3][0-9]( 00:00:00)?"
)
_AS_FORMULA = re.compile(r'="([^"]*)"')
_MOST_DIGITS = 1e15  # that a spreadsheet keeps
_CODE = r"(?P<code>(?=[^\s\[\]()]*[0-9])[^\s\[\]()]{3,40})"
_BRACKETED = re.compile(r"\[(?P<code>[^\[\]]{1,40})\]\s*(?P<name>.*[^\W\d_].*)")
_LABELS = (
    _BRACKETED,
    re.compile(rf"(?P<name>.*\S)\s*[\[(]{_CODE}[\])]"),
    re.compile(rf"\(?{_CODE}(\)|:| [-–|:]) +(?P<name>.*[^\W\d_].*)"),
)


class Label(NamedTuple):
    code: str
    name: str


def visible(text: str) -> str:
    return text if text.isascii() else _ODD_SPACES.sub(" ", _INVISIBLE.sub("", text)).strip()


def unwrapped(text: str) -> str:
    """The text inside ="007", which exports write to keep the zeros. Other text stays as it is."""
    formula = _AS_FORMULA.fullmatch(text)
    return formula[1] if formula else text


def code_in(text: str) -> str:
    """The code in a text, without invisible characters, ="…" or Excel's leading apostrophe."""
    text = visible(unwrapped(text))
    is_marked = text.startswith("'") and not text.endswith("'") and text[1:2].isalnum()
    return text[1:] if is_marked else text


def is_nothing(cell: Cell) -> bool:
    text = visible(text_of(cell)).lower()
    return not text or text in word_set("empty")


def code_of_cell(cell: Cell) -> str:
    """The code in a cell. It is empty for what stands for nothing, such as NULL."""
    return "" if is_nothing(cell) else code_in(text_of(cell))


def name_of_cell(cell: Cell) -> str:
    """The name in a cell, with plain spaces. It keeps its joiners, which some scripts need."""
    return "" if is_nothing(cell) else _ODD_SPACES.sub(" ", unwrapped(text_of(cell)))


def is_false(cell: Cell) -> bool:
    """Whether the cell says FALSE, which some systems write in an empty one."""
    # untranslated: words that we look for
    return cell == "no" if isinstance(cell, TrueOrFalse) else cell in ("False", "FALSE", "false")


def is_error(text: str) -> bool:
    return text[:1] in "#E" and _ERROR.fullmatch(text) is not None


def has_lost_digits(cell: Cell) -> bool:
    return (
        bool(_EXPONENT.fullmatch(cell.strip())) if isinstance(cell, str) else cell >= _MOST_DIGITS
    )


def looks_like_a_date(cell: Cell) -> bool:
    if isinstance(cell, DateCell) or not isinstance(cell, str):
        return isinstance(cell, DateCell)
    found = _DATE.fullmatch(cell.strip())
    month = found and (found["month"] or found["first"])
    return bool(found) and (not month or folded(month)[:3] in meanings("months"))


def has_digit(cell: Cell) -> bool:
    return any(map(str.isdigit, text_of(cell)))


def is_location_code(cell: Cell) -> bool:
    """Whether it has three parts or more and a digit, as A-01-2 has."""
    text = code_in(text_of(cell))
    has_parts = len(re.findall(r"[^\W_]+", text)) > 2 and re.fullmatch(r"[\w./ -]{5,30}", text)
    return bool(has_parts) and has_digit(text) and not looks_like_a_date(cell)


def label_in(text: str) -> Label | None:
    """Parts "[A12] Hose clip", "Hose clip (A12)" or "A12 - Hose clip" into its SKU and name."""
    found = (pattern.fullmatch(text) for pattern in _LABELS if len(text) < 300)
    return next((Label(own["code"].strip(), own["name"]) for own in found if own), None)


def are_labels(cells: Sequence[Cell], must_be_bracketed: bool = False) -> bool:
    """Whether most have a SKU and a name. Sizes, as in "Nut (M10)" and "Bolt (M10)", are none."""
    texts = set(map(code_of_cell, cells))
    if 2 * sum(bool(_BRACKETED.fullmatch(text)) for text in texts) > len(texts):
        return True
    labels = {text: label for text in texts if (label := label_in(text))}
    plain = sum(text.startswith(code) and " " in name for text, (code, name) in labels.items())
    codes = [own.code for own in labels.values() if not must_be_bracketed or 2 * plain > len(texts)]
    return len(codes) == len(set(codes)) == len(texts) > 1
