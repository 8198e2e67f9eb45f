"""What lets a sheet stand alone: names, the shelves' heights and limits, notes, and approval."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from rackplanner.drawing.paper.flow import Flow, lines_of
from rackplanner.drawing.style.text import write_fitted
from rackplanner.drawing.style.theme import PAPER
from rackplanner.language import _, ngettext
from rackplanner.model.bay_layout import BayLayout
from rackplanner.model.editing.apart_edits import members_by_group
from rackplanner.model.layout import Layout
from rackplanner.model.plan import ZERO, Plan, Product, is_set, title_of
from rackplanner.model.wording import amount, listed, one_line

_APPROVAL_HEIGHT = 22.0
_NOTE_IN_ROW = 60  # characters
_SHORT = 4  # lines that may stand on a page with a picture


def shelf_facts(bay: BayLayout) -> list[str]:
    """A line for each shelf. Above a shelf with no height, no beam's height is known."""
    unit, weight_unit = bay.setting.unit, bay.setting.weight_unit
    lines, beam, is_known = [], ZERO, True
    for number, shelf in bay.shelves.items():
        facts = [_("beam height not given")]
        if number == 1:
            facts = [_("floor level")]
        elif is_known:
            facts = [_("beam {height} from the floor").format(height=amount(beam, unit))]
        if shelf.max_load is None:
            facts.append(_("load limit not given"))
        else:
            facts.append(_("load limit {load}").format(load=amount(shelf.max_load, weight_unit)))
        if shelf.max_item_weight is not None:
            weight = amount(shelf.max_item_weight, weight_unit)
            facts.append(_("heaviest item {weight}").format(weight=weight))
        lines.append(_("Shelf {number}: {facts}").format(number=number, facts=" · ".join(facts)))
        beam, is_known = beam + (shelf.height or ZERO), is_known and shelf.height is not None
    return lines


def plan_notes(plan: Plan) -> list[str]:
    return [_("Notes: {notes}").format(notes=plan.notes.strip())] if plan.notes.strip() else []


def product_notes(bay: BayLayout) -> list[str]:
    products = {stock.key.sku: stock.product for stock in bay.stocks}.values()
    return [
        _("Note on {product}: {note}").format(product=title_of(product), note=product.note.strip())
        for product in products
        if product.note.strip()
    ]


def note_in_row(product: Product) -> str:
    """The product's note, for its row of a table.

    A long note is not cut short, which could change its sense: it is printed elsewhere.
    """
    note = one_line(product.note)
    return note if len(note) <= _NOTE_IN_ROW else _("See its note")


def has_names(bay: BayLayout) -> bool:
    """Whether a key to the picture would say more than the SKUs."""
    return any(one_line(stock.product.name) not in ("", stock.key.sku) for stock in bay.stocks)


def kept_apart(layout: Layout, bay: BayLayout) -> list[str]:
    """A sentence for each distance at which products of this bay are kept from others."""
    skus = {stock.key.sku for stock in bay.stocks}
    groups = {group for stock in bay.stocks for group in stock.product.groups}

    def named(group: str) -> str:
        members = layout.once(_members).get(group, [])
        if is_set(group):
            return listed(map(title_of, sorted(members, key=lambda each: each.sku not in skus)))
        here = listed(product.sku for product in members if product.sku in skus)
        words = _("class {name} (here {skus})") if here else _("class {name}")
        return words.format(name=one_line(group), skus=here)

    cases: dict[str, list[str]] = {}
    for entry in layout.plan.apart:
        if groups & {entry.first, entry.second}:
            # Translators: two products or classes that are kept apart, in a list of such pairs.
            words = _("{first} from {second}")
            if entry.first == entry.second:
                words = _("{first} from each other")
            case = words.format(first=named(entry.first), second=named(entry.second))
            cases.setdefault(entry.within, []).append(case)
    sentences = {
        "shelf": _("To be kept apart, not on the same shelf or the next: {cases}."),
        "bay": _("To be kept apart, in different bays: {cases}."),
        "aisle": _("To be kept apart, in different aisles: {cases}."),
    }
    return [sentences[within].format(cases="; ".join(own)) for within, own in cases.items()]


def _members(layout: Layout) -> dict[str, list[Product]]:
    return members_by_group(layout.plan)


def left_out(layout: Layout) -> list[str]:
    """One sentence that counts the products with no place, or none."""
    count = sum(sku not in layout.by_sku for sku in layout.products)
    words = ngettext(
        "{n:,} product of {all:,} is left out: see the list at the end.",
        "{n:,} products of {all:,} are left out: see the list at the end.",
        count,
    )
    return [words.format(n=count, all=len(layout.products))] if count else []


def empty_bays(bays: Iterable[BayLayout]) -> list[str]:
    """One sentence that names all of them, or none."""
    names = [one_line(bay.name or "") for bay in bays if not bay.stocks]
    words = _("Bay {names} is empty.") if len(names) == 1 else _("These bays are empty: {names}.")
    return [words.format(names=", ".join(names))] if names else []


def are_short(texts: Sequence[str], area: QRectF) -> bool:
    return sum(len(lines_of(text, area.width())) for text in texts) <= _SHORT


def write_if_short(flow: Flow, texts: Sequence[str], pointer: str) -> Sequence[str]:
    """Writes short texts. For long ones it writes `pointer`, and returns them for later."""
    is_short = are_short(texts, flow.area)
    flow.paragraphs(texts if is_short else [pointer])
    return () if is_short else texts


def add_approval(flow: Flow) -> None:
    """Adds the line for who approved the plan, at the foot of the page that the flow is on."""
    words = _("Approved by {name}    Signature {signature}    Date {date}")
    words = words.format(name="_" * 36, signature="_" * 36, date="_" * 20)
    area = flow.area
    box = QRectF(area.left(), area.bottom() - 12, area.width(), 12)

    def paint(painter: QPainter) -> None:
        write_fitted(painter, box, words, 9, PAPER.text)

    flow.pages[-1].append(paint)
    flow.foot = _APPROVAL_HEIGHT
