"""Dead products to tick, whose places new products would take."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from rackplanner.editor.widgets.ticks import TickDialog
from rackplanner.language import _, ngettext
from rackplanner.model.layout import Layout
from rackplanner.model.places.locations import codes_of
from rackplanner.model.plan import ZERO, title_of
from rackplanner.model.wording import exact, listed, sentences, shortened
from rackplanner.rules.newcomers.retiring import Retirement


class RetiringDialog(TickDialog):
    needs_a_tick = False

    def __init__(
        self, parent: QWidget, layout: Layout, offers: Sequence[Retirement], unplaced: int
    ) -> None:
        # Translators: "Retire" heads the products that would give up their places.
        headings = [_("Retire"), _("Location"), _("Quantity"), _("To make room for")]
        rows = [_cells(layout, offer) for offer in offers]
        super().__init__(parent, headings, rows, 1, _("Place the new products"))
        self._offers = offers
        lack = ngettext(
            "There is no free place for {n:,} new product.",
            "There is no free place for {n:,} new products.",
            unplaced,
        )
        advice = _(
            "The products on the left have no picks and no demand. Tick those to retire: they "
            "give up their places, and are kept in the reserve."
        )
        self.lay_out(_("Make room for new products"), sentences(lack.format(n=unplaced), advice))

    @property
    def retired(self) -> list[str]:
        return [self._offers[n].dead.sku for n in self.ticked]


def _cells(layout: Layout, offer: Retirement) -> list[str]:
    stocks = layout.by_sku[offer.dead.sku]
    codes = [code for stock in stocks for code in codes_of(layout, stock)]
    known = [s.placement.quantity for s in stocks if s.placement.quantity is not None]
    quantity = exact(sum(known, ZERO)) if len(known) == len(stocks) else _("not known")
    return [
        title_of(offer.dead),
        listed(codes, 3),
        quantity,
        shortened(title_of(offer.newcomer), 50),
    ]
