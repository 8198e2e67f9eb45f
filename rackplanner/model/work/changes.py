"""The difference between two plans, as work for a person in an order that can be carried out."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from itertools import groupby
from operator import attrgetter
from typing import Literal, NamedTuple

from rackplanner.model.bay_layout import Stock
from rackplanner.model.editing.edits import with_placements
from rackplanner.model.editing.setup_edits import convert_units
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.locations import codes_in
from rackplanner.model.places.settling import standing_in
from rackplanner.model.plan import ZERO, Key, Placement, Plan, Spot, key_of, spot_of, title_of
from rackplanner.model.wording import counted, listed, rounded, shelf_named

_HAIR = Decimal("0.001")  # what converting a unit can shift
_PLACE = "sku", "bay", "shelf", "orientation"
_FACINGS = attrgetter("placement.facings")
Kind = Literal["removed", "facings", "aside", "moved", "turned", "added", "location"]


@dataclass(frozen=True)
class Change:
    sku: str
    kind: Kind
    message: str
    lift: tuple[Key, ...]
    put: tuple[tuple[Placement, int], ...]  # each with its final position on its shelf


class Slide(NamedTuple):
    """A product that is otherwise left alone, and is pushed along its shelf."""

    key: Key
    before: Decimal
    after: Decimal


def count_moves(old: Plan, new: Plan) -> int:
    """Products placed in `old` whose bay, shelves or orientation differ in `new`."""
    placed = {at.sku for at in old.placements}
    return len(_differing(old.placements, new.placements, *_PLACE) & placed)


def changed_products(old: Plan, new: Plan) -> set[str]:
    """The products whose stock someone must handle."""
    return _differing(old.placements, new.placements, *_PLACE, "facings")


def _differing(old: Iterable[Placement], new: Iterable[Placement], *names: str) -> set[str]:
    before, after = (set(map(attrgetter(*names), placements)) for placements in (old, new))
    return {sku for sku, *_ in before ^ after}


def slides_between(old: Plan, new: Plan) -> list[Slide]:
    """In walking order. Only a placement that had a `left` is known to have stood anywhere."""
    before, changed, slides = layout_beside(old, new).bays, changed_products(old, new), []
    for name, bay in layout_of(new).bays.items():
        if (was := before.get(name)) and was is not bay:
            lefts = {s.key: x for s, x in standing_in(was) if s.placement.left is not None}
            slides += [
                Slide(stock.key, lefts[stock.key], left)
                for stock, left in standing_in(bay)
                if stock.key.sku not in changed and abs(lefts.get(stock.key, left) - left) > _HAIR
            ]
    return slides


def slide_lines(slides: Iterable[Slide], unit: str) -> dict[Spot, str]:
    """One sentence for each shelf. Neighbours that go the same way together are one part of it."""

    def way(slide: Slide) -> Decimal:
        return slide.after - slide.before

    lines = {}
    for spot, on_shelf in groupby(slides, lambda slide: slide.key.spot):
        parts = []
        for shift, run in groupby(on_shelf, way):
            skus = [slide.key.sku for slide in run]
            who = (
                listed(skus) if len(skus) <= 4 else f"the {len(skus)} from {skus[0]} to {skus[-1]}"
            )
            parts.append(
                f"{who} {rounded(abs(shift), 2)} {unit} {'right' if shift > 0 else 'left'}"
            )
        lines[spot] = f"On {shelf_named(*spot)}, slide {'; '.join(parts)}."
    return lines


def changes_between(old: Plan, new: Plan) -> list[Change]:
    """Clear and shrink first, then move and turn, then grow and add, then relabel."""
    return list(finding_changes(layout_beside(old, new), layout_of(new)))


def layout_beside(old: Plan, new: Plan) -> Layout:
    """Of `old`, in the units of `new`."""
    return layout_of(convert_units(old, new.unit, new.weight_unit))


def finding_changes(old: Layout, new: Layout) -> Iterator[Change]:
    """Those of `changes_between`, each worked out when it is asked for."""
    comparison = Comparison(old, new)
    yield from comparison.changes(changed_products(old.plan, new.plan))
    yield from comparison.relabelling()


def apply_changes(old: Plan, changes: Iterable[Change]) -> tuple[Placement, ...]:
    standing = _numbered(old)
    for change in changes:
        for key in change.lift:
            del standing[key]
        standing |= {key_of(at): (at, position) for at, position in change.put}
    ordered = sorted(standing.values(), key=lambda pair: pair[1])
    return with_placements(old, (at for at, _ in ordered)).placements


def _numbered(plan: Plan) -> dict[Key, tuple[Placement, int]]:
    seen: Counter[Spot] = Counter()
    numbered = {}
    for at in plan.placements:
        seen[spot_of(at)] += 1
        numbered[key_of(at)] = at, seen[spot_of(at)]
    return numbered


def _position(layout: Layout, stock: Stock) -> int:
    return layout.lineup(stock.spot).index(stock) + 1


def _walk(layout: Layout, stock: Stock) -> tuple[int, int, int]:
    return *layout.walk(stock.spot), _position(layout, stock)


def _stance(stocks: list[Stock]) -> set[tuple[Spot, str]]:
    return {(stock.spot, stock.placement.orientation) for stock in stocks}


class Comparison:
    """It keeps track of the room on each shelf, from one call of `changes` to the next."""

    def __init__(self, old: Layout, new: Layout) -> None:
        self.old, self.new = old, new
        self.old_codes, self.new_codes = codes_in(old), codes_in(new)
        self._gained: dict[Spot, Decimal] = defaultdict(Decimal)  # room, by the steps so far

    def _free(self, spot: Spot) -> Decimal:
        """On a shelf of the new plan."""
        used = self.old.bays[spot.bay].used[spot.shelf] if spot in self.old.shelves else ZERO
        return self.new.shelves[spot].length - used + self._gained[spot]

    def _stocks(self, layout: Layout, skus: Iterable[str]) -> dict[str, list[Stock]]:
        """In walking order."""
        placed = [layout.by_sku[sku] for sku in skus if sku in layout.by_sku]
        placed.sort(key=lambda stocks: _walk(layout, stocks[0]))
        return {stocks[0].key.sku: stocks for stocks in placed}

    def _stays(self, sku: str) -> bool:
        return _stance(self.old.by_sku.get(sku, [])) == _stance(self.new.by_sku.get(sku, []))

    def relabelling(self) -> Iterator[Change]:
        keys = {key for key, _ in self.old_codes.items() ^ self.new_codes.items()}
        for before in sorted(self.old.stocks_at(keys), key=partial(_walk, self.old)):
            if self._stays(before.key.sku):
                after = self.new.by_key[before.key]
                was, now = self.old_codes[before.key], self.new_codes[before.key]
                message = f"Relabel {title_of(after.product)}: {was} becomes {now}."
                yield self._step("location", message, [after], [after])

    def changes(self, skus: Collection[str]) -> Iterator[Change]:
        old, new = self._stocks(self.old, skus), self._stocks(self.new, skus)
        staying = dict.fromkeys(filter(self._stays, old))
        pairs = [(s, self.new.by_key[s.key]) for sku in staying for s in old[sku]]
        for sku in (sku for sku in old if sku not in new):
            yield self._step("removed", f"Remove {self._taken(old[sku])}.", old[sku], [])
        yield from (self._refaced(a, b) for a, b in pairs if _FACINGS(b) < _FACINGS(a))
        yield from self._moves([sku for sku in old if sku in new and sku not in staying])
        yield from (self._refaced(a, b) for a, b in pairs if _FACINGS(b) > _FACINGS(a))
        for sku in (sku for sku in new if sku not in old):
            message = f"Add {title_of(new[sku][0].product)} at {self._destination(new[sku])}."
            yield self._step("added", message, [], new[sku])

    def _step(self, kind: Kind, message: str, before: list[Stock], after: list[Stock]) -> Change:
        for stock in before:
            self._gained[stock.spot] += stock.width
        for stock in after:
            self._gained[stock.spot] -= stock.width
        lift = tuple(stock.key for stock in before)
        put = tuple((stock.placement, _position(self.new, stock)) for stock in after)
        return Change((before or after)[0].key.sku, kind, message, lift, put)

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
        given_up = {stock.spot: stock.width for stock in before}
        return all(s.width <= self._free(s.spot) + given_up.get(s.spot, ZERO) for s in after)

    def _move(self, sku: str, standing: list[Stock]) -> Change:
        before, after = self.old.by_sku[sku], self.new.by_sku[sku]
        turned = {turn for _, turn in _stance(before)} != {turn for _, turn in _stance(after)}
        in_place = self.old.spots_of(sku) == self.new.spots_of(sku)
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
