"""Numbers as people write them: decimal commas, thousands marks, fractions and units."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal

from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.files.tables.words import folded, meanings, plain_tokens, word_set
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.wording import exact, shortened

_WITH_UNIT = re.compile(r"""(.*?[0-9.,¼-¾⅐-⅞])\s*([^\W\d_]+\.?|"|''|″|”)?""", re.ASCII)
_FRACTION = re.compile(r"(?:([0-9]{1,9})[\s-]+)?([0-9]{1,3})\s*/\s*(2|3|4|8|16|32|64)")
_VULGAR = dict(zip("¼½¾⅛⅜⅝⅞", ("1/4", "1/2", "3/4", "1/8", "3/8", "5/8", "7/8"), strict=True))
_SPACES = re.compile(r"(?<=[0-9])[\s'’](?=[0-9]{3}(?![0-9]))")
_TWO_WAYS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_FORMS = {
    mark: re.compile(
        rf"[-+]?(([0-9]+|[1-9][0-9]{{0,2}}(\{other}[0-9]{{3}})+)(\{mark}[0-9]*)?|\{mark}[0-9]+)"
        r"([eE][-+]?[0-9]{1,2})?"
    )
    for mark, other in (".,", ",.")
}
_FULL_WIDTH = {0xFEE0 + code: code for code in range(0x21, 0x7F)} | {0xA0: 0x20, 0x202F: 0x20}
_FEET = re.compile(
    r"""([0-9]{1,3}(?:\.[0-9]+)?)\s*(?:['′’](?!')|ft\.?|feet|foot)[\s-]*([0-9¼-¾⅛-⅞](?![0-9]{2}).*)?""",
    re.IGNORECASE,
)
_DIGITS = re.compile(r"[0-9.,]*[.,][0-9]+")


class TwoWaysError(PlanError):
    """A number such as 1,200 can be read two ways, and only the decimal mark settles it."""


def is_number(cell: Cell) -> bool:
    try:
        read_number(cell, ".")
    except PlanError:
        return False
    return True


def number_and_word(text: str) -> tuple[str, str]:
    """Parts "12 pcs" into its number and what that counts."""
    found = re.fullmatch(r"([-+(]?[0-9][0-9.,\s]*?[-)]?)\s*([^\W\d_]{1,12})\.?", text)
    return (found[1], found[2]) if found else (text, "")


def level_of(cell: Cell) -> str | None:
    """The level that a cell's first word names, if any: each, inner, case or pallet."""
    return meanings("levels").get("".join(plain_tokens(text_of(cell))[:1]))


def as_count(text: str) -> str:
    """The text without a word for single units, so that "12 pcs" is "12"."""
    number, word = number_and_word(text)
    return number if level_of(word) == "each" or folded(word) in word_set("counts") else text


def read_count(cell: Cell, mark: str | None = None) -> Decimal:
    """A number of things, such as "18 pcs". Unless `mark` says otherwise, 1,200 is whole."""
    cell = as_count(cell.strip()) if isinstance(cell, str) else cell
    try:
        number, unit = read_number(cell, mark)
    except TwoWaysError:
        number, unit = read_number(cell, "." if "," in text_of(cell) else ",")
    if unit:
        raise not_a_plain_number(cell)
    return number


def not_a_plain_number(cell: Cell) -> PlanError:
    """The refusal of a number that has a unit where none belongs."""
    return PlanError(_('"{text}" is not a plain number.').format(text=shortened(text_of(cell))))


def _not_a_number(text: str) -> PlanError:
    return PlanError(_('"{text}" is not a number.').format(text=shortened(text)))


def yes_or_no(cell: Cell) -> bool | None:
    """What a cell answers, if anything. Databases also write -1 and 1.0 for yes."""
    word = re.sub(r"^-(?=1)|[.,]0+$|\.$", "", folded(text_of(cell)))
    return True if word in word_set("yes") else False if word in word_set("no") else None


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that these cells prove."""
    marks = set()
    for cell in cells:
        for digits in _DIGITS.findall(cell) if isinstance(cell, str) and len(cell) < 80 else ():
            possible = [mark for mark, form in _FORMS.items() if form.fullmatch(digits)]
            if len(possible) == 1:
                marks.add(possible[0])
    return marks


def read_number(cell: Cell, mark: str | None) -> tuple[Decimal, str | None]:
    """The number, and its unit if it has one. `mark` settles a number such as 1,200."""
    if not isinstance(cell, str):
        if not math.isfinite(cell):
            raise _not_a_number(str(cell))
        return Decimal(text_of(cell)), None
    if feet := _FEET.fullmatch(cell.strip()):
        inches, unit = read_number(feet[2] or "0", mark)
        if unit in (None, "in"):
            return 12 * Decimal(feet[1]) + inches, "in"
    found = _WITH_UNIT.fullmatch(cell.translate(_FULL_WIDTH).strip()) if len(cell) < 80 else None
    unit = meanings("units").get(folded(found[2].rstrip(".")), "") if found and found[2] else None
    if found is None:
        raise _not_a_number(cell)
    if unit == "":
        raise PlanError(_('"{text}" is not a number in a known unit.').format(text=shortened(cell)))
    digits = "".join(f" {_VULGAR[c]}" if c in _VULGAR else c for c in found[1]).strip()
    if (parts := _FRACTION.fullmatch(digits)) and int(parts[2]) < int(parts[3]):
        return int(parts[1] or 0) + Decimal(parts[2]) / int(parts[3]), unit
    digits = _SPACES.sub("", digits)
    readings = {
        own: Decimal(digits.replace("," if own == "." else ".", "").replace(",", "."))
        for own, form in _FORMS.items()
        if form.fullmatch(digits)
    }
    if not readings:
        raise _not_a_number(cell)
    if mark is None and _TWO_WAYS.fullmatch(digits.lstrip("+-")):
        low, high = sorted(readings.values())
        words = _('"{text}" can be read two ways, as {low} or {high}.')
        raise TwoWaysError(words.format(text=digits, low=exact(low), high=exact(high)))
    return readings.get(mark or "", next(iter(readings.values()))), unit
