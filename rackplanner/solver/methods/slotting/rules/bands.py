"""category-share and category-tolerance, which may be broken at a price for each band and bay."""

import numpy as np

from rackplanner.solver.methods.compiler.records import KernelRecord, KernelTable, KernelTable2
from rackplanner.solver.methods.slotting.kernel.rack import SlottedRack
from rackplanner.solver.methods.slotting.rules import Rule, adapted
from rackplanner.solver.problem.arrays import Problem


class BandOnShelf(KernelRecord):
    width: int
    least: int  # if it is there


class BandInBay(KernelRecord):
    tolerance: int
    breach: int  # the length by which both rules are missed
    price: float


class Bands(Rule):
    breach: int
    charged: float
    least_price: float
    bay_count: int
    band_of: KernelTable[int]  # by category; -1 if it has neither rule
    on_shelf: KernelTable2[BandOnShelf]
    in_bay: KernelTable2[BandInBay]

    def __init__(self, problem: Problem) -> None:
        banded, self.bay_count = problem.banded, problem.bay_count
        self.band_of = KernelTable.of(int, np.where(banded, banded.cumsum() - 1, -1))
        self.on_shelf = KernelTable2(BandOnShelf, banded.sum(), problem.shelf_count)
        self.in_bay = KernelTable2(BandInBay, banded.sum(), problem.bay_count)
        self.on_shelf["least"] = np.ceil(problem.share[banded])
        self.in_bay["tolerance"] = np.floor(problem.tolerance[banded])

    def _band(self, rack: SlottedRack, c: int) -> int:
        if not len(self.in_bay):
            return -1
        return self.band_of[rack.products[rack.cells[c].product].category]

    def _more_breach(self, rack: SlottedRack, band: int, c: int, more: int) -> int:
        """What so many more facings in the cell would add to the band's breach in that bay."""
        cell = rack.cells[c]
        bay, narrowest, widest, short = rack.shelves[cell.shelf].bay, 1 << 62, 0, 0
        for i in range(rack.first_shelf_of_bay[bay], rack.first_shelf_of_bay[bay + 1]):
            width = self.on_shelf[band, i].width + (more * cell.along if i == cell.shelf else 0)
            narrowest, widest = min(narrowest, width), max(widest, width)
            if width:
                short += max(0, self.on_shelf[band, i].least - width)
        in_bay = self.in_bay[band, bay]
        return short + max(0, widest - narrowest - in_bay.tolerance) - in_bay.breach

    def resize(self, rack: SlottedRack, c: int, more: int) -> None:
        band, cell = self._band(rack, c), rack.cells[c]
        if band >= 0:
            in_bay = self.in_bay[band, rack.shelves[cell.shelf].bay]
            change = self._more_breach(rack, band, c, more)
            self.on_shelf[band, cell.shelf].width += more * cell.along
            in_bay.breach += change
            self.breach += change
            self.charged += change * in_bay.price

    def counts_singly(self, rack: SlottedRack, c: int) -> bool:
        return self._band(rack, c) >= 0

    def price_of_more(self, rack: SlottedRack, c: int, more: int) -> float:
        band = self._band(rack, c)
        if band < 0:
            return 0.0
        price = self.in_bay[band, rack.shelves[rack.cells[c].shelf].bay].price
        return price * self._more_breach(rack, band, c, more)

    def penalty(self) -> float:
        return self.charged

    def adapt(self, slack: float, temperature: float) -> None:
        self.charged = 0.0
        for band in range(len(self.in_bay)):
            rarely = slack / (len(self.in_bay) * (self.bay_count + 1))
            for bay in range(self.bay_count):
                in_bay = self.in_bay[band, bay]
                in_bay.price = adapted(in_bay.price, in_bay.breach > 0, rarely, self.least_price)
                self.charged += in_bay.price * in_bay.breach
