"""A conflict, and what a closest plan gave up, in a warehouse worker's words."""

from collections.abc import Sequence

from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import ORIENTATIONS, ZERO, Plan, Product, title_of
from rackplanner.model.wording import amount, counted, listed, plain, shelves_named
from rackplanner.rules.fit import barring_rules
from rackplanner.rules.validator import check
from rackplanner.rules.violation import Violation
from rackplanner.solver.methods.reports import Infeasible
from rackplanner.solver.problem.demands import Demand
from rackplanner.solver.request import Conflict, Request, Status

_MOST_ENTRIES = 60
_TOGETHER = {
    "min_shelves": "{} must all be placed.",
    "tags": "{} may use only the shelves that their tags allow.",
    "shelf-height": "{} are too tall for some shelves.",
    "item-weight": "{} are too heavy for some shelves.",
    "side-orientation": "{} may not be turned.",
    "shelf-depth": "{} are too deep for some shelves.",
    "max_facings": "{} each have a limit on their facings.",
    "supply": "{} each have a limited supply.",
    "max_shelves": "{} may each use only so many shelves.",
    "min_facings": "{} each need several facings.",
    "adjacent-shelves": "{} may not skip a shelf.",
    "one-orientation": "{} must each face one way on all shelves.",
    "kept": "{} stay where they are.",
}


def conflict_of(
    request: Request, proof: Infeasible, obstacles: Sequence[Violation]
) -> tuple[Conflict, ...]:
    layout = layout_of(request.plan)
    if proof.demands and len(proof.demands) <= _MOST_ENTRIES:
        return tuple(_entry(layout, demand) for demand in proof.demands)
    if obstacles and not proof.narrowed:
        first = obstacles[0]
        return (
            Conflict(
                rule=first.rule,
                message=first.message,
                skus=first.skus,
                shelves=first.shelves,
                category=first.category,
            ),
        )
    return grouped(request.plan, proof.demands)


def grouped(plan: Plan, demands: Sequence[Demand]) -> tuple[Conflict, ...]:
    """Demands of one kind on three or more products, or shelves, become one sentence."""
    layout = layout_of(plan)
    kinds: dict[str, list[Conflict]] = {}
    for demand in demands:
        kinds.setdefault(demand.kind, []).append(_entry(layout, demand))
    told: list[Conflict] = []
    for kind, entries in kinds.items():
        skus = tuple(dict.fromkeys(sku for entry in entries for sku in entry.skus))
        shelves = tuple(sorted({number for entry in entries for number in entry.shelves}))
        if kind in _TOGETHER and len(skus) > 2:
            message = _TOGETHER[kind].format(listed(skus, 8))
        elif kind == "shelf-length" and len(shelves) > 2:
            total = amount(sum((layout.shelves[n].length for n in shelves), ZERO), plan.unit)
            message = f"{shelves_named(shelves).capitalize()} have {total} between them."
        else:
            told += entries
            continue
        told.append(Conflict(rule=entries[0].rule, message=message, skus=skus, shelves=shelves))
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
    if kind == "max-moves":
        return Conflict(rule=kind, message=f"At most {subject} of the placed products may move.")
    if isinstance(subject, int):
        shelf = layout.shelves[subject]
        limit = f"is {amount(shelf.length, plan.unit)} long"
        if kind == "shelf-load" and shelf.max_load is not None:
            limit = f"carries at most {amount(shelf.max_load, plan.weight_unit)}"
        return Conflict(rule=kind, message=f"Shelf {subject} {limit}.", shelves=(subject,))
    if isinstance(subject, tuple):
        stock = layout.by_key[subject]
        at = stock.placement
        message = (
            f"{title_of(stock.product)} {'is locked' if at.locked else 'stays'} on shelf "
            f"{at.shelf}, with {counted(at.facings, 'facing')} "
            f"({amount(stock.width, plan.unit)})."
        )
        return Conflict(rule=kind, message=message, skus=(at.sku,), shelves=(at.shelf,))
    if kind == "cluster":
        members = layout.clusters[subject]
        message = f"{subject} stays together: {listed(map(title_of, members))}."
        return Conflict(rule=kind, message=message, skus=tuple(m.sku for m in members))
    if kind.startswith("category-"):
        category = plan.categories[layout.rank[subject]]
        allowed = amount(layout.longest * category.tolerance / 100, plan.unit)
        message = f"The width of {subject} may differ by only {allowed} between shelves."
        if kind == "category-share":
            message = f"{subject} must take {plain(category.min_share)}% of any shelf it is on."
        return Conflict(rule=kind, message=message, category=subject)
    product = layout.products[subject]
    return Conflict(
        rule=demand.rule,
        message=f"{title_of(product)} {_about(layout, product, kind)}.",
        skus=(subject,),
    )


def _about(layout: Layout, product: Product, kind: str) -> str:
    def barred(rule: str, turned: bool = False) -> list[int]:
        way = ORIENTATIONS[turned]
        return [
            n for n, s in layout.shelves.items() if rule in barring_rules(layout, product, s, way)
        ]

    if kind == "shelf-depth":
        turned = not barred(kind)
        deep = amount(product.width if turned else product.depth, layout.plan.unit)
        where = shelves_named(barred(kind, turned))
        return f"is {deep} deep{' when turned' * turned}, too deep for {where}"
    if kind == "tags":
        allowed = set(layout.shelves) - set(barred(kind))
        if not product.tags:
            return f"has no tag for {shelves_named(barred(kind))}"
        return (
            f"is tagged for {shelves_named(allowed)} only" if allowed else "suits no shelf's tags"
        )
    if kind in ("shelf-height", "item-weight"):
        fault = "tall" if kind == "shelf-height" else "heavy"
        return f"is too {fault} for {shelves_named(barred(kind))}"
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
