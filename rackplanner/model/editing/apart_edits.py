"""Edits to what is kept apart.

Products that are chosen by hand form a set: a group that is named here, and that nobody sees.
Every other group is a class.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import count

from rackplanner.language import _, ngettext
from rackplanner.model.errors import MAX_APART, PlanError
from rackplanner.model.plan import SET_PREFIX, Apart, Plan, Product, Within, is_set, title_of


def members_by_group(plan: Plan) -> dict[str, list[Product]]:
    members: dict[str, list[Product]] = {}
    for product in plan.products:
        for group in product.groups:
            members.setdefault(group, []).append(product)
    return members


def keep_products_apart(
    plan: Plan, sets: Iterable[Collection[str]], within: Within, from_class: str | None = None
) -> Plan:
    """Keeps the products of each set from each other, or else from a class.

    A set that is kept so already only gets the new distance.
    """
    known = {
        frozenset(product.sku for product in members): group
        for group, members in members_by_group(plan).items()
        if is_set(group)
    }
    names, entries, joining = _unused_names(plan), [], dict[str, list[str]]()
    for skus in map(frozenset, sets):
        if len(skus) < 2 and from_class is None:
            raise PlanError(_("Select two or more products to keep apart."))
        if skus not in known:
            known[skus] = next(names)
            for sku in skus:
                joining.setdefault(sku, []).append(known[skus])
        entries.append(Apart(first=known[skus], second=from_class or known[skus], within=within))
    products = (
        replace(p, groups=(*p.groups, *joining[p.sku])) if p.sku in joining else p
        for p in plan.products
    )
    return _with_entries(replace(plan, products=tuple(products)), entries)


def keep_classes_apart(plan: Plan, first: str, second: str, within: Within) -> Plan:
    return _with_entries(plan, [Apart(first=first, second=second, within=within)])


def refuse_split_clusters(plan: Plan, entries: Iterable[Apart]) -> None:
    """Raises if an entry would part two products that a cluster holds together."""
    members = members_by_group(plan)
    for entry in entries:
        for one in members.get(entry.first, ()):
            for other in members.get(entry.second, ()) if one.cluster is not None else ():
                if one.cluster == other.cluster and one is not other:
                    words = _(
                        "{one} and {other} cannot be kept apart, as the cluster {cluster} keeps "
                        "them together. Take one of them out of the cluster first."
                    )
                    names = {"one": title_of(one), "other": title_of(other)}
                    raise PlanError(words.format(cluster=one.cluster, **names))


def stop_keeping_apart(plan: Plan, entries: Collection[Apart]) -> Plan:
    gone = set(entries)
    return without_dead_sets(replace(plan, apart=tuple(e for e in plan.apart if e not in gone)))


def without_dead_sets(plan: Plan) -> Plan:
    """Drops the entries whose set has too few products left, and the sets that no entry names."""
    sizes = Counter(group for p in plan.products for group in p.groups if is_set(group))

    def is_alive(entry: Apart) -> bool:
        fewest = 2 if entry.first == entry.second else 1
        return all(sizes[group] >= fewest for group in _groups(entry) if is_set(group))

    entries = tuple(filter(is_alive, plan.apart))
    if dead := sizes.keys() - {group for entry in entries for group in _groups(entry)}:
        products = (
            p
            if dead.isdisjoint(p.groups)
            else replace(p, groups=tuple(group for group in p.groups if group not in dead))
            for p in plan.products
        )
        plan = replace(plan, products=tuple(products))
    return plan if entries == plan.apart else replace(plan, apart=entries)


def with_sets_of(old: Product | None, new: Product) -> Product:
    """The new product, still in the sets that the old one was in."""
    if old is None or old.groups == new.groups:
        return new
    groups = tuple(dict.fromkeys((*new.groups, *filter(is_set, old.groups))))
    return replace(new, groups=old.groups if set(groups) == set(old.groups) else groups)


def with_apart_of(copied: Plan, plan: Plan) -> Plan:
    """Gives products that were copied into `plan` the entries that kept them apart.

    Between two classes, the plan's own entry stands.
    """
    copied = without_dead_sets(copied)
    members = members_by_group(copied)
    classes = {group for group in members_by_group(plan) if not is_set(group)}
    known = set(map(_groups, plan.apart))
    sets: dict[tuple[Within, str | None], list[list[str]]] = {}
    entries = []
    for entry in copied.apart:
        if is_set(entry.first) and (entry.second == entry.first or entry.second in classes):
            from_class = None if entry.second == entry.first else entry.second
            skus = [product.sku for product in members[entry.first]]
            sets.setdefault((entry.within, from_class), []).append(skus)
        elif _groups(entry) <= classes and _groups(entry) not in known:
            entries += [] if _groups(entry).isdisjoint(members) else [entry]
    for (within, from_class), own in sets.items():
        plan = keep_products_apart(plan, own, within, from_class)
    return _with_entries(plan, entries) if entries else plan


def _groups(entry: Apart) -> frozenset[str]:
    return frozenset((entry.first, entry.second))


def _unused_names(plan: Plan) -> Iterator[str]:
    taken = members_by_group(plan).keys() | {g for entry in plan.apart for g in _groups(entry)}
    return (name for n in count(1) if (name := f"{SET_PREFIX}{n}") not in taken)


def _with_entries(plan: Plan, entries: Iterable[Apart]) -> Plan:
    """Adds the entries. Each takes the place of any for the same two groups."""
    new = {_groups(entry): entry for entry in entries}
    known = set(map(_groups, plan.apart))
    merged = [new.get(_groups(entry), entry) for entry in plan.apart]
    merged += [entry for groups, entry in new.items() if groups not in known]
    if len(merged) > MAX_APART:
        words = ngettext(
            "That would keep {n:,} pair apart; the limit is {limit:,}.",
            "That would keep {n:,} pairs apart; the limit is {limit:,}.",
            len(merged),
        )
        raise PlanError(words.format(n=len(merged), limit=MAX_APART))
    return replace(plan, apart=tuple(merged))
