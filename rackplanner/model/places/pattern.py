"""The pattern of location codes, such as A01-02-05: writing it and reading it."""

import re
from dataclasses import replace
from functools import lru_cache

from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.inheritance import Setting
from rackplanner.model.plan import LocationCodes, Plan, Spot

_SLOT = re.compile(r"\{(rack|bay|shelf|position)(?::0?([1-9]))?\}")


def check_pattern(pattern: str) -> None:
    if set(_SLOT.sub("", pattern)) & set("{}"):
        # Translators: the words in braces are what the user types, and stay in English.
        words = _(
            "The location pattern may only use {rack}, {bay}, {shelf} and {position}, "
            "with a width such as {shelf:02}."
        )
        raise PlanError(words)
    if not {"shelf", "position"} <= {slot[1] for slot in _SLOT.finditer(pattern)}:
        # Translators: the words in braces are what the user types, and stay in English.
        raise PlanError(_("The location pattern needs both {shelf} and {position}."))


@lru_cache(8)
def _in_use(pattern: str, has_bays: bool) -> str:
    """The pattern as it applies. With bays, one that names none gets the bay before the shelf."""
    slots = {slot[1]: slot.start() for slot in _SLOT.finditer(pattern)}
    if has_bays and "bay" not in slots:
        return f"{pattern[: slots['shelf']]}{{bay}}-{pattern[slots['shelf'] :]}"
    return pattern if has_bays else re.sub(r"\{bay(:\d+)?\}[-./ ]?", "", pattern)


def codes_in_use(plan: Plan) -> LocationCodes:
    pattern = _in_use(plan.location_codes.pattern, bool(plan.bays))
    return replace(plan.location_codes, pattern=pattern)


def numbered_code(plan: Plan | Setting, spot: Spot, number: int) -> str:
    """The pattern's code for a shelf and a position. `number` is the position as printed."""
    codes = plan.location_codes

    def fill(slot: re.Match[str]) -> str:
        if slot[1] in ("rack", "bay"):
            name = plan.name if slot[1] == "rack" else spot.bay or ""
            return name.zfill(int(slot[2] or 0)) if slot[1] == "bay" and name.isdigit() else name
        if slot[1] == "shelf" and codes.shelf_letters:
            return letters_of(max(1, codes.first_shelf) + spot.shelf - 1)
        printed = number if slot[1] == "position" else codes.first_shelf + spot.shelf - 1
        return str(printed).zfill(int(slot[2] or 0))

    code = _SLOT.sub(fill, _in_use(codes.pattern, spot.bay is not None))
    return code if plan.name else code.strip("-")


def location_code(plan: Plan | Setting, shelf: int, position: int, bay: str | None = None) -> str:
    """The pattern's code. `position` counts from 1 at the left upright."""
    codes = plan.location_codes
    number = codes.first_position + (position - 1) * codes.position_step
    return numbered_code(plan, Spot(shelf, bay), number)


def read_location_code(plan: Plan, code: str) -> tuple[Spot, int] | None:
    """The code's shelf and printed position, or None if it is no code of this rack."""
    codes, code = plan.location_codes, code.strip()
    bays = tuple(bay.name for bay in plan.bays)
    expression, named = _expression(codes.pattern, plan.name, bays, codes.shelf_letters)
    for spelling in [code] if plan.name else [code, f"-{code}", f"{code}-"]:
        if found := expression.fullmatch(spelling):
            bay = named.get(found["bay"], named.get(found["bay"].lower())) if bays else None
            if not codes.shelf_letters:
                shelf = int(found["shelf"]) - codes.first_shelf + 1
                return Spot(shelf, bay), int(found["position"])
            number = 0
            for letter in found["shelf"].upper():
                number = number * 26 + ord(letter) - ord("A") + 1
            return Spot(number - max(1, codes.first_shelf) + 1, bay), int(found["position"])
    return None


@lru_cache(8)
def _expression(
    pattern: str, rack: str, bays: tuple[str, ...], letters: bool
) -> tuple[re.Pattern[str], dict[str, str]]:
    """An expression for the codes, and the bays' names by each spelling that a code may have."""
    pattern = _in_use(pattern, bool(bays))
    expression, end = "", 0
    named: dict[str, str] = {}
    seen: set[str] = set()
    for slot in _SLOT.finditer(pattern):
        expression += re.escape(pattern[end : slot.start()])
        end, width = slot.end(), int(slot[2] or 1)
        form = "[A-Z]+" if letters and slot[1] == "shelf" else f"[0-9]{{{width},12}}?"
        if slot[1] == "rack":
            form = re.escape(rack)
        elif slot[1] == "bay":
            named |= {name.zfill(width) if name.isdigit() else name: name for name in bays}
            form = "|".join(map(re.escape, sorted(named, key=len, reverse=True)))
        expression += f"(?:{form})" if slot[1] in seen else f"(?P<{slot[1]}>{form})"
        seen.add(slot[1])
    expression += re.escape(pattern[end:]) + "(?:-*[A-Z]{1,9})??"  # a newcomer's letter
    spellings = {spelling.lower(): name for spelling, name in named.items()} | named
    return re.compile(expression, re.IGNORECASE | re.ASCII), spellings


def letters_of(number: int) -> str:
    rest, last = divmod(number - 1, 26)
    return (letters_of(rest) if rest else "") + chr(ord("A") + last)


def runs_of(code: str) -> tuple[str, ...]:
    """Its letters and its numbers, with no zeros in front. A-01, a01 and A1 have the same."""
    return tuple(run.lstrip("0") or "0" for run in re.findall(r"[0-9]+|[^\W\d_]+", code.casefold()))


def natural_order(code: str) -> list[tuple[int, str]]:
    """A key that sorts codes by their numbers: Tote 3 comes before Tote 11."""
    return [(len(run) if run.isdigit() else 99, run) for run in runs_of(code)]
