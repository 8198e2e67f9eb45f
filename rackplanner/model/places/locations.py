"""Location codes, such as A01-02-05."""

import re
from collections import Counter

from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Key, Plan

_SLOT = re.compile(r"\{(rack|shelf|position)(?::0?([1-9]))?\}")


def check_pattern(pattern: str) -> None:
    if set(_SLOT.sub("", pattern)) & set("{}"):
        raise PlanError(
            "The location pattern may only use {rack}, {shelf} and {position}, "
            "with a width such as {shelf:02}."
        )
    if not {"shelf", "position"} <= {slot[1] for slot in _SLOT.finditer(pattern)}:
        raise PlanError("The location pattern needs both {shelf} and {position}.")


def location_code(plan: Plan, shelf: int, position: int) -> str:
    """`position` counts from 1 at the left upright."""
    codes = plan.location_codes

    def fill(slot: re.Match[str]) -> str:
        if slot[1] == "rack":
            return plan.name
        if slot[1] == "position":
            number = codes.first_position + (position - 1) * codes.position_step
        elif codes.shelf_letters:
            return _letters(max(1, codes.first_shelf) + shelf - 1)
        else:
            number = codes.first_shelf + shelf - 1
        return str(number).zfill(int(slot[2] or 0))

    code = _SLOT.sub(fill, codes.pattern)
    return code if plan.name else code.strip("-")


def location_codes(plan: Plan) -> dict[Key, str]:
    seen: Counter[int] = Counter()
    codes = {}
    for at in plan.placements:
        seen[at.shelf] += 1
        codes[at.sku, at.shelf] = location_code(plan, at.shelf, seen[at.shelf])
    return codes


def read_location_code(plan: Plan, code: str) -> tuple[int, int] | None:
    """(shelf, the position's printed number), or None if it is no code of this rack."""
    codes = plan.location_codes
    shelf_form = "[A-Z]+" if codes.shelf_letters else "[0-9]{%s}"
    expression, end, named = "", 0, set()
    for slot in _SLOT.finditer(codes.pattern):
        expression += re.escape(codes.pattern[end : slot.start()])
        end = slot.end()
        if slot[1] == "rack":
            expression += re.escape(plan.name)
            continue
        form = shelf_form if slot[1] == "shelf" else "[0-9]{%s}"
        form = form.replace("%s}", f"{slot[2] or 1},12}}?")
        expression += form if slot[1] in named else f"(?P<{slot[1]}>{form})"
        named.add(slot[1])
    expression += re.escape(codes.pattern[end:])
    code = code.strip()
    spellings = [code] if plan.name else [code, f"-{code}", f"{code}-"]
    for spelling in spellings:
        if found := re.fullmatch(expression, spelling, re.IGNORECASE | re.ASCII):
            if not codes.shelf_letters:
                return int(found["shelf"]) - codes.first_shelf + 1, int(found["position"])
            number = 0
            for letter in found["shelf"].upper():
                number = number * 26 + ord(letter) - ord("A") + 1
            return number - max(1, codes.first_shelf) + 1, int(found["position"])
    return None


def _letters(number: int) -> str:
    rest, last = divmod(number - 1, 26)
    return (_letters(rest) if rest else "") + chr(ord("A") + last)
