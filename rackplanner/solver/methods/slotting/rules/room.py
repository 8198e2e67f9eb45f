"""shelf-length and shelf-load: what stands on a shelf fits it."""

from rackplanner.solver.methods.compiler.records import KernelRecord, KernelTable
from rackplanner.solver.methods.slotting.kernel.rack import SlottedRack
from rackplanner.solver.methods.slotting.rules import Rule
from rackplanner.solver.problem.arrays import Problem


class Spare(KernelRecord):
    length: int
    load: int


class Room(Rule):
    spare: KernelTable[Spare]  # by shelf

    def __init__(self, problem: Problem) -> None:
        self.spare = KernelTable(Spare, problem.shelf_count)
        self.spare["length"], self.spare["load"] = problem.length, problem.one_load[1]

    def resize(self, rack: SlottedRack, c: int, more: int) -> None:
        cell = rack.cells[c]
        self.spare[cell.shelf].length -= more * cell.along
        self.spare[cell.shelf].load -= more * cell.load

    def is_overfull(self, i: int) -> bool:
        return self.spare[i].length < 0 or self.spare[i].load < 0

    def relief(self, rack: SlottedRack, c: int) -> int:
        cell, spare = rack.cells[c], self.spare[rack.cells[c].shelf]
        return min(cell.along, -spare.length) if spare.length < 0 else min(cell.load, -spare.load)

    def lets_grow(self, rack: SlottedRack, c: int) -> bool:
        cell, spare = rack.cells[c], self.spare[rack.cells[c].shelf]
        return cell.along <= spare.length and cell.load <= spare.load

    def counts_singly(self, rack: SlottedRack, c: int) -> bool:
        return rack.cells[c].load > 0
