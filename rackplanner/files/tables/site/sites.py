"""A new floor from a location list, or a floor brought into step with one."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path

from rackplanner.files.tables.account import Account
from rackplanner.files.tables.meaning.lookalikes import Lookalikes, matched_note
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.site.floor.assumptions import Assumptions
from rackplanner.files.tables.site.floor.building import Builder
from rackplanner.files.tables.site.floor.doubts import Doubt, doubts_about_floor, doubts_about_list
from rackplanner.files.tables.site.floor.extending import extended, known_places
from rackplanner.files.tables.site.floor.zoning import with_listed_zones
from rackplanner.files.tables.site.listing import NO_FORM, Listing, read_listing
from rackplanner.files.tables.site.stock.in_use import (
    codes_aimed_at,
    keep_one_end_of_each_move,
)
from rackplanner.files.tables.site.stock.stocking import (
    FIELDS_SET_BY_BINS,
    Stocked,
    overstock_notes,
    spots_by_code,
    stocked,
)
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.language import N_, _, ngettext
from rackplanner.model.editing.standing import as_it_stands, standing_as_wanted
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.locations import codes_of
from rackplanner.model.plan import Key, Plan, key_of
from rackplanner.model.wording import listed, sentences, shortened
from rackplanner.rules.reslotting.findings import Findings
from rackplanner.rules.reslotting.new_standing import ListTraits, with_new_standing

Progress = Callable[[float], None]
_STOCK_LIST = ListTraits(has_orientations=False, derived_fields=FIELDS_SET_BY_BINS)


@dataclass
class Site:
    path: Path
    listing: Listing
    stock: Stocked
    notes: list[str]
    before: Plan | None = None
    opened: list[str] = field(default_factory=list)  # the codes that are new to the plan
    doubts: list[Doubt] = field(default_factory=list)  # to put to the user, before it is used
    coordinate_unit: str = ""  # if bays stand at the list's coordinates
    findings: Findings | None = None  # in a plan in use

    @property
    def plan(self) -> Plan:
        return self.stock.plan

    @property
    def counts(self) -> dict[str, int]:
        plan = self.plan
        return {
            "aisles": len(plan.aisles),
            "bays": len(plan.bays),
            "bins": sum(shelf.bin_count for shelf in plan.shelves),
            "placed": len({at.sku for at in plan.placements}),
        }

    @property
    def account(self) -> Account:
        table, outcomes = self.listing.table, self.listing.outcomes
        return Account(
            outcomes.total - outcomes.left_out.total(), outcomes.left_out, table.unused()
        )

    @property
    def headline(self) -> str:
        if self.before is None:
            return _floor_said(**self.counts)
        work = self.findings.headline if self.findings else ""
        if changes := self._changes_counted():
            return sentences(work, f"{listed(changes)}.")
        if not work and self.plan.bays != self.before.bays:
            return _("The pickers' zones are brought up to date.")
        if not work and self.plan.overstock != self.before.overstock:
            return _("The overstock is brought up to date.")
        if not work and _amounts(self.plan) != _amounts(self.before):
            return _("The quantities are brought up to date.")
        return work or _("The plan is in step with the list already.")

    def _changes_counted(self) -> list[str]:
        """A short fact, such as "3 products moved", for each kind of change that there is."""
        stock = self.stock
        changes = [stock.moved, stock.came, stock.went]
        if self.findings:  # its headline accounts for the others
            unplanned = {product.sku for product in self.findings.unplanned}
            changes = [[*unplanned.intersection(skus)] for skus in changes]
        moved, came, went = map(len, changes)
        opened, closed = len(self.opened), len(stock.closed)
        facts = (
            (moved, ngettext("{n:,} product moved", "{n:,} products moved", moved)),
            # Translators: they have a location now, and had none before.
            (came, ngettext("{n:,} product came", "{n:,} products came", came)),
            # Translators: they had a location before, and have none now.
            (went, ngettext("{n:,} product went", "{n:,} products went", went)),
            (opened, ngettext("{n:,} new location", "{n:,} new locations", opened)),
            (closed, ngettext("{n:,} location left out", "{n:,} locations left out", closed)),
        )
        return [words.format(n=count) for count, words in facts if count]

    @property
    def differences(self) -> list[str]:
        """A line for each thing that the list changes in the plan."""
        if self.before is None:
            return []
        old, new, stock = layout_of(self.before), layout_of(self.plan), self.stock

        def where(layout: Layout, sku: str) -> str:
            return listed(shortened(c) for own in layout.by_sku[sku] for c in codes_of(layout, own))

        locations = [
            *(_("New location: {code}").format(code=code) for code in self.opened),
            *(_("Left out: {code}").format(code=code) for code in stock.closed),
        ]
        if self.findings:
            return self.findings.lines + locations
        # Translators: {old} and {new} are the codes of locations.
        moved = _("Moved: {sku}, from {old} to {new}")
        came, went = _("Came: {sku}, to {new}"), _("Went: {sku}, from {old}")
        return [
            *(moved.format(sku=s, old=where(old, s), new=where(new, s)) for s in stock.moved),
            *(came.format(sku=sku, new=where(new, sku)) for sku in stock.came),
            *(went.format(sku=sku, old=where(old, sku)) for sku in stock.went),
            *locations,
        ]


def _floor_said(aisles: int, bays: int, bins: int, placed: int) -> str:
    sizes = (
        ngettext("{n:,} aisle", "{n:,} aisles", aisles).format(n=aisles),
        ngettext("{n:,} bay", "{n:,} bays", bays).format(n=bays),
        ngettext("{n:,} bin", "{n:,} bins", bins).format(n=bins),
    )
    # Translators: {sizes} is a list such as "4 aisles, 40 bays and 800 bins".
    words = ngettext("{sizes}, with {n:,} product.", "{sizes}, with {n:,} products.", placed)
    return words.format(sizes=listed(sizes), n=placed)


def _amounts(plan: Plan) -> dict[Key, tuple[Decimal | None, ...]]:
    return {key_of(at): (at.quantity, at.listed_min, at.listed_max) for at in plan.placements}


def new_site(
    source: LongTable,
    table: Table,
    assumed: Assumptions,
    progress: Progress = lambda share: None,
) -> Site:
    """Makes a new floor from a list, with its stock. `progress` may raise, to stop it."""
    listing = read_listing(source, table, None, lambda share: progress(share / 2))
    builder = Builder(listing, assumed, source.path.name.partition(".")[0])
    plan, about_zones = with_listed_zones(builder.plan(), listing)
    progress(0.75)
    stock = stocked(plan, listing)
    notes = [*listing.notes, *builder.notes, *about_zones, *overstock_notes(stock)]
    unit = builder.measured.coordinate_unit if builder.measured else ""
    doubts = [
        *doubts_about_list(listing, listing.locations.values()),
        *doubts_about_floor(plan, bool(unit)),
    ]
    return Site(source.path, listing, stock, notes, doubts=doubts, coordinate_unit=unit)


def begun_in_use(site: Site) -> Site:
    """Puts a floor in use, standing as the list says, if that gives its first stock."""
    if not site.plan.placements or (site.before and site.before.placements) or site.findings:
        return site
    plan = standing_as_wanted(site.plan)
    return replace(site, stock=replace(site.stock, plan=plan))


def site_in_step(
    source: LongTable, table: Table, plan: Plan, progress: Progress = lambda share: None
) -> Site:
    if not (plan.aisles and plan.has_bins):
        raise PlanError(_("Only a floor of aisles with bins can follow a location list."))
    standing = as_it_stands(plan)
    layout, known = layout_of(standing), known_places(plan)
    listing = read_listing(source, table, known, lambda share: progress(share / 2))
    notes = [*listing.notes, *_respell(listing, plan)]
    labels = {at.location for at in (*standing.placements, *plan.placements) if at.location}
    _skip_open_shelves(listing, labels - known.keys())
    if listing.locations.keys().isdisjoint(known) and listing.outcomes.left_out[NO_FORM]:
        words = _("None of its codes is in the plan, whose codes look like {code}.")
        raise PlanError(words.format(code=shortened(min(known))))
    new = [location for code, location in listing.locations.items() if code not in known]
    progress(0.75)
    keep_one_end_of_each_move(listing, plan)
    stock = stocked(extended(standing, listing, new), listing, codes_aimed_at(plan))
    findings, gone = None, stock.went
    if plan.standing is not None:
        joined, findings = with_new_standing(plan, stock.plan, _STOCK_LIST)
        stock = replace(stock, plan=joined)
        gone = [product.sku for product in findings.unplanned if not product.now]
    zoned, about_zones = with_listed_zones(stock.plan, listing)
    stock, notes = replace(stock, plan=zoned), notes + about_zones
    now = spots_by_code(layout_of(stock.plan))
    stock = replace(stock, closed=[code for code in stock.closed if code in known])
    if gone:
        notes.append(
            _(
                "Products that went stay in the list, as optional. Their picks now count as "
                "fetched from reserve, so delete any that you no longer stock."
            )
        )
    if listing.locations.keys().isdisjoint(known):
        doubt = _("None of its codes is in the plan, so all are added. Is it the right list?")
        notes.insert(0, doubt)
    if stock.came and any(sku not in layout.products for sku in stock.came):
        notes.append(_("New products have no picks until you import orders."))
    opened = [location.code for location in new if location.code in now]
    notes += overstock_notes(stock)
    doubts = list(doubts_about_list(listing, new))
    return Site(source.path, listing, stock, notes, standing, opened, doubts, findings=findings)


def _skip_open_shelves(listing: Listing, codes: Collection[str]) -> None:
    for code in sorted(listing.locations.keys() & set(codes)):
        location = listing.locations.pop(code)
        reason = _("{code} is on an open shelf, and stays as it is.").format(code=shortened(code))
        for row in location.skus.values() or [location.row]:
            # Translators: why rows of a table are left out, beside their count.
            listing.outcomes.skip(row, N_("on open shelves"), reason)


def _respell(listing: Listing, plan: Plan) -> list[str]:
    """Spells the list's codes and SKUs as the plan does, where only one fits."""
    codes, skus = Lookalikes(spots_by_code(layout_of(plan))), Lookalikes(layout_of(plan).products)
    listed_skus = {sku for location in listing.locations.values() for sku in location.skus}

    def matches(names: Iterable[str], known: Lookalikes, own: Collection[str]) -> dict[str, str]:
        found = {name: known.find(name) for name in names if known.exactly(name) != name}
        counts = Counter(found.values())
        return {a: b for a, b in sorted(found.items()) if b and b not in own and counts[b] == 1}

    by_code = matches(listing.locations, codes, listing.locations)
    by_sku = matches(listed_skus, skus, listed_skus)
    for location in listing.locations.values():
        location.code = by_code.get(location.code, location.code)
        location.skus = {by_sku.get(sku, sku): row for sku, row in location.skus.items()}
        location.holds = {by_sku.get(sku, sku): n for sku, n in location.holds.items()}
        location.quantities = {by_sku.get(sku, sku): n for sku, n in location.quantities.items()}
        location.mins = {by_sku.get(sku, sku): n for sku, n in location.mins.items()}
        location.roles = {by_sku.get(sku, sku): role for sku, role in location.roles.items()}
    listing.locations = {location.code: location for location in listing.locations.values()}
    listing.names = {by_sku.get(sku, sku): name for sku, name in listing.names.items()}
    return matched_note("code", by_code) + matched_note("SKU", by_sku)
