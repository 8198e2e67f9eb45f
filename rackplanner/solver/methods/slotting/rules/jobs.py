"""Jobs stay small. Changes that share a shelf may have to be one job, with all they lead to."""

from rackplanner.solver.methods.slotting.kernel.rack import Indexes, SlottedRack
from rackplanner.solver.methods.slotting.rules import Rule
from rackplanner.solver.methods.slotting.rules.slides import Slides


class Jobs(Rule):
    most: int  # changes in a job; 0 for any number
    slides: Slides  # for who is changed, and who stood on each shelf
    linked: Indexes  # the products of the jobs that have been looked at

    def __init__(self, most: int, rack: SlottedRack, slides: Slides) -> None:
        self.most, self.slides, self.linked = most, slides, Indexes(len(rack.products))

    def tolerates(self, rack: SlottedRack) -> bool:
        if not self.most:
            return True
        self.linked.clear()
        for n in range(rack.altered.count):
            first = done = self.linked.count
            self._link(rack.altered.members[n])
            while done < self.linked.count:
                j = self.linked.members[done]
                product, home = rack.products[j], self.slides.changes.homes[j]
                self._link_shelves(rack, product.first, product.count)
                self._link_shelves(rack, home.first, home.count)
                if self.linked.count - first > self.most:
                    return False
                done += 1
        return True

    def _link(self, j: int) -> None:
        if self.slides.changes.homes[j].is_changed:
            self.linked.add(j)

    def _link_shelves(self, rack: SlottedRack, first: int, count: int) -> None:
        for i in range(first, first + count):
            c = rack.shelves[i].head
            while c >= 0:
                self._link(rack.cells[c].product)
                c = rack.cells[c].next
            for n in range(self.slides.lineups[i].first, self.slides.lineups[i].end):
                self._link(self.slides.standing[n].product)
