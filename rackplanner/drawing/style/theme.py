"""Colours of the drawing: light, dark, and on paper."""

from dataclasses import dataclass, replace
from functools import lru_cache

from PySide6.QtGui import QColor


@dataclass(frozen=True, eq=False)
class Theme:
    background: QColor
    bay: QColor
    grid: QColor
    steel: QColor
    beam: QColor
    text: QColor
    faint: QColor
    edge: QColor
    accent: QColor
    error: QColor
    caution: QColor
    good: QColor


def _theme(colours: str) -> Theme:
    return Theme(*(QColor(f"#{colour}") for colour in colours.split()))


LIGHT = _theme(
    "f3f5f8 ffffff e9edf2 5d6f85 d8dfe8 1c2530 566373 39434f 0a62c9 c02616 8f5b00 0b7350"
)
DARK = _theme("1b1f25 242a32 2f3640 7f90a6 3b4553 e9edf2 a9b4c2 11151a 6db3ff ff8a7a f0c060 5fd3a6")
PAPER = replace(
    LIGHT,
    background=QColor("white"),
    beam=QColor("#e6e9ed"),
    text=QColor("black"),
    faint=QColor("#444444"),
)


@lru_cache(1_000)
def colour_named(name: str) -> QColor:
    """The colour of that name. It is shared, so it must not be changed."""
    return QColor(name)


def faded(colour: QColor, alpha: int) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), alpha)


def ink_on(fill: QColor) -> QColor:
    brightness = 0.3 * fill.red() + 0.59 * fill.green() + 0.11 * fill.blue()
    return colour_named("#10161d" if brightness > 125 else "white")


@lru_cache(1_000)
def seam_on(fill: str) -> QColor:
    """The colour of the lines between facings: part of the way from the fill to its ink."""
    own, ink = colour_named(fill), ink_on(colour_named(fill))
    pairs = (own.red(), ink.red()), (own.green(), ink.green()), (own.blue(), ink.blue())
    return QColor(*(round(0.65 * a + 0.35 * b) for a, b in pairs))
