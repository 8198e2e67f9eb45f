"""Writes down where things stand, and keeps them there through an edit."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import accumulate
from operator import add, attrgetter

from rackplanner.model.bay_layout import BayLayout, Stock
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.bins import bins_in, bins_of, rebinned
from rackplanner.model.places.locations import new_codes
from rackplanner.model.places.positions import positions_of
from rackplanner.model.places.sliding import band_slots, easiest_gap, fitted
from rackplanner.model.places.stretches import ANCHOR_WEIGHT, Stretch, is_anchor, stretches_of
from rackplanner.model.plan import ZERO, Key, Placement, Plan, Spot, key_of, with_only

_UNTOUCHED = 1_000  # one neighbour outweighs any number of things that are handled anyway
_PLACEMENT, _WIDTH = attrgetter("placement"), attrgetter("width")


def is_settled(plan: Plan) -> bool:
    has_places = bool(plan.placements) or plan.standing is not None
    return has_places and all(layout_of(plan).for_each_bay(_is_coded))


def _is_coded(bay: BayLayout) -> bool:
    return all(
        (s.placement.bins or bay.free(s.spot.shelf) < 0) if s.is_in_bins else s.placement.location
        for s in bay.stocks
    )


def settled(plan: Plan) -> Plan:
    """The plan with every `left`, `location` and `bins` written down as they stand."""
    layout = layout_of(plan)
    open_bays = (bay for bay in layout.bays.values() if not all(s.is_in_bins for s in bay.stocks))
    standing = (each for bay in open_bays for each in standing_in(bay))
    placed = _with_lefts(
        plan, {stock.key: left for stock, left in standing if not stock.is_in_bins}
    )
    return _with_codes(_with_bins(placed, layout), {})


def with_addresses(plan: Plan) -> Plan:
    """Writes down every `location` and `bins`, so that none shifts as a neighbour leaves."""
    if all(at.bins or at.location for at in plan.placements):
        return plan
    return _with_codes(_with_bins(plan, layout_of(plan)), {})


def _with_bins(plan: Plan, layout: Layout) -> Plan:
    def written(at: Placement) -> Placement:
        bins = () if at.bins else bins_of(layout, key_of(at))
        return replace(at, bins=bins) if len(bins) == at.facings else at

    return _holding(plan, map(written, plan.placements)) if plan.has_bins else plan


def _holding(plan: Plan, placements: Iterable[Placement]) -> Plan:
    """The plan with these placements. If they are its own, it is the same plan and layout."""
    listed = tuple(placements)
    return plan if listed == plan.placements else replace(plan, placements=listed)


def renumbered(plan: Plan) -> Plan:
    """The plan settled anew, with codes that follow the pattern from the left."""
    blank = tuple(replace(at, location=None) for at in plan.placements)
    return settled(replace(plan, placements=blank))


def tidied(plan: Plan, spots: Collection[Spot]) -> Plan:
    """Closes the gaps. A whole bay that is not settled lines up its bands again."""
    lefts: dict[Key, Decimal | None] = {}
    is_free = not is_settled(plan)
    for name, bay in layout_of(plan).bays.items():
        chosen = [number for number in bay.lineups if Spot(number, name) in spots]
        for lineup in (bay.lineups[n] for n in chosen if not bay.shelves[n].bin_width):
            edges = accumulate((stock.width for stock in lineup), initial=ZERO)
            lets_go = is_free and len(chosen) == len(bay.lineups)
            lefts |= {s.key: None if lets_go else x for s, x in zip(lineup, edges, strict=False)}
    return _with_lefts(plan, lefts)


def standing_in(bay: BayLayout) -> Iterator[tuple[Stock, Decimal]]:
    lefts = positions_of(bay).lefts
    for number, lineup in bay.lineups.items():
        yield from zip(lineup, lefts[number], strict=True)


def _with_lefts(plan: Plan, lefts: Mapping[Key, Decimal | None]) -> Plan:
    def placed(at: Placement) -> Placement:
        left = lefts.get(key_of(at), at.left)
        return at if left == at.left else replace(at, left=left)

    return _holding(plan, map(placed, plan.placements)) if lefts else plan


def _with_codes(plan: Plan, freed: Mapping[Spot, Sequence[str]]) -> Plan:
    if not (codes := new_codes(plan, freed)):
        return plan
    coded = (
        replace(at, location=code) if not at.location and (code := codes.get(key_of(at))) else at
        for at in plan.placements
    )
    return replace(plan, placements=tuple(coded))


def kept_in_place(before: Plan, after: Plan, by_hand: bool = False) -> Plan:
    """`after`, with its newcomers in the gaps and as few neighbours slid as can be.

    If `before` is settled, so is the result. An edit `by_hand` fixes the bays that it touches.
    """
    if before.standing and after.standing and before.shelves != after.shelves:
        earlier, later = with_only(before, before.standing), with_only(after, after.standing)
        after = replace(after, standing=kept_in_place(earlier, later).placements)
    if before.has_bins or after.has_bins:
        after = _kept_in_bins(layout_of(before), layout_of(after))
    if before.placements is after.placements or before.unit != after.unit:
        return after
    old, was_settled, new = layout_of(before), is_settled(before), layout_of(after)
    placements: list[Placement] = []
    freed: dict[Spot, list[str]] = {}
    for name, bay in new.bays.items():
        was = old.bays.get(name)
        if was is bay or not (
            was_settled or _is_fixed(bay) or (by_hand and was and _is_disturbed(was, bay))
        ):
            placements += bay.placements
            continue
        for number, lineup in bay.lineups.items():
            if bay.shelves[number].bin_width:
                placements += map(_PLACEMENT, lineup)
                continue
            stood = was.lineups.get(number, []) if was else []
            lefts = positions_of(was).lefts.get(number, []) if was else []
            if lineup == stood:
                placements += _standing_at(lineup, lefts)
                continue
            placements += _arranged(bay, number, lineup, stood, lefts)
            for stock in stood if was_settled else ():
                if stock.placement.location and not new.has(stock.key):
                    freed.setdefault(stock.spot, []).append(stock.placement.location)
    lacks_codes = was_settled and not is_settled(after)
    after = _holding(after, placements)
    return _with_codes(after, freed) if lacks_codes else after


def in_bins_of_their_own(plan: Plan) -> Plan:
    """For placements that list fewer bins than their facings, or none."""
    if not plan.has_bins:
        return plan
    return _kept_in_bins(layout_of(replace(plan, placements=())), layout_of(plan))


def _kept_in_bins(old: Layout, new: Layout) -> Plan:
    """Writes down the bins on each shelf that has changed, so that nothing slides."""
    placements: list[Placement] = []
    for name, bay in new.bays.items():
        was = old.bays.get(name)
        if was is bay:
            placements += bay.placements
            continue
        for number, shelf in bay.shelves.items():
            lineup = [stock.placement for stock in bay.lineups[number]]
            stood = was.lineups.get(number, []) if was else []
            is_same = bool(stood) and (stood[0].shelf, [*map(_PLACEMENT, stood)]) == (shelf, lineup)
            if not shelf.bin_width:
                lineup = [replace(at, bins=None) if at.bins else at for at in lineup]
            elif not is_same:
                lineup = rebinned(bay, number, bins_in(was) if was else {})
            placements += lineup
    return _holding(new.plan, placements)


def _is_fixed(bay: BayLayout) -> bool:
    return any(at.left is not None for at in bay.placements)


def _is_disturbed(was: BayLayout, bay: BayLayout) -> bool:
    """Whether something was taken from it or resized. What is only added finds its own place."""
    now = {stock.key: stock.width for stock in bay.stocks}
    return bool(now) and any(now.get(stock.key) != stock.width for stock in was.stocks)


def _arranged(
    bay: BayLayout, number: int, lineup: list[Stock], stood: list[Stock], lefts: list[Decimal]
) -> list[Placement]:
    """Gives each placement of a changed shelf its left. `lefts` are of those that `stood` there."""
    unchanged = dict(zip(stood, lefts, strict=True))
    places = {old.key: (old, unchanged[old]) for old in unchanged.keys() - lineup}
    wishes: dict[Stock, tuple[Decimal, int]] = {}
    for stock in lineup:
        wish, weight = unchanged.get(stock), _UNTOUCHED
        if wish is None:
            was, wish = places.get(stock.key, (None, None))
            left = stock.placement.left
            if not was or (was.placement.left, was.width) != (left, stock.width):
                wish, weight = wish if left is None else left, 1
        if wish is not None:
            wishes[stock] = wish, ANCHOR_WEIGHT if is_anchor(stock) else weight
    length = bay.shelves[number].length
    stretches = stretches_of(lineup, length)
    if any(stretch.is_overfull for stretch in stretches):  # then even an anchor may have to slide
        stretches = [Stretch(ZERO, length, lineup, None)]
    return [at for each in stretches for at in _arranged_in(each, wishes, bay.setting.rank)]


def _arranged_in(
    stretch: Stretch, wishes: Mapping[Stock, tuple[Decimal, int]], rank: Mapping[str, int]
) -> list[Placement]:
    """Gives each placement of a stretch its left.

    `wishes` have a left and a weight. A stock with none is a newcomer, and takes a gap.
    """
    staying = [stock for stock in stretch.stocks if stock in wishes]
    lefts = [wishes[stock][0] - stretch.left for stock in staying]
    line = _Line(stretch.length, staying, lefts, [wishes[stock][1] for stock in staying])
    line.fit()
    for stock in sorted((s for s in stretch.stocks if s not in wishes), key=lambda s: -s.width):
        line.let_in(stock, rank)
    placements = _standing_at(line.stocks, [stretch.left + left for left in line.lefts])
    return [*placements, stretch.anchor.placement] if stretch.anchor else placements


@dataclass
class _Line:
    """What stands on a shelf of this length, and how loath each is to slide."""

    length: Decimal
    stocks: list[Stock]
    lefts: list[Decimal]
    weights: list[int]

    def fit(self) -> None:
        wishes = self.lefts
        self.lefts = fitted(list(map(_WIDTH, self.stocks)), wishes, self.weights, self.length)
        # What must slide anyway may as well slide further.
        fates = zip(self.weights, wishes, self.lefts, strict=True)
        self.weights = [weight if weight and left == wish else 1 for weight, wish, left in fates]

    def let_in(self, stock: Stock, rank: Mapping[str, int]) -> None:
        starts = [ZERO, *map(add, self.lefts, map(_WIDTH, self.stocks))]
        ends = [*self.lefts, self.length]
        gaps = [max(ZERO, end - start) for start, end in zip(starts, ends, strict=True)]
        ranks = [rank.get(other.product.category or "") for other in self.stocks]
        slots = band_slots(ranks, rank.get(stock.product.category or ""))
        index = easiest_gap(gaps, stock.width, slots)
        self.stocks.insert(index, stock)
        self.lefts.insert(index, starts[index])
        self.weights.insert(index, 0)
        self.fit()


def _standing_at(stocks: list[Stock], lefts: list[Decimal]) -> list[Placement]:
    standing = zip(map(_PLACEMENT, stocks), lefts, strict=True)
    return [at if at.left == left else replace(at, left=left) for at, left in standing]
