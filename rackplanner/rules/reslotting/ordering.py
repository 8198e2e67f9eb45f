"""Puts steps in an order in which each is possible: there is room, a free code and no rival."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from decimal import Decimal
from itertools import groupby, islice

from rackplanner.model.bay_layout import Stock
from rackplanner.model.layout import Layout
from rackplanner.model.places.bins import bin_codes, bins_of
from rackplanner.model.places.locations import codes_of
from rackplanner.model.plan import ZERO, Key, Spot
from rackplanner.model.work.changes import (
    changed_products,
    recoded_products,
    slide_line,
    slides_between,
)
from rackplanner.rules.apart.nearness import rivals_leaving
from rackplanner.rules.kinds import SUMS
from rackplanner.rules.reslotting.changed_faces import changed_faces, may_have_several_faces
from rackplanner.rules.reslotting.steps import Step, Wording, coded_bins, stance_of

_LOOK_AHEAD = 8  # of the products in the way, so many are tried for one that can go at once
_Measure = tuple[str, Spot]  # a sum's rule, and its shelf
_Places = Counter[tuple[Spot, str]]  # how often each code is filled, as bins can share one


def _places(layout: Layout, stocks: Iterable[Stock]) -> _Places:
    return Counter((stock.spot, code) for stock in stocks for code in codes_of(layout, stock))


def _is_divided_alike(before: Stock, after: Stock) -> bool:
    """Whether their shelf has the same bins, with the same codes, in both plans."""
    is_as_wide = before.shelf.bin_width == after.shelf.bin_width
    return is_as_wide and bin_codes(before.mount) == bin_codes(after.mount)


def keeps_its_locations(old: Layout, new: Layout, sku: str) -> bool:
    """Whether the product at most changes between bins that share a code, which takes no step."""
    before, after = old.by_sku.get(sku, []), new.by_sku.get(sku, [])
    if stance_of(before) != stance_of(after):
        return False
    pairs = ((stock, new.by_key[stock.key]) for stock in before)
    return _places(old, before) == _places(new, after) and all(
        was.is_in_bins
        and was.placement.facings == now.placement.facings
        and _is_divided_alike(was, now)
        for was, now in pairs
    )


class Ordering:
    """The rack part-way through the work. Call `steps_for` with each job, and then `the_rest`."""

    def __init__(self, old: Layout, new: Layout) -> None:
        self._old, self._new, self._words = old, new, Wording(old, new)
        changed = changed_products(old.plan, new.plan)
        self._relabelled = recoded_products(old, new) - changed
        faces = {s: changed_faces(old, new, s) for s in self._walked(changed | self._relabelled)}
        # The products that are not yet done, each with what stands of it now.
        self._waiting = {sku: before for sku, (before, _after) in faces.items()}
        self._wanted = {sku: after for sku, (_before, after) in faces.items()}
        self._coming = {sku for sku, before in self._waiting.items() if not before}
        self._room: dict[_Measure, Decimal] = {}
        self._givers: dict[_Measure, dict[str, None]] = defaultdict(dict)  # they will make room
        self._holders: dict[str, dict[str, None]] = defaultdict(dict)  # they will free the code
        self._leavers: dict[Spot, set[str]] = defaultdict(set)  # they will leave a gap
        for sku in self._waiting:
            self._take_stock_of(sku)
        by_shelf = groupby(slides_between(old.plan, new.plan), lambda slide: slide.key.spot)
        self._slides = {spot: list(slides) for spot, slides in by_shelf}
        self._job: Collection[str] = ()
        self._kept_from = rivals_leaving(old, new)

    def _walked(self, skus: Iterable[str]) -> list[str]:
        """The SKUs in walking order, with the newcomers last."""

        def stop(sku: str) -> tuple[bool, int, int, int]:
            layout = self._old if sku in self._old.by_sku else self._new
            first = layout.by_sku[sku][0]
            position = layout.lineup(first.spot).index(first)
            return layout is not self._old, *layout.walk(first.spot), position

        return sorted(skus, key=stop)

    def _takes(self, before: list[Stock], after: list[Stock]) -> dict[_Measure, Decimal]:
        """What more of each limit the stocks `after` take."""
        takes: dict[_Measure, Decimal] = defaultdict(Decimal)
        for sign, stocks in (-1, before), (1, after):
            for stock in stocks:
                shelf = self._new.shelves.get(stock.spot)
                for code, rule in SUMS.items():
                    if shelf and rule.limit(shelf) is not None:
                        takes[code, stock.spot] += sign * rule.total([stock], self._new.plan.gap)
        return takes

    def _take_stock_of(self, sku: str) -> None:
        before, after = self._waiting[sku], self._wanted[sku]
        for (code, spot), more in self._takes(before, after).items():
            if (code, spot) not in self._room:
                rule, lineup = SUMS[code], self._new.lineup(spot)
                limit = rule.limit(self._new.shelves[spot]) or ZERO
                self._room[code, spot] = limit - rule.total(lineup, self._new.plan.gap)
            self._room[code, spot] += more
            if more < 0:
                self._givers[code, spot][sku] = None
        for _spot, location in _places(self._old, before) - _places(self._new, after):
            self._holders[location][sku] = None
        widths = {stock.spot: stock.width for stock in after}
        for stock in before:
            if widths.get(stock.spot, ZERO) < stock.width:
                self._leavers[stock.spot].add(sku)

    def steps_for(self, skus: Collection[str]) -> Iterator[Step]:
        """One job's steps: what only makes room, then the moves, then what only takes room."""
        self._job, walked = set(skus), self._walked(skus)
        for sku in (sku for sku in walked if not self._wanted[sku]):
            yield from self._carry_out(self._words.removal(self._waiting[sku]), [])
            del self._waiting[sku]
        for sku in filter(self._stays, walked):
            yield from self._refacing(sku, -1)
        for sku in sorted(walked, key=lambda sku: (sku in self._coming, self._stays(sku))):
            yield from self._making_way_for(sku)

    def the_rest(self) -> Iterator[Step]:
        """The slides and new labels that no job had to wait for."""
        for spot in list(self._slides):
            yield self._slide(spot)
        for sku in list(self._waiting):
            yield from self._making_way_for(sku)

    def _stays(self, sku: str) -> bool:
        """Whether its stock can be left standing, to be only widened, shrunk or relabelled."""
        return self._can_stay(self._waiting.get(sku, []), self._wanted[sku])

    def _can_stay(self, standing: list[Stock], after: list[Stock]) -> bool:
        if not standing or stance_of(standing) != stance_of(after):
            return False
        return all(self._keeps_its_bins(stock.key) for stock in standing)

    def _keeps_its_bins(self, key: Key) -> bool:
        """Whether it has the same bins, or else only more or only fewer under the same codes.

        Bins of a shelf that share a code are one location, so any of them is as good as another.
        """
        before, after = self._old.by_key[key], self._new.by_key[key]
        if not (before.is_in_bins and after.is_in_bins):
            return before.is_in_bins == after.is_in_bins
        gained = after.placement.facings - before.placement.facings
        if _is_divided_alike(before, after):
            had, has = _places(self._old, [before]), _places(self._new, [after])
            if not gained:
                return had == has
            return had < has if gained > 0 else has < had
        if not gained:
            return bins_of(self._old, key) == bins_of(self._new, key)
        was, now = coded_bins(self._old, before).items(), coded_bins(self._new, after).items()
        return was < now if gained > 0 else now < was

    def _filled_by(self, sku: str) -> _Places:
        """The codes that the product fills at this point of the work."""
        standing = self._waiting[sku]
        return Counter((s.spot, code) for s in standing for code in self._words.codes_now(s))

    def _stands(self, key: Key) -> bool:
        """Whether a placement that is to go is still there."""
        return any(stock.key == key for stock in self._waiting.get(key.sku, ()))

    def _in_the_way(self, sku: str) -> Iterator[str]:
        """The products that must go first, or of which some must."""
        after = self._wanted[sku]
        wanted = _places(self._new, after) - self._filled_by(sku)
        rivals = [self._holders.get(location, {}) for _spot, location in wanted]
        for measure, more in self._takes(self._waiting[sku], after).items():
            if more > max(ZERO, self._room[measure]):
                rivals.append(self._givers[measure])
        rivals.append({key.sku: None for key in self._kept_from.get(sku, ()) if self._stands(key)})
        for others in rivals:
            yield from (
                other
                for other in others
                if other != sku and (other in self._job or other in self._relabelled)
            )

    def _making_way_for(self, first: str) -> Iterator[Step]:
        """The steps for a product, after those for all that are in its way.

        Where products wait for each other in a circle, one is set aside.
        """
        path = {first: None} if first in self._waiting else {}
        while path:
            sku = next(reversed(path))
            others = list(islice((o for o in self._in_the_way(sku) if o not in path), _LOOK_AHEAD))
            if others:
                path[min(others, key=lambda other: any(self._in_the_way(other)))] = None
            elif other := next(self._in_the_way(sku), None):
                yield from self._carry_out(self._words.setting_aside(self._waiting[other]), [])
            else:
                yield from self._finishing(sku)
                del path[sku], self._waiting[sku]

    def _finishing(self, sku: str) -> Iterator[Step]:
        after = self._wanted[sku]
        if sku in self._coming:
            yield from self._carry_out(self._words.addition(after), after)
        elif not self._stays(sku):
            yield from self._moving(sku)
        else:
            yield from self._refacing(sku, 1)
            if recoded := [stock for stock in after if self._is_recoded(stock)]:
                beside = [stock for stock in after if stock not in recoded]
                yield self._words.relabelling(recoded, beside)
            self._let_go(sku)

    def _moving(self, sku: str) -> Iterator[Step]:
        """The steps that move a product. A face that is only widened or shrunk stays standing."""
        standing, after = self._waiting[sku], self._wanted[sku]
        kept = self._bays_kept(sku)
        leaving, arriving = (
            [s for s in side if s.key.bay not in kept] for side in (standing, after)
        )
        for way in -1, 1:
            yield from self._refacing(sku, way, leaving)
        if not arriving:
            step = self._words.removal(leaving)
        elif standing and not leaving:
            step = self._words.addition(arriving)
        else:
            step = self._words.move(leaving, arriving)
        yield from self._carry_out(step, after)

    def _bays_kept(self, sku: str) -> set[str | None]:
        if not may_have_several_faces(self._old, self._new, sku):
            return set()
        kept = set()
        for bay, face in groupby(self._waiting[sku], lambda stock: stock.key.bay):
            after = [stock for stock in self._wanted[sku] if stock.key.bay == bay]
            if self._can_stay(list(face), after) and not any(map(self._is_recoded, after)):
                kept.add(bay)
        return kept

    def _is_recoded(self, stock: Stock) -> bool:
        """Whether the stock's codes have changed. More bins or fewer are no new label."""
        before = self._old.by_key[stock.key]
        if stock.is_in_bins and before.placement.facings != stock.placement.facings:
            return False
        return set(codes_of(self._old, before)) != set(codes_of(self._new, stock))

    def _refacing(self, sku: str, way: int, leaving: Collection[Stock] = ()) -> Iterator[Step]:
        """Shrinks (-1) or widens (1) each placement of a product that stays."""
        for before in [stock for stock in self._waiting[sku] if stock not in leaving]:
            after = self._new.by_key[before.key]
            if way * (after.placement.facings - before.placement.facings) > 0:
                standing = [after if stock is before else stock for stock in self._waiting[sku]]
                beside = [stock for stock in standing if stock is not after]
                yield from self._carry_out(self._words.refacing(before, after, beside), standing)

    def _carry_out(self, step: Step, standing: list[Stock]) -> Iterator[Step]:
        """Yields the step with the slides that fall due, and notes the room that it changes.

        Neighbours slide as soon as all the gaps on their shelf are there.
        """
        yield from self._slides_due(key.spot for key in step.put)
        yield step
        before, self._waiting[step.sku] = self._waiting[step.sku], standing
        for measure, more in self._takes(before, standing).items():
            self._room[measure] -= more
            if more < 0:
                self._givers[measure].pop(step.sku, None)
        if step.kind == "facings":
            self._free_codes_of(step.sku)
        else:
            self._let_go(step.sku)
        for key in step.lift:
            self._leavers[key.spot].discard(step.sku)
        yield from self._slides_due(key.spot for key in step.lift)

    def _free_codes_of(self, sku: str) -> None:
        """Takes the product out of the way at each code where it has no more to give up."""
        surplus = self._filled_by(sku) - _places(self._new, self._wanted[sku])
        still_held = {location for _spot, location in surplus}
        for _spot, location in _places(self._old, self._old.by_sku[sku]):
            if location not in still_held:
                self._holders[location].pop(sku, None)

    def _let_go(self, sku: str) -> None:
        """Notes that the product is no longer in anyone's way."""
        for stock in self._old.by_sku.get(sku, ()):
            for location in codes_of(self._old, stock):
                self._holders[location].pop(sku, None)
            for code in SUMS:
                self._givers[code, stock.spot].pop(sku, None)

    def _slides_due(self, spots: Iterable[Spot]) -> Iterator[Step]:
        return (self._slide(s) for s in spots if s in self._slides and not self._leavers[s])

    def _slide(self, spot: Spot) -> Step:
        slides = self._slides.pop(spot)
        line = slide_line(slides, self._new.plan.unit)
        return Step(slides[0].key.sku, "slide", line, shelf=spot)
