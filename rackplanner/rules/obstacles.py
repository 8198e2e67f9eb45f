"""Plain checks that prove, whatever the layout, that a rack has no valid plan."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import accumulate
from typing import TypeAlias

from rackplanner.model.layout import Layout, footprint, layout_of, stock_of
from rackplanner.model.plan import (
    ORIENTATIONS,
    ZERO,
    Orientation,
    Placement,
    Plan,
    Product,
    title_of,
)
from rackplanner.model.wording import amount, counted, listed, plain, shelves_named
from rackplanner.rules.fit import tag_clashes, too_heavy, too_tall
from rackplanner.rules.violation import Violation

Open: TypeAlias = dict[Orientation, frozenset[int]]  # the shelves it could stand on, each way round
_MOST_SHELF_SETS = 64


def obstacles(plan: Plan) -> list[Violation]:
    layout = layout_of(plan)
    by_tags = {p.tags: p for p in plan.products}
    tagged = {tags: _tagged_for(layout, product) for tags, product in by_tags.items()}
    found, shelves = [], {}
    for product in plan.products:
        if product.min_shelves or product.cluster is not None or product.category is not None:
            shelves[product.sku] = _open_shelves(layout, product, tagged[product.tags])
        if product.min_shelves and (reason := _no_place(layout, product, shelves[product.sku])):
            message = f"{title_of(product)} {reason[1]}."
            found.append(Violation(rule=reason[0], message=message, skus=(product.sku,)))
    homeless = {violation.skus[0] for violation in found}
    required = [p for p in plan.products if p.min_shelves and p.sku not in homeless]
    found += _split_clusters(layout, shelves, homeless)
    found += _thin_bands(layout, required, shelves)
    found += _lack_of_room(layout, required, shelves)
    found += _lack_of_strength(layout, required, shelves)
    return found


def _tagged_for(layout: Layout, product: Product) -> list[int]:
    return [
        n for n, s in layout.shelves.items() if not any(tag_clashes(product, s, layout.reserved))
    ]


def _open_shelves(layout: Layout, product: Product, tagged: list[int]) -> Open:
    suited = [(n, layout.shelves[n]) for n in tagged]
    suited = [(n, s) for n, s in suited if not too_tall(product, s) and not too_heavy(product, s)]
    shelves = {}
    for orientation in ORIENTATIONS[: 1 + product.can_turn]:
        along, into = footprint(product, orientation)
        width = (along + layout.plan.gap) * product.min_facings
        shelves[orientation] = frozenset(
            n for n, s in suited if into <= s.depth and width <= s.length
        )
    return shelves


def _anywhere(shelves: Open) -> frozenset[int]:
    return frozenset().union(*shelves.values())


def _no_place(layout: Layout, product: Product, shelves: Open) -> tuple[str, str] | None:
    """The rule to blame, and the rest of a sentence about the product."""
    if not _anywhere(shelves):
        return _why_nowhere(layout, product)
    count = product.min_shelves
    if product.supply is not None and product.supply < count * product.min_facings:
        needs = counted(count * product.min_facings, "facing")
        return "supply", f"needs at least {needs}, but its supply is {product.supply}"
    if count > len(layout.shelves) or not any(
        own.issuperset(range(n, n + count)) for own in shelves.values() for n in own
    ):
        where = shelves_named(_anywhere(shelves))
        return "shelf-count", f"must be on {count} shelves in a row, but fits only {where}"
    if product.weight and all(
        _overloads(layout, product, n, way) for way, own in shelves.items() for n in own
    ):
        return "shelf-load", "weighs, with its stock, more than any shelf that it fits may carry"
    return None


def _least_load(layout: Layout, product: Product, number: int, way: Orientation) -> Decimal:
    at = Placement(sku=product.sku, shelf=number, facings=product.min_facings, orientation=way)
    return stock_of(at, product, layout.shelves[number], layout.plan.gap).load


def _overloads(layout: Layout, product: Product, number: int, way: Orientation) -> bool:
    limit = layout.shelves[number].max_load
    return limit is not None and _least_load(layout, product, number, way) > limit


def _why_nowhere(layout: Layout, product: Product) -> tuple[str, str]:
    plan, unit = layout.plan, layout.plan.unit
    shelves = [layout.shelves[n] for n in _tagged_for(layout, product)]
    if not shelves and product.tags:
        return "tags", f"needs a shelf for {listed(product.tags)}, and no shelf is tagged just so"
    if not shelves:
        return "tags", "has no tags, and every shelf is reserved"
    shelf = "shelf" if len(shelves) == len(plan.shelves) else "shelf it may use"
    deep = min(product.width, product.depth) if product.can_turn else product.depth
    if deep > (deepest := max(s.depth for s in shelves)):
        return (
            "shelf-depth",
            f"is {amount(deep, unit)} deep; the deepest {shelf} is {amount(deepest, unit)}",
        )
    if product.height and all(too_tall(product, s) for s in shelves):
        tallest = amount(max(s.height for s in shelves if s.height), unit)
        return (
            "shelf-height",
            f"is {amount(product.height, unit)} tall; the tallest {shelf} is {tallest}",
        )
    if product.weight and all(too_heavy(product, s) for s in shelves):
        weight = amount(product.weight, plan.weight_unit)
        return "item-weight", f"weighs {weight}, which is more than any {shelf} takes"
    width = _narrowest(plan, product, ORIENTATIONS[: 1 + product.can_turn])
    if width > (longest := max(s.length for s in shelves)):
        return (
            "shelf-length",
            f"needs {amount(width, unit)}; the longest {shelf} is {amount(longest, unit)}",
        )
    return "shelf-count", f"fits no {shelf}: each is too shallow, too low, too short or too weak"


def _narrowest(plan: Plan, product: Product, ways: tuple[Orientation, ...]) -> Decimal:
    return (min(footprint(product, way)[0] for way in ways) + plan.gap) * product.min_facings


def _split_clusters(
    layout: Layout, shelves: dict[str, Open], homeless: set[str]
) -> Iterator[Violation]:
    for name, members in layout.clusters.items():
        skus = tuple(member.sku for member in members)
        common = frozenset.intersection(*(_anywhere(shelves[sku]) for sku in skus))
        if not common and any(m.min_shelves for m in members) and homeless.isdisjoint(skus):
            message = (
                f"{name} must stay together, but no shelf suits {listed(map(title_of, members))}."
            )
            yield Violation(rule="cluster", message=message, skus=skus)


def _thin_bands(
    layout: Layout, required: list[Product], shelves: dict[str, Open]
) -> Iterator[Violation]:
    plan = layout.plan
    members: dict[str | None, list[Product]] = {}
    for product in plan.products:
        members.setdefault(product.category, []).append(product)
    needed = {product.sku for product in required}
    for category in (c for c in plan.categories if c.min_share and c.name in members):
        lacking = {n: s.length * category.min_share / 100 for n, s in layout.shelves.items()}
        for product in members[category.name]:
            limits = [n for n in (product.max_facings, product.supply) if n is not None]
            widest = (max(product.width, product.depth * product.can_turn) + plan.gap) * min(
                limits, default=1
            )
            for n in _anywhere(shelves[product.sku]):
                lacking[n] -= widest if limits else layout.shelves[n].length
            if max(lacking.values()) <= 0:
                break
        thin = {n for n, width in lacking.items() if width > 0}
        for product in members[category.name] if thin else ():
            if product.sku in needed and (own := _anywhere(shelves[product.sku])) <= thin:
                where = shelves_named(own).replace(" and ", " or ")
                message = (
                    f"{title_of(product)} must go on {where}, where {category.name} has "
                    f"too few facings to reach its {plain(category.min_share)}% share."
                )
                yield Violation(
                    rule="category-share",
                    message=message,
                    skus=(product.sku,),
                    shelves=tuple(sorted(own)),
                    category=category.name,
                )
                break


def _lack_of_room(
    layout: Layout, required: list[Product], shelves: dict[str, Open]
) -> Iterator[Violation]:
    plan, everywhere = layout.plan, frozenset(layout.shelves)
    confined: dict[frozenset[int], list[tuple[Decimal, str]]] = {everywhere: []}
    for product in required:
        ways = tuple(way for way, own in shelves[product.sku].items() if own)
        width = _narrowest(plan, product, ways) * product.min_shelves
        confined.setdefault(_anywhere(shelves[product.sku]), []).append((width, product.sku))
    for numbers in list(confined)[:_MOST_SHELF_SETS]:
        needs = [need for own, group in confined.items() if own <= numbers for need in group]
        total, room = (
            sum(width for width, _ in needs),
            sum(layout.shelves[n].length for n in numbers),
        )
        if total > room:
            needs.sort(reverse=True)
            enough = 1 + sum(width <= room for width in accumulate(width for width, _ in needs))
            where = (
                "the rack has"
                if numbers == everywhere
                else f"they fit only {shelves_named(numbers)}, with"
            )
            yield Violation(
                rule="shelf-length",
                message=f"The {len(needs):,} products that must be placed need "
                f"{amount(Decimal(total), plan.unit)}; {where} {amount(Decimal(room), plan.unit)}.",
                skus=tuple(sku for _, sku in needs[:enough]),
                shelves=tuple(sorted(numbers)),
            )
            return


def _lack_of_strength(
    layout: Layout, required: list[Product], shelves: dict[str, Open]
) -> Iterator[Violation]:
    limits = [s.max_load for s in layout.plan.shelves if s.max_load is not None]
    if len(limits) < len(layout.shelves):
        return
    limit, unit = sum(limits, ZERO), layout.plan.weight_unit
    places = {
        p.sku: [(n, way) for way, own in shelves[p.sku].items() for n in sorted(own, reverse=True)]
        for p in required
        if p.weight
    }
    # One place for each is enough to clear most racks.
    for count in 1, None:
        total = ZERO
        for sku, own in places.items():
            product = layout.products[sku]
            total += product.min_shelves * min(
                _least_load(layout, product, *at) for at in own[:count]
            )
        if total <= limit:
            return
    message = (
        f"With their stock, the products that must be placed weigh {amount(total, unit)}; "
        f"the rack carries {amount(limit, unit)}."
    )
    yield Violation(
        rule="shelf-load", message=message, skus=tuple(places), shelves=tuple(layout.shelves)
    )
