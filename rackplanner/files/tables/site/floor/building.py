"""Makes the empty floor that a list of locations describes."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from rackplanner.files.tables.site.codes.order import Key, Order, name_order, shelf_indexes
from rackplanner.files.tables.site.floor.assumptions import Assumptions, usual
from rackplanner.files.tables.site.floor.coordinates import from_coordinates, middle
from rackplanner.files.tables.site.floor.geometry import Geometry, from_numbers
from rackplanner.files.tables.site.forms import BinAddress, FormError
from rackplanner.files.tables.site.listing import ListedLocation, Listing
from rackplanner.language import N_, _, ngettext
from rackplanner.model.editing.racking.bay_edits import in_order
from rackplanner.model.editing.racking.bin_edits import width_for
from rackplanner.model.editing.racking.floor_edits import STARTS, walked_in
from rackplanner.model.errors import MAX_BINS, MAX_SHELVES, PlanError
from rackplanner.model.integrity import check_count, checked_set_up
from rackplanner.model.places.pattern import runs_of
from rackplanner.model.plan import ZERO, Aisle, Bay, Plan, Shelf, Tag
from rackplanner.model.units import MILLIMETRES, SMALLEST, four_places
from rackplanner.model.wording import amount, listed, plain, sentences, shortened

ANY_BIN = N_("With no sizes of products and no types of bin, any product may take any bin.")
# Later lists find these tags by their names, so they are the same in every language.
WIDTH_TAG = "Bins of {} or wider"  # untranslated: saved in plans
AREA_TAG_START = "Zone "  # untranslated: saved in plans


def place_of(location: ListedLocation) -> BinAddress:
    assert location.place
    return location.place


def grouped(locations: Iterable[ListedLocation], last: str) -> dict[Key, list[ListedLocation]]:
    groups: dict[Key, list[ListedLocation]] = {}
    for location in locations:
        groups.setdefault(place_of(location).key(last), []).append(location)
    return groups


def along_shelf(location: ListedLocation) -> tuple[Order, Order]:
    return name_order(place_of(location).position), name_order(location.code)


def name_of(listing: Listing, place: BinAddress, last: str, taken: set[str]) -> str:
    """Gives an aisle or a bay a name that is not in `taken`, and adds it there."""
    joiner = listing.form.joiner if listing.form else "-"
    is_coded = listing.form is None or "zone" in listing.form.parts
    short = joiner.join(filter(None, place[not is_coded : place._fields.index(last) + 1])) or "1"
    aisle, bay = runs_of(place.aisle), runs_of(place.bay)
    names_its_aisle = listing.form is None and aisle and bay[: len(aisle)] == aisle != bay
    if last == "bay" and (listing.table.is_own_export or names_its_aisle):
        short = place.bay
    name = short if short not in taken or not place.zone else f"{place.zone}-{short}"
    while name in taken:
        name += "'"
    taken.add(name)
    return name


def tags_of(
    locations: Sequence[ListedLocation], has_kinds: bool, has_areas: bool
) -> tuple[str, ...]:
    """The tags of a shelf with these locations.

    Tags belong to shelves, so one with bins of several types is a type of its own.
    """
    picked = [location for location in locations if location.role != "reserve"] or locations
    kinds, area = {location.kind for location in picked} - {""}, place_of(locations[0]).zone
    tags = []
    if has_kinds and kinds:
        tags.append(" + ".join(sorted(kinds)))
    if has_areas and area:
        tags.append(AREA_TAG_START + area)
    return tuple(tags)


class Builder:
    def __init__(self, listing: Listing, assumed: Assumptions, name: str) -> None:
        self.listing, self.assumed, self.name, self.unit = listing, assumed, name, assumed.unit
        self.bays = grouped(listing.locations.values(), "bay")
        self.places = {key: place_of(own[0]) for key, own in self.bays.items()}
        check_count(
            "aisles", len({key[:2] for key in self.bays}) // (2 if assumed.facing_rows else 1)
        )
        check_count("bays", len(self.bays))
        self.has_kinds = len({location.kind for location in listing.locations.values()}) > 1
        self.has_areas = assumed.keeps_zones and len({key[0] for key in self.bays}) > 1
        levels = {key: {place_of(at).level for at in own} for key, own in self.bays.items()}
        self.indexes = shelf_indexes(levels)
        are_numbers = all(n.isdecimal() and int(n[:9]) for own in levels.values() for n in own)
        if listing.table.is_own_export and are_numbers:  # it has no rows for empty shelves
            self.indexes = {k: {n: int(n[:9]) - 1 for n in own} for k, own in levels.items()}
        self.notes: list[str] = []
        self.measured = self._from_coordinates()
        self.depth = self._usual_depth()

    def _from_coordinates(self) -> Geometry | None:
        """Places the bays by the list's coordinates, if those can be used.

        Lengths that the user gives win over the list's.
        """
        assumed, points = self.assumed, {}
        if (
            assumed.coordinates == "none"
            or assumed.bay_width
            or assumed.aisle_pitch
            or assumed.cross_every
        ):
            return None
        for key, own in self.bays.items():
            if known := [location.point for location in own if location.point]:
                points[key] = tuple(map(middle, zip(*known, strict=True)))
        if len(set(points.values())) < 2:  # a WMS fills unused columns with 0
            return None
        if lacking := [own[0].code for key, own in self.bays.items() if key not in points]:
            words = _("The coordinates are not used, since {code} has none.")
            self.notes.append(words.format(code=shortened(lacking[0])))
            return None
        return from_coordinates(self.places, points, self.listing.coordinate_unit, assumed)

    def _aisles(self, geometry: Geometry) -> list[Aisle]:
        """Makes the aisles. One between two rows is named after both."""
        rows: list[dict[Key, BinAddress]] = [{} for _across in geometry.acrosses]
        for key, stand in sorted(geometry.stands.items(), key=lambda item: item[1].side):
            rows[stand.aisle].setdefault(key[:2], self.places[key])
        aisles, taken = list[Aisle](), set[str]()
        for across, own in zip(geometry.acrosses, rows, strict=True):
            places = (
                p._replace(aisle=str(len(aisles) + 1)) if self.measured and not p.aisle else p
                for p in own.values()
            )
            name = "/".join(name_of(self.listing, place, "aisle", taken) for place in places)
            aisles.append(Aisle(name=name, across=across))
        return aisles

    def _start(self, aisles: Sequence[Aisle]) -> Decimal:
        start, width = self.assumed.start_at, aisles[-1].across
        if isinstance(start, Decimal):
            return min((aisle.across for aisle in aisles), key=lambda x: abs(x - start * width))
        if start in STARTS:
            return four_places(width * STARTS[start])
        for aisle in aisles:
            if runs_of(start) in map(runs_of, [aisle.name, *aisle.name.split("/")]):
                return aisle.across
        # Translators: left, middle and right are typed in English.
        words = _(
            'Trips cannot start at "{start}": choose left, middle, right, or one of {aisles}.'
        )
        names = listed((shortened(aisle.name) for aisle in aisles), 12)
        raise PlanError(words.format(start=shortened(start), aisles=names))

    def plan(self) -> Plan:
        assumed, taken = self.assumed, set[str]()
        names = {
            key: name_of(self.listing, place, "bay", taken) for key, place in self.places.items()
        }
        shelves = {key: self._shelves(key, names[key]) for key in self.bays}
        deepest = max(shelf.depth for own in shelves.values() for shelf in own)
        pitch = assumed.aisle_pitch or usual("lane", self.unit) + 2 * deepest
        widths = {key: own[0].length for key, own in shelves.items()}
        geometry = self.measured or from_numbers(self.places, widths, pitch, assumed)
        aisles = self._aisles(geometry)
        bays = [
            Bay(name=names[key], aisle=aisles[aisle].name, side=side, along=along)
            for key, (aisle, side, along) in geometry.stands.items()
        ]
        self.notes += geometry.notes
        every = [shelf for own in shelves.values() for shelf in own]
        reserved = dict.fromkeys(tag for shelf in every for tag in shelf.tags)
        plan = Plan(
            name=self.name,
            unit=self.unit,
            weight_unit="lb" if self.unit == "in" else "kg",
            objective="labour",
            aisles=tuple(aisles),
            crossings=tuple(geometry.crossings if assumed.at_back else geometry.crossings[:-1]),
            start=self._start(aisles),
            bays=tuple(bays),
            shelves=tuple(every),
            tags=tuple(Tag(name=tag, kind="reserved") for tag in reserved),
        )
        self._explain(plan, pitch)
        return self._walked(_with_width_tags(plan) if assumed.keeps_widths else plan, names)

    def _length(self, locations: Sequence[ListedLocation], name: str) -> Decimal | None:
        """The least width, depth or height that these locations give, in the plan's unit."""
        known = [location.sizes[name] for location in locations if name in location.sizes]
        return max(SMALLEST, four_places(min(known) / MILLIMETRES[self.unit])) if known else None

    def _usual_depth(self) -> Decimal:
        """The depth of a shelf for which the list gives none.

        Where coordinates put aisles close together, racks leave a third of that to walk in.
        """
        pitches = pairwise(self.measured.acrosses if self.measured else ())
        return min(
            [
                usual("depth", self.unit),
                *(max(SMALLEST, four_places((b - a) / 3)) for a, b in pitches),
            ]
        )

    def _shelves(self, key: Key, bay: str) -> list[Shelf]:
        locations, levels = self.bays[key], dict[int, list[ListedLocation]]()
        for location in sorted(locations, key=along_shelf):
            levels.setdefault(self.indexes[key][place_of(location).level], []).append(location)
        _check_bay_size(bay, max(levels) + 1, max(map(len, levels.values())))
        needed = [(self._length(own, "width") or ZERO) * len(own) for own in levels.values()]
        given = self.measured.widths[key] if self.measured else self.assumed.bay_width
        width = max(given or ZERO, *needed) or usual("bay", self.unit)
        depth = self._length(locations, "depth") or self.depth
        shelves = []
        for own in (levels.get(number, []) for number in range(max(levels) + 1)):
            shelf = Shelf(
                bay=bay,
                length=width,
                depth=self._length(own, "depth") or depth,
                height=self._length(own, "height"),
                bin_width=self._length(own, "width") or width_for(width, len(own)),
                codes=tuple(location.code for location in own),
                tags=tags_of(own, self.has_kinds, self.has_areas) if own else (),
            )
            shelves.append(shelf)
        return shelves

    def _walked(self, plan: Plan, names: Mapping[Key, str]) -> Plan:
        plan = walked_in(checked_set_up(plan), "serpentine" if self.assumed.at_back else "return")
        firsts = {
            names[key]: min((own.sequence for own in locations if own.sequence), default=())
            for key, locations in self.bays.items()
        }
        if len(set(firsts.values()) - {()}) > 1:
            self.notes.append(_("Trips follow the list's pick sequence."))
            bays = sorted(plan.bays, key=lambda bay: (not firsts[bay.name], firsts[bay.name]))
            return in_order(plan, bays)
        if self.assumed.at_back:
            self.notes.append(_("With no pick sequence, trips go up one aisle and down the next."))
        else:
            self.notes.append(_("With no pick sequence, trips go up each aisle and back."))
        return plan

    def _explain(self, plan: Plan, pitch: Decimal) -> None:
        assumed, width = self.assumed, self.assumed.bay_width or usual("bay", self.unit)
        if not self.measured:
            words = _("It is assumed that bays are {width} wide and aisles are {pitch} apart.")
            if any("width" in own.sizes for own in self.listing.locations.values()):
                words = _("It is assumed that aisles are {pitch} apart.")
            self.notes.append(
                words.format(width=amount(width, self.unit), pitch=amount(pitch, self.unit))
            )
        if assumed.at_back:
            words = _("The back is taken to be open, and trips to start in front of aisle {aisle}.")
        else:
            words = _(
                "The back is taken to be closed, and trips to start in front of aisle {aisle}."
            )
        nearest = min(plan.aisles, key=lambda aisle: abs(aisle.across - plan.start))
        self.notes.append(words.format(aisle=shortened(nearest.name)))
        if plan.tags:
            kinds = listed((shortened(tag.name) for tag in plan.tags), 8)
            words = _("Each product stays in its kind of storage: {kinds}.")
            self.notes.append(words.format(kinds=kinds))
        if mixed := sum(" + " in tag for shelf in plan.shelves for tag in shelf.tags):
            words = ngettext(
                "{n:,} shelf has bins of several types, which Optimise does not tell apart.",
                "{n:,} shelves have bins of several types, which Optimise does not tell apart.",
                mixed,
            )
            self.notes.append(words.format(n=mixed))
        if assumed.keeps_widths:
            self.notes.append(_("A product goes only into bins at least as wide as its own."))
        elif not self.has_kinds:
            self.notes.append(_(ANY_BIN))


def _check_bay_size(bay: str, levels: int, most_bins: int) -> None:
    """Refuses a bay with more levels, or more bins on a shelf, than a plan may have."""
    if levels > MAX_SHELVES:
        words = ngettext(
            "Bay {bay} would have {n:,} level; the limit is {most:,}.",
            "Bay {bay} would have {n:,} levels; the limit is {most:,}.",
            levels,
        )
        fault = words.format(bay=shortened(bay), n=levels, most=MAX_SHELVES)
        raise FormError(sentences(fault, _("Is the right part read as the level?")))
    if most_bins > MAX_BINS:
        words = ngettext(
            "Bay {bay} would have {n:,} bin on a shelf; the limit is {most:,}.",
            "Bay {bay} would have {n:,} bins on a shelf; the limit is {most:,}.",
            most_bins,
        )
        fault = words.format(bay=shortened(bay), n=most_bins, most=MAX_BINS)
        raise FormError(sentences(fault, _("Are the right parts read as the bay and the level?")))


def _with_width_tags(plan: Plan) -> Plan:
    """Gives each shelf the tag of each bin width that it reaches.

    A product needs the tag of its own bin.
    """
    widths = sorted({shelf.bin_width for shelf in plan.shelves if shelf.codes and shelf.bin_width})[
        1:
    ]
    names = {w: WIDTH_TAG.format(f"{plain(round(w, 1))} {plan.unit}") for w in widths[::-1]}
    shelves = (
        replace(
            s, tags=(*s.tags, *dict.fromkeys(names[w] for w in widths if w <= (s.bin_width or 0)))
        )
        for s in plan.shelves
    )
    tags = (Tag(name=name, kind="level") for name in dict.fromkeys(names[w] for w in widths))
    return replace(plan, shelves=tuple(shelves), tags=(*plan.tags, *tags))
