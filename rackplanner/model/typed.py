"""Field values as people type them and see them in a form."""

import re
from decimal import Decimal
from typing import Any

from rackplanner.language import speaking
from rackplanner.language.languages import ENGLISH
from rackplanner.model.errors import PlanError
from rackplanner.model.fields.field import LISTS, NUMERIC, Field
from rackplanner.model.plan import is_set
from rackplanner.model.wording import plain, shortened

_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)")
_COMMA_OR_THOUSANDS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")


def show(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return ", ".join(text for text in map(show, value) if not is_set(text))
    return plain(value) if isinstance(value, Decimal | int) else str(value)


def for_file(value: object) -> str:
    """Writes a value as `show` does, but the same in every language."""
    with speaking(ENGLISH):
        return show(value)


def parse(field: Field, text: str, unit: str = "") -> Any:
    """What `text` means in `field`; None if it is empty. Takes "12,5", "12.5" and "12.5 cm"."""
    text = text.strip()
    try:
        if field.kind == "names":
            return field.accept([name.strip() for name in text.split(",") if name.strip()])
        if not text:
            if field.required:
                raise PlanError("must not be empty")
            return None
        if field.kind in LISTS:
            parts = filter(None, map(str.strip, text.split(",")))
            return field.accept(
                [p if field.kind == "texts" else _number(p, unit, field) for p in parts]
            )
        if field.kind == "flag":
            if text.lower() not in ("yes", "no", "true", "false", "1", "0"):
                raise PlanError("must be yes or no")
            return text.lower() in ("yes", "true", "1")
        return field.accept(_number(text, unit, field) if field.kind in NUMERIC else text)
    except PlanError as error:
        raise PlanError(f"{field.label} {error}.") from None


def _number(text: str, unit: str, field: Field) -> Decimal:
    digits = "".join(text.removesuffix(unit).split())
    if _COMMA_OR_THOUSANDS.fullmatch(digits):
        whole, decimal = digits.replace(",", ""), plain(Decimal(digits.replace(",", ".")))
        raise PlanError(f'"{digits}" can be read two ways: type {whole} or {decimal}')
    if not _NUMBER.fullmatch(digits.replace(",", ".")):
        like = "a whole number" if "count" in field.kind else "a number such as 12.5 or 12,5"
        raise PlanError(f'must be {like}, not "{shortened(text)}"')
    return Decimal(digits.replace(",", "."))
