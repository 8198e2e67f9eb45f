"""Keeps the lines that count, for what needs more than each product's totals."""

from collections.abc import Mapping
from datetime import date
from typing import TYPE_CHECKING, Any

from rackplanner.files.tables.orders.dates import Day
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.sources.sheets import Cell

if TYPE_CHECKING:
    from rackplanner.model.work.orders import Lines


class Keeper:
    """Takes a line as its product, day, order, trip, and units by point and by comma."""

    def __init__(self) -> None:
        self.waiting: list[tuple[int, Day | None, Cell, Cell, float, float]] = []
        self._packed: list[Any] = []
        self._numbers: list[dict[Any, int]] = [{}, {"": -1}, {"": -1}]

    def pack(self) -> None:
        import numpy as np

        if self.waiting:
            products, *named, point, comma = zip(*self.waiting, strict=True)
            for numbers, names in zip(self._numbers, named, strict=True):
                for name in dict.fromkeys(names):
                    numbers.setdefault(name, len(numbers))
            numbered = ([*map(n.get, names)] for n, names in zip(self._numbers, named, strict=True))
            self._packed.append(np.array([products, *numbered, point, comma], float))
            self.waiting.clear()

    def lines(
        self,
        calendar: Mapping[Day, date],
        period: tuple[date, date] | None,
        by_comma: bool,
        **more: Any,
    ) -> "Lines":
        import numpy as np

        from rackplanner.model.work.orders import NO_TRIP, Lines

        table = np.concatenate([np.zeros((6, 0)), *self._packed], axis=1)
        product, day, order, trip = table[:4].astype(np.int64)
        days = (period[1] - period[0]).days + 1 if period else 1
        since = [(calendar[own] - period[0]).days if period else 0 for own in self._numbers[0]]
        day = np.array(since, np.int64)[day]
        order = np.where(order < 0, len(self._numbers[1]) + np.arange(len(order)), order)
        # Waves that are numbered afresh each day are different trips.
        daily = np.where(trip == NO_TRIP, NO_TRIP, trip * days + day)
        if len(np.unique(daily)) > weights.RECURRING_TRIP * len(np.unique(trip)):
            trip = daily
        columns = {"product": product, "day": day, "order": order, "trip": trip}
        turn = np.argsort(day, kind="stable")
        return Lines(
            **{name: values[turn] for name, values in columns.items()},
            units=table[4 + by_comma, turn],
            first=period[0] if period else None,
            days=days,
            **more,
        )
