"""A layout's walking by routes. NumPy is loaded only for a plan that has them."""

from collections.abc import Iterable
from functools import cached_property
from operator import mul

from rackplanner.model.bay_layout import BayLayout, Holding, pick_shares
from rackplanner.model.layout import Layout
from rackplanner.model.plan import weekly

_Holdings = Iterable[Holding]


def _picks_in(bay: BayLayout) -> float:
    return float(sum(weekly(stocks[0].product)[0] for stocks in bay.by_sku.values()))


def picks_by_bay(layout: Layout) -> list[float]:
    """Each bay's picks a week.

    In walking order. A product that is in several bays is picked equally from its faces.
    """
    if not layout.has_product_in_two_bays:
        return layout.for_each_bay(_picks_in)
    bays, others = layout.by_product
    whole = set(bays)
    picks = [bay.once(_picks_in) if bay in whole else 0.0 for bay in layout.bays.values()]
    return _with_stocks(layout, picks, others, 1)


def _with_stocks(layout: Layout, picks: list[float], holdings: _Holdings, sign: int) -> list[float]:
    picks = list(picks)
    for holding in holdings:
        for stock, share in pick_shares(holding.stocks):
            picks[layout.bay_order[stock.spot.bay]] += (
                sign * share * float(weekly(stock.product)[0])
            )
    return picks


class Walking:
    def __init__(self, layout: Layout) -> None:
        from rackplanner.model.work.routes import Routes

        self._names, self._routes = list(layout.bays), layout.rack.once(Routes)
        self._picks = picks_by_bay(layout)
        elsewhere = sum(weekly(held.product)[0] for held in layout.by_product[1] if not held.stocks)
        self._of_all = sum(self._picks) + float(elsewhere)
        self.seconds = self._routes.seconds(self._picks, self._of_all)

    @cached_property
    def prices(self) -> dict[str | None, float]:
        """By bay, the seconds that one more pick there would add."""
        prices = self._routes.prices(self._picks, self._of_all)
        return dict(zip(self._names, prices.tolist(), strict=True))

    @cached_property
    def share(self) -> float:
        """Scales the prices so that all picks together pay for all the walking."""
        return self.seconds / (sum(map(mul, self._picks, self.prices.values())) or 1)

    @cached_property
    def tote_prices(self) -> dict[str | None, float]:
        """By bay, the handovers that one more pick there would add."""
        prices = self._routes.tote_prices(self._picks, self._of_all)
        return dict(zip(self._names, prices.tolist(), strict=True))

    @cached_property
    def by_zone(self) -> list[tuple[float, float]]:
        """For each zone, a week's seconds of walking, and the totes that come to it."""
        return self._by_zone(self._picks)

    def seconds_after(self, layout: Layout, leaving: _Holdings, coming: _Holdings) -> float:
        """The walking if some products gave up those holdings, and took these."""
        return self._routes.seconds(self._picks_after(layout, leaving, coming), self._of_all)

    def by_zone_after(
        self, layout: Layout, leaving: _Holdings, coming: _Holdings
    ) -> list[tuple[float, float]]:
        return self._by_zone(self._picks_after(layout, leaving, coming))

    def _by_zone(self, picks: list[float]) -> list[tuple[float, float]]:
        seconds = self._routes.seconds_by_zone(picks, self._of_all).tolist()
        return list(zip(seconds, self._routes.totes(picks, self._of_all).tolist(), strict=True))

    def _picks_after(self, layout: Layout, leaving: _Holdings, coming: _Holdings) -> list[float]:
        return _with_stocks(layout, _with_stocks(layout, self._picks, leaving, -1), coming, 1)


def walking_of(layout: Layout) -> Walking:
    return layout.once(Walking)
