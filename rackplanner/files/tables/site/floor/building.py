"""Makes the empty floor that a list of locations describes."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any, TypeAlias

from rackplanner.files.tables.site.floor.assumptions import Assumptions
from rackplanner.files.tables.site.forms import Place
from rackplanner.files.tables.site.listing import Listing, Location
from rackplanner.files.tables.words import folded, meanings
from rackplanner.model.editing.bay_edits import in_order
from rackplanner.model.editing.bin_edits import width_for
from rackplanner.model.editing.floor_edits import STARTS, lengthwise, walked_in
from rackplanner.model.errors import MAX_BINS, MAX_SHELVES, PlanError
from rackplanner.model.integrity import check_count, checked_set_up
from rackplanner.model.places.pattern import natural_order, runs_of
from rackplanner.model.plan import SIDES, ZERO, Aisle, Bay, Plan, Shelf, Side, Tag
from rackplanner.model.units import MILLIMETRES, SMALLEST, convert, four_places
from rackplanner.model.wording import amount, counted, listed, shortened

Key: TypeAlias = tuple[object, ...]
_INCHES = {"bay": 48, "depth": 24, "lane": 72}
_CENTIMETRES = {"bay": 120, "depth": 60, "lane": 180}
ANY_BIN = "With no sizes of products and no types of bin, any product may take any bin."
WIDTH_TAG = "Bins of {} or wider"


def usual(length: str, unit: str) -> Decimal:
    return (
        Decimal(_INCHES[length])
        if unit == "in"
        else convert(Decimal(_CENTIMETRES[length]), "cm", unit)
    )


def place_of(location: Location) -> Place:
    assert location.place
    return location.place


def grouped(locations: Iterable[Location], last: str) -> dict[Key, list[Location]]:
    groups: dict[Key, list[Location]] = {}
    for location in locations:
        groups.setdefault(place_of(location).key(last), []).append(location)
    return groups


def along_shelf(location: Location) -> Any:
    return natural_order(place_of(location).position), natural_order(location.code)


def name_of(listing: Listing, place: Place, last: str, taken: set[str]) -> str:
    """An aisle's or a bay's. It is added to `taken`."""
    joiner = listing.form.joiner if listing.form else "-"
    is_coded = listing.form is None or "zone" in listing.form.parts
    short = joiner.join(filter(None, place[not is_coded : place._fields.index(last) + 1])) or "1"
    name = short if short not in taken or not place.zone else f"{place.zone}-{short}"
    while name in taken:
        name += "'"
    taken.add(name)
    return name


def tags_of(locations: Sequence[Location], has_kinds: bool, has_zones: bool) -> tuple[str, ...]:
    """Tags belong to shelves, so one with bins of several types is a type of its own."""
    kind = " + ".join(sorted({location.kind for location in locations} - {""})) * has_kinds
    zone = place_of(locations[0]).zone * has_zones
    return tuple(filter(None, [kind, zone and f"Zone {zone}"]))


def _ranks(values: Iterable[Any]) -> dict[Any, int]:
    return {value: rank for rank, value in enumerate(sorted(set(values)))}


def _order(text: str) -> tuple[tuple[int, str], ...]:
    return tuple(natural_order(text))


class Builder:
    def __init__(self, listing: Listing, assumed: Assumptions, name: str) -> None:
        self.listing, self.assumed, self.name, self.unit = listing, assumed, name, assumed.unit
        locations = list(listing.locations.values())
        self.bays = grouped(locations, "bay")
        self.places = {key: place_of(own[0]) for key, own in self.bays.items()}
        self.aisles = sorted({key[:2] for key in self.bays}, key=self._aisle_order)
        check_count("aisles", len(self.aisles))
        check_count("bays", len(self.bays))
        self.has_kinds = len({location.kind for location in locations}) > 1
        self.has_zones = assumed.keeps_zones and len({key[0] for key in self.bays}) > 1
        self.has_sizes = any("width" in location.sizes for location in locations)
        self.levels: dict[object, set[Any]] = {}
        for place in map(place_of, locations):
            self.levels.setdefault(self._storey(place), set()).add(_order(place.level))
        self.level_ranks = {storey: _ranks(levels) for storey, levels in self.levels.items()}
        self.notes: list[str] = []

    @staticmethod
    def _aisle_order(key: Any) -> Any:
        return [natural_order(" ".join(runs)) for runs in key]

    @staticmethod
    def _storey(place: Place) -> object:
        """Levels are counted alike within a zone, but letters apart from numbers."""
        return runs_of(place.zone), place.level[:1].isdigit()

    def plan(self) -> Plan:
        assumed, taken = self.assumed, set[str]()
        names = {
            key: name_of(self.listing, place, "bay", taken) for key, place in self.places.items()
        }
        shelves = {key: self._shelves(names[key], own) for key, own in self.bays.items()}
        sides, rows = self._sides_and_rows()
        widths: dict[Key, dict[int, Decimal]] = {aisle: {} for aisle in self.aisles}
        for key, row in rows.items():
            widths[key[:2]][row] = max(widths[key[:2]].get(row, ZERO), shelves[key][0].length)
        lengths = {
            aisle: lengthwise(
                [own.get(n, min(own.values())) for n in range(max(own) + 1)], True, False, self.unit
            )
            for aisle, own in widths.items()
        }
        deepest = max(shelf.depth for own in shelves.values() for shelf in own)
        pitch = assumed.aisle_pitch or usual("lane", self.unit) + 2 * deepest
        examples, taken = {key[:2]: place for key, place in self.places.items()}, set()
        aisles = {
            key: Aisle(name=name_of(self.listing, examples[key], "aisle", taken), across=n * pitch)
            for n, key in enumerate(self.aisles)
        }
        bays = [
            Bay(
                name=names[key],
                aisle=aisles[key[:2]].name,
                side=sides[key],
                along=lengths[key[:2]][0][row],
            )
            for key, row in rows.items()
        ]
        every = [shelf for own in shelves.values() for shelf in own]
        reserved = dict.fromkeys(tag for shelf in every for tag in shelf.tags)
        plan = Plan(
            name=self.name,
            unit=self.unit,
            weight_unit="lb" if self.unit == "in" else "kg",
            objective="labour",
            aisles=tuple(aisles.values()),
            crossings=(max(own[1][0] for own in lengths.values()),) * assumed.at_back,
            start=four_places((len(aisles) - 1) * pitch * STARTS[assumed.start_at]),
            bays=tuple(bays),
            shelves=tuple(every),
            tags=tuple(Tag(name=tag, kind="reserved") for tag in reserved),
        )
        self._explain(plan, pitch)
        return self._walked(_with_width_tags(plan) if assumed.keeps_widths else plan, names)

    def _length(self, locations: Sequence[Location], name: str) -> Decimal | None:
        """The least of those that are given."""
        known = [location.sizes[name] for location in locations if name in location.sizes]
        return max(SMALLEST, four_places(min(known) / MILLIMETRES[self.unit])) if known else None

    def _shelves(self, bay: str, locations: list[Location]) -> list[Shelf]:
        levels: dict[int, list[Location]] = {}
        for location in sorted(locations, key=along_shelf):
            place = place_of(location)
            levels.setdefault(
                self.level_ranks[self._storey(place)][_order(place.level)], []
            ).append(location)
        if max(levels) >= MAX_SHELVES:
            raise PlanError(
                f"Bay {shortened(bay)} would have {max(levels) + 1:,} levels; the limit is "
                f"{MAX_SHELVES} shelves a bay. Is the right part read as the level?"
            )
        if (most := max(map(len, levels.values()))) > MAX_BINS:
            raise PlanError(
                f"Bay {shortened(bay)} would have {most:,} bins on a shelf; the limit is "
                f"{MAX_BINS} bins a shelf. Are the right parts read as the bay and the level?"
            )
        needed = [(self._length(own, "width") or ZERO) * len(own) for own in levels.values()]
        width = max(self.assumed.bay_width or ZERO, *needed) or usual("bay", self.unit)
        depth = self._length(locations, "depth") or usual("depth", self.unit)
        shelves = []
        for own in (levels.get(number, []) for number in range(max(levels) + 1)):
            shelf = Shelf(
                bay=bay,
                length=width,
                depth=self._length(own, "depth") or depth,
                height=self._length(own, "height"),
                bin_width=self._length(own, "width") or width_for(width, len(own)),
                codes=tuple(location.code for location in own),
                tags=tags_of(own, self.has_kinds, self.has_zones) if own else (),
            )
            shelves.append(shelf)
        return shelves

    def _sides_and_rows(self) -> tuple[dict[Key, Side], dict[Key, int]]:
        """A row is how many bays from the front. Numbers that an aisle skips leave a gap."""
        places, sides = self.places, self._named_sides()
        numbers = {k: int(p.bay) for k, p in places.items() if p.bay.isdecimal() and k not in sides}
        is_paired = self.assumed.has_two_sides and len({n % 2 for n in numbers.values()}) > 1
        numbers, first = numbers if is_paired else {}, min(min(numbers.values(), default=1), 1)
        if numbers:
            self.notes.append("Odd bays are on the left, and even ones face them.")
        sides |= {key: SIDES[1 - number % 2] for key, number in numbers.items()}
        steps = {
            key: _order(str((numbers[key] - first) // 2) if key in numbers else place.bay)
            for key, place in places.items()
        }
        # With sides of their own, bays are counted along each side.
        lines: dict[Key, set[Any]] = {}
        for key, step in steps.items():
            lines.setdefault(key[:3], set()).add(step)
        everywhere = _ranks(steps.values())
        starts_afresh = len(everywhere) <= 1.5 * max(map(len, lines.values()))
        ranks = {line: everywhere if starts_afresh else _ranks(own) for line, own in lines.items()}
        return {k: sides.get(k, "left") for k in places}, {
            k: ranks[k[:3]][s] for k, s in steps.items()
        }

    def _named_sides(self) -> dict[Key, Side]:
        names: dict[Key, set[str]] = {}
        for key, place in self.places.items():
            names.setdefault(key[:2], set()).update([folded(place.side)] * bool(place.side))
        everywhere, sides = set[str]().union(*names.values()), dict[Key, Side]()
        are_known = everywhere <= meanings("sides").keys()
        for key, place in ((k, p) for k, p in self.places.items() if p.side):
            both = sorted(everywhere if len(everywhere) < 3 else names[key[:2]])
            if both[2:] and not are_known:
                raise PlanError(
                    f"Aisle {shortened(place.aisle)} would have the sides {listed(both)}, but an "
                    "aisle has two. Is the right part read as the side?"
                )
            is_right = (
                meanings("sides")[folded(place.side)] == "right"
                if are_known
                else both.index(folded(place.side))
            )
            sides[key] = SIDES[is_right]
        return sides

    def _walked(self, plan: Plan, names: Mapping[Key, str]) -> Plan:
        plan = walked_in(checked_set_up(plan), "serpentine" if self.assumed.at_back else "return")
        firsts = {
            names[key]: min(
                (_order(own.sequence) for own in locations if own.sequence), default=None
            )
            for key, locations in self.bays.items()
        }
        if len(set(firsts.values()) - {None}) < 2:
            way = (
                "up one aisle and down the next"
                if self.assumed.at_back
                else "up each aisle and back"
            )
            self.notes.append(f"With no pick sequence, trips go {way}.")
            return plan
        self.notes.append("Trips follow the list's pick sequence.")
        return in_order(
            plan, sorted(plan.bays, key=lambda b: (not firsts[b.name], firsts[b.name] or ()))
        )

    def _explain(self, plan: Plan, pitch: Decimal) -> None:
        assumed, width = self.assumed, self.assumed.bay_width or usual("bay", self.unit)
        facts = [f"bays are {amount(width, self.unit)} wide"] * (not self.has_sizes)
        facts += [
            f"aisles are {amount(pitch, self.unit)} apart",
            f"the back is {'open' if assumed.at_back else 'closed'}",
            f"trips start at the {assumed.start_at} of the front",
        ]
        self.notes.append(f"It is assumed that {listed(facts)}.")
        if plan.tags:
            kinds = listed((shortened(tag.name) for tag in plan.tags), 8)
            self.notes.append(f"Each product stays in its kind of storage: {kinds}.")
        if mixed := sum(" + " in tag for shelf in plan.shelves for tag in shelf.tags):
            self.notes.append(
                f"{counted(mixed, 'shelf has', 'shelves have')} bins of several types, "
                "which Optimise does not tell apart."
            )
        if assumed.keeps_widths:
            self.notes.append("A product goes only into bins at least as wide as its own.")
        elif not self.has_kinds:
            self.notes.append(ANY_BIN)


def _with_width_tags(plan: Plan) -> Plan:
    """A shelf gets the tag of each width that it reaches. A product needs that of its own bin."""
    widths = sorted({shelf.bin_width for shelf in plan.shelves if shelf.codes and shelf.bin_width})[
        1:
    ]
    names = {width: WIDTH_TAG.format(amount(round(width, 1), plan.unit)) for width in widths[::-1]}
    shelves = (
        replace(
            s, tags=(*s.tags, *dict.fromkeys(names[w] for w in widths if w <= (s.bin_width or 0)))
        )
        for s in plan.shelves
    )
    tags = (Tag(name=name, kind="level") for name in dict.fromkeys(names[w] for w in widths))
    return replace(plan, shelves=tuple(shelves), tags=(*plan.tags, *tags))
