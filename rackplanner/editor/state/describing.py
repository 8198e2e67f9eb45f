"""Facts about the plan, in words, for tooltips, panels and the status bar."""

from collections.abc import Sequence

from rackplanner.editor.state.document import Document
from rackplanner.language import _
from rackplanner.model.bay_layout import Stock, facings_named, fullness_of
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.bins import overstock_code
from rackplanner.model.places.locations import codes_of
from rackplanner.model.plan import Plan, Product, spot_of, weekly
from rackplanner.model.wording import (
    amount,
    capital,
    counted,
    duration,
    hours_said,
    listed,
    measured,
    plain,
    rounded,
    shortened,
)
from rackplanner.model.work.labour import has_work, hours_of, product_hours, score
from rackplanner.rules.reslotting.work_order import steps_between

_MOST_STEPS = 6
_NOTE_LINES, _NOTE_LETTERS = 20, 1_000
Fact = tuple[str, str]  # a label, and its few words


def placement_facts(layout: Layout, stock: Stock) -> list[Fact]:
    at, plan, facing = stock.placement, layout.plan, stock.facing
    load = f" · {rounded(stock.load)} {plan.weight_unit}" * bool(stock.load)
    wide = facing.wide if stock.is_in_bins else at.facings
    stack = f": {wide} wide × {facing.deep} deep × {facing.high} high"
    boxes = facing.boxes if stock.is_in_bins else stock.capacity
    if boxes is None:
        held = "not known: give its size, or what a bin holds"
    elif stock.is_in_bins and stock.product.bin_holds:
        held = measured(float(stock.product.bin_holds), "unit")
    elif stock.product.pack != 1:
        held = f"{counted(int(boxes), 'box', 'boxes')} of {plain(stock.product.pack)}{stack}"
    else:
        held = counted(int(boxes), "unit") + stack
    facts = [("Holds", held), ("Takes", amount(stock.width, plan.unit) + load)]
    if stock.is_in_bins:
        codes = listed(map(shortened, codes_of(layout, stock))) or "no bin"
        facts = [("In", codes), ("A bin", held), ("Takes", facings_named(stock) + load)]
    if at.quantity is not None:
        facts.append((_("In stock"), measured(float(at.quantity), "unit")))
    if (cover := layout.holding(at.sku).days_of_cover) is not None:
        facts.append(("Lasts", measured(cover, "day")))
    return facts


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
    facts = [f"{counted(len(skus), 'product')}, {fullness_of(bays)}"]
    if work := sum(hours[sku].total for sku in skus):
        picks = sum(weekly(layout.products[sku])[0] for sku in skus)
        facts.append(f"{measured(float(picks), 'pick')} and {duration(work)} of work a week")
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
    parts = [
        f"Value {rounded(report.value, 2)}" * (plan.objective == "value"),
        f"{hours_said(report.labour)} of work a week" * has_work(layout.plan),
        f"{layout.percent_full}% full",
        f"{len(layout.by_sku):,} of {len(layout.products):,} placed",
        _("In use") if plan.standing is not None else "",
    ]
    return " · ".join(filter(None, parts))


def left_out_of(layout: Layout) -> str:
    """How many products have no place, and what that costs; or nothing."""
    count = len(layout.products) - len(layout.by_sku)
    if not count:
        return ""
    words = f"{counted(count, 'product')} {'has' if count == 1 else 'have'} no place"
    if reserve := hours_of(layout).reserve:
        words += f": fetching from reserve takes {duration(reserve)} a week"
    return words


def hours_gained(before: float, after: float) -> str:
    """Such as "saves 4 min a week"; nothing if it is under a second."""
    saving = before - after
    verb = "saves" if saving > 0 else "costs"
    return f"{verb} {duration(saving)} a week" if abs(saving) * 3600 >= 0.5 else ""


def gain_of(before: Plan, after: Plan) -> str:
    """What Optimise did."""
    was, now = ({at.sku for at in plan.placements} for plan in (before, after))
    facings = sum(at.facings for at in after.placements) - sum(
        at.facings for at in before.placements
    )
    steps = [f"added {counted(len(now - was), 'product')}"] * bool(now - was)
    steps += [f"took off {len(was - now):,}"] * bool(was - now)
    steps += [f"{'gained' if facings > 0 else 'gave up'} {counted(abs(facings), 'facing')}"] * bool(
        facings
    )
    if before.placements == after.placements:
        return f"Nothing changed: {score(after, 2)}"
    gain = after.value - before.value
    change = f"{'+' if gain >= 0 else '−'}{rounded(abs(gain), 2)}"
    if after.objective == "labour":
        change = f"was {hours_said(hours_of(layout_of(before)).total)}"
    return f"{capital(listed(steps or ['rearranged the rack']))}: {score(after, 2)} ({change})"


def cost_of(before: Plan, after: Plan) -> str:
    """What an edit does to the plan's objective; or nothing."""
    if after.objective == "labour":
        return hours_gained(*(hours_of(layout_of(plan)).total for plan in (before, after)))
    gain = layout_of(after).value - layout_of(before).value
    return f"value {'+' if gain > 0 else '−'}{rounded(abs(gain), 2)}" if gain else ""


def account_of(before: Plan, after: Plan) -> str:
    """What a small edit does to each product, and what that costs."""
    steps = [s.message for s in steps_between(before, after) if s.kind not in ("slide", "location")]
    more = [f"And {len(steps) - _MOST_STEPS} more."] * (len(steps) > _MOST_STEPS)
    cost = cost_of(before, after)
    return " ".join([*steps[:_MOST_STEPS], *more, *[f"{capital(cost)}."] * bool(cost)])


def swap_named(before: Plan, after: Plan, skus: Sequence[str]) -> str:
    """The words for a swap, with any facings that it gives up."""
    if skus[0] not in layout_of(before).by_sku:
        return f"Put {skus[0]} in the place of {skus[1]}, which goes back to the list"
    words = f"Swap {listed(skus)}"
    for sku in skus:
        was, now = (layout_of(plan).by_sku[sku][0].placement.facings for plan in (before, after))
        words += f"; {sku} gets {now} of its {was} facings" * (now < was)
    return words
