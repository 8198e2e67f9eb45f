"""Puts a list's SKUs into a floor's bins, by their exact codes."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from rackplanner.files.tables.site.floor.building import WIDTH_TAG
from rackplanner.files.tables.site.listing import Listing, Location
from rackplanner.model.editing.edits import with_placements
from rackplanner.model.editing.racking.bin_edits import width_for
from rackplanner.model.errors import MAX_BINS, PlanError
from rackplanner.model.integrity import check_count
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.bins import bin_codes, bins_of
from rackplanner.model.places.locations import held_codes
from rackplanner.model.plan import Key, Placement, Plan, Product, Shelf, Spot, spot_of
from rackplanner.model.wording import counted, shelf_named, shortened
from rackplanner.model.work.labour import direct_seconds

ELSEWHERE = "of SKUs that keep a bin on another shelf"
FIELDS_SET_BY_BINS = "tags", "min_facings", "max_facings", "min_shelves"  # of a product


@dataclass
class Stocked:
    plan: Plan
    moved: list[str] = field(default_factory=list)
    came: list[str] = field(default_factory=list)
    went: list[str] = field(default_factory=list)
    closed: list[str] = field(default_factory=list)  # the codes that are no longer in the plan


def spots_by_code(layout: Layout) -> dict[str, Spot]:
    mounts = reversed(layout.rack.mounts.items())
    return {code: spot for spot, mount in mounts for code in bin_codes(mount)}


def with_codes(shelf: Shelf, codes: Iterable[str], where: Spot) -> Shelf:
    """Its bins get narrower if they must."""
    own = tuple(codes)
    if len(own) > MAX_BINS:
        raise PlanError(
            f"That makes {len(own):,} bins on {shelf_named(*where)}; "
            f"the limit is {MAX_BINS} bins a shelf."
        )
    fitting = width_for(shelf.length, len(own))
    return replace(shelf, codes=own, bin_width=min(shelf.bin_width or fitting, fitting))


def stocked(plan: Plan, listing: Listing, awaited: Collection[str] = ()) -> Stocked:
    """An `awaited` code keeps all its bins, though some are empty: a product is on its way."""
    return _Stocking(plan, listing, awaited).result()


class _Stocking:
    def __init__(self, plan: Plan, listing: Listing, awaited: Collection[str]) -> None:
        self.awaited = awaited
        self.plan, self.listing, self.layout = plan, listing, layout_of(plan)
        self.spots, self.has_skus = spots_by_code(self.layout), "sku" in listing.table.columns
        self.listed: dict[str, list[Location]] = {}  # by SKU
        for location in listing.locations.values():
            for sku in location.skus:
                self.listed.setdefault(sku, []).append(location)
        check_count("products", len(self.listed.keys() | self.layout.products.keys()))
        self.homes = {sku: self._home(sku, locations) for sku, locations in self.listed.items()}
        self.covered = self._aisles_covered()

    def _home(self, sku: str, locations: list[Location]) -> Spot:
        """The shelf that it has already, or else the quickest to pick from."""
        seconds, standing = direct_seconds(self.layout), self.layout.spots_of(sku)
        spots = (self.spots[location.code] for location in locations)
        home = min(spots, key=lambda spot: (spot not in standing, sum(seconds[spot])))
        kept = next(own.code for own in locations if self.spots[own.code] == home)
        for other in (own for own in locations if self.spots[own.code] != home):
            keeps = f"{shortened(sku)} keeps {shortened(kept)}."
            reason = f"{keeps} Its bin {shortened(other.code)} is left out."
            self.listing.outcomes.skip(other.skus[sku], ELSEWHERE, reason)
        return home

    def _aisles_covered(self) -> set[str | None]:
        """Those that the list has most of. What it lacks there has gone."""
        everyone, listed = Counter[str | None](), Counter[str | None]()
        for stock in self.layout.stocks:
            aisle = self.layout.floor.face_of[stock.spot.bay].aisle
            everyone[aisle] += 1
            listed[aisle] += stock.key.sku in self.listed
        return {aisle for aisle in everyone if 2 * listed[aisle] > everyone[aisle]}

    def _bins(self, spot: Spot) -> list[tuple[str, str | None]]:
        """Each bin's code and SKU, as the shelf is to be."""
        layout, listing = self.layout, self.listing
        filled = {n: s.key.sku for s in layout.lineup(spot) for n in bins_of(layout, s.key)}
        is_covered, bins = layout.floor.face_of[spot.bay].aisle in self.covered, []
        old = [
            (code, filled.get(n)) for n, code in enumerate(bin_codes(layout.rack.mounts[spot]), 1)
        ]
        done = set[str]()
        for code, sku in old:
            location = listing.locations.get(code) if self.spots[code] == spot else None
            if location is None and code in listing.barred:
                continue
            if location is None or not self.has_skus:
                bins.append((code, None if sku in self.listed or is_covered else sku))
            elif code not in done:
                done.add(code)
                had = [other for own, other in old if own == code and other]
                skus = [other for other in location.skus if self.homes[other] == spot]
                skus = list(dict.fromkeys([*(other for other in had if other in skus), *skus]))
                here: list[str | None] = [*skus] if location.skus else [None]
                if here and code in self.awaited:
                    here += [None] * (sum(own == code for own, _ in old) - len(here))
                bins += [(code, other) for other in here]
        return bins

    def result(self) -> Stocked:
        layout, shelves, placements, closed = self.layout, dict(self.layout.shelves), [], []
        for spot, shelf in layout.shelves.items():
            if not shelf.bin_width:
                staying = (s.placement for s in layout.lineup(spot) if s.key.sku not in self.listed)
                placements += list(staying)
                continue
            bins, old = self._bins(spot), bin_codes(layout.rack.mounts[spot])
            if (codes := [code for code, _ in bins]) != old:
                shelves[spot] = with_codes(shelf, codes, spot)
                closed += [code for code in dict.fromkeys(old) if code not in codes]
            numbers: dict[str, list[int]] = {}
            for number, (_, sku) in enumerate(bins, 1):
                if sku:
                    numbers.setdefault(sku, []).append(number)
            placements += [self._placement(Key(sku, *spot), own) for sku, own in numbers.items()]
        plan = replace(self.plan, shelves=tuple(shelves.values()))
        now = {at.sku: at for at in placements}
        products = [self._product(p, now.get(p.sku)) for p in plan.products]
        products += [self._newcomer(now[sku]) for sku in self.listed if sku not in layout.products]
        plan = with_placements(replace(plan, products=tuple(products)), placements)
        was, new = (
            self._codes_by_sku(own) for own in (layout, layout_of(plan) if layout.stocks else None)
        )
        return Stocked(
            plan,
            moved=[sku for sku in now if sku in was and was[sku] != new[sku]],
            came=[sku for sku in now if sku not in was],
            went=[sku for sku in was if sku not in now],
            closed=closed,
        )

    @staticmethod
    def _codes_by_sku(layout: Layout | None) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {}
        for key, code in held_codes(layout) if layout else ():
            found.setdefault(key.sku, set()).add(code)
        return dict(sorted(found.items()))

    def _placement(self, key: Key, bins: list[int]) -> Placement:
        """A product's lock and its way round go with it."""
        stocks = sorted(self.layout.by_sku.get(key.sku, ()), key=lambda stock: stock.key != key)
        place: dict[str, Any] = {"facings": len(bins), "bins": tuple(bins), **key._asdict()}
        if not stocks:
            return Placement(**place)
        return replace(stocks[0].placement, left=None, location=None, **place)

    def _tags_at(self, spot: Spot) -> tuple[str, ...]:
        tags, reserved = self.layout.shelves[spot].tags, self.layout.setting.reserved
        widths = [tag for tag in tags if tag.startswith(WIDTH_TAG.partition("{")[0])]
        return (*(tag for tag in tags if tag in reserved), *widths[-1:])

    def _listed_values(self, sku: str) -> dict[str, Any]:
        here = (own for own in self.listed.get(sku, ()) if self.spots[own.code] == self.homes[sku])
        holds = min((own.holds[sku] for own in here if sku in own.holds), default=None)
        values = {"name": self.listing.names.get(sku), "bin_holds": holds}
        return {name: value for name, value in values.items() if value}

    def _newcomer(self, at: Placement) -> Product:
        return Product(
            sku=at.sku,
            min_facings=at.facings,
            max_facings=at.facings,
            max_shelves=1,
            tags=self._tags_at(spot_of(at)),
            **self._listed_values(at.sku),
        )

    def _product(self, product: Product, at: Placement | None) -> Product:
        """What followed from its old bins follows its new ones. What was set by hand stays."""
        stocks = self.layout.by_sku.get(product.sku, [])
        if at is None:
            return replace(product, min_shelves=0) if stocks else product
        values = {
            n: v for n, v in self._listed_values(product.sku).items() if not getattr(product, n)
        }
        spot, had = (
            spot_of(at),
            stocks[0].placement.facings if stocks else product.min_facings,
        )
        if product.min_facings == product.max_facings == had:
            values |= {"min_facings": at.facings, "max_facings": at.facings}
        # A list's types cover every shelf. A tag that the new shelf has nothing for is the user's.
        old, new = self._tags_at(stocks[0].spot) if stocks else (), self._tags_at(spot)
        if product.tags == old and (new or self.layout.setting.reserved.isdisjoint(old)):
            values["tags"] = new
        return replace(product, **values) if values else product


def several_shelves_note(listing: Listing) -> list[str]:
    count = listing.outcomes.left_out[ELSEWHERE]
    words = (
        f"{counted(count, 'bin holds an SKU', 'bins hold SKUs')} with a quicker shelf too. "
        "They are left out of the plan, so that nothing is moved into them."
    )
    return [words] * bool(count)
