"""Jobs: groups of changes that belong together, each with what it saves and takes."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal, TypeAlias

from rackplanner.language import _, ngettext
from rackplanner.model.editing.edits import put
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.locations import held_codes
from rackplanner.model.places.settling import kept_in_place
from rackplanner.model.plan import ZERO, Plan, key_of, title_of
from rackplanner.model.wording import (
    bays_named,
    capital,
    duration,
    listed,
    repaid_in,
    rounded,
    whole,
)
from rackplanner.model.work.changes import changed_products, layout_beside
from rackplanner.model.work.labour import hours_after, hours_of
from rackplanner.rules.reslotting.changed_faces import changed_faces
from rackplanner.rules.reslotting.ordering import keeps_its_locations
from rackplanner.rules.reslotting.parting import independent_groups
from rackplanner.rules.validator import check

_MOST_NAMED = 4  # products in a job's title
_Action: TypeAlias = Literal[
    "add", "remove", "add-face", "remove-face", "move", "swap", "turn", "widen", "narrow"
]


@dataclass(frozen=True)
class Job:
    skus: tuple[str, ...]
    title: str
    saves: float  # hours a week, if it alone is done. On routes, savings do not quite add up.
    takes: float  # hours, once
    value: Decimal  # gained
    is_needed: bool  # it mends a broken rule
    is_about_work: bool
    pays_with_others: bool = False  # though not alone, as when two zones are equally busy

    @property
    def name(self) -> str:
        """The job's lowest SKU, which names it in every list, as no two jobs share a product."""
        return min(self.skus)

    @property
    def worth(self) -> float:
        """The hours or the value that the job gains for each product that it touches."""
        return (self.saves if self.is_about_work else float(self.value)) / len(self.skus)

    @property
    def gain(self) -> str:
        if not self.is_about_work:
            sign = "+" if self.value >= 0 else "−"
            return _("value {change}").format(change=sign + rounded(abs(self.value), 2))
        if self.pays_with_others:
            return _("pays together with the other jobs")
        words = _("saves {time} a week") if self.saves >= 0 else _("costs {time} a week")
        return words.format(time=duration(self.saves))

    @property
    def account(self) -> str:
        # Translators: one of several short facts about a job: how long the crew needs for it.
        facts = [self.gain, _("takes {time}").format(time=duration(self.takes))]
        if self.is_about_work and self.saves > 0:
            facts.append(_("repaid in {time}").format(time=repaid_in(7 * self.takes / self.saves)))
        if self.is_needed:
            facts.append(_("mends a broken rule"))
        return ", ".join(facts)


def jobs_between(old: Plan, new: Plan) -> list[Job]:
    """The jobs that lead from one plan to another, the best first.

    If both plans are valid, so is `old` with any of the jobs done.
    """
    return best_first(finding_jobs(old, new))


def finding_jobs(old: Plan, new: Plan) -> Iterator[Job | None]:
    """The jobs in no order. None marks a point at which a window can take a break."""
    before, after = layout_beside(old, new), layout_of(new)
    faulty = {sku for fault in check(before.plan).violations for sku in fault.skus}
    for layout in before, after:
        yield None
        held_codes(layout)  # remembered, for the groups
    yield None
    groups = independent_groups(before, after)
    yield None
    stood = _as_it_stood(before, after)
    for skus in groups:
        yield _job(before, after, stood, skus, not faulty.isdisjoint(skus))


def best_first(jobs: Iterable[Job | None]) -> list[Job]:
    return sorted(filter(None, jobs), key=lambda job: (not job.is_needed, -job.worth))


def joined(before: Layout, after: Layout, jobs: Iterable[Job]) -> Job:
    """The jobs as one. On routes, it saves what they do together, which is not their sum."""
    stood = _as_it_stood(before, after)
    return _job(before, after, stood, [sku for job in jobs for sku in job.skus], False)


def _as_it_stood(before: Layout, after: Layout) -> Layout:
    """The old placements, with the floor and the demand of today."""
    if before.rack is after.rack and before.plan.products is after.plan.products:
        return before
    stocks = (s for s in before.stocks if s.spot in after.shelves and s.key.sku in after.products)
    return Layout(replace(after.plan, placements=tuple(s.placement for s in stocks)), after)


def with_jobs(old: Plan, new: Plan, jobs: Iterable[Job]) -> Plan:
    """`old` with just these jobs done. Both plans have the same products and shelves."""
    skus = {sku for job in jobs for sku in job.skus}
    if skus == changed_products(old, new):
        return new
    wanted = {key_of(at): at for at in new.placements if at.sku in skus}
    staying = [
        replace(at, facings=then.facings, orientation=then.orientation, bins=then.bins)
        if then
        else at
        for at in old.placements
        if (then := wanted.pop(key_of(at), None)) or at.sku not in skus
    ]
    arriving = [replace(at, left=None, location=None) for at in wanted.values()]
    return kept_in_place(old, put(replace(new, placements=tuple(staying)), arriving))


def _job(before: Layout, after: Layout, stood: Layout, skus: list[str], is_needed: bool) -> Job:
    coming = {sku: after.by_sku.get(sku, []) for sku in skus if sku in after.products}
    value = ZERO
    for sku, now in coming.items():
        was = before.by_sku.get(sku, [])
        more = sum(s.placement.facings for s in now) - sum(s.placement.facings for s in was)
        value += after.products[sku].value * more
    # Rounded, so that a job that changes nothing is not said to cost work.
    saves = round(hours_of(stood).total - hours_after(stood, coming).total, 10)
    handled = [sku for sku in skus if not keeps_its_locations(before, after, sku)]
    return Job(
        skus=tuple(skus),
        title=_title(before, after, handled) if handled else _title_without_steps(skus),
        saves=saves,
        takes=len(handled) * float(after.plan.labour.change) / 3600,
        value=value,
        is_needed=is_needed,
        is_about_work=after.plan.objective == "labour",
        pays_with_others=saves <= 0 and _saves_as_the_last(after, stood, coming.keys()),
    )


def _saves_as_the_last(after: Layout, stood: Layout, skus: Iterable[str]) -> bool:
    """Whether changing these products saves work once all the other jobs are done."""
    if not after.plan.zones:
        return False
    left_alone = {sku: stood.by_sku.get(sku, []) for sku in skus}
    return round(hours_after(after, left_alone).total - hours_of(after).total, 10) > 0


def _title_without_steps(skus: list[str]) -> str:
    return _("Nothing to carry for {skus}: the old and new bins share a code").format(
        skus=listed(skus)
    )


def _title(before: Layout, after: Layout, skus: list[str]) -> str:
    """A job's title, such as "Bay A: remove P; widen Q". A large job counts its products."""
    parts: list[str] = []
    bays = bays_named(names) if (names := _bays(before, after, skus)) else ""
    by_action = _by_action(before, after, skus)
    for action in sorted(by_action, key=lambda action: action != "remove"):
        named = by_action[action]
        # Stock that leaves the rack is never a surprise.
        is_named = len(skus) <= _MOST_NAMED or action == "remove"
        words = _with_names(action) if is_named else _with_count(action, len(named))
        if not (parts or bays):
            words = capital(words)  # before it is filled, as a product's name may come first
        stocks = (after.by_sku.get(sku) or before.by_sku[sku] for sku in named)
        products = listed((title_of(own[0].product) for own in stocks), len(named))
        parts.append(words.format(products=products, n=whole(len(named))))
    return f"{capital(bays)}: {'; '.join(parts)}" if bays else "; ".join(parts)


def _bays(before: Layout, after: Layout, skus: list[str]) -> list[str]:
    """The bays in which these products change, in walking order."""
    stocks = (s for sku in skus for side in changed_faces(before, after, sku) for s in side)
    bays = (stock.key.bay for stock in stocks if stock.key.bay)
    return sorted(bays, key=lambda bay: after.bay_order.get(bay, -1))


def _by_action(before: Layout, after: Layout, skus: list[str]) -> dict[_Action, list[str]]:
    found: dict[_Action, list[str]] = {}
    for sku in skus:
        found.setdefault(_action(before, after, sku), []).append(sku)
    moved = found.get("move", [])
    if (
        len(moved) == 2
        and before.spots_of(moved[0]) != after.spots_of(moved[0])
        and [*map(before.spots_of, moved)] == [*map(after.spots_of, moved[::-1])]
    ):
        return {"swap" if action == "move" else action: named for action, named in found.items()}
    return found


def _action(before: Layout, after: Layout, sku: str) -> _Action:
    was, now = changed_faces(before, after, sku)
    if not (was and now):
        if sku in before.by_sku and sku in after.by_sku:
            return "add-face" if now else "remove-face"
        return "add" if now else "remove"
    if before.spots_of(sku) != after.spots_of(sku):
        return "move"
    if was[0].placement.orientation != now[0].placement.orientation:
        return "turn"
    if [s.placement.facings for s in was] == [s.placement.facings for s in now]:
        return "move"  # to other bins
    return "widen" if sum(s.width for s in now) > sum(s.width for s in was) else "narrow"


def _with_names(action: _Action) -> str:
    return {
        # Translators: this and the like are orders in a job's title: "Bay A: add P; widen Q".
        "add": _("add {products}"),
        "remove": _("remove {products}"),
        "add-face": _("add a pick face for {products}"),
        "remove-face": _("remove a pick face of {products}"),
        "move": _("move {products}"),
        "swap": _("swap {products}"),
        "turn": _("turn {products}"),
        "widen": _("widen {products}"),
        "narrow": _("narrow {products}"),
    }[action]


def _with_count(action: _Action, n: int) -> str:
    return {
        "add": ngettext("add {n} product", "add {n} products", n),
        "add-face": ngettext(
            "add a pick face for {n} product", "add a pick face for {n} products", n
        ),
        "remove-face": ngettext(
            "remove a pick face of {n} product", "remove a pick face of {n} products", n
        ),
        "move": ngettext("move {n} product", "move {n} products", n),
        "swap": ngettext("swap {n} product", "swap {n} products", n),
        "turn": ngettext("turn {n} product", "turn {n} products", n),
        "widen": ngettext("widen {n} product", "widen {n} products", n),
        "narrow": ngettext("narrow {n} product", "narrow {n} products", n),
    }[action]
