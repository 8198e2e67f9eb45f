"""Joins what a new list says of the shelves with the aims of a plan in use."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from rackplanner.model.bay_layout import Stock
from rackplanner.model.editing.edits import with_placements
from rackplanner.model.editing.standing import as_it_stands, placed_as_in
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.bins import bin_codes
from rackplanner.model.places.locations import codes_of
from rackplanner.model.places.settling import kept_in_place, settled
from rackplanner.model.plan import Placement, Plan, Product, Spot, key_of, spot_of, with_only
from rackplanner.model.work.changes import changed_products, recoded_products
from rackplanner.model.work.labour import hours_of
from rackplanner.rules.kinds import SUMS
from rackplanner.rules.reslotting.findings import Drop, Findings, Whereabouts
from rackplanner.rules.reslotting.jobs import Job
from rackplanner.rules.reslotting.pending import finished_if_done, pending_jobs
from rackplanner.rules.validator import check
from rackplanner.rules.violation import Violation

Place: TypeAlias = tuple[Spot, str]  # a shelf, and a location code on it


class ListTraits(NamedTuple):
    """What a list can show, and what importing it has assumed."""

    has_codes: bool = True  # if not, the codes on open shelves were made up
    has_orientations: bool = True
    derived_fields: Collection[str] = ()  # of a product: those that were set from where it stands


def with_new_standing(plan: Plan, listed: Plan, traits: ListTraits) -> tuple[Plan, Findings]:
    """The plan in use, standing as `listed`, which is `as_it_stands(plan)` after an import.

    A pending product keeps its aim, unless one that stays is in its way. All others follow the
    list. The import may have added products, shelves and bins, and left out bins.
    """
    joining = _Joining(plan, settled(listed), traits)
    joining.drop_blocked_aims()
    wanted = joining.wanted()
    while joining.drop_aims_that_break_rules(wanted):
        joining.drop_blocked_aims()
        wanted = joining.wanted()
    return joining.outcome(wanted)


def _places(layout: Layout, sku: str) -> list[Place]:
    stocks = layout.by_sku.get(sku, ())
    return [(stock.spot, code) for stock in stocks for code in codes_of(layout, stock)]


def _placements(layout: Layout, sku: str) -> list[Placement]:
    return [stock.placement for stock in layout.by_sku.get(sku, ())]


def _stance(layout: Layout, sku: str) -> set[tuple[object, ...]]:
    """How a product stands. Bins go by their codes, since an import may renumber them."""
    return {
        (s.spot, s.placement.facings, s.placement.orientation, *sorted(codes_of(layout, s)))
        if s.is_in_bins
        else (s.spot, s.placement.facings, s.placement.orientation)
        for s in layout.by_sku.get(sku, ())
    }


def _fault_identity(fault: Violation) -> tuple[object, ...]:
    """A key for a fault. That of a shelf's fault is the same whichever products stand on it."""
    sku = fault.skus if len(fault.skus) == 1 else ()
    return fault.rule, fault.shelves, fault.bays, fault.category, sku


class _Joining:
    def __init__(self, plan: Plan, listed: Plan, traits: ListTraits) -> None:
        self.plan, self.traits = plan, traits
        self.was, self.aim = layout_of(as_it_stands(plan)), layout_of(plan)
        self.changed = changed_products(self.was.plan, plan)
        self.pending = self.changed | recoded_products(self.was, self.aim)
        self.now = layout_of(listed)
        self.now = layout_of(with_only(listed, tuple(map(self._completed, listed.placements))))
        self.arrived = set(filter(self._has_arrived, self.pending))
        self.aiming = self.pending - self.arrived  # those that keep their aims, so far
        self.dropped: dict[str, Drop] = {}

    def _completed(self, at: Placement) -> Placement:
        """Adds what the list cannot know: a lock set since, and a turn that came with a move."""
        sku, aims = at.sku, _placements(self.aim, at.sku)
        if not aims:
            return at
        aim = next((each for each in aims if key_of(each) == key_of(at)), aims[0])
        was_locked = any(each.locked for each in _placements(self.was, sku))
        is_there = _places(self.now, sku) == _places(self.aim, sku)
        if at.locked == was_locked != aim.locked and (is_there or sku not in self.pending):
            at = replace(at, locked=aim.locked)
        has_moved = is_there and _places(self.now, sku) != _places(self.was, sku)
        if has_moved and not self.traits.has_orientations:
            at = replace(at, orientation=aim.orientation)
        return at

    def _has_arrived(self, sku: str) -> bool:
        if _stance(self.now, sku) != _stance(self.aim, sku):
            return False
        is_only_relabelled = sku not in self.changed
        return not is_only_relabelled or _places(self.now, sku) != _places(self.was, sku)

    def _drop(self, sku: str, why: Drop) -> None:
        self.aiming.remove(sku)
        self.dropped[sku] = why

    def _room_at(self, place: Place) -> int:
        """How many bins have this code. On an open shelf, a code names one product."""
        mount = self.now.rack.mounts[place[0]]
        return bin_codes(mount).count(place[1]) if mount.shelf.bin_width else 1

    def drop_blocked_aims(self) -> None:
        """Drops each change whose location is taken or gone.

        Its product then stays where it is, and may block another in turn.
        """
        staying, coming = defaultdict[Place, list[str]](list), defaultdict[Place, list[str]](list)
        for sku in self.now.by_sku.keys() - self.aiming:
            for place in _places(self.now, sku):
                staying[place].append(sku)
        for stored in self.now.plan.overstock:
            codes = bin_codes(self.now.rack.mounts[spot_of(stored)])
            staying[spot_of(stored), codes[stored.bin - 1]].append(stored.sku)
        for sku in sorted(self.aiming):
            for spot, code in _places(self.aim, sku):
                if code and (self.traits.has_codes or self.now.shelves[spot].bin_width):
                    coming[spot, code].append(sku)
        doubtful = list(coming)
        while doubtful:
            place = doubtful.pop()
            skus, room = [sku for sku in coming[place] if sku in self.aiming], self._room_at(place)
            if skus and len(skus) + len(staying[place]) > room:
                others = staying[place]
                why = Drop("taken", min(others)) if others else Drop("closed", place[1])
                self._drop(skus[-1], why)
                for held in _places(self.now, skus[-1]):
                    staying[held].append(skus[-1])
                doubtful += [place, *_places(self.now, skus[-1])]

    def drop_aims_that_break_rules(self, wanted: Plan) -> bool:
        """Drops an aim for each fault that the list's moves have brought. False if none is."""
        if not self.aiming or not (faults := check(wanted).violations):
            return False
        undisturbed = with_only(wanted, self._without_bins(self.plan.placements))
        known = {*map(_fault_identity, check(undisturbed).violations)}
        known |= {*map(_fault_identity, check(self.plan).violations)}
        layout, dropped = layout_of(wanted), set[str]()
        for fault in (fault for fault in faults if _fault_identity(fault) not in known):
            there = (stock.key.sku for spot in fault.spots for stock in layout.lineup(spot))
            named = fault.skus or tuple(there)
            suspects = [sku for sku in named if sku in self.aiming]
            if fault.rule in SUMS:  # one that makes room is no cause of the lack of it
                suspects = [sku for sku in suspects if self._width_added(sku, fault.spots) > 0]
            if suspects and dropped.isdisjoint(named):  # else one that is dropped may mend it
                sku = max(suspects, key=lambda own: self._width_added(own, fault.spots))
                self._drop(sku, Drop("rule", fault.message))
                dropped.add(sku)
        return bool(dropped)

    def _width_added(self, sku: str, spots: Collection[Spot]) -> Decimal:
        def width(layout: Layout) -> Decimal:
            return Decimal(sum(s.width for s in layout.by_sku.get(sku, ()) if s.spot in spots))

        return width(self.aim) - width(self.now)

    @staticmethod
    def _without_bins(placements: Iterable[Placement]) -> tuple[Placement, ...]:
        """The placements without their bins, which may have other numbers on the new racking."""
        return tuple(replace(at, bins=None) if at.bins else at for at in placements)

    def wanted(self) -> Plan:
        """The plan with the aims that are kept, and everything else as listed."""
        now = replace(self.now.plan, products=tuple(map(self._product, self.now.plan.products)))
        aims = with_placements(now, self._aims())
        joined = kept_in_place(now, placed_as_in(now, aims, self.aiming))
        return settled(self._with_pending_slides(joined))

    def _product(self, product: Product) -> Product:
        """The product as wanted. One on its way is not bound to the kind of bin that it is in."""
        if product.sku not in self.pending or product.sku in self.dropped:
            return product
        old = self.aim.products[product.sku]
        return replace(product, **{name: getattr(old, name) for name in self.traits.derived_fields})

    def _aims(self) -> list[Placement]:
        """The old wanted placements, with the kept aims fitted to the new bins and codes."""
        staying = [at for at in self.now.plan.placements if at.sku not in self.aiming]
        filled = {(spot_of(at), number) for at in staying for number in at.bins or ()}
        filled |= {(spot_of(held), held.bin) for held in self.now.plan.overstock}
        labels = {at.location for at in staying}
        aims = []
        for stock in self.aim.stocks:
            at = stock.placement
            if at.sku in self.aiming:
                if at.bins:
                    at = replace(at, bins=self._free_bins(stock, filled))
                elif at.location and at.location in labels:
                    at = replace(at, location=None)
                found = _placements(self.now, at.sku)
                is_whole = len(found) == len(self.aim.by_sku[at.sku]) == 1
                aims.append(replace(at, quantity=found[0].quantity if is_whole else None))
            elif not stock.is_in_bins:  # a neighbour, which may have to slide
                aims.append(at)
        return aims

    def _free_bins(self, stock: Stock, filled: set[tuple[Spot, int]]) -> tuple[int, ...]:
        """The bins that now have an aim's codes. They are added to `filled`."""
        codes, spot, taken = bin_codes(self.now.rack.mounts[stock.spot]), stock.spot, []
        for old, code in zip(stock.placement.bins or (), codes_of(self.aim, stock), strict=True):
            free = [n for n, own in enumerate(codes, 1) if own == code and (spot, n) not in filled]
            taken.append(old if old in free else free[0])
            filled.add((spot, taken[-1]))
        return tuple(sorted(taken))

    def _with_pending_slides(self, wanted: Plan) -> Plan:
        """Keeps the pending slides on each shelf that the list leaves as it stood."""
        layout, lineups = layout_of(wanted), {}
        for spot in (spot for spot, shelf in self.was.shelves.items() if not shelf.bin_width):
            was, now, aim, joined = (
                [stock.placement for stock in side.lineup(spot)]
                for side in (self.was, self.now, self.aim, layout)
            )
            if was == now == joined != aim and self.pending.isdisjoint(at.sku for at in was + aim):
                lineups[spot] = aim
        others = [at for at in wanted.placements if spot_of(at) not in lineups]
        return with_placements(wanted, others + [at for own in lineups.values() for at in own])

    def outcome(self, wanted: Plan) -> tuple[Plan, Findings]:
        jobs = pending_jobs(self.plan)
        done = list(filter(self._is_done, jobs))
        plan = finished_if_done(
            replace(
                wanted,
                standing=self.now.plan.placements,
                jobs_done=self.plan.jobs_done + len(done),
                hours_gained=self.plan.hours_gained + self._hours_gained(),
            )
        )
        moved = {sku for sku in self.now.products if self._has_moved(sku)}
        astray = (
            sku
            for sku in sorted(moved & self.aiming)
            if _places(self.now, sku) != _places(self.aim, sku)
        )
        begun = (job for job in jobs if not self.arrived.isdisjoint(job.skus))
        return plan, Findings(
            done=done,
            part_done=[job for job in begun if not self._is_done(job)],
            astray=list(map(self._whereabouts, astray)),
            dropped=[(self._whereabouts(sku), why) for sku, why in self.dropped.items()],
            unplanned=list(map(self._whereabouts, sorted(moved - self.arrived - self.aiming))),
            jobs_before=len(jobs),
            jobs_left=len(pending_jobs(plan)),
        )

    def _has_moved(self, sku: str) -> bool:
        was, now = _places(self.was, sku), _places(self.now, sku)
        if was == now:
            return False
        return self.traits.has_codes or _stance(self.was, sku) != _stance(self.now, sku)

    def _is_done(self, job: Job) -> bool:
        if handled := self.pending.intersection(job.skus):
            return handled <= self.arrived
        return all(_placements(self.now, sku) == _placements(self.aim, sku) for sku in job.skus)

    def _hours_gained(self) -> Decimal:
        """The hours a week that the pending products' moves have saved, and no others'."""
        skus, now = self.arrived | self.aiming, self.now.plan
        back = self._without_bins(at for at in self.was.plan.placements if at.sku in skus)
        before = with_placements(now, [*(at for at in now.placements if at.sku not in skus), *back])
        return round(Decimal(hours_of(layout_of(before)).total - hours_of(self.now).total), 4)

    def _whereabouts(self, sku: str) -> Whereabouts:
        sides = self.was, self.now, self.aim
        return Whereabouts(sku, *(tuple(code for _, code in _places(own, sku)) for own in sides))
