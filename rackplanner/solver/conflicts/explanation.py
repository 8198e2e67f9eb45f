"""A conflict, and what a closest plan gave up, in a warehouse worker's words."""

from collections.abc import Iterable, Sequence
from dataclasses import fields

from rackplanner.language import _, ngettext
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
    counted,
    listed,
    plain,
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
    "min_shelves": "{} must all be placed.",
    "tags": "{} may use only the shelves that their tags allow.",
    "side-orientation": "{} may not be turned.",
    "max_facings": "{} each have a limit on their facings.",
    "supply": "{} each have a limited supply.",
    "max_shelves": "{} may each use only so many shelves.",
    "min_facings": "{} each need several facings.",
    "adjacent-shelves": "{} may not skip a shelf.",
    "one-orientation": "{} must each face one way on all shelves.",
    "one-bay": "{} must each stay within one bay.",
    "kept": "{} stay where they are.",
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
    """Demands of one kind on three or more products, or shelves, become one sentence."""
    layout = layout_of(plan)
    together = {rule: f"{{}} are {bar.fault} for some shelves." for rule, bar in BARS.items()}
    together |= _TOGETHER
    kinds: dict[str, list[Demand]] = {}
    for demand in demands:
        kinds.setdefault(demand.kind, []).append(demand)
    told: list[Conflict] = []
    for kind, alike in kinds.items():
        subjects = [demand.subject for demand in alike]
        keys = [subject for subject in subjects if isinstance(subject, Key)]
        spots = [s for s in subjects if isinstance(s, Spot)] + [key.spot for key in keys]
        skus = tuple(dict.fromkeys([key.sku for key in keys] or map(str, subjects)))
        if kind in together and len(skus) > 2:
            message = together[kind].format(listed(skus, 8))
        elif kind in SUMS and len(spots) > 2:
            total = sum((SUMS[kind].limit(layout.shelves[spot]) or ZERO for spot in spots), ZERO)
            verb, unit = "have" if kind == LENGTH else "take", SUMS[kind].unit(layout.setting)
            has = f"{verb} {amount(total, unit)}"
            message, skus = f"{capital(spots_named(spots))} {has} between them.", ()
        elif kind == "category-bays" and len(skus) > 1:
            message, skus = f"{listed(skus, 8)} must stand in that order along the bays.", ()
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
    """The conflict in few sentences: all that is said of one product becomes one."""
    is_itemised = 0 < len(proof.demands) <= len(conflict)
    products = layout_of(plan).products
    sentences: dict[str, list[str]] = {}
    for entry in grouped(plan, proof.demands) if is_itemised else conflict:
        words = entry.message.removesuffix(".")
        title = f"{title_of(products[entry.skus[0]])} " if len(entry.skus) == 1 else None
        if title and words.startswith(title):
            sentences.setdefault(title, []).append(words.removeprefix(title))
        else:
            sentences[words] = []
    return tuple(f"{start}{'; it '.join(rest)}." for start, rest in sentences.items())


def _entry(layout: Layout, demand: Demand) -> Conflict:
    plan, (kind, subject) = layout.plan, demand
    if isinstance(subject, Apart):
        return apart_conflict(layout, subject)
    if isinstance(subject, int):
        what = "placed products may move" if kind == "max-moves" else "products may be changed"
        return Conflict(rule=kind, message=f"At most {subject} of the {what}.")
    if isinstance(subject, Spot):
        limit = SUMS[kind].worded("conflict", layout.rack.mounts[subject])
        message = f"{capital(shelf_named(*subject))} {limit}."
        return Conflict(rule=kind, message=message, **where([subject]))
    if isinstance(subject, Key):
        stock = layout.by_key[subject]
        at = stock.placement
        message = (
            f"{title_of(stock.product)} {'is locked' if at.locked else 'stays'} on "
            f"{shelf_named(*subject.spot)}, with {counted(at.facings, 'facing')} "
            f"({amount(stock.width, plan.unit)})."
        )
        if is_anchor(stock):
            message = _("{product} is locked on {shelf}, {distance} from the left.").format(
                product=title_of(stock.product),
                shelf=shelf_named(*subject.spot),
                distance=amount(at.left or ZERO, plan.unit),
            )
        return Conflict(rule=kind, message=message, skus=(at.sku,), **where([subject.spot]))
    if kind == "cluster":
        members = layout.clusters[subject]
        message = f"{subject} stays together: {listed(map(title_of, members))}."
        return Conflict(rule=kind, message=message, skus=tuple(m.sku for m in members))
    if kind.startswith("category-"):
        category = plan.categories[layout.rank[subject]]
        widths = list({bay.longest * category.tolerance / 100 for bay in layout.bays.values()})
        allowed = f"{plain(category.tolerance)}%" if widths[1:] else amount(widths[0], plan.unit)
        message = f"The width of {subject} may differ by only {allowed} between shelves."
        if kind == "category-share":
            message = f"{subject} must take {plain(category.min_share)}% of any shelf it is on."
        elif kind == "category-bays":
            message = f"{subject} keeps its place in the order of categories along the bays."
        return Conflict(rule=kind, message=message, category=subject)
    product = layout.products[subject]
    message = f"{title_of(product)} {_about(layout, product, kind)}."
    return Conflict(rule=demand.rule, message=message, skus=(subject,))


def _about(layout: Layout, product: Product, kind: str) -> str:
    def barred(turned: bool = False) -> list[Spot]:
        way, bar = ORIENTATIONS[turned], BARS[kind]
        return [
            spot for spot, mount in layout.rack.mounts.items() if bar.clash(product, way, mount)
        ]

    if kind == "shelf-depth":
        turned = not barred()
        deep = amount((product.width if turned else product.depth) or ZERO, layout.plan.unit)
        return (
            f"is {deep} deep{' when turned' * turned}, too deep for {spots_named(barred(turned))}"
        )
    if kind == "needs-bin":
        return "has no size, so it needs a bin"
    if kind == "tags":
        allowed = set(layout.shelves) - set(barred())
        if not product.tags:
            return f"has no tag for {spots_named(barred())}"
        return f"is tagged for {spots_named(allowed)} only" if allowed else "suits no shelf's tags"
    if kind in BARS and kind != "side-orientation":
        figures = {
            "shelf-height": f"is {amount(product.height or ZERO, layout.plan.unit)} tall,",
            "bin-width": f"is {size_of(product, layout.plan.unit)},",
            "item-weight": f"weighs {amount(product.weight or ZERO, layout.plan.weight_unit)},",
        }
        spots = spots_named(barred() or barred(turned=True))
        return f"{figures.get(kind, 'is')} {BARS[kind].fault} for {spots}"
    return {
        "min_shelves": "must be placed"
        + f" on {product.min_shelves} shelves" * (product.min_shelves > 1),
        "max_shelves": f"may be on at most {counted(product.max_shelves, 'shelf', 'shelves')}",
        "min_facings": f"needs at least {product.min_facings} facings",
        "max_facings": f"may have at most {counted(product.max_facings or 0, 'facing')} on a shelf",
        "supply": f"has a supply of {counted(product.supply or 0, 'facing')}",
        "side-orientation": "may not be turned",
        "adjacent-shelves": "may not skip a shelf",
        "one-orientation": "must face one way on all its shelves",
        "one-bay": "must stay within one bay",
    }[kind]


def closest_notes(closest: Plan, status: Status, obstacles: Sequence[Violation]) -> list[str]:
    notes = [obstacle.message for obstacle in obstacles[:3]]
    if status == "unknown" and not obstacles:
        notes.append("No valid plan was found in time. More time may find one.")
    if missing := layout_of(closest).left_out:
        notes.append(f"The closest plan leaves out {listed(map(title_of, missing))}.")
    gone = {product.sku for product in missing}
    bent = [
        v.message
        for v in check(closest).violations
        if v.rule != "shelf-count" or v.skus[0] not in gone
    ]
    notes += [f"In the closest plan: {message}" for message in bent[:3]]
    if len(bent) > 3:
        notes.append(f"It has {counted(len(bent) - 3, 'more problem')}.")
    return notes


def faces_to_blame(faces: Faces, conflict: Iterable[Conflict]) -> list[str]:
    """A note for each product of the conflict that needs several bays."""
    named, products = {sku for each in conflict for sku in each.skus}, faces.layout.plan.products
    words = _("{sku} keeps its {n} faces, each in a bay of its own. Fewer would need less room.")
    return [
        words.format(sku=products[j].sku, n=len(own))
        for j, own in faces.several.items()
        if products[j].sku in named
    ]
