"""Plain checks that prove, whatever the layout, that a rack has no valid plan."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import accumulate, islice
from typing import TypeAlias

from rackplanner.language import _, ngettext
from rackplanner.model.bay_layout import facing_length
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import (
    ZERO,
    Category,
    Plan,
    Product,
    band_of,
    title_of,
)
from rackplanner.model.units import four_places
from rackplanner.model.wording import (
    amount,
    exact,
    listed,
    spots_named,
)
from rackplanner.rules.empty_rack import Alike, EmptyRack, Open, either_way, ways_of
from rackplanner.rules.kinds import LENGTH, SUMS
from rackplanner.rules.violation import Violation, where

_MOST_SHELF_SETS = 64
Steps: TypeAlias = Iterator[Violation | None]  # at a None, the caller may take a rest


def obstacles(plan: Plan) -> list[Violation]:
    return list(filter(None, looking_for_obstacles(plan)))


def looking_for_obstacles(plan: Plan) -> Steps:
    return _Survey(layout_of(plan)).obstacles()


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
            common = frozenset.intersection(*(either_way(self.open[sku]) for sku in skus))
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
                if product.sku in needed and (usable := either_way(self.open[product.sku])) <= thin:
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
            for alike in either_way(self.open[product.sku]):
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
            confined.setdefault(either_way(shelves), []).append((width, product.sku))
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
