"""Adds a list's new locations to a floor, beside those that it has. What is there stays."""

from collections import Counter
from dataclasses import replace
from decimal import Decimal
from typing import Any

from rackplanner.files.tables.site.codes.order import Key, name_order
from rackplanner.files.tables.site.floor.building import (
    AREA_TAG_START,
    along_shelf,
    grouped,
    name_of,
    place_of,
    tags_of,
)
from rackplanner.files.tables.site.forms import BinAddress, CodeForm
from rackplanner.files.tables.site.listing import ListedLocation, Listing
from rackplanner.files.tables.site.stock.stocking import spots_by_code, with_codes
from rackplanner.model.editing.racking.bay_edits import crossings_behind, walk_to
from rackplanner.model.editing.racking.floor_edits import (
    cross_aisle_width,
    order_of,
    shape_for,
    walked_in,
)
from rackplanner.model.editing.setup_edits import with_shelves
from rackplanner.model.editing.standing import shares_racking
from rackplanner.model.integrity import checked_set_up
from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import bin_codes
from rackplanner.model.places.pattern import runs_of
from rackplanner.model.places.settling import settled
from rackplanner.model.plan import (
    SIDES,
    ZERO,
    Aisle,
    Bay,
    Plan,
    Side,
    Spot,
    Tag,
    shelves_by_bay,
    spot_of,
)
from rackplanner.model.units import four_places


def known_places(plan: Plan) -> dict[str, BinAddress]:
    """What the plan says of each of its codes."""
    layout, places = layout_of(plan), {}
    for code, (shelf, bay) in spots_by_code(layout).items():
        aisle, side = layout.floor.side_of[bay]
        places[code] = BinAddress(
            aisle=aisle or "", side=side or "", bay=bay or "", level=str(shelf)
        )
    return places


@shares_racking
def extended(plan: Plan, listing: Listing, new: list[ListedLocation]) -> Plan:
    return _Extension(settled(plan), listing).with_locations(new) if new else plan


class _Extension:
    def __init__(self, plan: Plan, listing: Listing) -> None:
        self.plan, self.listing, self.layout = plan, listing, layout_of(plan)
        self.shelves, self.bays, self.aisles = (
            shelves_by_bay(plan),
            list(plan.bays),
            list(plan.aisles),
        )
        self.bay_at: dict[Key, Bay] = {}
        self.aisle_at: dict[Key, str | None] = {}
        self.levels: dict[tuple[str, ...], Counter[int]] = {}  # the shelves that each level is
        self.shelf_at: dict[Key, Spot] = {}
        self.twins: dict[Key, Bay] = {}  # by side and bay: one with those, in any aisle
        form = listing.form or self._form_of_columns()
        for code, spot in spots_by_code(self.layout).items():
            location = listing.locations.get(code)
            if place := (location and location.place) or (form and form.place_of(code)):
                bay = plan.bays[self.layout.bay_order[spot.bay]]
                self.bay_at[place.key("bay")] = self.twins[place.key("bay")[2:]] = bay
                self.aisle_at[place.key("aisle")], self.shelf_at[place.key("level")] = (
                    bay.aisle,
                    spot,
                )
                self.levels.setdefault(runs_of(place.level), Counter())[spot.shelf] += 1

    def _form_of_columns(self) -> CodeForm | None:
        columns = self.listing.table.columns
        letters = [name[0].upper() for name in BinAddress._fields if name in columns]
        return None if "location" in columns or not letters[1:] else CodeForm("-".join(letters))

    def with_locations(self, new: list[ListedLocation]) -> Plan:
        old_codes = {spot: bin_codes(mount) for spot, mount in self.layout.rack.mounts.items()}
        codes: dict[Spot, list[str]] = {}
        for locations in grouped(
            sorted(new, key=lambda own: name_order(own.code)), "level"
        ).values():
            spot = self._shelf_for(locations)
            own = codes.setdefault(spot, list(old_codes.get(spot, ())))
            for location in sorted(locations, key=along_shelf):
                later = (
                    n for n, code in enumerate(own) if name_order(code) > name_order(location.code)
                )
                own.insert(next(later, len(own)), location.code)
            shelves = self.shelves[spot.bay]
            shelves[spot.shelf - 1] = with_codes(shelves[spot.shelf - 1], own, spot)
        numbers = {}  # by shelf, the new numbers of its old bins
        for spot, own in codes.items():
            old = set(old_codes.get(spot, ()))
            numbers[spot] = [n for n, code in enumerate(own, 1) if code in old]
        placements = [
            replace(at, bins=tuple(numbers[spot_of(at)][n - 1] for n in at.bins))
            if at.bins and spot_of(at) in numbers
            else at
            for at in self.plan.placements
        ]
        overstock = [
            replace(held, bin=numbers[spot_of(held)][held.bin - 1])
            if spot_of(held) in numbers
            else held
            for held in self.plan.overstock
        ]
        named = dict.fromkeys(tag for own in self.shelves.values() for s in own for tag in s.tags)
        known = {tag.name for tag in self.plan.tags}
        plan = replace(
            self.plan,
            aisles=tuple(self.aisles),
            bays=tuple(self.bays),
            crossings=crossings_behind(self.plan, max(map(self._back_of, self.bays))),
            tags=(
                *self.plan.tags,
                *(Tag(name=n, kind="reserved") for n in named if n not in known),
            ),
            placements=tuple(placements),
            overstock=tuple(overstock),
        )
        plan = checked_set_up(with_shelves(plan, self.shelves))
        order = len(self.aisles) > len(self.plan.aisles) and order_of(self.plan)
        return walked_in(plan, order) if order else plan

    def _back_of(self, bay: Bay) -> Decimal:
        return (bay.along or ZERO) + max(shelf.length for shelf in self.shelves[bay.name]) / 2

    def _shelf_for(self, locations: list[ListedLocation]) -> Spot:
        place = place_of(locations[0])
        if spot := self.shelf_at.get(place.key("level")):
            return spot
        bay = self.bay_at.get(place.key("bay")) or self._new_bay(place)
        shelves, usual = self.shelves[bay.name], self.levels.get(runs_of(place.level))
        number = (
            usual.most_common(1)[0][0]
            if usual
            else 1 + max(map(max, self.levels.values()), default=0)
        )
        while number <= len(shelves) and shelves[number - 1].codes != ():  # another level has it
            number += 1
        self.levels.setdefault(runs_of(place.level), Counter([number]))
        model = next((shelf for shelf in reversed(shelves) if shelf.bin_count), shelves[-1])
        shelves += [replace(model, codes=(), bin_width=model.length)] * (number - len(shelves))
        reserved = self.layout.setting.reserved
        has_kinds = not reserved.isdisjoint(self.listing.kinds)
        has_areas = any(tag.startswith(AREA_TAG_START) for tag in reserved)
        tags = tags_of(locations, has_kinds, has_areas)
        shelves[number - 1] = replace(
            shelves[number - 1], tags=tags if has_kinds else model.tags or tags
        )
        return Spot(number, bay.name)

    def _new_bay(self, place: BinAddress) -> Bay:
        """Adds a bay where its number stands in other aisles, or else at the back of its own."""
        key, aisle = (
            place.key("bay"),
            self.aisle_at.get(place.key("aisle")) or self._new_aisle(place),
        )
        mates = [bay for bay in self.bays if bay.aisle == aisle]
        model = self.shelves[(mates or self.bays)[-1].name][0]
        twin, taken = self.twins.get(key[2:]), {(bay.side, bay.along) for bay in mates}
        facing = self._side_of_row(place, aisle)
        if twin and (facing or twin.side, twin.along) not in taken:
            side, along = facing or twin.side, twin.along or ZERO
        else:
            alike = (b for k, b in self.twins.items() if _is_on_same_side(k, key[2:]))
            side = facing or next((bay.side for bay in alike), SIDES[0])
            ends = (self._back_of(bay) for bay in mates if bay.side == side)
            along = four_places(
                max(ends, default=cross_aisle_width(self.plan.unit) / 2) + model.length / 2
            )
        name = name_of(self.listing, place, "bay", {bay.name for bay in self.bays})
        nearest = min(mates, key=lambda mate: abs((mate.along or ZERO) - along), default=None)
        zone = (nearest or self.bays[-1]).zone
        bay = self.bay_at[key] = Bay(name=name, aisle=aisle, side=side, along=along, zone=zone)
        self.shelves[name] = [replace(model, bay=name, codes=(), bin_width=model.length)]
        walk_to(self.bays, bay)
        return bay

    def _side_of_row(self, place: BinAddress, aisle: str) -> Side | None:
        """Its row's side, if codes name rows and two share this aisle."""
        if list(self.aisle_at.values()).count(aisle) < 2:
            return None
        row = place.key("aisle")
        return next((bay.side for key, bay in self.bay_at.items() if key[:2] == row), None)

    def _new_aisle(self, place: BinAddress) -> str:
        name = name_of(self.listing, place, "aisle", {aisle.name for aisle in self.aisles})
        across = max(aisle.across for aisle in self.aisles) + shape_for(self.plan).pitch
        self.aisles.append(Aisle(name=name, across=across))
        self.aisle_at[place.key("aisle")] = name
        return name


def _is_on_same_side(one: Any, other: Any) -> bool:
    """Whether two keys of a side and a bay are on one side: with none named, by odd and even."""
    if one[0] or other[0]:
        return bool(one[0] == other[0])
    digits = ["".join(key[1])[-1:] for key in (one, other)]
    return len({digit in "13579" for digit in digits}) == 1
