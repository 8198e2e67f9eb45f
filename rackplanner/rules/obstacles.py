"""Plain checks that prove, whatever the layout, that a rack has no valid plan."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate, islice
from operator import itemgetter
from typing import Any, NamedTuple, TypeAlias

from rackplanner.language import N_, _, ngettext
from rackplanner.model.bay_layout import Stock, facing_length, footprint
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.rack import Mount, Rack
from rackplanner.model.plan import (
    ORIENTATIONS,
    ZERO,
    Category,
    Orientation,
    Placement,
    Plan,
    Product,
    Shelf,
    Spot,
    band_of,
    size_of,
    title_of,
)
from rackplanner.model.units import four_places
from rackplanner.model.wording import (
    amount,
    exact,
    listed,
    sentences,
    spots_named,
)
from rackplanner.rules.kinds import BARS, LENGTH, SUMS, Sum, kind_of
from rackplanner.rules.violation import Violation, where

_MOST_SHELF_SETS = 64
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
Steps: TypeAlias = Iterator[Violation | None]  # at a None, the caller may take a rest


def obstacles(plan: Plan) -> list[Violation]:
    return list(filter(None, looking_for_obstacles(plan)))


def looking_for_obstacles(plan: Plan) -> Steps:
    return _Survey(layout_of(plan)).obstacles()


def _anywhere(shelves: Open) -> frozenset[Alike]:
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
        if not _anywhere(shelves):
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
            named = spots_named(self.spots(_anywhere(shelves)))
            return NoPlace("shelf-count", text.format(product=title, n=count, shelves=named))
        usable = [alike.shelf for alike in _anywhere(shelves)]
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
            if product.tags:
                text = _("{product} needs a shelf for {tags}, and no shelf is tagged just so.")
            else:
                text = _("{product} has no tags, and every shelf is reserved.")
            return NoPlace("tags", text.format(product=title, tags=listed(product.tags)))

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


class _Survey:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.plan, self.rack = layout, layout.plan, EmptyRack(layout.rack)
        self.open: dict[str, Open] = {}

    def obstacles(self) -> Steps:
        for p in self.plan.products:
            if p.min_shelves or p.cluster is not None or band_of(self.plan, p) is not None:
                self.open[p.sku] = self.rack.open_to(p)
                yield None
        required, homeless = [], set()
        for product in (p for p in self.plan.products if p.min_shelves):
            if reason := self.rack.no_place(product, self.open[product.sku]):
                homeless.add(product.sku)
                rule = reason.rule or "shelf-count"
                yield Violation(rule=rule, message=reason.message, skus=(product.sku,))
            else:
                required.append(product)
                yield None
        yield from self.split_clusters(homeless)
        yield from self.thin_bands(required)
        yield from self.lack_of_room(required)
        for code in (code for code in SUMS if code != LENGTH):
            yield from self.over_the_limit(code, required)

    def split_clusters(self, homeless: set[str]) -> Steps:
        for name, members in self.layout.clusters.items():
            yield None
            skus = tuple(member.sku for member in members)
            common = frozenset.intersection(*(_anywhere(self.open[sku]) for sku in skus))
            if not common and any(m.min_shelves for m in members) and homeless.isdisjoint(skus):
                text = _("{cluster} must stay together, but no shelf suits {products}.")
                message = text.format(cluster=name, products=listed(map(title_of, members)))
                yield Violation(rule="cluster", message=message, skus=skus)

    def thin_bands(self, required: list[Product]) -> Steps:
        members: dict[str | None, list[Product]] = {}
        for product in self.plan.products:
            members.setdefault(product.category, []).append(product)
        needed = {product.sku for product in required}
        shared = (c for c in self.plan.banded_categories if c.min_share and c.name in members)
        for category in shared:
            yield None
            thin = self.too_long_for(category, members[category.name])
            for product in members[category.name] if thin else ():
                if product.sku in needed and (usable := _anywhere(self.open[product.sku])) <= thin:
                    text = _(
                        "{product} fits only {shelves}, where {category} has too few facings "
                        "to reach its {share}% share."
                    )
                    yield Violation(
                        rule="category-share",
                        message=text.format(
                            product=title_of(product),
                            shelves=spots_named(self.rack.spots(usable)),
                            category=category.name,
                            share=exact(category.min_share),
                        ),
                        skus=(product.sku,),
                        category=category.name,
                        **where(self.rack.spots(usable)),
                    )
                    break

    def too_long_for(self, category: Category, members: list[Product]) -> set[Alike]:
        lacking = {
            alike: alike.shelf.length * category.min_share / 100 for alike in self.rack.every
        }
        for product in members:
            limits = [n for n in (product.max_facings, product.supply) if n is not None]
            for alike in _anywhere(self.open[product.sku]):
                ways = ways_of(product)
                facing = max(facing_length(product, alike.shelf, w, self.plan.gap) for w in ways)
                lacking[alike] -= facing * min(limits) if limits else alike.shelf.length
            if max(lacking.values()) <= 0:
                break
        return {alike for alike, width in lacking.items() if width > 0}

    def lack_of_room(self, required: list[Product]) -> Steps:
        unit, everywhere = self.plan.unit, frozenset(self.rack.every)
        confined: dict[frozenset[Alike], list[tuple[Decimal, str]]] = {everywhere: []}
        for product in required:
            shelves = self.open[product.sku]
            # One of each width of bin is enough, and open shelves are all alike in this.
            kinds = {(w, a.shelf.bin_width): a for w, usable in shelves.items() for a in usable}
            width = min(self.rack.fewest(product, a, w) for (w, _bin), a in kinds.items())
            width *= product.min_shelves
            confined.setdefault(_anywhere(shelves), []).append((width, product.sku))
            yield None
        for chosen in list(confined)[:_MOST_SHELF_SETS]:
            yield None
            needs = [
                need for usable, group in confined.items() if usable <= chosen for need in group
            ]
            total = sum((width for width, _sku in needs), ZERO)
            room = sum((alike.shelf.room * len(alike.spots) for alike in chosen), ZERO)
            if total > room:
                needs.sort(reverse=True)
                enough = 1 + sum(
                    width <= room for width in accumulate(width for width, _sku in needs)
                )
                spots = self.rack.spots(chosen)
                message = _short_of_room(len(needs), chosen == everywhere).format(
                    n=len(needs),
                    length=amount(total, unit),
                    room=amount(room, unit),
                    shelves=spots_named(spots),
                )
                yield Violation(
                    rule=LENGTH,
                    message=message,
                    skus=tuple(sku for _width, sku in needs[:enough]),
                    **where(spots),
                )
                return

    def over_the_limit(self, code: str, required: list[Product]) -> Steps:
        rule = SUMS[code]
        limits = [limit for s in self.plan.shelves if (limit := rule.limit(s)) is not None]
        if len(limits) < len(self.plan.shelves):
            return
        limit, unit = sum(limits, ZERO), rule.unit(self.layout.setting)
        least: dict[str, Decimal] = {}
        # One place for each is enough to clear most racks.
        for count in 1, None:
            for product in required:
                places = islice(self.rack.least(rule, product, self.open[product.sku]), count)
                least[product.sku] = product.min_shelves * min(added for added, _mount in places)
                yield None
            if (total := sum(least.values(), ZERO)) <= limit:
                return
        text = _(
            "With their stock, the products that must be placed come to {total}; "
            "the rack carries {limit}."
        )
        yield Violation(
            rule=code,
            message=text.format(total=amount(four_places(total), unit), limit=amount(limit, unit)),
            skus=tuple(filter(least.get, least)),
            **where(self.layout.shelves),
        )


def _short_of_room(count: int, fit_everywhere: bool) -> str:
    """The text for so many products that need more length than they can have."""
    if fit_everywhere:
        return ngettext(
            "The {n:,} product that must be placed needs {length}; the rack has {room}.",
            "The {n:,} products that must be placed need {length}; the rack has {room}.",
            count,
        )
    return ngettext(
        "The {n:,} product that must be placed needs {length}; it fits only {shelves}, "
        "with {room}.",
        "The {n:,} products that must be placed need {length}; they fit only {shelves}, "
        "with {room}.",
        count,
    )
