"""A conflict, and what a closest plan gave up, in a warehouse worker's words."""

from collections.abc import Iterable, Sequence
from dataclasses import fields

from rackplanner.language import N_, _, ngettext
from rackplanner.model.bay_layout import Stock
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.stretches import is_anchor
from rackplanner.model.plan import (
    ORIENTATIONS,
    ZERO,
    Apart,
    Key,
    Plan,
    Product,
    Spot,
    size_of,
    title_of,
)
from rackplanner.model.wording import (
    amount,
    capital,
    exact,
    listed,
    sentences,
    shelf_named,
    spots_named,
)
from rackplanner.rules.kinds import BARS, LENGTH, SUMS
from rackplanner.rules.validator import check
from rackplanner.rules.violation import Violation, where
from rackplanner.solver.conflicts.apart import apart_conflict
from rackplanner.solver.methods.reports import Infeasible
from rackplanner.solver.problem.rules.demands import Demand
from rackplanner.solver.problem.rules.faces import Faces
from rackplanner.solver.request import Conflict, Request, Status

_MOST_ENTRIES = 60
_MOST_APART = 8  # entries of `apart` that get a sentence each
_TOGETHER = {
    "min_shelves": N_("{products} must all be placed."),
    "tags": N_("{products} may use only the shelves that their tags allow."),
    "needs-bin": N_("{products} have no size, so they need bins."),
    "shelf-height": N_("{products} are too tall for some shelves."),
    "item-weight": N_("{products} are too heavy for some shelves."),
    "shelf-depth": N_("{products} are too deep for some shelves."),
    "bin-width": N_("{products} are too wide for some shelves."),
    "side-orientation": N_("{products} may not be turned."),
    "max_facings": N_("{products} each have a limit on their facings."),
    "supply": N_("{products} each have a limited supply."),
    "max_shelves": N_("{products} may each use only so many shelves."),
    "min_facings": N_("{products} each need several facings."),
    "adjacent-shelves": N_("{products} may not skip a shelf."),
    "one-orientation": N_("{products} must each face one way on all shelves."),
    "one-bay": N_("{products} must each stay within one bay."),
    "kept": N_("{products} stay where they are."),
}


def conflict_of(
    request: Request, proof: Infeasible, obstacles: Sequence[Violation]
) -> tuple[Conflict, ...]:
    layout = layout_of(request.plan)
    if proof.demands and len(proof.demands) <= _MOST_ENTRIES:
        return tuple(_entry(layout, demand) for demand in proof.demands)
    if obstacles and not proof.narrowed:
        return (Conflict(**{f.name: getattr(obstacles[0], f.name) for f in fields(Conflict)}),)
    return grouped(request.plan, proof.demands)


def grouped(plan: Plan, demands: Sequence[Demand]) -> tuple[Conflict, ...]:
    """The demands in words.

    Those of one kind on three or more products, or shelves, share a sentence.
    """
    layout = layout_of(plan)
    kinds: dict[str, list[Demand]] = {}
    for demand in demands:
        kinds.setdefault(demand.kind, []).append(demand)
    told: list[Conflict] = []
    for kind, alike in kinds.items():
        subjects = [demand.subject for demand in alike]
        keys = [subject for subject in subjects if isinstance(subject, Key)]
        spots = [s for s in subjects if isinstance(s, Spot)] + [key.spot for key in keys]
        skus = tuple(dict.fromkeys([key.sku for key in keys] or map(str, subjects)))
        if kind in _TOGETHER and len(skus) > 2:
            message = _(_TOGETHER[kind]).format(products=listed(skus, 8))
        elif kind in SUMS and len(spots) > 2:
            total = sum((SUMS[kind].limit(layout.shelves[spot]) or ZERO for spot in spots), ZERO)
            if kind == LENGTH:
                words = _("{shelves} have {total} between them.")
            else:
                words = _("{shelves} take {total} between them.")
            has = amount(total, SUMS[kind].unit(layout.setting))
            message, skus = capital(words.format(shelves=spots_named(spots), total=has)), ()
        elif kind == "category-bays" and len(skus) > 1:
            words = _("{categories} must stand in that order along the bays.")
            message, skus = words.format(categories=listed(skus, 8)), ()
        elif kind == "apart" and len(alike) > _MOST_APART:
            words = ngettext(
                "{n} pair of groups must be kept apart.",
                "{n} pairs of groups must be kept apart.",
                len(alike),
            )
            message, skus = words.format(n=len(alike)), ()
        else:
            told += [_entry(layout, demand) for demand in alike]
            continue
        told.append(Conflict(rule=alike[0].rule, message=message, skus=skus, **where(spots)))
    return tuple(told)


def reasons_of(plan: Plan, proof: Infeasible, conflict: Sequence[Conflict]) -> tuple[str, ...]:
    """The conflict in few lines: all that is said of one product shares a line."""
    is_itemised = 0 < len(proof.demands) <= len(conflict)
    lines: dict[object, list[str]] = {}
    for entry in grouped(plan, proof.demands) if is_itemised else conflict:
        is_of_one_product = len(entry.skus) == 1 and entry.rule not in ("cluster", "apart")
        line = lines.setdefault(entry.skus if is_of_one_product else entry, [])
        if entry.message not in line:
            line.append(entry.message)
    return tuple(dict.fromkeys(sentences(*line) for line in lines.values()))


def _entry(layout: Layout, demand: Demand) -> Conflict:
    kind, subject = demand
    if isinstance(subject, Apart):
        return apart_conflict(layout, subject)
    if isinstance(subject, int):
        if kind == "max-moves":
            words = _("At most {n:,} of the placed products may move.")
        else:
            words = _("At most {n:,} of the products may be changed.")
        return Conflict(rule=kind, message=words.format(n=subject))
    if isinstance(subject, Spot):
        message = SUMS[kind].worded("conflict", layout.rack.mounts[subject])
        return Conflict(rule=kind, message=message, **where([subject]))
    if isinstance(subject, Key):
        message = _of_kept(layout.by_key[subject], layout.plan.unit)
        return Conflict(rule=kind, message=message, skus=(subject.sku,), **where([subject.spot]))
    if kind == "cluster":
        members = layout.clusters[subject]
        words = _("{cluster} stays together: {products}.")
        message = words.format(cluster=subject, products=listed(map(title_of, members)))
        return Conflict(rule=kind, message=message, skus=tuple(m.sku for m in members))
    if kind.startswith("category-"):
        return Conflict(rule=kind, message=_of_category(layout, subject, kind), category=subject)
    product = layout.products[subject]
    message = _of_bar(layout, product, kind) if kind in BARS else _of_limit(product, kind)
    return Conflict(rule=demand.rule, message=message, skus=(subject,))


def _of_kept(stock: Stock, unit: str) -> str:
    """The sentence for a placement that must stay."""
    at, title, shelf = stock.placement, title_of(stock.product), shelf_named(*stock.spot)
    if is_anchor(stock):
        words = _("{product} is locked on {shelf}, {distance} from the left.")
        return words.format(product=title, shelf=shelf, distance=amount(at.left or ZERO, unit))
    if at.locked:
        words = ngettext(
            "{product} is locked on {shelf}, with {n:,} facing ({width}).",
            "{product} is locked on {shelf}, with {n:,} facings ({width}).",
            at.facings,
        )
    else:
        words = ngettext(
            "{product} stays on {shelf}, with {n:,} facing ({width}).",
            "{product} stays on {shelf}, with {n:,} facings ({width}).",
            at.facings,
        )
    return words.format(product=title, shelf=shelf, n=at.facings, width=amount(stock.width, unit))


def _of_category(layout: Layout, name: str, kind: str) -> str:
    """The sentence for one of a band's rules."""
    category = layout.plan.categories[layout.rank[name]]
    if kind == "category-share":
        words = _("{category} must take {share}% of any shelf it is on.")
        return words.format(category=name, share=exact(category.min_share))
    if kind == "category-bays":
        words = _("{category} keeps its place in the order of categories along the bays.")
        return words.format(category=name)
    widths = list({bay.longest * category.tolerance / 100 for bay in layout.bays.values()})
    if len(widths) > 1:
        words = _("The width of {category} may differ by only {share}% between shelves.")
        return words.format(category=name, share=exact(category.tolerance))
    words = _("The width of {category} may differ by only {length} between shelves.")
    return words.format(category=name, length=amount(widths[0], layout.plan.unit))


def _of_bar(layout: Layout, product: Product, kind: str) -> str:
    """The sentence for a rule that keeps a product off some shelves."""
    plan, title, bar = layout.plan, title_of(product), BARS[kind]
    if kind == "needs-bin":
        return _("{product} has no size, so it needs a bin.").format(product=title)
    if kind == "side-orientation":
        return _("{product} may not be turned.").format(product=title)
    front, turned = (
        [spot for spot, mount in layout.rack.mounts.items() if bar.clash(product, way, mount)]
        for way in ORIENTATIONS
    )
    shelves = spots_named(front or turned)
    if kind == "tags":
        if not product.tags:
            words = _("{product} has no tag for {shelves}.")
        elif allowed := set(layout.shelves) - set(front):
            words, shelves = _("{product} is tagged for {shelves} only."), spots_named(allowed)
        else:
            words = _("{product} suits no shelf's tags.")
        return words.format(product=title, shelves=shelves)
    if kind == "shelf-depth" and front:
        words = _("{product} is {size} deep, too deep for {shelves}.")
        size = amount(product.depth or ZERO, plan.unit)
    elif kind == "shelf-depth":
        words = _("{product} is {size} deep when turned, too deep for {shelves}.")
        size = amount(product.width or ZERO, plan.unit)
    elif kind == "shelf-height":
        words = _("{product} is {size} tall, too tall for {shelves}.")
        size = amount(product.height or ZERO, plan.unit)
    elif kind == "bin-width":
        words = _("{product} is {size}, too wide for {shelves}.")
        size = size_of(product, plan.unit)
    elif kind == "item-weight":
        words = _("{product} weighs {size}, too heavy for {shelves}.")
        size = amount(product.weight or ZERO, plan.weight_unit)
    else:
        return bar.keeping_off(title, shelves)
    return words.format(product=title, size=size, shelves=shelves)


def _of_limit(product: Product, kind: str) -> str:
    """The sentence for one of a product's own limits."""
    n = 0
    if kind == "min_shelves" and product.min_shelves <= 1:
        words = _("{product} must be placed.")
    elif kind == "min_shelves":
        n = product.min_shelves
        words = ngettext(
            "{product} must be placed on {n} shelf.", "{product} must be placed on {n} shelves.", n
        )
    elif kind == "max_shelves":
        n = product.max_shelves
        words = ngettext(
            "{product} may be on at most {n} shelf.", "{product} may be on at most {n} shelves.", n
        )
    elif kind == "min_facings":
        n = product.min_facings
        words = ngettext(
            "{product} needs at least {n:,} facing.", "{product} needs at least {n:,} facings.", n
        )
    elif kind == "max_facings":
        n = product.max_facings or 0
        words = ngettext(
            "{product} may have at most {n:,} facing on a shelf.",
            "{product} may have at most {n:,} facings on a shelf.",
            n,
        )
    elif kind == "supply":
        n = product.supply or 0
        words = ngettext(
            "{product} has a supply of {n:,} facing.", "{product} has a supply of {n:,} facings.", n
        )
    else:
        words = {
            "adjacent-shelves": _("{product} may not skip a shelf."),
            "one-orientation": _("{product} must face one way on all its shelves."),
            "one-bay": _("{product} must stay within one bay."),
        }[kind]
    return words.format(product=title_of(product), n=n)


def closest_notes(closest: Plan, status: Status, obstacles: Sequence[Violation]) -> list[str]:
    notes = [obstacle.message for obstacle in obstacles[:3]]
    if status == "unknown" and not obstacles:
        notes.append(_("No valid plan was found in time. More time may find one."))
    if missing := layout_of(closest).left_out:
        words = _("The closest plan leaves out {products}.")
        notes.append(words.format(products=listed(map(title_of, missing))))
    gone = {product.sku for product in missing}
    bent = [
        v.message
        for v in check(closest).violations
        if v.rule != "shelf-count" or v.skus[0] not in gone
    ]
    notes += [_("In the closest plan: {problem}").format(problem=message) for message in bent[:3]]
    if (more := len(bent) - 3) > 0:
        words = ngettext("It has {n:,} more problem.", "It has {n:,} more problems.", more)
        notes.append(words.format(n=more))
    return notes


def faces_to_blame(faces: Faces, conflict: Iterable[Conflict]) -> list[str]:
    """A note for each product of the conflict that needs several bays."""
    named, products = {sku for each in conflict for sku in each.skus}, faces.layout.plan.products
    return [
        ngettext(
            "{sku} keeps its {n} pick face, each in a bay of its own. Fewer would need less room.",
            "{sku} keeps its {n} pick faces, each in a bay of its own. Fewer would need less room.",
            len(own),
        ).format(sku=products[j].sku, n=len(own))
        for j, own in faces.several.items()
        if products[j].sku in named
    ]
