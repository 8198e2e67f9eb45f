"""Jobs: groups of changes that belong together, each with what it saves and takes."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from rackplanner.language import _
from rackplanner.model.editing.edits import put
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.locations import held_codes
from rackplanner.model.places.settling import kept_in_place
from rackplanner.model.plan import ZERO, Plan, key_of, title_of
from rackplanner.model.wording import (
    bays_named,
    capital,
    counted,
    duration,
    listed,
    repaid_in,
    rounded,
)
from rackplanner.model.work.changes import changed_products, layout_beside
from rackplanner.model.work.labour import hours_after, hours_of
from rackplanner.rules.reslotting.changed_faces import changed_faces
from rackplanner.rules.reslotting.ordering import keeps_its_locations
from rackplanner.rules.reslotting.parting import independent_groups
from rackplanner.rules.validator import check

_MOST_NAMED = 4  # products in a job's title


@dataclass(frozen=True)
class Job:
    skus: tuple[str, ...]
    title: str
    saves: float  # hours a week, if it alone is done. On routes, savings do not quite add up.
    takes: float  # hours, once
    value: Decimal  # gained
    is_needed: bool  # it mends a broken rule
    is_about_work: bool

    @property
    def name(self) -> str:
        """Its lowest SKU: the same in every list, since no two jobs share a product."""
        return min(self.skus)

    @property
    def worth(self) -> float:
        """For each product that it touches."""
        return (self.saves if self.is_about_work else float(self.value)) / len(self.skus)

    @property
    def gain(self) -> str:
        if not self.is_about_work:
            return f"value {'+' if self.value >= 0 else '−'}{rounded(abs(self.value), 2)}"
        return f"{'saves' if self.saves >= 0 else 'costs'} {duration(self.saves)} a week"

    @property
    def account(self) -> str:
        parts = [self.gain, f"takes {duration(self.takes)}"]
        if self.is_about_work and self.saves > 0:
            parts.append(f"repaid in {repaid_in(7 * self.takes / self.saves)}")
        return ", ".join(parts + ["mends a broken rule"] * self.is_needed)


def jobs_between(old: Plan, new: Plan) -> list[Job]:
    """The best first. If both plans are valid, so is `old` with any of the jobs done."""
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
    )


def _title_without_steps(skus: list[str]) -> str:
    return _("Nothing to carry for {skus}: the old and new bins share a code").format(
        skus=listed(skus)
    )


def _title(before: Layout, after: Layout, skus: list[str]) -> str:
    verbs: dict[str, list[str]] = {}
    bays: list[str] = []
    for sku in skus:
        was, now = changed_faces(before, after, sku)
        bays += [stock.key.bay for stock in (*was, *now) if stock.key.bay]
        if not (was and now):
            verb = "add" if now else "remove"
            if sku in before.by_sku and sku in after.by_sku:
                verb = "add a face of" if now else "remove a face of"
        elif before.spots_of(sku) != after.spots_of(sku):
            verb = "move"
        elif was[0].placement.orientation != now[0].placement.orientation:
            verb = "turn"
        elif [s.placement.facings for s in was] == [s.placement.facings for s in now]:
            verb = "move"  # to other bins
        else:
            verb = "widen" if sum(s.width for s in now) > sum(s.width for s in was) else "narrow"
        verbs.setdefault(verb, []).append(sku)
    moved = verbs.get("move", [])
    if (
        len(moved) == 2
        and before.spots_of(moved[0]) != after.spots_of(moved[0])
        and [*map(before.spots_of, moved)] == [*map(after.spots_of, moved[::-1])]
    ):
        verbs = {"swap" if verb == "move" else verb: named for verb, named in verbs.items()}
    is_short = len(skus) <= _MOST_NAMED
    parts = []
    for verb, named in sorted(verbs.items(), key=lambda part: part[0] != "remove"):
        names = (
            title_of((after.by_sku.get(sku) or before.by_sku[sku])[0].product) for sku in named
        )
        is_named = is_short or verb == "remove"  # stock that leaves the rack is never a surprise
        what = listed(names, len(named)) if is_named else counted(len(named), "product")
        parts.append(f"{verb} {what}")
    bays.sort(key=lambda bay: after.bay_order.get(bay, -1))
    return capital(f"{bays_named(bays)}: " * bool(bays) + "; ".join(parts))
