"""One thing for a person to do: its words, and its rows for the WMS."""

from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal, NamedTuple

from rackplanner.model.bay_layout import Stock
from rackplanner.model.layout import Layout
from rackplanner.model.places.locations import codes_in
from rackplanner.model.plan import Key, Spot, title_of
from rackplanner.model.wording import counted, listed

Kind = Literal["removed", "facings", "aside", "moved", "turned", "added", "location", "slide"]


class Move(NamedTuple):
    sku: str
    source: str  # a location code; empty for what comes onto the rack
    target: str  # empty for what leaves it, even for a while
    capacity: int


@dataclass(frozen=True)
class Step:
    sku: str  # of a slide, the first that is pushed
    kind: Kind
    message: str
    lift: tuple[Key, ...] = ()
    put: tuple[Key, ...] = ()
    moves: tuple[Move, ...] = ()
    shelf: Spot | None = None  # of a slide

    @property
    def spots(self) -> list[Spot]:
        return [self.shelf] if self.shelf else [key.spot for key in (*self.lift, *self.put)]


def stance_of(stocks: list[Stock]) -> set[tuple[Spot, str]]:
    return {(stock.spot, stock.placement.orientation) for stock in stocks}


class Wording:
    """Makes the steps that lead from one layout to another."""

    def __init__(self, old: Layout, new: Layout) -> None:
        self._old, self._old_codes, self._new_codes = old, codes_in(old), codes_in(new)

    def removal(self, stocks: list[Stock]) -> Step:
        return self._step("removed", f"Remove {self._taken(stocks)}.", stocks, [])

    def setting_aside(self, stocks: list[Stock]) -> Step:
        return self._step("aside", f"Take {self._taken(stocks)} and set it aside.", stocks, [])

    def addition(self, stocks: list[Stock]) -> Step:
        message = f"Add {title_of(stocks[0].product)} at {self._destination(stocks)}."
        return self._step("added", message, [], stocks)

    def move(self, standing: list[Stock], after: list[Stock]) -> Step:
        """Nothing is `standing` of a product that was set aside."""
        before, title = self._old.by_sku[after[0].key.sku], title_of(after[0].product)
        turned = {way for _, way in stance_of(before)} != {way for _, way in stance_of(after)}
        in_place = [stock.spot for stock in before] == [stock.spot for stock in after]
        where = self._destination(after, name_front=turned)
        if not standing:
            message = f"Put {title}, set aside earlier, at {where}."
        elif in_place:
            message = f"Turn {title}: it stands at {where}."
        else:
            message = f"Move {self._taken(before)} to {where}."
        kind: Kind = "moved" if not in_place else "turned" if turned else "location"
        return self._step(kind, message, standing, after)

    def refacing(self, before: Stock, after: Stock) -> Step:
        key, code = before.key, self._old_codes[before.key]
        was, now = before.placement.facings, after.placement.facings
        message = (
            f"{'Shrink' if now < was else 'Widen'} {title_of(after.product)} at "
            f"{code} from {was} to {counted(now, 'facing')}."
        )
        row = Move(key.sku, code, code, after.capacity)
        return Step(key.sku, "facings", message, (key,), (key,), (row,))

    def relabelling(self, stocks: list[Stock]) -> Step:
        codes = (f"{self._old_codes[s.key]} becomes {self._new_codes[s.key]}" for s in stocks)
        message = f"Relabel {title_of(stocks[0].product)}: {listed(codes, len(stocks))}."
        return self._step("location", message, stocks, stocks)

    def _step(self, kind: Kind, message: str, before: list[Stock], after: list[Stock]) -> Step:
        """A code that the product keeps is paired with itself, and the rest from the floor up."""
        sku = (before or after)[0].key.sku
        was = {self._old_codes[stock.key]: stock.capacity for stock in before}
        now = {self._new_codes[stock.key]: stock.capacity for stock in after}
        pairs = [(code, code) for code in was if now.get(code, was[code]) != was[code]]
        left, taken = [c for c in was if c not in now], [c for c in now if c not in was]
        pairs += zip_longest(left, taken, fillvalue="")
        moves = tuple(Move(sku, source, target, now.get(target, 0)) for source, target in pairs)
        lift, put = (tuple(stock.key for stock in stocks) for stocks in (before, after))
        return Step(sku, kind, message, lift, put, moves)

    def _taken(self, stocks: list[Stock]) -> str:
        codes = listed((self._old_codes[stock.key] for stock in stocks), len(stocks))
        return f"{title_of(stocks[0].product)} from {codes}"

    def _destination(self, stocks: list[Stock], name_front: bool = False) -> str:
        stance = {"side": ", turned", "front": ", facing front" if name_front else ""}
        places = (
            f"{self._new_codes[s.key]} "
            f"({counted(s.placement.facings, 'facing')}{stance[s.placement.orientation]})"
            for s in stocks
        )
        return listed(places, len(stocks))
