"""Where the rows of a location list say that their products stand."""

from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from rackplanner.files.tables.meaning.codes import code_in
from rackplanner.files.tables.meaning.evidence import filled_cells
from rackplanner.files.tables.meaning.lookalikes import matched_note
from rackplanner.files.tables.products.areas import Areas, Claim, elsewhere_note
from rackplanner.files.tables.products.locations import CodeReader
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.language import _, ngettext
from rackplanner.model.errors import MAX_BINS
from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import bin_codes
from rackplanner.model.places.pattern import (
    letters_of,
    location_code,
    natural_order,
    numbered_code,
    runs_of,
)
from rackplanner.model.places.rack import overstock_on
from rackplanner.model.plan import Placement, Plan, Spot
from rackplanner.model.wording import (
    bays_named,
    exact,
    sentences,
    shelf_named,
    shortened,
)

_PLACEMENT_FIELDS = ("facings", "orientation", "locked", "left", "location")


class ListedPlace(NamedTuple):
    placement: Placement
    order: tuple[Any, ...]  # along its shelf


def _plain(name: str) -> tuple[str, ...]:
    runs = runs_of(name)
    return runs[1:] if runs[:1] == ("bay",) and runs[1:] else runs


def _no_such_shelf(spot: Spot, shelves: int) -> str:
    if spot.bay:
        words = ngettext(
            "It is on shelf {shelf}, but bay {bay} has {n:,} shelf.",
            "It is on shelf {shelf}, but bay {bay} has {n:,} shelves.",
            shelves,
        )
    else:
        words = ngettext(
            "It is on shelf {shelf}, but the rack has {n:,} shelf.",
            "It is on shelf {shelf}, but the rack has {n:,} shelves.",
            shelves,
        )
    return words.format(shelf=spot.shelf, bay=spot.bay, n=shelves)


class PlaceReader:
    def __init__(self, table: Table, plan: Plan) -> None:
        self._table, self._plan, self._layout = table, plan, layout_of(plan)
        self._codes, self.notes = CodeReader(plan), list[str]()
        self._filled: dict[tuple[Spot, int], str] = {}
        self._bays: dict[object, str] = {_plain(bay.name): bay.name for bay in plan.bays}
        self._bays |= {bay.name: bay.name for bay in plan.bays}
        named = {name: self._names_in(name) for name in ("rack", "bay")}
        # Some call a bay a rack, and some a rack a bay.
        self._bay_field = "bay" if named["bay"] or named["rack"].isdisjoint(self._bays) else "rack"
        self._bay_field = self._bay_field if plan.bays else ""
        racks = [table.columns[n] for n in named if n != self._bay_field and len(named[n]) > 1]
        self.areas = Areas(table, plan, racks[0] if racks else None)

    def _names_in(self, name: str) -> set[tuple[str, ...]]:
        column, rows = self._table.columns.get(name), self._table.rows
        cells = () if column is None else set(filled_cells(rows, column, len(rows)))
        return {_plain(code_in(text_of(cell))) for cell in cells}

    def claim(self, cells: list[Cell], values: dict[str, Any]) -> Claim | None:
        """Takes the fields of a place out of `values`."""
        names = {name: values.pop(name, None) for name in ("rack", "bay")}
        level, position = values.pop("shelf", None), values.pop("position", None)
        fields = {name: values.pop(name) for name in _PLACEMENT_FIELDS if name in values}
        code = fields.get("location")
        if (level is None and not code) or fields.get("facings") == 0:
            return None
        found = self._codes.read(code) if code else None
        return Claim(cells, names.get(self._bay_field), level, position, fields, found)

    def places(self, claims: Mapping[Claim, str]) -> dict[Claim, ListedPlace | str]:
        """For each claim and its SKU: a place, the reason why it cannot be, or else nothing."""
        by_code = dict.fromkeys(filter(self._goes_by_code, claims))
        self._place_by_codes(list(by_code))
        self._place_by_columns([c for c in claims if c not in by_code and c.level is not None])
        self._note_codes(list(claims))
        here = self.areas.of_this_plan([claim for claim in claims if claim.spot])
        # Positions with fractions are distances.
        are_numbers = all((claim.position or 0) % 1 < Decimal("0.003") for claim in here)
        return {claim: self._place(claim, claims[claim], are_numbers) for claim in here}

    def _goes_by_code(self, claim: Claim) -> bool:
        is_chosen = self._table.chosen & {"location", "shelf", "bay"} == {"location"}
        lacks_a_part = claim.level is None or (self._plan.bays and claim.bay is None)
        return bool(claim.found and (lacks_a_part or is_chosen))

    def _place_by_codes(self, claims: list[Claim]) -> None:
        first = self._plan.location_codes.first_shelf
        by_pattern = [c.found.spot for c in claims if c.found and not c.found.is_set]
        levels = [(spot.shelf + first - 1, spot.bay) for spot in by_pattern]
        rise = first - self._floor_level(levels, first, any(not level for level, _bay in levels))
        for claim in claims:
            assert claim.found
            number, bay = claim.found.spot
            claim.spot = Spot(number if claim.found.is_set else number + rise, bay)

    def _place_by_columns(self, claims: list[Claim]) -> None:
        plan, unknown = self._plan, list[str]()
        bays: dict[Claim, str | None] = {}
        for claim in claims:
            only = plan.bays[0].name if claim.bay is None and len(plan.bays) == 1 else None
            bay = only or self._bays.get(claim.bay) or self._bays.get(_plain(claim.bay or ""))
            if bay or not plan.bays:
                bays[claim] = bay
            elif claim.level:
                unknown.append(bays_named([claim.bay]) if claim.bay else _("no bay"))
        if unknown:
            self.notes.append(elsewhere_note(plan.name, unknown))
        floor = self._floor_of_column(bays) if bays else 1
        for claim, bay in bays.items():
            if claim.level or not floor:
                claim.spot = Spot((claim.level or 0) - floor + 1, bay)
            else:
                words = _('A 0 in "{column}" is read as no place.')
                self.notes.append(words.format(column=self._table.title("shelf")))

    def _floor_of_column(self, bays: Mapping[Claim, str | None]) -> int:
        column, first = self._table.columns["shelf"], self._plan.location_codes.first_shelf
        if self._table.is_own_export or any(claim.text(column).isalpha() for claim in bays):
            return self._table.floor_level if self._table.floor_level is not None else 1
        levels = [(claim.level or 0, bay) for claim, bay in bays.items()]
        # Systems also write 0 for "not placed", but then in the other columns too.
        has_zero = any(
            not c.level and (c.bay or c.position or c.fields.keys() & {"facings", "location"})
            for c in bays
        )
        by_codes = Counter((c.level or 0) - c.found.spot.shelf + 1 for c in bays if c.found)
        fits = self._fit([level for level in levels if level[0] or not first], first)
        usual = first if fits and by_codes[first] >= by_codes[1] else 1
        return self._floor_level(levels, usual, has_zero)

    def _fit(self, levels: list[tuple[int, str | None]], floor: int) -> bool:
        return all(Spot(level - floor + 1, bay) in self._layout.shelves for level, bay in levels)

    def _floor_level(self, levels: list[tuple[int, str | None]], usual: int, has_zero: bool) -> int:
        """The number that the file gives to shelf 1."""
        floor = self._table.floor_level
        if floor is None:
            is_from_zero = not self._plan.location_codes.first_shelf or self._fit(levels, 0)
            floor = 0 if has_zero and is_from_zero else usual
        if levels and floor != 1:
            words = _("Levels count from {level}: level {level} is shelf 1, at the floor.")
            self.notes.append(words.format(level=floor))
        return floor

    def _note_codes(self, claims: list[Claim]) -> None:
        usual = shortened(location_code(self._plan, 1, 1, next(iter(self._layout.bays))))
        codes = {claim: claim.fields["location"] for claim in claims if "location" in claim.fields}
        if strangers := [code for c, code in codes.items() if not c.found and c.level is None]:
            words = ngettext(
                "{n:,} location is not of this rack, such as {code}.",
                "{n:,} locations are not of this rack, such as {code}.",
                len(strangers),
            )
            advice = _(
                "Its codes go like {code}, by the pattern and the letters for shelves in its "
                "details. Those rows get no place."
            )
            first = words.format(n=len(strangers), code=shortened(strangers[0]))
            self.notes.append(sentences(first, advice.format(code=usual)))
        loose = {code: c.found for c, code in codes.items() if c.found and c.found.is_loose}
        self.notes += matched_note("code", {k: f.code for k, f in loose.items() if f.is_set})
        if unset := [code for code, found in loose.items() if not found.is_set]:
            words = _(
                "Codes such as {code} are spelt differently from {usual}, the "
                "plan's pattern. They are matched to its shelves, and kept as they are."
            )
            self.notes.append(words.format(code=shortened(unset[0]), usual=usual))

    def _place(self, claim: Claim, sku: str, positions_are_numbers: bool) -> ListedPlace | str:
        spot, fields, position = claim.spot, claim.fields, claim.position
        fields.setdefault("facings", 1)
        assert spot
        if spot not in self._layout.shelves:
            return _no_such_shelf(spot, len(self._layout.bays[spot.bay].shelves))
        if self._layout.shelves[spot].bin_width:
            return self._in_a_bin(claim, sku, spot)
        if claim.found:
            fields["location"] = claim.found.code
        elif position is not None and positions_are_numbers and "location" not in fields:
            letter = int(position % 1 * 10_000)  # as in 03A
            code = numbered_code(self._plan, spot, int(position))
            fields["location"] = code + (letters_of(letter) if letter else "")
        along = position if position is not None else fields.get("left")
        if along is None:
            along = (claim.found and claim.found.position) or 0
        at = Placement(sku=sku, shelf=spot.shelf, bay=spot.bay, **fields)
        return ListedPlace(at, (along, natural_order(at.location or "")))

    def _in_a_bin(self, claim: Claim, sku: str, spot: Spot) -> ListedPlace | str:
        """The row's place in a bin, or why it has none.

        With neither a code nor a position, it takes what is free.
        """
        numbers, where = self._bins_named(claim, spot), shelf_named(*spot)
        fields = {
            name: claim.fields[name] for name in _PLACEMENT_FIELDS[:3] if name in claim.fields
        }
        if numbers is None:
            at = Placement(sku=sku, shelf=spot.shelf, bay=spot.bay, **fields)
            return ListedPlace(at, (MAX_BINS + 1, []))
        if not numbers:
            named = claim.fields.get("location") or exact(claim.position or 0)
            return _("There is no bin {bin} on {shelf}.").format(bin=shortened(named), shelf=where)
        stored = {held.bin: held.sku for held in overstock_on(self._layout.shelves[spot])}
        if stored.keys() >= set(numbers):
            words = _("Bin {bin} of {shelf} holds overstock of {sku}, and is left as it is.")
            return words.format(bin=numbers[0], shelf=where, sku=shortened(stored[numbers[0]]))
        numbers = [n for n in numbers if n not in stored]
        number = next((n for n in numbers if (spot, n) not in self._filled), None)
        if number is None:
            other = self._filled[spot, numbers[0]]
            words = _("Bin {bin} of {shelf} is filled already, by {sku}.")
            return words.format(bin=numbers[0], shelf=where, sku=other)
        self._filled[spot, number] = sku
        at = Placement(sku=sku, shelf=spot.shelf, bay=spot.bay, bins=(number,), **fields)
        return ListedPlace(at, (number, []))

    def _bins_named(self, claim: Claim, spot: Spot) -> list[int] | None:
        """The bins that a row names, several if they share its code; None if it names none."""
        mount, found = self._layout.rack.mounts[spot], claim.found
        code = found.code if found else claim.fields.get("location")
        numbers = [n for n, other in enumerate(bin_codes(mount), 1) if other == code]
        if numbers:
            return sorted(numbers, key=lambda number: number != claim.position)
        printed = claim.position
        if printed is None and found and mount.shelf.codes is None:
            printed = None if found.position is None else Decimal(found.position)
        if printed is None:
            return [] if code else None
        if mount.shelf.codes is None:
            pattern = self._plan.location_codes
            printed = (printed - pattern.first_position) / pattern.position_step + 1
        return [n for n in range(1, mount.shelf.bin_count + 1) if n == printed]
