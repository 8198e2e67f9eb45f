"""Each placement's location code: the one that is set, or an unused one that sorts into place."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property, reduce
from itertools import chain, count, takewhile
from operator import ior

from rackplanner.model.bay_layout import BayLayout, Stock
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.bins import bin_code, bin_codes, bins_in
from rackplanner.model.places.pattern import location_code, numbered_code, read_location_code
from rackplanner.model.places.rack import Rack
from rackplanner.model.plan import Key, Placement, Plan, Spot, key_of, spot_of

_LAST_NUMBER = re.compile(r"(.*?)([0-9]{1,12})(-*[A-Za-z]*)", re.DOTALL)


def location_codes(plan: Plan) -> Mapping[Key, str]:
    return codes_in(layout_of(plan))


def codes_in(layout: Layout) -> Mapping[Key, str]:
    """Each placement's location code.

    A placement in bins goes by its first; one that has found no bin has an empty code.
    """
    return layout.once(_codes)


def code_of(layout: Layout, stock: Stock) -> str:
    if stock.is_in_bins:
        return next(iter(codes_of(layout, stock)), "")
    return stock.placement.location or codes_in(layout)[stock.key]


def codes_of(layout: Layout, stock: Stock) -> tuple[str, ...]:
    """The stock's codes: one on an open shelf, or else that of each bin that it fills."""
    if stock.is_in_bins:
        return layout.bays[stock.key.bay].once(_codes_of_filled_bins).get(stock.key, ())
    return (code_of(layout, stock),)


def _codes_of_filled_bins(bay: BayLayout) -> dict[Key, tuple[str, ...]]:
    return {
        stock.key: tuple(bin_code(stock.mount, number) for number in bins_in(bay)[stock.key])
        for stock in bay.stocks
        if stock.is_in_bins
    }


def _held_in_bins(bay: BayLayout) -> set[tuple[Key, str]]:
    return {(key, code) for key, codes in bay.once(_codes_of_filled_bins).items() for code in codes}


def _held_codes(layout: Layout) -> set[tuple[Key, str]]:
    if not layout.plan.has_bins:
        return set(codes_in(layout).items())
    in_the_open = {(s.key, code_of(layout, s)) for s in layout.stocks if not s.is_in_bins}
    return in_the_open.union(*layout.for_each_bay(_held_in_bins))


def held_codes(layout: Layout) -> set[tuple[Key, str]]:
    """Each placement with each of its codes."""
    return layout.once(_held_codes)


def _codes(layout: Layout) -> dict[Key, str]:
    plan = layout.plan
    codes: dict[Key, str] = reduce(ior, layout.for_each_bay(_plain_codes), {})
    if len(set(codes.values())) == len(plan.placements) and not plan.has_bins:
        return codes  # none is missing, and none clashes
    codes |= new_codes(plan, {})
    return {(key := key_of(at)): codes[key] for at in plan.placements}


def _plain_codes(bay: BayLayout) -> dict[Key, str]:
    """The codes that are set, or the pattern's on a shelf where none is. In bins, the first's."""
    codes: dict[Key, str] = {}
    for number, lineup in bay.lineups.items():
        if bay.shelves[number].bin_width:
            firsts = ((stock, bins_in(bay)[stock.key][:1]) for stock in lineup)
            codes |= {s.key: bin_code(s.mount, *first) if first else "" for s, first in firsts}
            continue
        codes |= {s.key: code for s in lineup if (code := s.placement.location)} or {
            stock.key: location_code(bay.setting, number, position, bay.name)
            for position, stock in enumerate(lineup, 1)
        }
    return codes


def _codes_of_bins(rack: Rack) -> frozenset[str]:
    return frozenset(code for mount in rack.mounts.values() for code in bin_codes(mount))


def new_codes(plan: Plan, freed: Mapping[Spot, Sequence[str]]) -> dict[Key, str]:
    """Codes for what lacks one on an open shelf. Those `freed` on the same shelf come first."""
    rack = layout_of(plan).rack
    lacking = {spot_of(at): None for at in plan.placements if not at.location}
    lineups: dict[Spot, list[Placement]] = {s: [] for s in lacking if not rack.shelves[s].bin_width}
    if not lineups:
        return {}
    taken = {at.location for at in plan.placements} | rack.once(_codes_of_bins)
    bays = {spot.bay for spot in lineups}
    for at in [at for at in plan.placements if at.bay in bays]:
        lineups.get(spot_of(at), []).append(at)
    codes, habits = {}, _Habits(plan)
    for spot, lineup in lineups.items():
        known = [at.location for at in lineup]
        is_set = any(known) or spot in freed
        for index, at in enumerate(lineup):
            if not at.location:
                usual = location_code(plan, spot.shelf, index + 1, spot.bay)
                offers: Iterable[str] = chain([usual], _lettered(usual))
                if is_set:
                    before = known[index - 1] if index else None
                    after = next(filter(None, known[index:]), None)
                    offers = chain(
                        _between(habits, spot, before, after, freed.get(spot, ())), offers
                    )
                code = known[index] = next(offer for offer in offers if offer not in taken)
                taken.add(code)
                codes[key_of(at)] = code
    return codes


class _Habits:
    """What the plan's codes show of their last part: in U4L2 it is the shelf."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan

    @cached_property
    def _shelves(self) -> dict[str, list[Spot]]:
        """For each code without its last number or letter: the shelf of each code that has it."""
        found: dict[str, list[Spot]] = {}
        for at in (at for at in self.plan.placements if at.location):
            found.setdefault(_stem(at.location or ""), []).append(spot_of(at))
        return found

    @cached_property
    def _ends_in_positions(self) -> bool:
        return any(len(spots) > len(set(spots)) for spots in self._shelves.values())

    def may_count_on(self, code: str, spot: Spot) -> bool:
        is_alone = set(self._shelves.get(_stem(code), ())) <= {spot}
        return is_alone and self._ends_in_positions


def _stem(code: str) -> str:
    return parts[1] if (parts := _LAST_NUMBER.fullmatch(code)) else code[:-1]


def _between(
    habits: _Habits, spot: Spot, before: str | None, after: str | None, freed: Sequence[str]
) -> Iterator[str]:
    low, high = sorted([before, after]) if before and after else (before, after)

    def sorts_between(code: str) -> bool:
        return (not low or low < code) and (not high or code < high)

    def next_to(code: str | None, way: int) -> list[str]:
        is_enclosed = bool(low and high and _stem(low) == _stem(high))
        may_count = bool(code and (is_enclosed or habits.may_count_on(code, spot)))
        return _next_to(habits.plan, spot, code, way, may_count) if code else []

    yield from filter(sorts_between, freed)
    for code, way in (low, 1), (high, -1):
        yield from filter(sorts_between, next_to(code, way))
    stem = re.fullmatch("(.*)([A-Y])", low or "")
    if stem and (read_location_code(habits.plan, stem[1]) or habits.may_count_on(stem[0], spot)):
        yield from filter(sorts_between, [stem[1] + chr(ord(stem[2]) + 1)])
    # A hyphen sorts before every digit and letter, so there is always room for one more.
    stems = [low] if low else [*next_to(high, -1), high[:-1]] if high else []
    for start in stems:
        for hyphens in range(len(high or "") + 1):
            yield from takewhile(sorts_between, _lettered(start + "-" * hyphens))
    if low:  # nothing can be typed that sorts between the two
        yield from _lettered(low)


def _next_to(plan: Plan, spot: Spot, code: str, way: int, may_count: bool) -> list[str]:
    """The codes one position to the right (1) or left (-1)."""
    found = read_location_code(plan, code)
    if found and found[0] == spot:
        numbers = (found[1] + way * step for step in (plan.location_codes.position_step, 1))
        return [numbered_code(plan, spot, number) for number in numbers if number >= 0]
    if (
        may_count
        and (parts := _LAST_NUMBER.fullmatch(code))
        and (number := int(parts[2]) + way) >= 0
    ):
        return [parts[1] + str(number).zfill(len(parts[2]))]
    return []


def _lettered(stem: str) -> Iterator[str]:
    """Adds A to Z to the stem, then ZA to ZZ and so on, which is the order that they sort in."""
    for number in count():
        yield stem + "Z" * (number // 26) + chr(ord("A") + number % 26)
