"""Finds products by any of their words, or by a location code."""

from collections.abc import Mapping, Sequence

from rackplanner.model.inheritance import unlike_products
from rackplanner.model.layout import Layout
from rackplanner.model.places.locations import location_codes
from rackplanner.model.plan import Key, Product


def matches(search: str, *texts: str | None) -> bool:
    """Every word of the search is somewhere in the texts."""
    whole = " ".join(filter(None, texts)).casefold()
    return all(word in whole for word in search.casefold().split())


class Finder:
    """After an edit, it looks again only at the products that have other words or codes."""

    def __init__(self) -> None:
        self._search = ""
        self._layout: Layout | None = None
        self._codes: Mapping[Key, str] = {}
        self._hits: set[str] = set()
        self._found: Sequence[Product] = ()

    def found(self, layout: Layout, search: str) -> Sequence[Product]:
        """In the plan's order."""
        if not search:
            return layout.plan.products
        codes, before = location_codes(layout.plan), self._layout
        if before is None or search != self._search:
            doubted = self._hits.union(layout.products)
        else:
            doubted = {key.sku for key, _ in codes.items() ^ self._codes.items()}
            doubted |= unlike_products(before.plan, layout.plan)

        def is_hit(p: Product) -> bool:
            own = (codes[stock.key] for stock in layout.by_sku.get(p.sku, ()))
            return matches(search, p.sku, p.name, p.category, p.barcode, p.cluster, *own)

        hits = {sku for sku in doubted if sku in layout.products and is_hit(layout.products[sku])}
        if not before or before.products is not layout.products or hits != self._hits & doubted:
            self._hits = self._hits - doubted | hits
            self._found = [p for p in layout.plan.products if p.sku in self._hits]
        self._search, self._layout, self._codes = search, layout, codes
        return self._found
