"""Several faces. To the methods each face is a product, and a product's faces are kept apart.

A first face has its product's index in the plan. The other faces come after all of those.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Placement, Plan, key_of
from rackplanner.solver.problem.arrangements import Arrangement, Floats, Ints
from rackplanner.solver.problem.objective import Costs
from rackplanner.solver.problem.rules.apart import AISLE, BAY, Side
from rackplanner.solver.request import Request

_GRAIN = 1 << 12  # shares in such parts add up exactly


class Faces:
    """The faces that a prepared request must place."""

    def __init__(self, request: Request) -> None:
        self.layout, count = layout_of(request.plan), len(request.plan.products)
        self.several: dict[int, list[int]] = {}  # by product
        self._by_bay: dict[int, dict[int, int]] = {}
        products = list(range(count))
        for j, bays in _bays_of_faces(request).items():
            self.several[j] = [j, *range(len(products), len(products) + len(bays) - 1)]
            self._by_bay[j] = dict(zip(bays, self.several[j], strict=True))
            products += [j] * (len(bays) - 1)
        self.product_of: Ints = np.array(products, np.int64)
        self.counts: Ints = np.bincount(self.product_of)[self.product_of]  # by face

    def shared_out(self, placed: Arrangement) -> Arrangement:
        """Turns an arrangement of products into one of their faces.

        The last face has any bays that are too many.
        """
        if not self.several:
            return placed
        bay_of = [self.layout.bay_order[spot.bay] for spot in self.layout.shelves]
        rows: dict[int, dict[int, list[int]]] = {}
        for row, (j, i, _) in enumerate(placed.tolist()):
            if j in self.several:
                rows.setdefault(j, {}).setdefault(bay_of[i], []).append(row)
        placed = placed.copy()
        for j, by_bay in rows.items():
            known = self._by_bay[j]
            spare = (face for bay, face in known.items() if bay not in by_bay)
            for bay, own in sorted(by_bay.items()):
                placed[own, 0] = known[bay] if bay in known else next(spare, self.several[j][-1])
        return placed

    def sharing_costs(self, costs: Costs) -> Costs:
        each = costs.narrowed_to(self.product_of)
        picks, absent, refill = (n / self.counts for n in (each.picks, each.absent, each.refill))
        return replace(each, picks=picks, absent=absent, refill=refill)

    def sharing_priorities(self, priorities: Floats) -> Floats:
        shares: Floats = np.floor(priorities[self.product_of] / self.counts * _GRAIN) / _GRAIN
        shares[: len(priorities)] += priorities - np.bincount(self.product_of, shares)
        return shares

    def sharing_clusters(self, leaders: Ints) -> Ints:
        """Each face's cluster, given each product's.

        The first faces of a cluster go together, and so on.
        """
        clusters: Ints = leaders[self.product_of]
        for j, own in self.several.items():
            if leaders[j] >= 0:
                clusters[own] = self.several[leaders[j]]
        return clusters

    def sides_kept_apart(self, entries: Iterable[tuple[Side, Side]]) -> Iterator[tuple[Side, Side]]:
        """The pairs of sides for faces, given those for products."""
        for first, second in entries:
            for pair in self._sparing_own_faces(first, second):
                one, other = (Side(first.within, self._faces_of(side)) for side in pair)
                yield one, other
        for own in self.several.values():
            yield Side(BAY, tuple(own)), Side(BAY, tuple(own))

    def _faces_of(self, products: Iterable[int]) -> tuple[int, ...]:
        return tuple(sorted(face for j in products for face in self.several.get(j, [j])))

    def _sparing_own_faces(self, first: Side, second: Side) -> Iterator[list[Iterable[int]]]:
        """Splits a pair of sides into pairs that do not keep a product from itself.

        A product on both sides is kept from the others, but its faces may share an aisle.
        """
        both = {*first.products} & {*second.products} & self.several.keys()
        if first.within != AISLE or not both:
            yield [first.products, second.products]
            return
        yield [{*first.products} - both, second.products]
        yield [both, {*second.products} - both]
        # Any two of them differ in some bit of their numbers, so a few pairs part them all.
        for bit in range((len(both) - 1).bit_length()):
            ones = {j for n, j in enumerate(sorted(both)) if n >> bit & 1}
            yield [ones, both - ones]


def face_counts(plan: Plan) -> dict[str, int]:
    """By SKU, for the products that have several faces."""
    layout = layout_of(plan)
    counts = {
        p.sku: min(p.max_bays, len(layout.holding(p.sku).faces))
        for p in plan.products
        if p.max_bays > 1
    }
    return {sku: count for sku, count in counts.items() if count > 1}


def _bays_of_faces(request: Request) -> dict[int, list[int]]:
    """For each product with several faces, a bay of each: locked ones first, below 0 if gone.

    A cluster is on the same shelves, so all its products have as many as the one with the most.
    """
    products, layout = request.plan.products, layout_of(request.plan)
    if all(product.max_bays == 1 for product in products):
        return {}
    now, groups = layout_of(request.origin), dict[str | int, list[int]]()
    for j, product in enumerate(products):
        groups.setdefault(j if product.cluster is None else product.cluster, []).append(j)

    def placements_of(sku: str) -> list[Placement]:
        """The product's placements, with any face that has lost its bin to another's lock."""
        own, stood = ([s.placement for s in each.by_sku.get(sku, ())] for each in (layout, now))
        stances = {(key_of(at), at.facings, at.orientation, at.bins) for at in stood}
        is_same = all((key_of(at), at.facings, at.orientation, at.bins) in stances for at in own)
        return own + stood if is_same else own

    found: dict[int, list[int]] = {}
    for group in groups.values():
        if (most := min(products[j].max_bays for j in group)) > 1:
            each = [placements_of(products[j].sku) for j in group]
            counts = [len({at.bay for at in own}) for own in each]
            counts += [request.face_counts.get(products[j].sku, 0) for j in group]
            count = min(most, max(counts))
            ranked = sorted(
                (not at.locked and request.is_open(at.bay), layout.bay_order[at.bay])
                for own in each
                for at in own
            )
            if count > 1:
                bays = [*dict.fromkeys(bay for _, bay in ranked), *range(-count, 0)]
                found |= dict.fromkeys(group, bays[:count])
    return found
