"""Parts the changed products into groups, any of which can be changed without the others."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from itertools import pairwise

from rackplanner.model.bay_layout import Stock
from rackplanner.model.layout import Layout
from rackplanner.model.places.bins import bins_of
from rackplanner.model.places.locations import held_codes
from rackplanner.model.plan import Spot
from rackplanner.model.work.changes import changed_products
from rackplanner.rules.apart.nearness import rivals_leaving
from rackplanner.rules.kinds import SUMS, Sum


def independent_groups(before: Layout, after: Layout) -> list[list[str]]:
    parting = _Parting(before, after)
    parting.join_what_is_bound()
    parting.join_by_codes()
    parting.join_by_bins()
    parting.join_rivals()
    if after.plan.bands_span_bays:
        parting.join_across_edges()
    for rule in SUMS.values():
        parting.join_for_room(rule)
    groups: dict[str, list[str]] = {}
    for sku in dict.fromkeys(stock.key.sku for stock in parting.gone + parting.come):
        groups.setdefault(parting.leader(sku), []).append(sku)
    return list(groups.values())


class _Parting:
    """Groups the changed products. Each starts alone, and joins any that it relies on."""

    def __init__(self, before: Layout, after: Layout) -> None:
        self.before, self.after = before, after
        changed = changed_products(before.plan, after.plan)
        self.gone = [stock for stock in before.stocks if stock.key.sku in changed]
        self.come = [stock for stock in after.stocks if stock.key.sku in changed]
        self.leaders = {stock.key.sku: stock.key.sku for stock in self.gone + self.come}

    def leader(self, sku: str) -> str:
        while self.leaders[sku] != sku:
            self.leaders[sku] = self.leaders[self.leaders[sku]]
            sku = self.leaders[sku]
        return sku

    def join(self, skus: Iterable[str]) -> None:
        for one, other in pairwise(skus):
            self.leaders[self.leader(other)] = self.leader(one)

    def join_what_is_bound(self) -> None:
        """Joins the products of a cluster, and those of a band with limits in one bay."""
        categories = self.after.plan.banded_categories
        banded = {c.name for c in categories if c.min_share or c.tolerance < 100}
        bound: dict[object, list[str]] = {}
        for stock in self.gone + self.come:
            product, at = stock.product, stock.placement
            ties = (
                product.cluster and ("cluster", product.cluster),
                product.category in banded and ("band", product.category, at.bay),
            )
            for tie in (tie for tie in ties if tie):
                bound.setdefault(tie, []).append(at.sku)
        for skus in bound.values():
            self.join(skus)

    def join_by_codes(self) -> None:
        """Joins products that pass a code on, even by way of some that are only relabelled."""
        sharing: dict[str, list[str]] = {}
        for key, code in held_codes(self.before) ^ held_codes(self.after):
            self.leaders.setdefault(key.sku, key.sku)
            sharing.setdefault(code, []).append(key.sku)
        for code in sorted(sharing):
            self.join(sorted(sharing[code]))

    def join_by_bins(self) -> None:
        """Joins products that pass a bin on. No code need pass, as bins can share one."""
        users: dict[tuple[Spot, int], list[str]] = {}
        for layout, stocks in (self.before, self.gone), (self.after, self.come):
            for stock in (stock for stock in stocks if stock.is_in_bins):
                for number in bins_of(layout, stock.key):
                    users.setdefault((stock.spot, number), []).append(stock.key.sku)
        for skus in users.values():
            self.join(skus)

    def join_rivals(self) -> None:
        """Joins a product with those it is kept apart from that stood near where it comes."""
        for sku, keys in rivals_leaving(self.before, self.after).items():
            self.join([sku, *(key.sku for key in keys)])

    def join_across_edges(self) -> None:
        """Joins products that come to a bay with those whose category must get out of the way."""
        order, rank = self.after.bay_order, self.after.rank

        def bands(stocks: list[Stock]) -> dict[tuple[int, int], list[str]]:
            found: dict[tuple[int, int], list[str]] = {}
            for stock in stocks:
                if stock.product.category in rank and stock.key.bay in order:
                    band = order[stock.key.bay], rank[stock.product.category]
                    found.setdefault(band, []).append(stock.key.sku)
            return found

        leaving = bands(self.gone)
        for (bay, category), skus in bands(self.come).items():
            for (other_bay, other), others in leaving.items():
                if (bay - other_bay) * (category - other) < 0:
                    self.join(skus + others)

    def join_for_room(self, rule: Sum) -> None:
        """Joins groups until each shelf holds even if only those that add to it are changed."""
        gap, shifts = self.after.plan.gap, dict[Spot, list[tuple[str, Decimal]]]()
        for sign, stocks in (-1, self.gone), (1, self.come):
            for stock in stocks:
                shift = stock.key.sku, sign * rule.total([stock], gap)
                shifts.setdefault(stock.spot, []).append(shift)
        for spot, on_shelf in shifts.items():
            shelf = self.after.shelves.get(spot)
            if shelf is None or (limit := rule.limit(shelf)) is None:
                continue
            room = limit - rule.total(self.after.lineup(spot), gap) + sum(n for _, n in on_shelf)
            adds: dict[str, Decimal] = defaultdict(Decimal)
            for sku, amount in on_shelf:
                adds[self.leader(sku)] += amount
            while sum(n for n in adds.values() if n > 0) > room and min(adds.values()) < 0:
                taker = max(adds, key=adds.__getitem__)
                if adds[taker] <= 0:
                    break
                giver = min((abs(n + adds[taker]), sku) for sku, n in adds.items() if n < 0)[1]
                self.join([taker, giver])
                adds[taker] += adds.pop(giver)
