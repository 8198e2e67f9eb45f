"""Plain checks that prove, whatever the layout, that a rack has no valid plan."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate, islice
from operator import itemgetter
from typing import Any, TypeAlias

from rackplanner.model.bay_layout import Stock, facing_length, footprint
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.rack import Mount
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
from rackplanner.model.wording import amount, counted, listed, plain, spots_named
from rackplanner.rules.kinds import BARS, LENGTH, SUMS, Sum, kind_of
from rackplanner.rules.violation import Violation, where

_MOST_SHELF_SETS = 64


@dataclass(eq=False)
class _Alike:
    """Shelves that differ only in where they are."""

    shelf: Shelf
    offers: dict[str, Any]
    spots: list[Spot]


Open: TypeAlias = dict[Orientation, frozenset[_Alike]]  # where it could stand, each way round
Steps: TypeAlias = Iterator[Violation | None]  # at a None, the caller may take a rest


def obstacles(plan: Plan) -> list[Violation]:
    return list(filter(None, looking_for_obstacles(plan)))


def looking_for_obstacles(plan: Plan) -> Steps:
    return _Survey(layout_of(plan)).obstacles()


def _anywhere(shelves: Open) -> frozenset[_Alike]:
    return frozenset().union(*shelves.values())


def _ways(product: Product) -> tuple[Orientation, ...]:
    return ORIENTATIONS[: 1 + product.can_turn]


class _Survey:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.plan = layout, layout.plan
        alike: dict[object, _Alike] = {}
        for spot, shelf in layout.shelves.items():
            key = (
                kind_of(shelf, layout.setting),
                shelf.length,
                *(rule.limit(shelf) for rule in SUMS.values()),
            )
            if key not in alike:
                offers = {code: bar.offers(shelf, layout.setting) for code, bar in BARS.items()}
                alike[key] = _Alike(shelf, offers, [])
            alike[key].spots.append(spot)
        self.every = list(alike.values())
        self._allowing: dict[object, frozenset[_Alike]] = {}
        self.open: dict[str, Open] = {}

    def obstacles(self) -> Steps:
        for p in self.plan.products:
            if p.min_shelves or p.cluster is not None or band_of(self.plan, p) is not None:
                self.open[p.sku] = {way: self.open_to(p, way) for way in _ways(p)}
                yield None
        required, homeless = [], set()
        for product in (p for p in self.plan.products if p.min_shelves):
            if reason := self.no_place(product):
                homeless.add(product.sku)
                message = f"{title_of(product)} {reason[1]}."
                yield Violation(rule=reason[0], message=message, skus=(product.sku,))
            else:
                required.append(product)
                yield None
        yield from self.split_clusters(homeless)
        yield from self.thin_bands(required)
        yield from self.lack_of_room(required)
        for code in (code for code in SUMS if code != LENGTH):
            yield from self.over_the_limit(code, required)

    def allowing(self, code: str, product: Product, way: Orientation) -> frozenset[_Alike]:
        bar = BARS[code]
        key = code, (asked := bar.asks(product, way))
        if key not in self._allowing:
            allowed = (alike for alike in self.every if not bar.bars(asked, alike.offers[code]))
            self._allowing[key] = frozenset(allowed)
        return self._allowing[key]

    def open_to(self, product: Product, way: Orientation) -> frozenset[_Alike]:
        allowed = frozenset.intersection(*(self.allowing(code, product, way) for code in BARS))
        return frozenset(
            alike for alike in allowed if self.fewest(product, alike, way) <= alike.shelf.room
        )

    def spots(self, shelves: Iterable[_Alike]) -> list[Spot]:
        return sorted((spot for alike in shelves for spot in alike.spots), key=self.layout.walk)

    def fewest(self, product: Product, alike: _Alike, way: Orientation) -> Decimal:
        """The length of its fewest facings there."""
        return facing_length(product, alike.shelf, way, self.plan.gap) * product.min_facings

    def least(self, rule: Sum, product: Product) -> Iterator[tuple[Decimal, Mount]]:
        """What its fewest facings add to this sum, wherever it could stand."""
        for way, usable in self.open[product.sku].items():
            at = Placement(sku=product.sku, shelf=1, facings=product.min_facings, orientation=way)
            for alike in usable:
                mount = self.layout.rack.mounts[alike.spots[0]]
                yield rule.total([Stock(at, product, mount)], self.plan.gap), mount

    def no_place(self, product: Product) -> tuple[str, str] | None:
        """The rule to blame, and the rest of a sentence about the product."""
        shelves, count = self.open[product.sku], product.min_shelves
        if not _anywhere(shelves):
            return self.why_nowhere(product)
        if product.supply is not None and product.supply < count * product.min_facings:
            needs = counted(count * product.min_facings, "facing")
            return "supply", f"needs at least {needs}, but its supply is {product.supply}"
        if count > 1 and not any(
            all(Spot(number + up, bay) in usable for up in range(count))
            for usable in (set(self.spots(alike)) for alike in shelves.values())
            for number, bay in usable
        ):
            named = spots_named(self.spots(_anywhere(shelves)))
            return "shelf-count", f"must be on {count} shelves in a row, but fits only {named}"
        for code, rule in SUMS.items():
            excesses = []
            for added, mount in self.least(rule, product):
                if (limit := rule.limit(mount.shelf)) is None or added <= limit:
                    break
                excesses.append((added - limit, added, mount))
            else:
                _, added, mount = min(excesses, key=itemgetter(0, 1))
                total = amount(four_places(added), rule.unit(mount.setting))
                return code, (
                    f"comes to {total} with the stock behind its fewest facings; "
                    f"a shelf that it fits {rule.worded('conflict', mount)}"
                )
        return None

    def why_nowhere(self, product: Product) -> tuple[str, str]:
        unit = self.plan.unit
        tagged = self.allowing("tags", product, "front")
        if not tagged and product.tags:
            return (
                "tags",
                f"needs a shelf for {listed(product.tags)}, and no shelf is tagged just so",
            )
        if not tagged:
            return "tags", "has no tags, and every shelf is reserved"
        shelves = [alike.shelf for alike in tagged]
        shelf = "shelf" if len(tagged) == len(self.every) else "shelf it may use"
        if product.width is None and not any(s.bin_width for s in shelves):
            return "needs-bin", f"has no size, and no {shelf} has bins"
        deep = min(footprint(product, way)[1] or ZERO for way in _ways(product))
        if deep > (deepest := max(s.depth for s in shelves)):
            rest = f"is {amount(deep, unit)} deep; the deepest {shelf} is {amount(deepest, unit)}"
            return "shelf-depth", rest
        for code, bar in BARS.items():
            if any(tagged & self.allowing(code, product, way) for way in _ways(product)):
                continue
            if code == "shelf-height" and product.height:
                tallest = amount(max(s.height for s in shelves if s.height), unit)
                rest = f"is {amount(product.height, unit)} tall; the tallest {shelf} is {tallest}"
                return code, rest
            if code == "bin-width":
                along = amount(min(footprint(product, w)[0] or ZERO for w in _ways(product)), unit)
                widest = amount(max(s.bin_width or ZERO for s in shelves), unit)
                return code, f"is {along} wide; the widest bin is {widest}"
            if code == "item-weight" and product.weight:
                weight_unit = self.plan.weight_unit
                most = amount(max(s.max_item_weight or ZERO for s in shelves), weight_unit)
                return (
                    code,
                    f"weighs {amount(product.weight, weight_unit)}; no {shelf} takes over {most}",
                )
            return code, f"is {bar.fault} for every {shelf}"
        width = min(self.fewest(product, alike, w) for alike in tagged for w in _ways(product))
        if width > (longest := max(s.room for s in shelves)):
            rest = f"needs {amount(width, unit)}; the longest {shelf} is {amount(longest, unit)}"
            return LENGTH, rest
        return (
            "shelf-count",
            f"({size_of(product, unit)}) fits no {shelf}: "
            "each is too shallow, too low, too short or too weak",
        )

    def split_clusters(self, homeless: set[str]) -> Steps:
        for name, members in self.layout.clusters.items():
            yield None
            skus = tuple(member.sku for member in members)
            common = frozenset.intersection(*(_anywhere(self.open[sku]) for sku in skus))
            if not common and any(m.min_shelves for m in members) and homeless.isdisjoint(skus):
                titles = listed(map(title_of, members))
                message = f"{name} must stay together, but no shelf suits {titles}."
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
                    named = spots_named(self.spots(usable)).replace(" and ", " or ")
                    yield Violation(
                        rule="category-share",
                        message=f"{title_of(product)} must go on {named}, where {category.name} "
                        f"has too few facings to reach its {plain(category.min_share)}% share.",
                        skus=(product.sku,),
                        category=category.name,
                        **where(self.spots(usable)),
                    )
                    break

    def too_long_for(self, category: Category, members: list[Product]) -> set[_Alike]:
        lacking = {alike: alike.shelf.length * category.min_share / 100 for alike in self.every}
        for product in members:
            limits = [n for n in (product.max_facings, product.supply) if n is not None]
            for alike in _anywhere(self.open[product.sku]):
                ways = _ways(product)
                facing = max(facing_length(product, alike.shelf, w, self.plan.gap) for w in ways)
                lacking[alike] -= facing * min(limits) if limits else alike.shelf.length
            if max(lacking.values()) <= 0:
                break
        return {alike for alike, width in lacking.items() if width > 0}

    def lack_of_room(self, required: list[Product]) -> Steps:
        unit, everywhere = self.plan.unit, frozenset(self.every)
        confined: dict[frozenset[_Alike], list[tuple[Decimal, str]]] = {everywhere: []}
        for product in required:
            shelves = self.open[product.sku]
            # One of each width of bin is enough, and open shelves are all alike in this.
            kinds = {(w, a.shelf.bin_width): a for w, usable in shelves.items() for a in usable}
            width = min(self.fewest(product, a, w) for (w, _), a in kinds.items())
            width *= product.min_shelves
            confined.setdefault(_anywhere(shelves), []).append((width, product.sku))
            yield None
        for chosen in list(confined)[:_MOST_SHELF_SETS]:
            yield None
            needs = [
                need for usable, group in confined.items() if usable <= chosen for need in group
            ]
            total = sum((width for width, _ in needs), ZERO)
            room = sum((alike.shelf.room * len(alike.spots) for alike in chosen), ZERO)
            if total > room:
                needs.sort(reverse=True)
                enough = 1 + sum(width <= room for width in accumulate(width for width, _ in needs))
                spots = self.spots(chosen)
                has = f"they fit only {spots_named(spots)}, with"
                yield Violation(
                    rule=LENGTH,
                    message=f"The {len(needs):,} products that must be placed need "
                    f"{amount(total, unit)}; {'the rack has' if chosen == everywhere else has} "
                    f"{amount(room, unit)}.",
                    skus=tuple(sku for _, sku in needs[:enough]),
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
                places = islice(self.least(rule, product), count)
                least[product.sku] = product.min_shelves * min(added for added, _ in places)
                yield None
            if (total := sum(least.values(), ZERO)) <= limit:
                return
        yield Violation(
            rule=code,
            message=f"With their stock, the products that must be placed come to "
            f"{amount(four_places(total), unit)}; the rack carries {amount(limit, unit)}.",
            skus=tuple(filter(least.get, least)),
            **where(self.layout.shelves),
        )
