"""Refill levels: the min and max that a WMS needs for each pick face."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from rackplanner.language import _
from rackplanner.model.bay_layout import Holding, Stock, units_in
from rackplanner.model.plan import Key, weekly

_DAYS_A_WEEK = 7


class Levels(NamedTuple):
    """The refill levels of one pick face, in whole units."""

    stocks: list[Stock]
    min: int  # at which a refill is asked for
    max: int | None  # none if what the face holds is not known
    needed: int  # its demand while a refill is on its way

    @property
    def is_too_small(self) -> bool:
        return self.max is not None and self.needed >= self.max


def levels_of(holding: Holding) -> list[Levels]:
    """The refill levels of each of the product's faces, in walking order."""
    faces, levels = holding.faces, []
    in_lead_time = Fraction(weekly(holding.product)[1] * holding.setting.labour.lead) / _DAYS_A_WEEK
    for face in faces:
        needed, units = math.ceil(in_lead_time / len(faces)), units_in(face)
        most = None if units is None else int(units)
        least = needed if most is None else max(0, min(needed, most - 1))
        levels.append(Levels(face, least, most, needed))
    return levels


def levels_by_key(holdings: Iterable[Holding]) -> dict[Key, Levels]:
    """The refill levels of each placement's face, for the products that have demand."""
    faces = (face for each in holdings if weekly(each.product)[1] for face in levels_of(each))
    return {stock.key: face for face in faces for stock in face.stocks}


def levels_said(levels: Levels) -> str:
    words = _("min {min}") if levels.max is None else _("min {min}, max {max}")
    return words.format(min=levels.min, max=levels.max)
