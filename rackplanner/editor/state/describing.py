"""Facts about the plan, in words, for tooltips, panels and the status bar."""

from collections.abc import Sequence
from decimal import Decimal

from rackplanner.editor.state.document import Document
from rackplanner.language import _, ngettext, pgettext
from rackplanner.model.bay_layout import Stock, facings_named, fullness_of
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.bins import overstock_code
from rackplanner.model.places.locations import codes_of
from rackplanner.model.plan import Plan, Product, spot_of, weekly
from rackplanner.model.wording import (
    amount,
    duration,
    exact,
    hours_said,
    listed,
    plural_count,
    rounded,
    sentences,
    shortened,
)
from rackplanner.model.work.labour import has_work, hours_of, product_hours, score
from rackplanner.rules.reslotting.work_order import steps_between

_MOST_STEPS = 6
_LEAST_SECONDS = 0.5  # a week; less would be shown as 0 s
_NOTE_LINES, _NOTE_LETTERS = 20, 1_000
Fact = tuple[str, str]  # a label, and its few words


def placement_facts(layout: Layout, stock: Stock) -> list[Fact]:
    at, plan, held = stock.placement, layout.plan, _capacity_said(stock)
    room = facings_named(stock) if stock.is_in_bins else amount(stock.width, plan.unit)
    if stock.load:
        room += f" · {rounded(stock.load)} {plan.weight_unit}"
    if stock.is_in_bins:
        codes = listed(map(shortened, codes_of(layout, stock))) or _("no bin")
        facts = [
            (pgettext("before the codes of bins", "In"), codes),
            (pgettext("what one bin holds", "A bin"), held),
        ]
    else:
        facts = [(pgettext("how many units fit", "Holds"), held)]
    facts.append((pgettext("room that a product uses", "Takes"), room))
    if at.quantity is not None:
        facts.append((_("In stock"), _units_said(float(at.quantity))))
    if (cover := layout.holding(at.sku).days_of_cover) is not None:
        days = ngettext("{n} day", "{n} days", plural_count(cover)).format(n=rounded(cover))
        facts.append((pgettext("days until a pick face is empty", "Lasts"), days))
    return facts


def _units_said(units: float) -> str:
    return ngettext("{n} unit", "{n} units", plural_count(units)).format(n=rounded(units))


def _capacity_said(stock: Stock) -> str:
    """What a product's place holds, or each of its bins, and how that is stacked."""
    product, facing = stock.product, stock.facing
    boxes = facing.boxes if stock.is_in_bins else stock.capacity
    if boxes is None:
        return _("not known: give its size, or what a bin holds")
    if stock.is_in_bins and product.bin_holds:
        return _units_said(float(product.bin_holds))
    if product.pack == 1:
        held = _units_said(int(boxes))
    else:
        words = ngettext("{n:,} box of {units}", "{n:,} boxes of {units}", int(boxes))
        held = words.format(n=int(boxes), units=exact(product.pack))
    stack = _("{wide} wide × {deep} deep × {high} high").format(
        wide=facing.wide if stock.is_in_bins else stock.placement.facings,
        deep=facing.deep,
        high=facing.high,
    )
    return f"{held}: {stack}"


def products_counted(count: int) -> str:
    """A number of products, to stand alone."""
    return ngettext("{n:,} product", "{n:,} products", count).format(n=count)


def standing_facts(document: Document, sku: str) -> list[Fact]:
    """Where a product stands now, if it is wanted elsewhere."""
    if not document.is_pending:
        return []
    now, wanted = (
        [code for stock in layout.by_sku.get(sku, ()) for code in codes_of(layout, stock)]
        for layout in (layout_of(as_it_stands(document.plan)), document.layout)
    )
    if now == wanted:
        return []
    return [(_("Now in"), listed(map(shortened, now)) or _("the reserve"))]


def overstock_facts(layout: Layout, sku: str) -> list[Fact]:
    own = [held for held in layout.plan.overstock if held.sku == sku]
    own.sort(key=lambda held: (layout.walk(spot_of(held)), held.bin))
    codes = [shortened(overstock_code(layout, held)) for held in own]
    return [(_("Overstock in"), listed(codes))] if codes else []


def bay_facts(layout: Layout, names: Sequence[str]) -> list[str]:
    bays = [layout.bays[name] for name in names]
    skus, hours = {sku for bay in bays for sku in bay.by_sku}, product_hours(layout)
    facts = [f"{products_counted(len(skus))}, {fullness_of(bays)}"]
    if work := sum(hours[sku].total for sku in skus):
        picks = sum(weekly(layout.products[sku])[0] for sku in skus)
        words = ngettext(
            "{n} pick and {time} of work a week",
            "{n} picks and {time} of work a week",
            plural_count(float(picks)),
        )
        facts.append(words.format(n=rounded(picks), time=duration(work)))
    return facts


def note_shown(note: str) -> str:
    """As much of a note as a tooltip has room for."""
    shown = "\n".join(note.splitlines()[:_NOTE_LINES])[:_NOTE_LETTERS]
    return shown if len(shown) >= len(note.rstrip()) else f"{shown}…"


def note_lines(product: Product) -> list[str]:
    return [_("Note: {note}").format(note=note_shown(product.note))] if product.note else []


def remarks_at(document: Document, stock: Stock) -> list[str]:
    """The product's note, and the rules that it breaks there."""
    about_it = (
        v for v in document.report.violations if stock.key.sku in v.skus and stock.spot in v.spots
    )
    errors = [violation.message for violation in about_it if violation.severity == "error"]
    return [*note_lines(stock.product), *errors]


def status_of(document: Document) -> str:
    layout, plan, report = document.layout, document.plan, document.report
    parts = []
    if plan.objective == "value":
        parts.append(_("Value {value}").format(value=rounded(report.value, 2)))
    if has_work(layout.plan):
        words = _("{hours} of work a week")
        if document.is_pending:
            words = _("{hours} a week after the jobs")
        parts.append(words.format(hours=hours_said(report.labour)))
    parts.append(_("{length}% full").format(length=layout.percent_full))
    placed = _("{placed:,} of {products:,} placed")
    parts.append(placed.format(placed=len(layout.by_sku), products=len(layout.products)))
    if plan.standing is not None:
        parts.append(_("In use"))
    return " · ".join(parts)


def all_well_said(layout: Layout) -> str:
    """Says that no rule is broken, how many products have no place, and what that costs."""
    count = len(layout.products) - len(layout.by_sku)
    if not count:
        return _("No problems: every rule holds")
    if reserve := hours_of(layout).reserve:
        return ngettext(
            "Every rule holds; {n:,} product has no place: "
            "fetching from reserve takes {time} a week",
            "Every rule holds; {n:,} products have no place: "
            "fetching from reserve takes {time} a week",
            count,
        ).format(n=count, time=duration(reserve))
    return ngettext(
        "Every rule holds; {n:,} product has no place",
        "Every rule holds; {n:,} products have no place",
        count,
    ).format(n=count)


def hours_differ(before: float, after: float) -> bool:
    """Whether they are far enough apart to be worth telling."""
    return abs(before - after) * 3600 >= _LEAST_SECONDS


def hours_gained(before: float, after: float) -> str:
    """A short fact such as "saves 4 min a week"; nothing if it is under a second."""
    if not hours_differ(before, after):
        return ""
    words = _("saves {time} a week") if before > after else _("costs {time} a week")
    return words.format(time=duration(before - after))


def gain_said(before: float, after: float) -> str:
    """Says as a sentence what `hours_gained` says as a short fact."""
    if not hours_differ(before, after):
        return ""
    words = _("That saves {time} a week.") if before > after else _("That costs {time} a week.")
    return words.format(time=duration(before - after))


def _total_hours(plan: Plan) -> float:
    return hours_of(layout_of(plan)).total


def _signed(gain: Decimal) -> str:
    return f"{'+' if gain >= 0 else '−'}{rounded(abs(gain), 2)}"


def gain_of(before: Plan, after: Plan) -> str:
    """Says what Optimise did. The last sentence has no full stop."""
    if before.placements == after.placements:
        return _("Nothing changed: {score}").format(score=score(after, 2))
    if after.objective == "labour":
        outcome = _("Now {after} of work a week (was {before})").format(
            after=hours_said(_total_hours(after)), before=hours_said(_total_hours(before))
        )
    else:
        outcome = _("The plan now has value {value} ({change})").format(
            value=rounded(after.value, 2), change=_signed(after.value - before.value)
        )
    return sentences(_stocking_said(before, after) or _("Rearranged the rack."), outcome)


def _stocking_said(before: Plan, after: Plan) -> str:
    """Says how many products and facings were added or taken off; or nothing."""
    was, now = ({at.sku for at in plan.placements} for plan in (before, after))
    had, has = (sum(at.facings for at in plan.placements) for plan in (before, after))
    added, gone, more, fewer = len(now - was), len(was - now), has - had, had - has
    changes = [
        (ngettext("Placed {n:,} product.", "Placed {n:,} products.", added), added),
        (ngettext("Took off {n:,} product.", "Took off {n:,} products.", gone), gone),
        (ngettext("Gained {n:,} facing.", "Gained {n:,} facings.", abs(more)), more),
        (ngettext("Gave up {n:,} facing.", "Gave up {n:,} facings.", abs(fewer)), fewer),
    ]
    return sentences(*(words.format(n=count) for words, count in changes if count > 0))


def cost_of(before: Plan, after: Plan) -> str:
    """What an edit does to the plan's goal, as a short fact; or nothing."""
    if after.objective == "labour":
        return hours_gained(_total_hours(before), _total_hours(after))
    gain = layout_of(after).value - layout_of(before).value
    return _("value {change}").format(change=_signed(gain)) if gain else ""


def cost_said(before: Plan, after: Plan) -> str:
    """What an edit does to the plan's goal, as a sentence; or nothing."""
    if after.objective != "labour":
        gain = layout_of(after).value - layout_of(before).value
        return _("Value {change}.").format(change=_signed(gain)) if gain else ""
    was, now = _total_hours(before), _total_hours(after)
    if not hours_differ(was, now):
        return ""
    words = _("Saves {time} a week.") if was > now else _("Costs {time} a week.")
    return words.format(time=duration(was - now))


def more_said(count: int) -> str:
    """The sentence that ends a list which is cut short."""
    return ngettext("And {n:,} more.", "And {n:,} more.", count).format(n=count)


def account_of(before: Plan, after: Plan) -> str:
    """What a small edit does to each product, and what that costs."""
    steps = [s.message for s in steps_between(before, after) if s.kind not in ("slide", "location")]
    if len(steps) > _MOST_STEPS:
        steps[_MOST_STEPS:] = [more_said(len(steps) - _MOST_STEPS)]
    return sentences(*steps, cost_said(before, after))


def swap_named(before: Plan, after: Plan, skus: Sequence[str]) -> str:
    """The words for a swap, with any facings that it gives up."""
    if skus[0] not in layout_of(before).by_sku:
        words = _("Put {sku} in the place of {other}, which goes back to the list")
        return words.format(sku=skus[0], other=skus[1])
    parts = [_("Swap {skus}").format(skus=listed(skus))]
    for sku in skus:
        was, now = (
            sum(stock.placement.facings for stock in layout_of(plan).by_sku[sku])
            for plan in (before, after)
        )
        if now < was:
            words = ngettext(
                "{sku} gets {kept} of its {n} facing", "{sku} gets {kept} of its {n} facings", was
            )
            parts.append(words.format(sku=sku, kept=now, n=was))
    return "; ".join(parts)
