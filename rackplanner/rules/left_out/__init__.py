"""Why a product has no place, from the plan alone."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from rackplanner.language import _, ngettext
from rackplanner.model.bay_layout import Stock, footprint
from rackplanner.model.layout import Layout
from rackplanner.model.plan import ZERO, Product, Spot, band_of, title_of, weekly
from rackplanner.model.wording import amount, bays_named, duration, listed, shelf_named, spots_named
from rackplanner.model.work.labour import has_work, hours_with
from rackplanner.rules.apart.nearness import rivals_near
from rackplanner.rules.empty_rack import EmptyRack, Open, ways_of
from rackplanner.rules.kinds import BARS, LENGTH, SUMS
from rackplanner.rules.left_out.room import (
    barred_shelves,
    best_places,
    best_shelves,
    open_bays,
    spare_on,
    taken_by,
)
from rackplanner.rules.left_out.runs import has_run

TO_PLACE, NOT_WORTH_IT, IN_RESERVE = "to-place", "not-worth-it", "reserve"


class Reason(NamedTuple):
    """Why a product has no place, and what to do about it. `kind` is a stable code.

    No shelf could take it: too-tall, too-heavy, too-deep, too-wide, no-size, tags, supply,
    shelves-in-a-row, fits-no-shelf, cluster.
    None can now: no-room, no-suitable-room, load, band, apart, shelves-in-a-row, cluster.
    Otherwise: reserve, not-worth-it, to-place.
    """

    kind: str
    label: str  # two or three words, for a list
    message: str
    cure: str


def reason_left_out(layout: Layout, sku: str) -> Reason:
    """Why a product that is on no shelf has no place."""
    known = layout.once(_Known)
    if sku not in known.reasons:
        known.reasons[sku] = _reason(layout, layout.products[sku])
    return known.reasons[sku]


def never_fitting(layout: Layout) -> dict[str, Reason]:
    """The products that may have a place, but that no shelf could take even when empty."""
    rack = layout.rack.once(EmptyRack)
    wanted = (product for product in layout.plan.products if product.max_shelves)
    reasons = {p.sku: _why_never(layout, p, rack.open_to(p)) for p in wanted}
    return {sku: reason for sku, reason in reasons.items() if reason}


class _Known:
    """The reasons that have been found for one layout."""

    def __init__(self, layout: Layout) -> None:
        self.counts_hours = layout.plan.objective == "labour" and has_work(layout.plan)
        self.reasons: dict[str, Reason] = {}


def _reason(layout: Layout, product: Product) -> Reason:
    title = title_of(product)
    if not product.max_shelves:
        return Reason(
            IN_RESERVE,
            _("kept in the reserve"),
            _("{product} is kept in the reserve.").format(product=title),
            _('To give it a place, choose "If there is room" or "Must have a place".'),
        )
    shelves = layout.rack.once(EmptyRack).open_to(product)
    if reason := _why_never(layout, product, shelves):
        return reason
    bays = open_bays(layout, band_of(layout.plan, product))
    places = best_places(layout, product, shelves, bays)
    if product.groups:
        best = list(places)
        places = iter(best)
        if any(rivals_near(layout, product, stock.spot) for stock in best):
            best_allowed = list(
                best_places(layout, product, shelves, bays, barred_shelves(layout, product))
            )
            if not best_allowed:
                return _why_kept_out(layout, product, best[0].spot)
            places = iter(best_allowed)
    if (first := next(places, None)) is None:
        return _why_not_now(layout, product, shelves)
    if product.cluster is not None or product.min_shelves > 1:
        if not has_run(layout, product, emptied=False):
            return _why_no_run(layout, product)
    elif not product.min_shelves and layout.once(_Known).counts_hours:
        reason = _why_not_worth_it(layout, product, first, places)
    return reason or Reason(
        TO_PLACE,
        # Translators: in a list, the state of a product that is still to be given a place.
        _("to place"),
        _("There is room for {product}.").format(product=title),
        _("Drag it to a shelf, or press Optimise."),
    )


def _why_never(layout: Layout, product: Product, shelves: Open) -> Reason | None:
    rack = layout.rack.once(EmptyRack)
    if found := rack.no_place(product, shelves):
        kind, label, cure = _cure_for(layout, product, found.rule)
        if found.is_one_too_heavy:
            cure = _("Check its weight, or let a shelf carry more.")
        elif found.rule == "tags" and not product.tags:
            cure = _("Type the tag that suits it into the product's Tags.")
        return Reason(kind, label, found.message, cure)
    if product.cluster is None or has_run(layout, product, emptied=True):
        return None
    text = _("{product} stays with the rest of {cluster}, and no shelf could take them all.")
    culprit = ""
    for mate in layout.clusters[product.cluster]:
        if not mate.max_shelves:
            text, culprit = (
                _("{product} stays with {mate}, which is kept in the reserve."),
                mate.sku,
            )
        elif rack.no_place(mate, rack.open_to(mate)):
            text, culprit = _("{product} stays with {mate}, which no shelf could take."), mate.sku
    return Reason(
        "cluster",
        _("with its cluster"),
        text.format(product=title_of(product), cluster=product.cluster, mate=culprit),
        _("Take it out of its cluster."),
    )


def _cure_for(layout: Layout, product: Product, rule: str | None) -> tuple[str, str, str]:
    """The kind, the label and the cure, where this rule keeps the product off every shelf."""
    cures = {
        "shelf-height": ("too-tall", _("too tall"), _("Give a shelf {height} of clear height.")),
        "item-weight": (
            "too-heavy",
            _("too heavy"),
            _("Raise a shelf's Heaviest item to {weight}, if that is safe to lift."),
        ),
        "shelf-load": (
            "too-heavy",
            _("too heavy"),
            _("Let a shelf carry more, or limit how high or deep the product is stacked."),
        ),
        "shelf-depth": ("too-deep", _("too deep"), _("Make a shelf {depth} deep.")),
        "bin-width": ("too-wide", _("too wide"), _("Give a shelf wider bins, or no bins.")),
        LENGTH: ("too-wide", _("too wide"), _("Make a shelf longer, or ask for fewer facings.")),
        "needs-bin": (
            "no-size",
            _("no size"),
            _("Give its width and depth, or divide a shelf into bins."),
        ),
        "tags": ("tags", _("wrong tags"), _("Give a shelf the same tags as the product.")),
        "supply": ("supply", _("too little supply"), _("Raise its supply, or leave that empty.")),
        "shelf-count": ("shelves-in-a-row", _("too few shelves"), _("Ask for fewer shelves.")),
    }
    other = "fits-no-shelf", _("fits no shelf"), _("Change one shelf so that it suits the product.")
    kind, label, cure = cures.get(rule or "", other)
    depth = min(footprint(product, way)[1] or ZERO for way in ways_of(product))
    figures = {
        "height": amount(product.height or ZERO, layout.plan.unit),
        "depth": amount(depth, layout.plan.unit),
        "weight": amount(product.weight or ZERO, layout.plan.weight_unit),
    }
    return kind, label, cure.format(**figures)


def _why_kept_out(layout: Layout, product: Product, spot: Spot) -> Reason:
    rivals = dict.fromkeys(rival.stock.key.sku for rival in rivals_near(layout, product, spot))
    text = _(
        "Every shelf with room for {product} is too near to something that it is kept apart "
        "from. It would fit {shelf}, but for {rivals}."
    )
    return Reason(
        "apart",
        _("kept apart"),
        text.format(product=title_of(product), shelf=shelf_named(*spot), rivals=listed(rivals, 3)),
        _("Make room further away, or stop keeping them apart."),
    )


def _why_not_worth_it(
    layout: Layout, product: Product, first: Stock, others: Iterator[Stock]
) -> Reason | None:
    reserve, least = hours_with(layout, product, []).total, float("inf")
    for stock in chain([first], others):
        least = min(least, hours_with(layout, product, [stock]).total)
        if least < reserve:
            return None
    text = _("{product} is never picked, so a place would save no work.")
    if weekly(product)[0]:
        text = _(
            "Fetching {product} from the reserve takes {reserve} a week. "
            "On the best shelf that has room, picking and refilling it would take {least}."
        )
    return Reason(
        NOT_WORTH_IT,
        _("not worth it"),
        text.format(product=title_of(product), reserve=duration(reserve), least=duration(least)),
        _('To place it all the same, choose "Must have a place", or let Optimise place them all.'),
    )


def _why_not_now(layout: Layout, product: Product, shelves: Open) -> Reason:
    """Why no shelf can take a product now, though some suit it.

    Only if none has the length is that "no room".
    """
    rack, title, everywhere = (
        layout.rack.once(EmptyRack),
        title_of(product),
        open_bays(layout, None),
    )
    make_room = _("Add a bay, or take facings or products off a shelf that suits it.")
    if (band := band_of(layout.plan, product)) and (
        stock := next(best_places(layout, product, shelves, everywhere), None)
    ):
        text = _("{product} would fit {shelf}, but the band of {category} belongs in {bays}.")
        bays = bays_named(sorted(open_bays(layout, band), key=layout.bay_order.__getitem__))
        return Reason(
            "band",
            _("band is full"),
            text.format(product=title, shelf=shelf_named(*stock.spot), category=band, bays=bays),
            _("Rebuild the rack, or let categories only colour."),
        )
    roomiest = {a: max(best_shelves(layout, a, everywhere), key=layout.free) for a in rack.every}
    tries = [(alike, way) for alike in rack.every for way in ways_of(product)]
    # Shelves that suit it come first; then those that lack the least length.
    lacks = {(a, way): rack.fewest(product, a, way) - layout.free(roomiest[a]) for a, way in tries}
    tries.sort(key=lambda pair: (pair[0] not in shelves[pair[1]], lacks[pair]))
    # A product with no size takes no length on an open shelf, which is no room for it.
    long_enough = (t for t in tries if lacks[t] <= 0 and rack.fewest(product, *t))
    alike, way = next(long_enough, tries[0])
    stock = rack.stock(product, roomiest[alike], way)
    blanks = {
        "product": title,
        "shelf": shelf_named(*stock.spot),
        "free": amount(max(ZERO, layout.free(stock.spot)), layout.plan.unit),
        "length": amount(stock.width, layout.plan.unit),
    }
    if lacks[alike, way] > 0:
        text = _(
            "{product} needs {length}. The shelf that comes closest, {shelf}, has {free} free."
        )
        if stock.is_in_bins:
            text = _("No shelf has enough free bins for {product}.")
        return Reason("no-room", _("no room"), text.format(**blanks), make_room)
    for bar in BARS.values():
        if clash := bar.clash(product, way, stock.mount):
            text = _(
                "The shelves that suit {product} are full. "
                "There is {free} free on {shelf}, which it may not use: {objection}."
            )
            message = text.format(**blanks, objection=bar.advice(clash))
            return Reason("no-suitable-room", _("no suitable room"), message, make_room)
    sums = zip(SUMS.values(), taken_by(stock), spare_on(layout, stock.spot), strict=True)
    rule, over = next((rule, taken - spare) for rule, taken, spare in sums if taken > spare)
    text = _("There is {free} free on {shelf}, but {product} would overload it: {objection}.")
    return Reason(
        "load",
        _("load limit"),
        text.format(**blanks, objection=rule.worded("advice", stock.mount, over)),
        _("Take weight off that shelf, or limit how high or deep the product is stacked."),
    )


def _why_no_run(layout: Layout, product: Product) -> Reason:
    title = title_of(product)
    if product.cluster is None:
        text = ngettext(
            "{product} must be on {n} shelf in a row, and no such row can take it now.",
            "{product} must be on {n} shelves in a row, and no such row can take it now.",
            product.min_shelves,
        )
        return Reason(
            "shelves-in-a-row",
            _("too few shelves"),
            text.format(product=title, n=product.min_shelves),
            _("Make room on neighbouring shelves, or ask for fewer shelves."),
        )
    taken = {
        spot for mate in layout.clusters[product.cluster] for spot in layout.spots_of(mate.sku)
    }
    text = _("{product} stays with the rest of {cluster}, and no shelf can take them all now.")
    if taken:
        text = _("{product} stays with the rest of {cluster} on {shelves}, where it cannot go now.")
    return Reason(
        "cluster",
        _("with its cluster"),
        text.format(product=title, cluster=product.cluster, shelves=spots_named(taken)),
        _("Make room for the whole cluster, or take the product out of it."),
    )
