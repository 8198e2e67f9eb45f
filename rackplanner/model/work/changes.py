"""The difference between two plans, as work for a person in an order that can be carried out."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from rackplanner.model.editing.setup_edits import convert_units
from rackplanner.model.layout import Layout, Stock
from rackplanner.model.places.locations import location_codes
from rackplanner.model.plan import ZERO, Key, Placement, Plan, key_of, title_of
from rackplanner.model.wording import counted, listed

Kind = Literal["removed", "facings", "aside", "moved", "turned", "added", "location"]


@dataclass(frozen=True)
class Change:
    sku: str
    kind: Kind
    message: str
    lift: tuple[Key, ...]
    put: tuple[tuple[Placement, int], ...]  # each with its final position on its shelf


def count_moves(old: Plan, new: Plan) -> int:
    """Products placed in `old` whose shelves or orientation differ in `new`."""
    before, after = (
        {(at.sku, at.shelf, at.orientation) for at in plan.placements} for plan in (old, new)
    )
    return len({sku for sku, _, _ in before ^ after} & {sku for sku, _, _ in before})


def changes_between(old: Plan, new: Plan) -> list[Change]:
    """Clear and shrink first, then move and turn, then grow and add, then relabel."""
    return _Comparison(convert_units(old, new.unit, new.weight_unit), new).changes()


def apply_changes(old: Plan, changes: Iterable[Change]) -> tuple[Placement, ...]:
    standing = _numbered(old)
    for change in changes:
        for key in change.lift:
            del standing[key]
        standing |= {key_of(at): (at, position) for at, position in change.put}
    ordered = sorted(standing.values(), key=lambda pair: (pair[0].shelf, pair[1]))
    return tuple(at for at, _ in ordered)


def _numbered(plan: Plan) -> dict[Key, tuple[Placement, int]]:
    seen: Counter[int] = Counter()
    numbered = {}
    for at in plan.placements:
        seen[at.shelf] += 1
        numbered[key_of(at)] = at, seen[at.shelf]
    return numbered


def _stance(stocks: list[Stock]) -> set[tuple[int, str]]:
    return {(stock.placement.shelf, stock.placement.orientation) for stock in stocks}


class _Comparison:
    def __init__(self, old: Plan, new: Plan) -> None:
        self.old, self.new = Layout(old), Layout(new)
        self.old_codes, self.new_codes = location_codes(old), location_codes(new)
        self.old_places, self.new_places = _numbered(old), _numbered(new)
        self.free: dict[int, Decimal] = {
            number: shelf.length - self.old.used.get(number, ZERO)
            for number, shelf in (self.old.shelves | self.new.shelves).items()
        }

    def changes(self) -> list[Change]:
        old, new = self.old.by_sku, self.new.by_sku
        staying = {sku for sku in old if sku in new and _stance(old[sku]) == _stance(new[sku])}
        pairs = [(s, self.new.by_key[s.key]) for s in self.old.stocks if s.key[0] in staying]
        changes = [
            self._step("removed", f"Remove {self._taken(old[sku])}.", old[sku], [])
            for sku in old
            if sku not in new
        ]
        changes += [
            self._refaced(a, b) for a, b in pairs if b.placement.facings < a.placement.facings
        ]
        changes += self._moves([sku for sku in old if sku in new and sku not in staying])
        changes += [
            self._refaced(a, b) for a, b in pairs if b.placement.facings > a.placement.facings
        ]
        for sku in (sku for sku in new if sku not in old):
            message = f"Add {title_of(new[sku][0].product)} at {self._destination(new[sku])}."
            changes.append(self._step("added", message, [], new[sku]))
        for before, after in pairs:
            was, now = self.old_codes[before.key], self.new_codes[after.key]
            if was != now or self.old_places[before.key][1] != self.new_places[after.key][1]:
                message = f"Relabel {title_of(after.product)}: {was} becomes {now}."
                changes.append(self._step("location", message, [after], [after]))
        return changes

    def _step(self, kind: Kind, message: str, before: list[Stock], after: list[Stock]) -> Change:
        for stock in before:
            self.free[stock.key[1]] += stock.width
        for stock in after:
            self.free[stock.key[1]] -= stock.width
        lift, put = tuple(s.key for s in before), tuple(self.new_places[s.key] for s in after)
        return Change((before or after)[0].key[0], kind, message, lift, put)

    def _refaced(self, before: Stock, after: Stock) -> Change:
        was, now = before.placement.facings, after.placement.facings
        message = (
            f"{'Shrink' if now < was else 'Widen'} {title_of(after.product)} at "
            f"{self.old_codes[before.key]} from {was} to {counted(now, 'facing')}."
        )
        return self._step("facings", message, [before], [after])

    def _moves(self, waiting: list[str]) -> Iterator[Change]:
        """Each move waits for room. When all wait for each other, the widest goes on a trolley."""
        holding = {sku: self.old.by_sku[sku] for sku in waiting}
        while holding:
            count = len(holding)
            for sku in list(holding):
                if self._has_room(holding[sku], self.new.by_sku[sku]):
                    yield self._move(sku, holding.pop(sku))
            if len(holding) < count:
                continue
            sku = max(holding, key=lambda sku: sum(stock.width for stock in holding[sku]))
            if holding[sku] and count > 1:
                message = f"Take {self._taken(holding[sku])} and set it aside."
                yield self._step("aside", message, holding[sku], [])
                holding[sku] = []
            else:  # the new plan itself overfills a shelf
                yield from (self._move(sku, holding[sku]) for sku in holding)
                return

    def _has_room(self, before: list[Stock], after: list[Stock]) -> bool:
        own = {stock.key[1]: stock.width for stock in before}
        return all(s.width <= self.free[s.key[1]] + own.get(s.key[1], ZERO) for s in after)

    def _move(self, sku: str, standing: list[Stock]) -> Change:
        before, after = self.old.by_sku[sku], self.new.by_sku[sku]
        turned = {turn for _, turn in _stance(before)} != {turn for _, turn in _stance(after)}
        in_place = self.old.shelves_of(sku) == self.new.shelves_of(sku)
        where = self._destination(after, name_front=turned)
        if not standing:
            message = f"Put {title_of(after[0].product)}, set aside earlier, at {where}."
        elif in_place:
            message = f"Turn {title_of(after[0].product)}: it stands at {where}."
        else:
            message = f"Move {self._taken(before)} to {where}."
        return self._step("turned" if in_place else "moved", message, standing, after)

    def _taken(self, stocks: list[Stock]) -> str:
        codes = listed((self.old_codes[stock.key] for stock in stocks), len(stocks))
        return f"{title_of(stocks[0].product)} from {codes}"

    def _destination(self, stocks: list[Stock], name_front: bool = False) -> str:
        stance = {"side": ", turned", "front": ", facing front" if name_front else ""}
        places = (
            f"{self.new_codes[s.key]} "
            f"({counted(s.placement.facings, 'facing')}{stance[s.placement.orientation]})"
            for s in stocks
        )
        return listed(places, len(stocks))
