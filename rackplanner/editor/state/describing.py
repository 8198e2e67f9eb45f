"""Facts about the plan, in words, for tooltips, panels and the status bar."""

from rackplanner.editor.state.document import Document
from rackplanner.model.layout import Stock
from rackplanner.model.plan import Plan, Product
from rackplanner.model.wording import amount, counted, listed, plain, rounded


def size_of(product: Product, unit: str) -> str:
    sides = (product.width, product.depth, product.height)
    return f"{' × '.join(plain(side) for side in sides if side)} {unit}"


def placement_facts(document: Document, stock: Stock) -> list[str]:
    at, layout, plan = stock.placement, document.layout, document.plan
    holds = (
        f"{at.facings} wide × {stock.deep} deep × {stock.high} "
        f"high = {counted(stock.capacity, 'unit')}"
    )
    takes = [amount(stock.width, plan.unit)]
    if stock.load:
        takes.append(f"{rounded(stock.load)} {plan.weight_unit}")
    if (cover := layout.days_of_cover(at.sku)) is not None:
        takes.append(f"{rounded(cover)} days of cover")
    return [holds, " · ".join(takes)]


def errors_at(document: Document, stock: Stock) -> list[str]:
    sku, shelf = stock.key
    own = (v for v in document.report.violations if sku in v.skus and shelf in v.shelves)
    return [violation.message for violation in own if violation.severity == "error"]


def status_of(document: Document) -> str:
    layout = document.layout
    return (
        f"Value {rounded(document.report.value, 2)} · {layout.percent_full}% full · "
        f"{len(layout.by_sku):,} of {len(layout.products):,} placed"
    )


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
        return f"Nothing changed: value {rounded(after.value, 2)}"
    gain = after.value - before.value
    return (
        f"{listed(steps or ['rearranged the rack']).capitalize()}: value {rounded(after.value, 2)} "
        f"({'+' if gain >= 0 else '−'}{rounded(abs(gain), 2)})"
    )
