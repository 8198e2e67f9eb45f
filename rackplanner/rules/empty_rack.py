"""Where a product could stand if the rack were empty, or why it could stand nowhere."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from operator import itemgetter
from typing import Any, NamedTuple, TypeAlias

from rackplanner.language import N_, _, ngettext
from rackplanner.model.bay_layout import Stock, facing_length, footprint
from rackplanner.model.places.rack import Mount, Rack
from rackplanner.model.plan import (
    ORIENTATIONS,
    ZERO,
    Orientation,
    Placement,
    Product,
    Shelf,
    Spot,
    size_of,
    title_of,
)
from rackplanner.model.units import four_places
from rackplanner.model.wording import (
    amount,
    either,
    listed,
    sentences,
    spots_named,
)
from rackplanner.rules.kinds import BARS, LENGTH, SUMS, Sum, kind_of

# For each rule, two sentences: for a product whose tags allow every shelf, and for any other.
_BEYOND_EVERY_SHELF = {
    "needs-bin": (
        N_("{product} has no size, and no shelf has bins."),
        N_("{product} has no size, and no shelf it may use has bins."),
    ),
    "shelf-depth": (
        N_("{product} is {size} deep; the deepest shelf is {limit}."),
        N_("{product} is {size} deep; the deepest shelf it may use is {limit}."),
    ),
    "shelf-height": (
        N_("{product} is {size} tall; the tallest shelf is {limit}."),
        N_("{product} is {size} tall; the tallest shelf it may use is {limit}."),
    ),
    "bin-width": (
        N_("{product} is {size} wide; the widest bin is {limit}."),
        N_("{product} is {size} wide; the widest bin it may use is {limit}."),
    ),
    "item-weight": (
        N_("{product} weighs {size}; no shelf takes over {limit}."),
        N_("{product} weighs {size}; no shelf it may use takes over {limit}."),
    ),
    LENGTH: (
        N_("{product} needs {size}; the longest shelf is {limit}."),
        N_("{product} needs {size}; the longest shelf it may use is {limit}."),
    ),
}


@dataclass(eq=False)
class Alike:
    """Shelves that differ only in where they are."""

    shelf: Shelf
    offers: dict[str, Any]
    spots: list[Spot]


class NoPlace(NamedTuple):
    """Why no shelf could take a product, even in an empty rack."""

    rule: str | None  # none where different rules bar it from different shelves
    message: str
    is_one_too_heavy: bool = False  # so that holding less stock would not help


Open: TypeAlias = dict[Orientation, frozenset[Alike]]  # where it could stand, each way round


def either_way(shelves: Open) -> frozenset[Alike]:
    """The shelves that are open to a product one way round or the other."""
    return frozenset().union(*shelves.values())


def ways_of(product: Product) -> tuple[Orientation, ...]:
    return ORIENTATIONS[: 1 + product.can_turn]


def outweighs(product: Product, shelves: Iterable[Shelf]) -> bool:
    """Whether a single box is more than any of these shelves carries."""
    weight = product.weight or ZERO
    return all(shelf.max_load is not None and weight > shelf.max_load for shelf in shelves)


class EmptyRack:
    """Which shelves could take a product, whatever stands on them now."""

    def __init__(self, rack: Rack) -> None:
        self.mounts, self.setting = rack.mounts, rack.setting
        alike: dict[object, Alike] = {}
        for spot, shelf in rack.shelves.items():
            key = (
                kind_of(shelf, self.setting),
                shelf.length,
                *(rule.limit(shelf) for rule in SUMS.values()),
            )
            if key not in alike:
                offers = {code: bar.offers(shelf, self.setting) for code, bar in BARS.items()}
                alike[key] = Alike(shelf, offers, [])
            alike[key].spots.append(spot)
        self.every = list(alike.values())
        self._bay_order = rack.bay_order
        self._allowing: dict[object, frozenset[Alike]] = {}

    def allowing(self, code: str, product: Product, way: Orientation) -> frozenset[Alike]:
        bar = BARS[code]
        key = code, (asked := bar.asks(product, way))
        if key not in self._allowing:
            allowed = (alike for alike in self.every if not bar.bars(asked, alike.offers[code]))
            self._allowing[key] = frozenset(allowed)
        return self._allowing[key]

    def open_to(self, product: Product) -> Open:
        """The shelves that no rule bars it from, and that are long enough."""
        shelves: Open = {}
        for way in ways_of(product):
            allowed = frozenset.intersection(*(self.allowing(code, product, way) for code in BARS))
            shelves[way] = frozenset(
                alike for alike in allowed if self.fewest(product, alike, way) <= alike.shelf.room
            )
        return shelves

    def spots(self, shelves: Iterable[Alike]) -> list[Spot]:
        spots = (spot for alike in shelves for spot in alike.spots)
        return sorted(spots, key=lambda spot: (self._bay_order[spot.bay], spot.shelf))

    def fewest(self, product: Product, alike: Alike, way: Orientation) -> Decimal:
        """The length that a product's fewest facings take on such a shelf."""
        return facing_length(product, alike.shelf, way, self.setting.gap) * product.min_facings

    def stock(self, product: Product, spot: Spot, way: Orientation, facings: int = 0) -> Stock:
        """The product on that shelf, with so many facings or else its fewest."""
        at = Placement(
            sku=product.sku,
            shelf=spot.shelf,
            bay=spot.bay,
            facings=facings or product.min_facings,
            orientation=way,
        )
        return Stock(at, product, self.mounts[spot])

    def least(self, rule: Sum, product: Product, shelves: Open) -> Iterator[tuple[Decimal, Mount]]:
        """What its fewest facings add to this sum, wherever it could stand."""
        for way, usable in shelves.items():
            for alike in usable:
                stock = self.stock(product, alike.spots[0], way)
                yield rule.total([stock], self.setting.gap), stock.mount

    def no_place(self, product: Product, shelves: Open) -> NoPlace | None:
        """Why no shelf could take the product, or None if one could. `shelves` are open to it."""
        count, title = max(1, product.min_shelves), title_of(product)
        if not either_way(shelves):
            return self._why_nowhere(product)
        if product.supply is not None and product.supply < (needs := count * product.min_facings):
            text = ngettext(
                "{product} needs at least {n} facing, but its supply is {supply}.",
                "{product} needs at least {n} facings, but its supply is {supply}.",
                needs,
            )
            return NoPlace("supply", text.format(product=title, n=needs, supply=product.supply))
        if count > 1 and not any(
            all(Spot(number + up, bay) in usable for up in range(count))
            for usable in (set(self.spots(alike)) for alike in shelves.values())
            for number, bay in usable
        ):
            text = ngettext(
                "{product} must be on {n} shelf in a row, but fits only {shelves}.",
                "{product} must be on {n} shelves in a row, but fits only {shelves}.",
                count,
            )
            named = spots_named(self.spots(either_way(shelves)))
            return NoPlace("shelf-count", text.format(product=title, n=count, shelves=named))
        usable = [alike.shelf for alike in either_way(shelves)]
        if outweighs(product, usable):
            text = _("{product} weighs {weight}; no shelf that it fits carries over {load}.")
            unit = self.setting.weight_unit
            weight = amount(product.weight or ZERO, unit)
            load = amount(max(shelf.max_load or ZERO for shelf in usable), unit)
            return NoPlace("shelf-load", text.format(product=title, weight=weight, load=load), True)
        for code, rule in SUMS.items():
            excesses: list[tuple[Decimal, Decimal, Mount]] = []
            for added, mount in self.least(rule, product, shelves) if code != LENGTH else ():
                if (limit := rule.limit(mount.shelf)) is None or added <= limit:
                    excesses.clear()
                    break
                excesses.append((added - limit, added, mount))
            if excesses:
                _excess, added, mount = min(excesses, key=itemgetter(0, 1))
                unit = rule.unit(mount.setting)
                text = _(
                    "{product} comes to {total} with the stock behind its fewest facings; "
                    "a shelf that it fits carries at most {limit}."
                )
                total = amount(four_places(added), unit)
                most = amount(rule.limit(mount.shelf) or ZERO, unit)
                return NoPlace(code, text.format(product=title, total=total, limit=most))
        return None

    def _why_nowhere(self, product: Product) -> NoPlace:
        if blamed := self._one_rule_for_all(product):
            return blamed
        barred: dict[str, list[Alike]] = {}
        for alike in self.every:
            codes = (code for code in BARS if alike not in self.allowing(code, product, "front"))
            # A shelf that no rule bars is too short, which is told like a bin that is too narrow.
            barred.setdefault(next(codes, "bin-width"), []).append(alike)
        each = (
            BARS[code].keeping_off(product.sku, spots_named(self.spots(shelves)))
            for code, shelves in barred.items()
        )
        size = size_of(product, self.setting.unit)
        first = _("{product} ({size}) fits no shelf.").format(product=title_of(product), size=size)
        return NoPlace(None, sentences(first, *each))

    def _one_rule_for_all(self, product: Product) -> NoPlace | None:
        """The rule that bars it from every shelf, if one rule does."""
        title, tagged = title_of(product), self.allowing("tags", product, "front")
        if not tagged:
            text = _("{product} needs a shelf for {tags}, and no shelf is tagged just so.")
            tags = listed(product.tags)
            if not product.tags:
                text = _("{product} has no tags, and every shelf is reserved for {tags}.")
                on_shelves = (alike.offers["tags"].reserved for alike in self.every)
                tags = either(sorted(set().union(*on_shelves)))
            return NoPlace("tags", text.format(product=title, tags=tags))

        def beyond(code: str, size: Decimal, limit: Decimal) -> NoPlace:
            unit = self.setting.weight_unit if code == "item-weight" else self.setting.unit
            of_all, of_some = _BEYOND_EVERY_SHELF[code]
            text = _(of_all) if len(tagged) == len(self.every) else _(of_some)
            figures = {"size": amount(size, unit), "limit": amount(limit, unit)}
            return NoPlace(code, text.format(product=title, **figures))

        shelves, ways = [alike.shelf for alike in tagged], ways_of(product)
        if product.width is None and not any(s.bin_width for s in shelves):
            return beyond("needs-bin", ZERO, ZERO)
        deep = min(footprint(product, way)[1] or ZERO for way in ways)
        if deep > (deepest := max(s.depth for s in shelves)):
            return beyond("shelf-depth", deep, deepest)
        for code, bar in BARS.items():
            if any(tagged & self.allowing(code, product, way) for way in ways):
                continue
            if code == "shelf-height" and product.height:
                return beyond(code, product.height, max(s.height for s in shelves if s.height))
            if code == "bin-width":
                along = min(footprint(product, way)[0] or ZERO for way in ways)
                return beyond(code, along, max(s.bin_width or ZERO for s in shelves))
            if code == "item-weight" and product.weight:
                return beyond(code, product.weight, max(s.max_item_weight or ZERO for s in shelves))
            return NoPlace(code, bar.keeping_off(title, spots_named(self.spots(tagged))))
        width = min(self.fewest(product, alike, way) for alike in tagged for way in ways)
        if width > (longest := max(s.room for s in shelves)):
            return beyond(LENGTH, width, longest)
        return None
