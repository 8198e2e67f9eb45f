"""Where a product could go, and what stops it elsewhere."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from itertools import islice
from operator import itemgetter
from statistics import median_high
from typing import NamedTuple

from rackplanner.language import _, ngettext
from rackplanner.model.bay_layout import BayLayout, Stock, pick_shares
from rackplanner.model.editing.edits import moved, opposite, put
from rackplanner.model.errors import MAX_FACINGS
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import (
    ORIENTATIONS,
    ZERO,
    Orientation,
    Placement,
    Plan,
    Product,
    Shelf,
    Spot,
    spot_of,
    weekly,
)
from rackplanner.model.wording import amount, bays_named, shelves_named
from rackplanner.model.work.labour import has_work, hours_with, pick_seconds
from rackplanner.model.work.zone_hours import with_waiting
from rackplanner.rules.apart.nearness import objection_of, rivals_near
from rackplanner.rules.bands import bays_open_to, breach_added
from rackplanner.rules.kinds import BARS, SUMS
from rackplanner.rules.products import could_be_one_run
from rackplanner.rules.validator import check

_MOST_COMPARED = 24  # places
_LEAST_SAVING = 0.5 / 3600  # hours a week
_OWN_WORK = 1e-4  # its weight beside the true hours, which are alike in all zones that wait
_Bays = Collection[str | None]


class Verdict(NamedTuple):
    allowed: bool
    reason: str


class Adviser:
    """Advises on adding one product to a layout. To-dos do not count against a place."""

    def __init__(self, layout: Layout, sku: str) -> None:
        self.layout, self.product = layout, layout.products[sku]
        self.standing = layout.by_sku.get(sku, [])
        self.open_bays = dict.fromkeys(bays_open_to(layout, self.product.category))

    def verdict(self, at: Placement) -> Verdict:
        objection = self.objection(at)
        if objection is None:
            # Translators: this and the like are hints about a product that is dragged to a shelf.
            return Verdict(True, _("fits"))
        if self.objection(replace(at, orientation=opposite(at.orientation))) is None:
            other_way = _("fits if turned") if at.orientation == "front" else _("fits facing front")
            objection = f"{objection}; {other_way}"
        return Verdict(False, objection)

    def prospect(self, spot: Spot) -> Verdict:
        """Whether the product could go there now, either way round."""
        at = new_placement(self.layout, self.product.sku, spot)
        verdict, turned = self.verdict(at), replace(at, orientation="side")
        if not verdict.allowed and self.objection(turned) is None:
            return Verdict(True, _("fits if turned"))
        return verdict

    def stock(self, at: Placement) -> Stock:
        return Stock(at, self.product, self.layout.rack.mounts[spot_of(at)])

    def objection(self, at: Placement) -> str | None:
        setting, spot, stock = self.layout.setting, spot_of(at), self.stock(at)
        if not self.product.max_shelves:
            return _("is kept in the reserve")
        for bar in BARS.values():
            if clash := bar.clash(self.product, at.orientation, stock.mount):
                return bar.advice(clash)
        if rivals := rivals_near(self.layout, self.product, spot):
            return objection_of(rivals[0])
        for rule in SUMS.values():
            limit, added = rule.limit(stock.shelf), rule.total([stock], setting.gap)
            if limit is not None and added:
                over = rule.total(self.layout.lineup(spot), setting.gap) + added - limit
                if over > 0:
                    return rule.worded("advice", stock.mount, over)
        return self._objection_over_all_shelves(at)

    def _objection_over_all_shelves(self, at: Placement) -> str | None:
        product, others = self.product, [stock.placement for stock in self.standing]
        elsewhere = {other.bay: None for other in others if other.bay != at.bay}
        if len(elsewhere) >= product.max_bays:
            return _("stands in {bays} already").format(bays=bays_named(elsewhere))
        total = at.facings + sum(other.facings for other in others)
        others = [other for other in others if other.bay == at.bay]
        numbers = {at.shelf, *(other.shelf for other in others)}
        here = at.facings + sum(other.facings for other in others if other.shelf == at.shelf)
        if len(numbers) > product.max_shelves:
            most = product.max_shelves
            words = ngettext("may be on at most {n} shelf", "may be on at most {n} shelves", most)
            return words.format(n=most)
        if max(numbers) - min(numbers) >= len(numbers):
            return _("not next to its {shelves}").format(
                shelves=shelves_named(numbers - {at.shelf})
            )
        if any(other.orientation != at.orientation for other in others):
            return _("faces the other way on its other shelves")
        if (limit := product.max_facings) is not None and here > limit:
            return ngettext(
                "may have at most {n:,} facing", "may have at most {n:,} facings", limit
            ).format(n=limit)
        if (limit := product.supply) is not None and total > limit:
            words = ngettext("its supply is {n:,} facing", "its supply is {n:,} facings", limit)
            return words.format(n=limit)
        if product.cluster is not None:
            mates = self.layout.clusters[product.cluster]
            if not could_be_one_run([spot_of(at), *self.with_mates], mates):
                return _("too far from the rest of {cluster}").format(cluster=product.cluster)
        if at.bay not in self.open_bays:
            first, *rest = self.open_bays
            if rest:
                words = _("{category} belongs in bays {first} to {last}")
                return words.format(category=product.category, first=first, last=rest[-1])
            return _("{category} belongs in bay {bay}").format(category=product.category, bay=first)
        return None

    def places(
        self, facings: int = 0, by_work: bool = True, bays: _Bays | None = None
    ) -> Iterator[Placement]:
        """Every further shelf that could take so many facings, or else its fewest.

        They are in `bays`, or else in those where it or its cluster stands, if it does.

        Least work comes first, then facing front, then most room. A site has thousands, so each is
        put to the rules only when it is asked for.
        """
        work = self._work_on(facings)
        ranked = [
            (by_work and work(spot, way), way == "side", -free, spot, way)
            for spot, free in self._roomy_shelves(bays)
            for way in ORIENTATIONS[: 1 + self.product.can_turn]
        ]
        for *_rank, spot, way in sorted(ranked, key=itemgetter(0, 1, 2)):
            if self.objection(at := self._placement(spot, way, facings)) is None:
                yield at

    def roomiest_better(self, than: Placement) -> Placement | None:
        """The same facings on the roomiest shelf that would take less work, allowed or not."""
        work, way = self._work_on(than.facings), than.orientation
        now = work(spot_of(than), way)
        better = (spot for spot in self.layout.shelves if work(spot, way) <= now - _LEAST_SAVING)
        spot = max(better, key=self.layout.free, default=None)
        return spot and self._placement(spot, way, than.facings)

    def _placement(self, spot: Spot, way: Orientation, facings: int) -> Placement:
        at = new_placement(self.layout, self.product.sku, spot)
        return replace(at, orientation=way, facings=facings or at.facings)

    def _work_on(self, facings: int) -> Callable[[Spot, Orientation], float]:
        """A quick measure, in hours a week, by which shelves for so many facings are compared."""
        layout, product = self.layout, self.product
        seconds, picks = pick_seconds(layout), float(weekly(product)[0])
        hours_a_second = picks / (len(self.standing) + 1) / 3600
        refilling: dict[object, float] = {}
        relieved = [
            (stock.spot, -hours_a_second * share * sum(seconds[stock.spot]))
            for stock, share in pick_shares(self.standing)
        ]

        def work(spot: Spot, way: Orientation) -> float:
            shelf = layout.shelves[spot]
            if (size := (shelf.depth, shelf.height, shelf.bin_width, way)) not in refilling:
                stocks = self._with(self._placement(spot, way, facings))
                refilling[size] = hours_with(layout, product, stocks).refilling
            own = hours_a_second * sum(seconds[spot])
            if layout.rack.zones:
                own = with_waiting(layout, [*relieved, (spot, own)]) + _OWN_WORK * own
            return refilling[size] + own

        return work

    def _roomy_shelves(self, bays: _Bays | None) -> Iterator[tuple[Spot, Decimal]]:
        """The shelves that may have room, each with its free length."""
        layout, narrowest = self.layout, min(self.product.width or ZERO, self.product.depth or ZERO)
        taken = layout.spots_of(self.product.sku)
        homes = {spot.bay for spot in (*taken, *self.with_mates)}
        if bays is None:
            bays = homes or layout.bays
        for spot, shelf in layout.shelves.items():
            is_open = spot.bay in self.open_bays and spot.bay in bays
            if (
                is_open
                and spot not in taken
                and (free := layout.free(spot)) >= (shelf.bin_width or narrowest)
            ):
                yield spot, free

    @cached_property
    def with_mates(self) -> set[Spot]:
        """The shelves that the product's cluster is on."""
        mates = self.layout.clusters.get(self.product.cluster or "", [])
        return {spot for mate in mates for spot in self.layout.spots_of(mate.sku)}

    def hours(self, *added: Placement) -> float:
        """The product's hours a week, with these placements as well."""
        return hours_with(self.layout, self.product, self._with(*added)).total

    def rank(self, at: Placement) -> float:
        """The product's hours with that place added. With zones, its own work breaks a tie."""
        if not self.layout.rack.zones:
            return self.hours(at)
        own = float(weekly(self.product)[0]) * sum(pick_seconds(self.layout)[spot_of(at)]) / 3600
        return round(self.hours(at) + _OWN_WORK * own, 10)

    def _with(self, *added: Placement) -> list[Stock]:
        """Its stocks with these added, in walking order, by which faces are told apart."""
        stocks = [*self.standing, *map(self.stock, added)]
        return sorted(stocks, key=lambda stock: self.layout.walk(stock.spot))


def _shelves_with_room(bay: BayLayout) -> list[tuple[Spot, Decimal]]:
    return [(Spot(n, bay.name), free) for n in bay.shelves if (free := bay.free(n)) > 0]


def has_unknown_demand(product: Product) -> bool:
    return product.picks is None and product.demand is None


class NewcomerAdviser(Adviser):
    """Remembers each bay's room from one newcomer to the next, as most bays stay as they are."""

    def _roomy_shelves(self, bays: _Bays | None) -> Iterator[tuple[Spot, Decimal]]:
        for name in self.open_bays:
            for spot, free in self.layout.bays[name].once(_shelves_with_room):
                if not self.with_mates or spot in self.with_mates:
                    yield spot, free

    def _work_on(self, facings: int) -> Callable[[Spot, Orientation], float]:
        """A measure for comparing shelves, which keeps the quick ones for busy products.

        Unknown demand aims for a middling shelf, and no demand for the slowest.
        """
        if any(weekly(self.product)) or not has_work(self.layout.plan):
            return super()._work_on(facings)
        parts = pick_seconds(self.layout)
        seconds = {spot: sum(parts[spot]) for spot, _free in self._roomy_shelves(None)}
        choose = median_high if has_unknown_demand(self.product) else max
        aim = choose(list(seconds.values()) or [0.0])
        return lambda spot, _way: abs(seconds[spot] - aim)


def verdict_on(layout: Layout, at: Placement) -> Verdict:
    return Adviser(layout, at.sku).verdict(at)


def new_placement(layout: Layout, sku: str, spot: Spot) -> Placement:
    """A placement with the fewest facings, turned as the product already is in that bay."""
    standing = [stock for stock in layout.by_sku.get(sku, ()) if stock.key.bay == spot.bay]
    return Placement(
        sku=sku,
        shelf=spot.shelf,
        bay=spot.bay,
        facings=min(layout.products[sku].min_facings, MAX_FACINGS),
        orientation=standing[0].placement.orientation if standing else "front",
    )


def best_place(plan: Plan, sku: str, bays: _Bays | None = None) -> Placement | None:
    """The best further shelf for a product: least left to do, then least work, then most room."""
    layout = layout_of(plan)
    adviser = Adviser(layout, sku)
    with_mates, by_work = adviser.with_mates, plan.objective == "labour"

    def drawback(at: Placement) -> tuple[object, ...]:
        # Its cluster alone can make one allowed place leave more to do than another.
        faults = check(put(plan, [at])).violations if with_mates else ()
        hours, is_turned = by_work and adviser.rank(at), at.orientation == "side"
        breach = breach_added(layout, adviser.stock(at))
        to_do = sum(fault.category is None for fault in faults)
        return to_do, hours, is_turned, breach, -layout.free(spot_of(at))

    places: Iterable[Placement] = adviser.places(by_work=by_work, bays=bays)
    if with_mates:
        places = sorted(places, key=lambda at: spot_of(at) not in with_mates)
    return min(islice(places, _MOST_COMPARED), key=drawback, default=None)


def landing_in(layout: Layout, placements: Sequence[Placement], bay: str | None) -> list[Placement]:
    """Where lifted placements go in a bay: the nearest shelves that take them, if any do."""
    top, numbers = len(layout.bays[bay].shelves), [at.shelf for at in placements]
    steps = sorted(range(1 - min(numbers), top - max(numbers) + 1), key=abs) or [1 - min(numbers)]
    tries = [[moved(at, Spot(min(top, at.shelf + n), bay)) for at in placements] for n in steps]
    return next((tried for tried in tries if verdict_on_all(layout, tried).allowed), tries[0])


def verdict_on_all(layout: Layout, placements: Sequence[Placement]) -> Verdict:
    free = {spot_of(at): layout.free(spot_of(at)) for at in placements}
    for at in placements:
        adviser = Adviser(layout, at.sku)
        allowed, reason = adviser.verdict(at)
        if not allowed:
            return Verdict(False, reason if len(placements) == 1 else f"{at.sku}: {reason}")
        free[spot_of(at)] -= adviser.stock(at).width
    if (over := -free[fullest := min(free, key=free.__getitem__)]) > 0:
        return Verdict(False, _lacking_together(layout.shelves[fullest], over, layout.plan.unit))
    if layout.plan.apart and sum(bool(layout.products[at.sku].groups) for at in placements) > 1:
        landed = Layout(replace(layout.plan, placements=tuple(placements)), layout)
        for stock in landed.stocks:
            if rivals := rivals_near(landed, stock.product, stock.spot):
                return Verdict(False, f"{stock.key.sku}: {objection_of(rivals[0])}")
    return Verdict(True, _("fits"))


def _lacking_together(shelf: Shelf, over: Decimal, unit: str) -> str:
    """A hint on what several products lack on a shelf, though each alone would fit."""
    if not shelf.bin_width:
        return _("they need {length} more length").format(length=amount(over, unit))
    more = int(over / shelf.bin_width)
    words = ngettext("they need {n:,} more free bin", "they need {n:,} more free bins", more)
    return words.format(n=more)
