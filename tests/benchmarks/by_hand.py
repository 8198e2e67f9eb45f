"""What planners do without an optimiser. Each heeds what a shelf takes, and no rule beyond it."""

import numpy as np

from rackplanner import check
from rackplanner.model.bay_layout import Stock
from rackplanner.model.editing.edits import with_placements
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import ORIENTATIONS, weekly
from rackplanner.model.work.direct import direct_seconds
from rackplanner.model.work.labour import product_hours
from rackplanner.rules.kinds import BARS, kind_of
from tests.makers import at


class _Table:
    """One facing of each product, on each shelf, each way round."""

    def __init__(self, plan):
        rack = layout_of(plan).rack
        shelves, seconds = rack.shelves, direct_seconds(layout_of(plan))
        self.plan, self.spots = plan, list(shelves)
        kinds = {kind_of(shelf, rack.setting): spot for spot, shelf in shelves.items()}
        number = {kind: n for n, kind in enumerate(kinds)}
        self.kind = np.array([number[kind_of(shelf, rack.setting)] for shelf in shelves.values()])
        self.seconds = np.array([sum(seconds[spot]) for spot in shelves])
        self.limits = np.array([[s.length, s.max_load or np.inf] for s in shelves.values()], float)

        def one(product, spot, way):
            stock = Stock(at(product.sku, 1, 1, way), product, rack.mounts[spot])
            barred = any(bar.clash(product, way, stock.mount) for bar in BARS.values())
            return np.inf if barred else stock.width, stock.load, stock.units

        ones = [
            [[one(p, s, way) for way in ORIENTATIONS] for s in kinds.values()]
            for p in plan.products
        ]
        self.width, self.load, self.units = np.moveaxis(np.array(ones, float), 3, 0)
        self.picks, self.demand = np.array([weekly(p) for p in plan.products], float).T
        self.least = np.array([p.min_facings for p in plan.products])
        self.most = np.array([min(p.max_facings or 999, p.supply or 999) for p in plan.products])

    def placement(self, j, i, way, facings):
        spot = self.spots[i]
        return at(
            self.plan.products[j].sku, spot.shelf, int(facings), ORIENTATIONS[way], bay=spot.bay
        )


def _covered_for(table, days):
    room, placements = table.limits.copy(), []
    for j in np.argsort(-table.picks, kind="stable"):
        wanted = np.ceil(table.demand[j] * days / 7 / table.units[j, table.kind])
        facings = wanted.clip(table.least[j], table.most[j])
        width, load = facings * table.width[j, table.kind], facings * table.load[j, table.kind]
        fits = (width <= room[:, :1]) & (load <= room[:, 1:])
        if fits.any():
            i = np.where(fits.any(axis=1), table.seconds, np.inf).argmin()
            way = np.where(fits[i], width[i], np.inf).argmin()
            room[i] -= width[i, way], load[i, way]
            placements.append(table.placement(j, i, way, facings[i, way]))
    return with_placements(table.plan, placements)


def by_hand(plan):
    """The most picked in the best places, with equal days of cover: whichever days do best."""
    table = _Table(plan)
    plans = (_covered_for(table, days) for days in np.geomspace(2, 180, 16))
    return min(plans, key=lambda own: check(own).labour)


def after_best_swaps(plan, changes):
    """The best swap again and again. Each takes as many facings as its new place holds."""
    table = _Table(plan)
    index, shelf_of = (
        {own: n for n, own in enumerate(each)} for each in (layout_of(plan).products, table.spots)
    )
    touched = set()
    while len(touched) + 2 <= changes:
        layout = layout_of(plan)
        stocks = [
            own[0] for own in layout.by_sku.values() if len(own) == 1 and not own[0].product.cluster
        ]
        j = np.array([index[s.key.sku] for s in stocks])[:, None]
        i = np.array([shelf_of[s.key.spot] for s in stocks])
        used = [
            [
                layout.bays[s.key.bay].used[s.key.shelf] - s.width,
                layout.bays[s.key.bay].load[s.key.shelf] - s.load,
            ]
            for s in stocks
        ]
        length, load = (table.limits[i] - np.array(used, float) + 1e-9).T[:, None, :, None]
        place = j, table.kind[i]
        facings = np.minimum(length / table.width[place], load / (table.load[place] + 1e-12)) // 1
        facings = np.minimum(facings, table.most[j][..., None])
        units = facings * table.units[place] * (facings >= table.least[j][..., None])
        cost = table.picks[j] * table.seconds[i] + float(plan.labour.refill) * table.demand[j] / (
            units.max(axis=2) + 1e-12
        )
        now = np.array([product_hours(layout)[s.key.sku].total * 3600 for s in stocks])
        gain = np.where(units.any(axis=2) & (i[:, None] != i), now[:, None] - cost, -np.inf)
        a, b = np.unravel_index((gain + gain.T).argmax(), gain.shape)
        if gain[a, b] + gain[b, a] < 0.01:
            break
        skus, ways = {stocks[a].key.sku, stocks[b].key.sku}, units.argmax(axis=2)
        swapped = [
            table.placement(j[x, 0], i[y], ways[x, y], facings[x, y, ways[x, y]])
            for x, y in ((a, b), (b, a))
        ]
        plan = with_placements(plan, [p for p in plan.placements if p.sku not in skus] + swapped)
        touched |= skus
    return plan
