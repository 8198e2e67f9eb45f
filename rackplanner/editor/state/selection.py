"""What is selected, and what becomes of it in an edit."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import filterfalse

from rackplanner.model.layout import Layout
from rackplanner.model.plan import Key, Overstock, Spot


@dataclass(frozen=True)
class Selection:
    """Placements and their products; or products alone; or shelves; or a band; or bays."""

    keys: frozenset[Key] = frozenset()
    skus: tuple[str, ...] = ()
    shelves: tuple[Spot, ...] = ()
    category: str | None = None
    bays: tuple[str, ...] = ()
    overstock: Overstock | None = None  # one bin of it, whose product is in `skus`

    @property
    def touched_bays(self) -> list[str]:
        """The bays that are selected, or else those that hold what is."""
        if self.overstock and self.overstock.bay is not None:
            return [self.overstock.bay]
        names = self.bays or [
            s.bay for s in (*self.shelves, *sorted(key.spot for key in self.keys))
        ]
        return [name for name in dict.fromkeys(names) if name is not None]

    def carried(self, old: Layout, new: Layout) -> "Selection":
        """The selection after an edit. A product that has moved is selected where it is now."""
        waiting = filterfalse(old.by_sku.__contains__, self.skus)
        return Selection(
            keys=followed(self.keys, new) | of_products(new, waiting).keys,
            skus=tuple(sku for sku in self.skus if sku in new.products),
            shelves=tuple(n for n in self.shelves if n in new.shelves),
            category=self.category if self.category in new.rank else None,
            bays=tuple(name for name in self.bays if name in new.bays),
            overstock=self.overstock if self.overstock in new.plan.overstock else None,
        )

    def as_in(self, layout: Layout) -> object:
        """What is selected as that layout has it, to tell whether an edit changed it."""
        order, bays = layout.bay_order, layout.plan.bays
        return (
            [layout.products.get(sku) for sku in self.skus],
            [stock.placement for sku in self.skus for stock in layout.by_sku.get(sku, ())],
            [
                (layout.shelves.get(s), len(b.lineups))
                for s in self.shelves
                if (b := layout.bays.get(s.bay))
            ],
            [(order[name], bays[order[name]]) for name in self.bays if name in order],
            self.overstock in layout.plan.overstock,
        )


def of_keys(keys: Iterable[Key]) -> Selection:
    chosen = frozenset(keys)
    return Selection(chosen, tuple(sorted({key.sku for key in chosen})))


def of_products(layout: Layout, skus: Iterable[str]) -> Selection:
    chosen = tuple(skus)
    return Selection(frozenset(s.key for sku in chosen for s in layout.by_sku.get(sku, ())), chosen)


def of_overstock(held: Overstock) -> Selection:
    return Selection(skus=(held.sku,), overstock=held)


def followed(keys: frozenset[Key], layout: Layout) -> frozenset[Key]:
    """The keys that are still there; and of a product that has left them all, its new ones."""
    there = frozenset(filter(layout.has, keys))
    astray = {key.sku for key in keys} - {key.sku for key in there}
    return there | of_products(layout, astray).keys


def bays_from(layout: Layout, first: str, last: str) -> tuple[str, ...]:
    """The bays from one to the other, either way: along their row, or else as walked."""
    names = layout.floor.row_of(first) if last in layout.floor.row_of(first) else [*layout.bays]
    start, end = names.index(first), names.index(last)
    step = 1 if end >= start else -1
    return tuple(names[index] or "" for index in range(start, end + step, step))
