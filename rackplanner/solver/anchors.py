"""Shelves on which a lock holds a placement in its place, so that the others must fit around it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from rackplanner.model.bay_layout import Stock
from rackplanner.model.layout import layout_of
from rackplanner.model.places.stretches import is_anchor, stretches_of
from rackplanner.model.plan import Key, Spot
from rackplanner.solver.request import Request

_MOST_TRIES = 50_000  # a lineup that is harder to share out counts as one that does not fit


class Occupant(NamedTuple):
    product: int  # its index in the problem as it was asked
    band: int
    width: int


@dataclass(frozen=True, kw_only=True, eq=False)
class AnchoredShelf:
    """A shelf that its anchors cut into stretches.

    Stretches count from 0 at the left, and anchor n stands between stretches n and n + 1.
    """

    anchors: list[int]  # products
    rooms: tuple[int, ...]  # by stretch
    bands: list[range]  # by stretch: those that are in order with the anchors there
    no_band: int  # the band of a product that has none
    stood: Mapping[int, int]  # the stretch of each product that is on the shelf now
    holds_stretches: bool  # whether those must stay in them
    keeps_bands: bool = True

    def choices(self, product: int, band: int) -> list[int]:
        """The stretches that a product may stand in."""
        is_free = band == self.no_band or not self.keeps_bands
        allowed = [n for n, bands in enumerate(self.bands) if is_free or band in bands]
        if self.holds_stretches and self.stood.get(product) in allowed:
            return [self.stood[product]]
        return allowed

    def shared_out(self, occupants: Iterable[Occupant]) -> dict[int, int] | None:
        """Each product's stretch, so that all fit and the bands are in order; None if they cannot.

        It is a depth-first search, band by band. The anchors themselves are passed over.
        """
        loose = [each for each in occupants if each.product not in self.anchors]
        if sum(each.width for each in loose) > sum(self.rooms):
            return None
        choices = {each: self.choices(each.product, each.band) for each in loose}
        loose.sort(key=lambda each: (each.band, len(choices[each]), -each.width))
        tried: set[object] = set()
        waiting: list[tuple[tuple[int, ...], tuple[int, ...], int]] = [((), self.rooms, 0)]
        while waiting and len(tried) < _MOST_TRIES:
            chosen, rooms, first_open = waiting.pop()
            done, furthest = len(chosen), max(chosen, default=0)
            if done == len(loose):
                return {each.product: n for each, n in zip(loose, chosen, strict=True)}
            if (state := (done, rooms, first_open, furthest)) in tried:
                continue
            tried.add(state)
            each = loose[done]
            if each.band != loose[done - 1].band:
                first_open = furthest if self.keeps_bands and each.band != self.no_band else 0
            roomy = [n for n in choices[each] if n >= first_open and rooms[n] >= each.width]
            # The last is tried first: where it stood, or else where there is most room.
            for n in sorted(roomy, key=lambda n: (n == self.stood.get(each.product), rooms[n])):
                left_over = (*rooms[:n], rooms[n] - each.width, *rooms[n + 1 :])
                waiting.append(((*chosen, n), left_over, first_open))
        return None


def anchored_shelves(
    request: Request, kept: Iterable[Stock], step: Decimal, index_of: Callable[[Key], int]
) -> dict[Spot, AnchoredShelf]:
    """The shelves with an anchor among the `kept` stocks. Lengths are counted in `step`."""
    kept = dict.fromkeys(kept)
    spots = {s.spot: None for s in kept if is_anchor(s) and request.is_open(s.spot.bay)}
    layout, shelves = layout_of(request.plan), {}
    for spot in spots:
        lineup = [s for s in layout.lineup(spot) if s in kept or not is_anchor(s)]
        occupants = {
            s: Occupant(
                index_of(s.key),
                layout.rank.get(s.band or "", len(layout.rank)),
                int(s.width / step),
            )
            for s in lineup
        }
        stretches = stretches_of(lineup, layout.shelves[spot].length)
        anchors = [occupants[each.anchor] for each in stretches if each.anchor]
        shelf = AnchoredShelf(
            anchors=[anchor.product for anchor in anchors],
            # A stretch that the kept placements overfill holds just them.
            rooms=tuple(
                max(
                    int(each.length // step),
                    sum(occupants[s].width for s in each.stocks if s in kept),
                )
                for each in stretches
            ),
            bands=[_bands_between(anchors, n, len(layout.rank)) for n in range(len(stretches))],
            no_band=len(layout.rank),
            stood={
                occupants[s].product: n
                for n, each in enumerate(stretches)
                # What a pending lock pushes out may go to either side of it.
                if not (each.is_overfull and request.origin is not request.plan)
                for s in each.stocks
            },
            holds_stretches=request.keeps_all or request.is_reslotting,
        )
        shelves[spot] = _giving_way(shelf, [occupants[s] for s in lineup if s in kept])
    return shelves


def _bands_between(anchors: Sequence[Occupant], stretch: int, no_band: int) -> range:
    first = max((a.band for a in anchors[:stretch] if a.band != no_band), default=0)
    return range(first, min((a.band for a in anchors[stretch:]), default=no_band) + 1)


def _giving_way(shelf: AnchoredShelf, kept: Sequence[Occupant]) -> AnchoredShelf:
    """The shelf, with its rules eased until the kept placements fit.

    Kept placements that are out of order may pass an anchor; failing that, they stay so.
    """
    for eased in shelf, replace(shelf, holds_stretches=False):
        if eased.shared_out(kept) is not None:
            return eased
    return replace(shelf, keeps_bands=False)
