"""Puts a list's SKUs into a floor's bins, by their exact codes."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, NamedTuple

from rackplanner.files.tables.site.listing import Listing
from rackplanner.files.tables.site.stock.faces import Aims, FaceChoice, tags_at
from rackplanner.language import ngettext
from rackplanner.model.editing.edits import with_placements
from rackplanner.model.editing.racking.bin_edits import width_for
from rackplanner.model.errors import MAX_BINS, PlanError
from rackplanner.model.integrity import check_count
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.bins import bin_codes, bins_of
from rackplanner.model.places.locations import held_codes
from rackplanner.model.places.rack import overstock_on
from rackplanner.model.plan import (
    ZERO,
    Key,
    Overstock,
    Placement,
    Plan,
    Product,
    Shelf,
    Spot,
    shelves_by_bay,
    spot_of,
)
from rackplanner.model.wording import shelf_named

FIELDS_SET_BY_BINS = "tags", "min_facings", "max_facings", "min_shelves"  # of a product


@dataclass
class Stocked:
    plan: Plan
    moved: list[str] = field(default_factory=list)
    came: list[str] = field(default_factory=list)
    went: list[str] = field(default_factory=list)
    closed: list[str] = field(default_factory=list)  # the codes that are no longer in the plan
    in_several_bays: int = 0  # the SKUs that could have several faces
    overstock_cleared: int = 0  # bins
    overstock_untouched: int = 0  # the bins that stay, though the list does not say what they hold


class _Bin(NamedTuple):
    code: str
    sku: str | None = None
    is_overstock: bool = False


def spots_by_code(layout: Layout) -> dict[str, Spot]:
    mounts = reversed(layout.rack.mounts.items())
    return {code: spot for spot, mount in mounts for code in bin_codes(mount)}


def with_codes(shelf: Shelf, codes: Iterable[str], where: Spot) -> Shelf:
    """Gives a shelf these codes. Its bins get narrower if they must."""
    own = tuple(codes)
    if len(own) > MAX_BINS:
        words = ngettext(
            "That makes {n:,} bin on {place}; the limit is {most:,}.",
            "That makes {n:,} bins on {place}; the limit is {most:,}.",
            len(own),
        )
        raise PlanError(words.format(n=len(own), place=shelf_named(*where), most=MAX_BINS))
    fitting = width_for(shelf.length, len(own))
    return replace(shelf, codes=own, bin_width=min(shelf.bin_width or fitting, fitting))


def stocked(plan: Plan, listing: Listing, aims: Aims | None = None) -> Stocked:
    """Fills the floor's bins as the list says.

    A code in `aims` keeps all its bins, though some are empty: a product is on its way.
    """
    return _Stocking(plan, listing, aims or {}).result()


def _total(amounts: Sequence[Mapping[str, Decimal]], sku: str) -> Decimal | None:
    """The sum over an SKU's bins; None if a bin's amount is not known."""
    if any(sku not in own for own in amounts):
        return None
    return sum((own[sku] for own in amounts), ZERO)


class _Stocking:
    def __init__(self, plan: Plan, listing: Listing, aims: Aims) -> None:
        self.awaited = {code for codes in aims.values() for code in codes}
        self.plan, self.listing, self.layout = plan, listing, layout_of(plan)
        self.spots, self.has_skus = spots_by_code(self.layout), "sku" in listing.table.columns
        self.faces = FaceChoice(self.layout, listing, self.spots, aims)
        self.listed = self.faces.listed
        check_count("products", len(self.listed.keys() | self.layout.products.keys()))

    def _old_bins(self, spot: Spot) -> list[_Bin]:
        layout = self.layout
        filled = {n: s.key.sku for s in layout.lineup(spot) for n in bins_of(layout, s.key)}
        stored = {held.bin: held.sku for held in overstock_on(layout.shelves[spot])}
        codes = enumerate(bin_codes(layout.rack.mounts[spot]), 1)
        return [_Bin(code, stored.get(n, filled.get(n)), n in stored) for n, code in codes]

    def _stays_unlisted(self, old: _Bin) -> bool:
        if old.is_overstock:
            return self.faces.keeps_unlisted_overstock(old.code)
        return old.sku is not None and self.faces.keeps_unlisted_face(old.sku, old.code)

    def _bins(self, spot: Spot) -> list[_Bin]:
        """The shelf's bins, as they are to be."""
        listing, old_bins = self.listing, self._old_bins(spot)
        bins, done = list[_Bin](), set[str]()
        for old in old_bins:
            code = old.code
            location = listing.locations.get(code) if self.spots[code] == spot else None
            if old.is_overstock and not self.has_skus:
                bins.append(old)
            elif location is None and code in listing.barred:
                continue
            elif location is None or not self.has_skus:
                is_elsewhere = self.has_skus and code in listing.locations
                bins.append(old if self._stays_unlisted(old) and not is_elsewhere else _Bin(code))
            elif code not in done:
                done.add(code)
                had = [own.sku for own in old_bins if own.code == code]
                staying = [sku for sku in had if sku and sku in location.skus]
                here = [
                    _Bin(code, sku, code not in self.faces.picked[sku])
                    for sku in dict.fromkeys([*staying, *location.skus])
                ]
                least = len(had) if code in self.awaited else 1
                bins += here + [_Bin(code)] * (least - len(here))
        return bins

    def _overstock(self, spot: Spot, bins: list[_Bin]) -> list[Overstock]:
        """The overstock on a shelf. A bin keeps its quantity, unless the list has a new one."""
        old_codes = bin_codes(self.layout.rack.mounts[spot])
        old = {(old_codes[o.bin - 1], o.sku): o for o in overstock_on(self.layout.shelves[spot])}
        found = []
        for number, (code, sku, is_overstock) in enumerate(bins, 1):
            if sku and is_overstock:
                held = old.get((code, sku)) or Overstock(sku=sku, bin=number, **spot._asdict())
                location = self.listing.locations.get(code)
                if location and "quantity" in self.listing.table.columns:
                    held = replace(held, quantity=location.quantities.get(sku))
                found.append(replace(held, bin=number))
        return found

    def result(self) -> Stocked:
        layout, placements, overstock, closed = self.layout, [], [], []
        shelves = {
            Spot(number, bay): shelf
            for bay, own in shelves_by_bay(self.plan).items()
            for number, shelf in enumerate(own, 1)
        }
        for spot, shelf in shelves.items():
            if not shelf.bin_width:
                staying = (
                    s for s in layout.lineup(spot) if self.faces.stays_in_the_open(s.key.sku)
                )
                placements += [stock.placement for stock in staying]
                continue
            bins, old = self._bins(spot), bin_codes(layout.rack.mounts[spot])
            if (codes := [own.code for own in bins]) != old:
                shelves[spot] = with_codes(shelf, codes, spot)
                closed += [code for code in dict.fromkeys(old) if code not in codes]
            faces: dict[str, dict[int, str]] = {}
            for number, own in enumerate(bins, 1):
                if own.sku and not own.is_overstock:
                    faces.setdefault(own.sku, {})[number] = own.code
            placements += [self._placement(Key(sku, *spot), own) for sku, own in faces.items()]
            overstock += self._overstock(spot, bins)
        plan = replace(self.plan, shelves=tuple(shelves.values()), overstock=tuple(overstock))
        now: dict[str, list[Placement]] = {}
        for at in placements:
            now.setdefault(at.sku, []).append(at)
        products = [self._product(p, now.get(p.sku, [])) for p in plan.products]
        new_skus = (sku for sku in self.listed if sku not in layout.products)
        products += [self._newcomer(sku, now.get(sku, [])) for sku in new_skus]
        plan = with_placements(replace(plan, products=tuple(products)), placements)
        was, new = (
            self._codes_by_sku(own) for own in (layout, layout_of(plan) if layout.stocks else None)
        )
        fates = self._fates_of_overstock()
        return Stocked(
            plan,
            moved=[sku for sku in now if sku in was and was[sku] != new[sku]],
            came=[sku for sku in now if sku not in was],
            went=[sku for sku in was if sku not in now],
            closed=closed,
            in_several_bays=self.faces.count_in_several_bays(),
            overstock_cleared=fates["cleared"],
            overstock_untouched=fates["untouched"],
        )

    def _fates_of_overstock(self) -> Counter[str]:
        def fate(sku: str, code: str) -> str:
            if not self.has_skus:
                return "untouched"
            if not self.listing.has_code(code):
                return "untouched" if self.faces.keeps_unlisted_overstock(code) else "cleared"
            location = self.listing.locations.get(code)
            return "listed" if location and sku in location.skus else "cleared"

        old = self.faces.old_overstock
        return Counter(fate(sku, code) for sku, codes in old.items() for code in codes)

    @staticmethod
    def _codes_by_sku(layout: Layout | None) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {}
        for key, code in held_codes(layout) if layout else ():
            found.setdefault(key.sku, set()).add(code)
        return dict(sorted(found.items()))

    def _placement(self, key: Key, codes: Mapping[int, str]) -> Placement:
        """Places a product in these bins of a shelf.

        A product's lock and its way round go with it. `codes` are by bin number.
        """
        stocks = sorted(self.layout.by_sku.get(key.sku, ()), key=lambda stock: stock.key != key)
        values: dict[str, Any] = {"facings": len(codes), "bins": tuple(codes), **key._asdict()}
        if stocks and stocks[0].key != key:
            values |= {"listed_min": None, "listed_max": None}
            if len(stocks) > 1 or len(self.faces.picked.get(key.sku, ())) > len(codes):
                values["quantity"] = None
        values |= self._listed_amounts(key.sku, set(codes.values()))
        if not stocks:
            return Placement(**values)
        return replace(stocks[0].placement, left=None, location=None, **values)

    def _listed_amounts(self, sku: str, codes: set[str]) -> dict[str, Decimal | None]:
        """The quantity, min and max in these bins, as far as the list has columns for them."""
        here = [own for own in self.listed.get(sku, ()) if own.code in codes]
        columns, amounts = self.listing.table.columns, {}
        if here and "min" in columns:
            amounts["listed_min"] = _total([own.mins for own in here], sku)
            amounts["listed_max"] = _total([own.holds for own in here], sku)
        if len(here) < len(codes):
            amounts = dict.fromkeys(amounts)
        if here and "quantity" in columns:
            known = [own.quantities[sku] for own in here if sku in own.quantities]
            amounts["quantity"] = sum(known, ZERO) if known else None
        return amounts

    def _listed_values(self, sku: str) -> dict[str, Any]:
        here = (own for own in self.listed.get(sku, ()) if own.code in self.faces.picked[sku])
        holds = min((own.holds[sku] for own in here if sku in own.holds), default=None)
        values = {"name": self.listing.names.get(sku), "bin_holds": holds}
        return {name: value for name, value in values.items() if value}

    def _tags_for(self, spots: Iterable[Spot]) -> tuple[str, ...]:
        """The tags of a product on these shelves: the narrowest bins', which wider ones share."""
        return tags_at(self.layout, min(spots, key=lambda s: len(self.layout.shelves[s].tags)))

    def _newcomer(self, sku: str, places: list[Placement]) -> Product:
        if not places:  # it has only overstock
            values = self._listed_values(sku)
            return Product(sku=sku, min_shelves=0, max_shelves=1, max_facings=1, **values)
        facings, shelves_in = [at.facings for at in places], Counter(at.bay for at in places)
        return Product(
            sku=sku,
            min_facings=min(facings),
            max_facings=max(facings),
            max_shelves=max(shelves_in.values()),
            max_bays=len(shelves_in),
            tags=self._tags_for(map(spot_of, places)),
            **self._listed_values(sku),
        )

    def _product(self, product: Product, places: list[Placement]) -> Product:
        """Updates a product's limits and tags for its new bins. What was set by hand stays."""
        stocks = self.layout.by_sku.get(product.sku, [])
        if not places:
            return replace(product, min_shelves=0) if stocks else product
        values = {
            n: v for n, v in self._listed_values(product.sku).items() if not getattr(product, n)
        }
        had = [stock.placement.facings for stock in stocks] or [product.min_facings]
        facings = [at.facings for at in places]
        if (product.min_facings, product.max_facings) == (min(had), max(had)):
            values |= {"min_facings": min(facings), "max_facings": max(facings)}
        if (bays := len({at.bay for at in places})) > product.max_bays:
            values["max_bays"] = bays
        # A list's types cover every shelf. A tag that the new shelf has nothing for is the user's.
        old = self._tags_for(stock.spot for stock in stocks) if stocks else ()
        new = self._tags_for(map(spot_of, places))
        if product.tags == old and (new or self.layout.setting.reserved.isdisjoint(old)):
            values["tags"] = new
        return replace(product, **values) if values else product


def overstock_notes(stock: Stocked) -> list[str]:
    plan, notes = stock.plan, []
    if count := stock.overstock_cleared:
        words = ngettext(
            "The overstock in {n:,} bin is cleared: the list no longer has it there.",
            "The overstock in {n:,} bins is cleared: the list no longer has it there.",
            count,
        )
        notes.append(words.format(n=count))
    if count := stock.overstock_untouched:
        words = ngettext(
            "The overstock in {n:,} bin is left untouched: the list does not cover it.",
            "The overstock in {n:,} bins is left untouched: the list does not cover it.",
            count,
        )
        notes.append(words.format(n=count))
    if count := len(plan.overstock):
        words = ngettext(
            "{n:,} bin holds overstock: it is not picked from, and nothing is moved into it.",
            "{n:,} bins hold overstock: they are not picked from, and nothing is moved into them.",
            count,
        )
        notes.append(words.format(n=count))
    if count := len({held.sku for held in plan.overstock} - {at.sku for at in plan.placements}):
        words = ngettext(
            "{n:,} product has overstock, but no bin to pick from.",
            "{n:,} products have overstock, but no bin to pick from.",
            count,
        )
        notes.append(words.format(n=count))
    return notes
