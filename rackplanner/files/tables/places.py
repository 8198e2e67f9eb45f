"""Where a row of a location list says that its product stands."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from rackplanner.files.tables.meaning.codes import code_in, is_nothing
from rackplanner.files.tables.meaning.columns import Table
from rackplanner.files.tables.sources.sheets import text_of
from rackplanner.files.tables.words import folded
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.places.pattern import read_location_code
from rackplanner.model.plan import Placement, Plan, Spot
from rackplanner.model.wording import counted, listed, shortened


class PlaceReader:
    def __init__(self, table: Table, plan: Plan) -> None:
        self.plan, self.shelves = plan, layout_of(plan).shelves
        self.bays = {_plain(bay.name): bay.name for bay in plan.bays}
        self.bays |= {bay.name: bay.name for bay in plan.bays}
        self.strangers: list[str] = []
        self.elsewhere: list[str] = []
        named = {name: self._names_in(table, name) for name in ("rack", "bay")}
        # Some call a bay a rack, and some a rack a bay.
        self.bay_field = "bay" if named["bay"] or named["rack"].isdisjoint(self.bays) else "rack"
        self.bay_field = self.bay_field if plan.bays else ""
        # A column with one name in it, whatever that is, is about this rack.
        self.rack_fields = [n for n, own in named.items() if n != self.bay_field and len(own) > 1]

    @staticmethod
    def _names_in(table: Table, name: str) -> set[str]:
        column, rows = table.columns.get(name), table.sheet.rows[table.first :]
        cells = () if column is None else (row[column] for row in rows if column < len(row))
        return {_plain(code_in(text_of(cell))) for cell in cells if not is_nothing(cell)}

    def read(self, sku: str, values: dict[str, Any]) -> tuple[Placement | None, Decimal | int]:
        """Takes the fields of a place out of `values`. Also gives its position on the shelf."""
        names = {name: values.pop(name, None) for name in ("rack", "bay")}
        shelf, position = values.pop("shelf", None), values.pop("position", None)
        stance: dict[str, Any] = {
            n: values.pop(n)
            for n in ("facings", "orientation", "locked", "left", "location")
            if n in values
        }
        code, bay = stance.get("location"), names.get(self.bay_field)
        found = read_location_code(self.plan, code) if code else None
        if found and (shelf is None or (self.plan.bays and bay is None)):
            shelf, bay = found[0]
        elif code and shelf is None:
            self.strangers.append(code)
        if shelf is None or stance.get("facings") == 0:
            return None, 0
        racks = [names[name] for name in self.rack_fields if names[name]]
        if other := next((own for own in racks if _plain(own) != _plain(self.plan.name)), None):
            self.elsewhere.append(other)
            return None, 0
        if self.plan.bays:
            only = self.plan.bays[0].name if bay is None and len(self.plan.bays) == 1 else None
            known = only or self.bays.get(bay or "") or self.bays.get(_plain(bay or ""))
            if known is None:
                self.elsewhere.append(f"bay {bay}" if bay else "no bay")
                return None, 0
            bay = known
        if Spot(shelf, bay) not in self.shelves:
            count = counted(sum(spot.bay == bay for spot in self.shelves), "shelf", "shelves")
            raise PlanError(
                f"It is on shelf {shelf}, but {f'bay {bay}' if bay else 'the rack'} has {count}."
            )
        stance.setdefault("facings", 1)
        if position is None:
            position = stance.get("left", found[1] if found else 0)
        return Placement(sku=sku, shelf=shelf, bay=bay, **stance), position

    def notes(self) -> Iterator[str]:
        if self.strangers:
            yield (
                f"{counted(len(self.strangers), 'location')}, "
                f"such as {shortened(self.strangers[0])}, "
                "are not codes of this rack. Those rows are imported without a place."
            )
        if self.elsewhere:
            yield (
                f"{counted(len(self.elsewhere), 'row is', 'rows are')} for another rack than "
                f"{shortened(self.plan.name) or 'this'} "
                f"({listed(dict.fromkeys(map(shortened, self.elsewhere)), 4)}), "
                "and imported without a place."
            )


def _plain(name: str) -> str:
    """A-01, a01 and A1 are one name."""
    return "".join(
        part.lstrip("0") or "0"
        for part in re.findall(r"[0-9]+|[^\W\d_]+", folded(name).removeprefix("bay "))
    )
