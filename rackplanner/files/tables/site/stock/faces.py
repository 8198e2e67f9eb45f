"""Chooses which of a listed SKU's bins it is picked from. The others are overstock."""

from collections import Counter
from collections.abc import Collection, Mapping

from rackplanner.files.tables.site.floor.building import WIDTH_TAG
from rackplanner.files.tables.site.listing import ListedLocation, Listing
from rackplanner.model.layout import Layout
from rackplanner.model.places.bins import bin_codes
from rackplanner.model.places.locations import held_codes
from rackplanner.model.plan import Spot, spot_of
from rackplanner.model.work.direct import direct_seconds

Aims = Mapping[str, Collection[str]]  # by SKU, the codes that a pending product is wanted in


def tags_at(layout: Layout, spot: Spot) -> tuple[str, ...]:
    """The tags that a product gets from standing on this shelf."""
    tags, reserved = layout.shelves[spot].tags, layout.setting.reserved
    widths = [tag for tag in tags if tag.startswith(WIDTH_TAG.partition("{")[0])]
    return (*(tag for tag in tags if tag in reserved), *widths[-1:])


class FaceChoice:
    """Chooses each listed SKU's pick faces.

    `picked` has, for each listed SKU, the codes that it is to be picked from.
    """

    def __init__(
        self, layout: Layout, listing: Listing, spots: Mapping[str, Spot], aims: Aims
    ) -> None:
        self.layout, self.listing, self.spots, self.aims = layout, listing, spots, aims
        self.seconds = direct_seconds(layout)
        self.listed: dict[str, list[ListedLocation]] = {}  # by SKU
        for location in listing.locations.values():
            for sku in location.skus:
                self.listed.setdefault(sku, []).append(location)
        self.old_faces: dict[str, set[str]] = {}  # codes, by SKU
        for key, code in held_codes(layout):
            self.old_faces.setdefault(key.sku, set()).add(code)
        self.old_overstock: dict[str, set[str]] = {}
        for held in layout.plan.overstock:
            code = bin_codes(layout.rack.mounts[spot_of(held)])[held.bin - 1]
            self.old_overstock.setdefault(held.sku, set()).add(code)
        self.moved = set(filter(self._has_moved, self.listed))
        self.covered = self._aisles_covered()
        self.overstock_covered = self._aisles_with_overstock_covered()
        self.picked = {sku: self._picked_codes(sku) for sku in self.listed}

    def _aisle(self, code: str) -> str | None:
        return self.layout.floor.side_of[self.spots[code].bay].aisle

    def _has_moved(self, sku: str) -> bool:
        """Whether a new bin replaces the old: it is the aim, or the SKU had just one place."""
        new = {own.code for own in self.listed[sku] if own.role != "reserve"}
        new -= self.old_faces.get(sku, set()) | self.old_overstock.get(sku, set())
        had_one_place = len(self.layout.spots_of(sku)) == 1 and sku not in self.old_overstock
        return bool(new) and (had_one_place or not new.isdisjoint(self.aims.get(sku, ())))

    def _aisles_covered(self) -> set[str | None]:
        """The aisles in which the list has most of the pick faces. What it lacks there has gone."""
        everyone, listed = Counter[str | None](), Counter[str | None]()
        for sku, codes in self.old_faces.items():
            for code in codes & self.spots.keys():
                is_seen = sku in self.listed and code in self.listing.locations
                everyone[self._aisle(code)] += 1
                listed[self._aisle(code)] += is_seen or sku in self.moved
        return {aisle for aisle in everyone if 2 * listed[aisle] > everyone[aisle]}

    def _aisles_with_overstock_covered(self) -> set[str | None]:
        """The aisles of the list's area, if it names most of the overstock there.

        A list may be of pick faces alone.
        """
        codes = {code for own in self.old_overstock.values() for code in own}
        held = Counter(map(self._aisle, codes))
        named = Counter(map(self._aisle, filter(self.listing.has_code, codes)))
        area = self.covered | {aisle for aisle in held if 2 * named[aisle] > held[aisle]}
        is_covered = 2 * sum(named[aisle] for aisle in area) > sum(held[aisle] for aisle in area)
        return area if is_covered else set()

    def keeps_unlisted_face(self, sku: str, code: str) -> bool:
        has_left = sku in self.moved and code not in self.aims.get(sku, ())
        return not has_left and self._aisle(code) not in self.covered

    def keeps_unlisted_overstock(self, code: str) -> bool:
        return self._aisle(code) not in self.overstock_covered

    def stays_in_the_open(self, sku: str) -> bool:
        """Whether it keeps its open shelves. Listed bins that it did not have take their place."""
        shelves = {self.spots[code] for code in self.picked.get(sku, ())}
        return len(shelves) <= sum(stock.is_in_bins for stock in self.layout.by_sku[sku])

    def _picked_codes(self, sku: str) -> set[str]:
        old, listing = self.old_faces.get(sku, set()), self.listing
        usable = [own for own in self.listed[sku] if self._may_be_face(sku, own)]
        unlisted = {
            code
            for code in old
            if code in self.spots
            and code not in listing.locations
            and code not in listing.barred
            and self.keeps_unlisted_face(sku, code)
        }
        shelves = [self.spots[code] for code in sorted(unlisted)]
        usable.sort(key=lambda own: self._rank(sku, own))
        for location in usable:
            if self.spots[location.code] not in shelves and self._adds_face(sku, location, shelves):
                shelves.append(self.spots[location.code])
        codes = unlisted.copy()
        for location in usable:
            spot = self.spots[location.code]
            stays_overstock = (
                location.code in self.old_overstock.get(sku, ())
                and not listing.table.is_own_locations
                and any(self.spots[code] == spot for code in codes)
            )
            if spot in shelves and not stays_overstock:
                codes.add(location.code)
        return codes

    def _may_be_face(self, sku: str, location: ListedLocation) -> bool:
        if location.code in self.old_faces.get(sku, ()) and sku not in location.roles:
            return True
        return location.role_of(sku) != "reserve"

    def _rank(self, sku: str, location: ListedLocation) -> tuple[float, ...]:
        """A key to sort an SKU's locations by. The least is the best to pick from."""
        role = location.role_of(sku)
        # Only a pick location is refilled, so a min or a max marks it. A 0 stands for none.
        levels = sum(bool(own.get(sku)) for own in (location.mins, location.holds))
        return (
            location.code not in self.old_faces.get(sku, ()),
            location.code not in self.aims.get(sku, ()),
            location.roles.get(sku) != "pick",
            role != "pick",
            0 if role == "bulk" else -levels,
            self.spots[location.code] not in self.layout.spots_of(sku),
            location.quantities.get(sku) == 0,
            role == "bulk",
            location.code in self.old_overstock.get(sku, ()),
            sum(self.seconds[self.spots[location.code]]),
        )

    def _adds_face(self, sku: str, location: ListedLocation, shelves: list[Spot]) -> bool:
        """Whether the SKU is picked from this location's shelf as well as from `shelves`."""
        spot, table = self.spots[location.code], self.listing.table
        if not shelves or location.code in self.old_faces.get(sku, ()):
            return True
        bays, is_aim = {own.bay for own in shelves}, location.code in self.aims.get(sku, ())
        if spot.bay in bays:
            return is_aim or table.is_own_locations
        if table.is_own_locations:
            return True
        if is_aim:
            return len(bays) < self.layout.products[sku].max_bays
        if location.role_of(sku) == "bulk" or not self._is_same_storage(shelves[0], spot):
            return False
        is_new = location.code not in self.old_overstock.get(sku, ())
        had = {own.bay for own in self.layout.spots_of(sku)}
        return table.several_faces or (is_new and len(bays) < len(had))

    def _is_same_storage(self, first: Spot, other: Spot) -> bool:
        """Whether a product with the first shelf's tags may stand on the other."""
        needed, tags = set(tags_at(self.layout, first)), set(self.layout.shelves[other].tags)
        return needed <= tags and tags.intersection(self.layout.setting.reserved) <= needed

    def count_in_several_bays(self) -> int:
        """How many SKUs the list has in more than one bay, outside reserve and bulk."""

        def bays(sku: str) -> set[str | None]:
            usable = (own for own in self.listed[sku] if own.role_of(sku) in (None, "pick"))
            return {self.spots[own.code].bay for own in usable}

        return sum(len(bays(sku)) > 1 for sku in self.listed)
