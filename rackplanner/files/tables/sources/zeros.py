"""Numbers that a workbook shows with leading zeros, such as 17 in the format 00000.

The workbook reader gives values without their formats, and an SKU is what people see.
"""

import re
from functools import lru_cache

_TOKEN = re.compile(r'"[^"]*"|\[[^]]*]|[\\_*].|.')
_UNSHOWN = re.compile(r"[_*].|\[(?!\$[^-]).*")  # a spacer, a colour, a locale with no currency
_CONDITION = re.compile(r"\[([<>=]+)(-?[0-9.]+)]")
# A section that pads, with its literals as x. A bare point or comma makes it a measure.
_PADDING = re.compile(r"[A-Za-z ()-]*0[0x ()-]*0[x ()-]*")


@lru_cache(256)
def _sections(number_format: str) -> list[tuple[re.Match[str] | None, list[str]]]:
    """Each section's condition, and the texts around its zeros: none unless it pads."""
    sections: list[tuple[re.Match[str] | None, list[str]]] = []
    condition, shape, texts = None, "", [""]
    for token in [*_TOKEN.findall(number_format), ";"]:
        if token == ";":
            sections.append((condition, texts if _PADDING.fullmatch(shape) else []))
            condition, shape, texts = None, "", [""]
        elif _UNSHOWN.fullmatch(token):
            condition = condition or _CONDITION.fullmatch(token)
        elif token == "0":
            shape, texts = shape + token, [*texts, ""]
        elif token[0] in '"\\':
            shape, texts[-1] = shape + "x", texts[-1] + token[1:].removesuffix('"')
        elif token != "#":
            shape, texts[-1] = shape + token, texts[-1] + token
    return sections


def pads(number_format: str) -> bool:
    return any(texts for _condition, texts in _sections(number_format))


def padded(number: int, number_format: str) -> str | None:
    """The number as the format shows it, if the section that applies to it pads."""
    for condition, texts in _sections(number_format):
        if condition:
            limit = float(condition[2])
            if ("<" if number < limit else ">" if number > limit else "=") not in condition[1]:
                continue
        if not texts:
            break
        digits = str(number).zfill(len(texts) - 1)
        first = len(digits) - len(texts) + 2  # the first zero takes any digits that are over
        places = [digits[:first], *digits[first:], ""]
        return "".join(text + place for text, place in zip(texts, places, strict=True)).strip()
    return None
