"""From an arrangement back to a plan."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from operator import itemgetter

from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import Bins, bins_of, rebinned
from rackplanner.model.places.locations import code_of
from rackplanner.model.places.settling import is_settled, kept_in_place, settled
from rackplanner.model.places.stretches import is_anchor
from rackplanner.model.plan import ORIENTATIONS, ZERO, Key, Placement, Plan, Spot, key_of, spot_of
from rackplanner.solver.outset import before_sliding, outset_of
from rackplanner.solver.problem.arrangements import Arrangement
from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.rules.demands import kept_placements
from rackplanner.solver.request import Request


class PlanMaker:
    """Makes the plans of one request."""

    def __init__(self, request: Request, problem: Problem) -> None:
        self.request, self.problem = request, problem

    @cached_property
    def _outset(self) -> Plan:
        """The plan whose placements an answer starts from.

        In a plan in use, a product that ends where it stands is to be just as it stands.
        """
        request = self.request
        if request.plan.standing is None or request.is_reslotting:
            return request.plan
        return outset_of(request.plan, kept_placements(request))

    @cached_property
    def _before(self) -> Plan:
        return self._outset if self._outset.standing is None else before_sliding(self._outset)

    @cached_property
    def _known(self) -> dict[Key, tuple[tuple[int, int], Placement]]:
        """Each placement of the outset, with its band and its position."""
        request, plan = self.request, self._outset
        rank, stood = layout_of(plan).rank, layout_of(self._before).by_key
        held = {key_of(at) for at in kept_placements(request)}
        bands = {product.sku: rank.get(product.category or "") for product in plan.products}
        starts_afresh = not (request.keeps_all or is_settled(plan))
        known = {}
        left_band: dict[Spot, int] = {}
        for position, at in enumerate(plan.placements):
            band, spot, key = bands[at.sku], spot_of(at), key_of(at)
            if band is None:  # it stays beside its left neighbour, and in order with its own kind
                band = left_band.get(spot, -1)
            left_band[spot] = max(band, left_band.get(spot, -1))
            if at.left is not None and key not in held and key in stood:
                at = replace(at, left=None if starts_afresh else stood[key].placement.left)
            known[key] = (band, position), at
        return known

    def plan_with(self, placed: Arrangement, bins: Mapping[int, Bins] | None = None) -> Plan:
        """The plan so arranged.

        What stays on a shelf keeps its order, code and if it can its place. `bins` has the bins of
        some products that come to another shelf.
        """
        request, problem, plan = self.request, self.problem, self.request.plan
        spots, rank = list(layout_of(plan).shelves), layout_of(plan).rank
        together: dict[str | None, int] = {}
        ordered, slots = [], _slots(problem, placed)
        products = problem.first_face.tolist()
        for j, i, count in sorted(placed.tolist()):
            product, (shelf, bay) = plan.products[products[j]], spots[i]
            way, facings = ORIENTATIONS[count < 0], abs(count)
            if known := self._known.get(Key(product.sku, shelf, bay)):
                place, at = known
                if (at.facings, at.orientation) != (facings, way):
                    at = replace(at, facings=facings, orientation=way)
            else:  # a newcomer joins its band's right end
                beside = j if product.cluster is None else together.setdefault(product.cluster, j)
                place = rank.get(product.category or "", len(rank)), len(self._known) + beside
                at = Placement(
                    sku=product.sku, shelf=shelf, bay=bay, facings=facings, orientation=way
                )
            if bins and j in bins:
                at = replace(at, bins=bins[j] or None)
            ordered.append(((i, slots.get((j, i), 0), place), at))
        ordered.sort(key=itemgetter(0))
        answer = replace(plan, placements=_with_quantities(plan, [at for _, at in ordered]))
        answer = kept_in_place(
            self._before, _in_bands(request, answer) if plan.has_bins else answer
        )
        if problem.anchored_shelves:
            return _with_anchors_as_in(plan, answer)
        return settled(answer) if request.is_reslotting and not plan.placements else answer


def _with_quantities(plan: Plan, placements: list[Placement]) -> tuple[Placement, ...]:
    """The placements, with the units that the plan has counted.

    The units on a shelf that a product leaves go to its first new one, or else its first.
    Each face takes its own units along.
    """
    counted: dict[str, dict[Key, Decimal]] = {}
    for source in plan.placements, plan.standing or ():
        elsewhere = set(counted)
        for at in source:
            if at.quantity is not None and at.sku not in elsewhere:
                counted.setdefault(at.sku, {})[key_of(at)] = at.quantity
    stood = {(sku, key.bay) for sku, units in counted.items() for key in units}
    own: dict[str, list[Key]] = {}
    for at in placements:
        if at.sku in counted:
            own.setdefault(at.sku, []).append(key_of(at))
    for sku, keys in own.items():
        units = counted[sku]
        bays = dict.fromkeys(key.bay for key in keys)
        gone = dict.fromkeys(key.bay for key in units if key.bay not in bays)
        goes_to = dict(zip(gone, (bay for bay in bays if (sku, bay) not in stood), strict=False))
        moving: dict[Key, Decimal] = {}
        for key in units.keys() - keys:
            face = [new for new in keys if new.bay == goes_to.get(key.bay, key.bay)]
            heir = min(face or keys, key=units.__contains__)
            moving[heir] = moving.get(heir, units.get(heir, ZERO)) + units[key]
        units |= moving

    def stocked(at: Placement) -> Placement:
        quantity = counted[at.sku].get(key_of(at)) if at.sku in counted else None
        return at if quantity == at.quantity else replace(at, quantity=quantity)

    return tuple(map(stocked, placements))


def _slots(problem: Problem, placed: Arrangement) -> dict[tuple[int, int], int]:
    """By product and anchored shelf, a number that sorts stretches and anchors from the left."""
    slots: dict[tuple[int, int], int] = {}
    for i, shelf in problem.anchored_shelves.items():
        slots |= {(j, i): 2 * n for j, n in (problem.stretches_on(i, placed) or {}).items()}
        slots |= {(j, i): 2 * n + 1 for n, j in enumerate(shelf.anchors)}
    return slots


def _with_anchors_as_in(plan: Plan, answer: Plan) -> Plan:
    """The answer, with each anchor's position and code as they are in the plan.

    Where newcomers would change the code that the pattern gave an anchor, it is written down.
    """
    old, new = layout_of(plan), layout_of(answer)
    anchors = {stock.key: stock for stock in old.stocks if is_anchor(stock)}

    def held(at: Placement) -> Placement:
        if (anchor := anchors.get(key_of(at))) is None:
            return at
        shelf_is_same = [s.key for s in old.lineup(anchor.spot)] == [
            s.key for s in new.lineup(anchor.spot)
        ]
        code = at.location if shelf_is_same else code_of(old, anchor)
        return replace(at, left=anchor.placement.left, location=code)

    return replace(answer, placements=tuple(map(held, answer.placements)))


def _in_bands(request: Request, answer: Plan) -> Plan:
    """The answer, with the bins filled afresh on shelves that categories share.

    Only a rebuild is free to do that.
    """
    is_stocked = request.keeps_all or request.is_reslotting or answer.standing is not None
    if is_stocked or not answer.banded_categories[1:]:
        return answer
    old, placements = layout_of(request.plan), []
    for name, bay in layout_of(answer).bays.items():
        for number, lineup in bay.lineups.items():
            is_mixed = len({stock.product.category for stock in lineup} - {None}) > 1
            if bay.shelves[number].bin_width and is_mixed and request.is_open(name):
                locked = {s.key: bins_of(old, s.key) for s in lineup if s.placement.locked}
                loose = [replace(s.placement, bins=None) for s in lineup]
                placements += rebinned(
                    bay.restocked(bay.mounts, loose, old.products), number, locked
                )
            else:
                placements += [stock.placement for stock in lineup]
    return replace(answer, placements=tuple(placements))
