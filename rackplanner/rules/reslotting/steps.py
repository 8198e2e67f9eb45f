"""One thing for a person to do: its words, and its rows for the WMS."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import zip_longest
from typing import Literal, NamedTuple

from rackplanner.language import _, ngettext
from rackplanner.model.bay_layout import Stock, boxes_shown, facings_named
from rackplanner.model.layout import Layout
from rackplanner.model.places.bins import bins_of
from rackplanner.model.places.locations import codes_of
from rackplanner.model.plan import ZERO, Key, Plan, Spot, title_of
from rackplanner.model.wording import listed, spots_named
from rackplanner.rules.reslotting.changed_faces import changed_faces

USUAL_STAGING = "Staging"  # untranslated: a code, the same on paper, in a barcode and in the WMS

Kind = Literal["removed", "facings", "aside", "moved", "turned", "added", "location", "slide"]


class Move(NamedTuple):
    sku: str
    source: str  # a location code; empty for what comes from the reserve
    target: str  # empty for what goes there
    capacity: Decimal | int | None  # in boxes; none if that is not known
    units: Decimal | int | None  # the same capacity, in units
    quantity: Decimal | None = None  # the units carried: a placement's are all in its first row


class _Capacity(NamedTuple):
    boxes: Decimal | int | None
    units: Decimal | int | None


_EMPTY = _Capacity(0, 0)


@dataclass(frozen=True)
class Step:
    sku: str  # of a slide, the first that is pushed
    kind: Kind
    message: str
    lift: tuple[Key, ...] = ()
    put: tuple[Key, ...] = ()
    moves: tuple[Move, ...] = ()
    shelf: Spot | None = None  # of a slide
    quantity: Decimal | None = None  # all the units that it carries, if that is known

    @property
    def spots(self) -> list[Spot]:
        return [self.shelf] if self.shelf else [key.spot for key in (*self.lift, *self.put)]

    def touches(self, bays: Collection[str]) -> bool:
        return any(spot.bay in bays for spot in self.spots)


def staging_of(plan: Plan) -> str:
    """The name of the place where a crew sets stock aside."""
    return plan.staging or USUAL_STAGING


def stance_of(stocks: list[Stock]) -> set[tuple[Spot, str]]:
    return {(stock.spot, stock.placement.orientation) for stock in stocks}


def coded_bins(layout: Layout, stock: Stock) -> dict[int, str]:
    """The code of each bin that a stock in bins fills, by the bin's number."""
    return dict(zip(bins_of(layout, stock.key), codes_of(layout, stock), strict=True))


def _all_of(codes: Sequence[str]) -> str:
    return listed(codes, len(codes) + 1) or _("no bin")


def _codes(layout: Layout, stocks: list[Stock]) -> list[str]:
    """The codes that those placements have in that layout."""
    return [code for stock in stocks for code in codes_of(layout, layout.by_key[stock.key])]


def _capacities(coded: Iterable[tuple[Stock, Sequence[str]]]) -> dict[str, _Capacity]:
    """What the stocks hold at each of their codes. Places that share one add up."""
    found: dict[str, _Capacity] = {}
    for stock, codes in coded:
        boxes = stock.facing.boxes if stock.is_in_bins else stock.capacity
        units = stock.facing.units if stock.is_in_bins else stock.units
        for code in codes:
            so_far = found.get(code, _EMPTY)
            found[code] = _Capacity(
                boxes and boxes_shown(boxes + (so_far.boxes or 0)),
                units and units + (so_far.units or 0),
            )
    return found


class Wording:
    """Makes the steps that lead from one layout to another."""

    def __init__(self, old: Layout, new: Layout) -> None:
        self._old, self._new = old, new
        self._staging = staging_of(new.plan)
        self._quantities_aside: dict[str, Decimal | None] = {}

    def codes_now(self, stock: Stock) -> tuple[str, ...]:
        """The codes of a stock that still stands, and may have been widened or shrunk."""
        before = self._old.by_key[stock.key]
        if stock is before or not stock.is_in_bins:
            return codes_of(self._old, before)
        return codes_of(self._new, stock)

    def _as_they_stand(self, stocks: Iterable[Stock]) -> list[tuple[Stock, Sequence[str]]]:
        return [(stock, self.codes_now(stock)) for stock in stocks]

    def removal(self, stocks: list[Stock]) -> Step:
        message = _("Remove {product} from {codes}.").format(
            product=title_of(stocks[0].product), codes=self._codes_said(stocks)
        )
        return self._step("removed", message, stocks, [])

    def setting_aside(self, stocks: list[Stock]) -> Step:
        message = _("Take {product} from {codes} and set it aside at {staging}.").format(
            product=title_of(stocks[0].product),
            codes=self._codes_said(stocks),
            staging=self._staging,
        )
        step = self._step("aside", message, stocks, [])
        self._quantities_aside[step.sku] = step.quantity
        moves = (m._replace(target=self._staging, capacity=None, units=None) for m in step.moves)
        return replace(step, moves=tuple(moves))

    def _from_staging(self, step: Step) -> Step:
        """The step with its rows starting at staging, for a product that was set aside."""
        quantity = self._quantities_aside.get(step.sku)
        moves = (
            move._replace(source=self._staging, quantity=None if index else quantity)
            for index, move in enumerate(step.moves)
        )
        return replace(step, moves=tuple(moves), quantity=quantity)

    def addition(self, stocks: list[Stock]) -> Step:
        message = _("Add {product} at {place}.").format(
            product=title_of(stocks[0].product), place=self._destination(stocks)
        )
        return self._step("added", message, [], stocks)

    def move(self, standing: list[Stock], after: list[Stock]) -> Step:
        """The step that moves or turns a product. Of one that was set aside, none is `standing`."""
        sku, title = after[0].key.sku, title_of(after[0].product)
        before = [self._old.by_key[stock.key] for stock in standing]
        before = before or changed_faces(self._old, self._new, sku)[0]
        was, now = ({s.spot: s.placement.orientation for s in side} for side in (before, after))
        in_place = was.keys() == now.keys()
        turned = was != now if in_place else set(was.values()) != set(now.values())
        where = self._destination(after, name_front=turned)
        if not standing:
            message = _("Put {product}, set aside at {staging}, at {place}.").format(
                product=title, staging=self._staging, place=where
            )
        elif in_place and turned:
            message = _("Turn {product}: it stands at {place}.").format(product=title, place=where)
        elif in_place and any(map(self._is_divided_anew, after)):
            message = _(
                "Take {product} from {codes}, as its shelf is divided differently now, "
                "and put it at {place}."
            ).format(product=title, codes=_all_of(_codes(self._old, before)), place=where)
        elif sorted(_codes(self._old, before)) == sorted(_codes(self._new, after)):
            # As when a bay is renamed.
            message = _("Make sure that {product} is at {place}, now on {shelves}.").format(
                product=title, place=where, shelves=spots_named(now)
            )
        else:
            message = _("Move {product} from {codes} to {place}.").format(
                product=title_of(before[0].product), codes=self._codes_said(before), place=where
            )
        kind: Kind = "moved" if not in_place else "turned" if turned else "location"
        step = self._step(kind, message, standing, after)
        return step if standing else self._from_staging(step)

    def _is_divided_anew(self, stock: Stock) -> bool:
        return self._old.shelves[stock.spot].bin_width != stock.shelf.bin_width

    def refacing(self, before: Stock, after: Stock, beside: list[Stock]) -> Step:
        """The step that widens or shrinks a stock.

        `beside` are the product's other stocks, which may share a code with this one.
        """
        key, codes = before.key, codes_of(self._old, before)
        was, now = before.placement.facings, after.placement.facings
        if before.is_in_bins:
            had, has = Counter(codes), Counter(codes_of(self._new, after))
            where = _all_of([*(had - has).elements(), *(has - had).elements()])
            words = _fewer_bins(now) if now < was else _more_bins(now)
            message = words.format(product=title_of(after.product), codes=where, n=now)
            return self._step("facings", message, [before], [after], beside)
        code = codes[0]
        words = _fewer_facings(now) if now < was else _more_facings(now)
        message = words.format(product=title_of(after.product), code=code, was=was, n=now)
        row = Move(key.sku, code, code, *_capacities(self._as_they_stand([after, *beside]))[code])
        return Step(key.sku, "facings", message, (key,), (key,), (row,))

    def relabelling(self, stocks: list[Stock], beside: list[Stock]) -> Step:
        before = [self._old.by_key[stock.key] for stock in stocks]
        old, new = _codes(self._old, before), _codes(self._new, stocks)
        changes = [
            _("{old_code} becomes {new_code}").format(old_code=was, new_code=now)
            for was, now in zip(old, new, strict=False)
            if was != now
        ]
        message = _("Relabel {product}: {changes}.").format(
            product=title_of(stocks[0].product), changes=_all_of(changes)
        )
        return self._step("location", message, before, stocks, beside)

    def _step(
        self,
        kind: Kind,
        message: str,
        before: list[Stock],
        after: list[Stock],
        beside: Sequence[Stock] = (),
    ) -> Step:
        """Makes a step, with its rows for the WMS.

        A code that the product keeps is paired with itself, and the rest from the floor up.
        """
        sku = (before or after)[0].key.sku
        was = _capacities(self._as_they_stand([*before, *beside]))
        arriving = [(stock, codes_of(self._new, stock)) for stock in after]
        now = _capacities([*arriving, *self._as_they_stand(beside)])
        pairs = [(code, code) for code in was if now.get(code, was[code]) != was[code]]
        left, taken = [c for c in was if c not in now], [c for c in now if c not in was]
        pairs += zip_longest(left, taken, fillvalue="")
        quantities = self._quantities(before, left)
        moves = tuple(
            Move(sku, source, target, *now.get(target, _EMPTY), quantities.get(source))
            for source, target in pairs
        )
        lift, put = (tuple(stock.key for stock in stocks) for stocks in (before, after))
        total = sum(quantities.values(), ZERO) if quantities else None
        return Step(sku, kind, message, lift, put, moves, quantity=total)

    def _quantities(self, stocks: list[Stock], vacated: Sequence[str]) -> dict[str, Decimal]:
        """The units that leave, by each placement's first code. Empty unless all are known.

        A list counts a placement as a whole, so what some of its bins hold is not known.
        """
        found: dict[str, Decimal] = {}
        for stock in stocks:
            codes, quantity = self.codes_now(stock), stock.placement.quantity
            if set(codes).isdisjoint(vacated):
                continue
            is_whole = stock is self._old.by_key[stock.key] and set(codes) <= set(vacated)
            if quantity is None or not is_whole:
                return {}
            found[codes[0]] = found.get(codes[0], ZERO) + quantity
        return found

    def _codes_said(self, stocks: list[Stock]) -> str:
        return _all_of([code for stock in stocks for code in self.codes_now(stock)])

    def _destination(self, stocks: list[Stock], name_front: bool = False) -> str:
        places = []
        for stock in stocks:
            facts = facings_named(stock)
            if stock.placement.orientation == "side":
                facts = _("{facings}, turned").format(facings=facts)
            elif name_front:
                facts = _("{facings}, facing front").format(facings=facts)
            places.append(f"{_all_of(codes_of(self._new, stock))} ({facts})")
        return listed(places, len(stocks))


def _more_bins(count: int) -> str:
    return ngettext(
        "Put more {product} in {codes}, so that it has {n:,} bin.",
        "Put more {product} in {codes}, so that it has {n:,} bins.",
        count,
    )


def _fewer_bins(count: int) -> str:
    return ngettext(
        "Take {product} out of {codes}, so that it has {n:,} bin.",
        "Take {product} out of {codes}, so that it has {n:,} bins.",
        count,
    )


def _more_facings(count: int) -> str:
    return ngettext(
        "Widen {product} at {code} from {was:,} to {n:,} facing.",
        "Widen {product} at {code} from {was:,} to {n:,} facings.",
        count,
    )


def _fewer_facings(count: int) -> str:
    return ngettext(
        "Shrink {product} at {code} from {was:,} to {n:,} facing.",
        "Shrink {product} at {code} from {was:,} to {n:,} facings.",
        count,
    )
