"""Re-slotting pushes only a few neighbours along for each change. Their number is an estimate."""

import numpy as np

from rackplanner.solver.methods.compiler.records import KernelRecord, KernelTable
from rackplanner.solver.methods.slotting.kernel.rack import SlottedRack
from rackplanner.solver.methods.slotting.rules import Rule
from rackplanner.solver.methods.slotting.rules.changes import ChangesRule
from rackplanner.solver.problem.arrangements import facings_at
from rackplanner.solver.problem.arrays import SLIDES_A_CHANGE, Problem


class Standing(KernelRecord):
    """A placement at home."""

    product: int
    left: int
    width: int


class Lineup(KernelRecord):
    first: int  # in `standing`, from the left
    end: int
    length: int  # 0 where there are bins, as nothing slides there
    slides: int
    new_slides: int  # with the move that is being tried


class Gap(KernelRecord):
    """The room to the left of a product that is left alone."""

    size: int
    band: int  # that product's
    is_pushed: bool


class Slides(Rule):
    is_used: bool
    count: int
    allowed: int  # the excess that a move may leave
    no_band: int
    changes: ChangesRule
    standing: KernelTable[Standing]
    lineups: KernelTable[Lineup]  # by shelf
    gaps: KernelTable[Gap]
    gap_of: KernelTable[int]  # by cell; -1 for a newcomer

    def __init__(self, problem: Problem, rack: SlottedRack, changes: ChangesRule) -> None:
        self.is_used, self.no_band = problem.limits_slides, len(problem.ordered) - 1
        lefts = facings_at(problem.lefts, problem.home)
        order = np.lexsort((lefts, problem.home[:, 1]))
        home, self.changes = problem.home[order], changes
        self.standing, self.lineups = (
            KernelTable(Standing, len(home)),
            KernelTable(Lineup, problem.shelf_count),
        )
        self.standing["product"], self.standing["left"] = home[:, 0], lefts[order]
        self.standing["width"] = problem.widths(home)
        ends = np.searchsorted(home[:, 1], np.arange(problem.shelf_count + 1))
        self.lineups["first"], self.lineups["end"] = ends[:-1], ends[1:]
        self.lineups["length"] = np.where(problem.has_bins, 0, problem.length)
        self.gaps, self.gap_of = KernelTable(Gap, len(home) + 1), KernelTable(int, len(rack.cells))

    def excess(self, slides: int) -> int:
        """The slides beyond the limit, with a margin since they are only estimated."""
        changes = self.changes.changed.count
        return max(0, slides - SLIDES_A_CHANGE * changes + changes // 3)

    def tolerates(self, rack: SlottedRack) -> bool:
        slides = self.count
        for n in range(rack.touched.count if self.is_used else 0):
            lineup = self.lineups[rack.touched.members[n]]
            lineup.new_slides = self.on_shelf(rack, rack.touched.members[n]) if lineup.length else 0
            slides += lineup.new_slides - lineup.slides
        return not self.is_used or self.excess(slides) <= self.allowed

    def commit(self, rack: SlottedRack) -> None:
        if self.is_used:
            for n in range(rack.touched.count):
                lineup = self.lineups[rack.touched.members[n]]
                self.count += lineup.new_slides - lineup.slides
                lineup.slides = lineup.new_slides
            self.allowed = max(self.excess(self.count), SLIDES_A_CHANGE)

    def on_shelf(self, rack: SlottedRack, i: int) -> int:
        """A shelf's slides. The changed products that stay take their room before the newcomers."""
        count = self._list_gaps(rack, i)
        for is_new in range(2):
            c = rack.shelves[i].head
            while c >= 0:
                cell, lowest, highest = rack.cells[c], self.gap_of[c], self.gap_of[c]
                if self.changes.homes[cell.product].is_changed and (lowest < 0) == is_new:
                    if is_new:
                        band = rack.products[cell.product].category
                        lowest, highest = self._gaps_for(band, count)
                    self._open_gap(cell.facings * cell.along, lowest, highest, count)
                c = cell.next
        slides = 0
        for n in range(count):
            slides += self.gaps[n].is_pushed
        return slides

    def _list_gaps(self, rack: SlottedRack, i: int) -> int:
        """Lists the gaps between the products that are left alone. Returns how many those are."""
        c, count, end = rack.shelves[i].head, 0, 0
        while c >= 0:
            self.gap_of[c], c = -1, rack.cells[c].next
        for n in range(self.lineups[i].first, self.lineups[i].end):
            standing, gap = self.standing[n], self.gaps[count]
            product = rack.products[standing.product]
            if not self.changes.homes[standing.product].is_changed:
                gap.size = max(0, standing.left - end)
                gap.band, gap.is_pushed = product.category, False
                count, end = count + 1, standing.left + standing.width
            elif product.first <= i < product.first + product.count:
                self.gap_of[product.first_cell + i - product.first] = count
        self.gaps[count].size = max(0, self.lineups[i].length - end)
        return count

    def _gaps_for(self, band: int, count: int) -> tuple[int, int]:
        """The first and last gap in which a newcomer keeps the bands in order."""
        first, last = 0, count
        for n in range(count if band < self.no_band else 0):
            if self.gaps[n].band < band:
                first = n + 1
            elif band < self.gaps[n].band < self.no_band:
                last = min(last, n)
        return min(first, last), last

    def _open_gap(self, width: int, lowest: int, highest: int, count: int) -> None:
        """Joins the fewest gaps that make `width`, one of which is from `lowest` to `highest`."""
        best_first, best_last, best_room, last, room = 0, count, 0, -1, 0
        for first in range(highest + 1):
            while last < count and (room < width or last < max(first, lowest)):
                last += 1
                room += self.gaps[last].size
            if room >= width and (not best_room or last - first < best_last - best_first):
                best_first, best_last, best_room = first, last, room
            room -= self.gaps[first].size
        for n in range(best_first, best_last):
            self.gaps[n].size, self.gaps[n].is_pushed = 0, True
        self.gaps[best_last].size = max(0, best_room - width)
