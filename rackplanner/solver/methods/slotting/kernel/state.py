"""All that the annealer knows: the rack, its rules, the move in hand and the best so far."""

import numpy as np

from rackplanner.solver.methods.compiler.records import KernelRecord, KernelTable, Series
from rackplanner.solver.methods.slotting.kernel.rack import Indexes, SlottedRack
from rackplanner.solver.methods.slotting.kernel.waiting import Waiting
from rackplanner.solver.methods.slotting.rules import (
    Rule,
    anchors,
    apart,
    band_order,
    bands,
    changes,
    jobs,
    kept,
    required,
    room,
    slides,
)
from rackplanner.solver.problem.arrangements import Arrangement, Ints
from rackplanner.solver.problem.arrays import Problem

MOST_PROPOSALS = 8


class Rules(Series[Rule]):
    room: room.Room
    kept: kept.Kept
    required: required.Required
    bands: bands.Bands
    band_order: band_order.BandOrder
    apart: apart.ApartRule
    anchors: anchors.Anchors
    changes: changes.ChangesRule
    slides: slides.Slides
    jobs: jobs.Jobs
    waiting: Waiting


class Proposal(KernelRecord):
    """A product with its cluster is to go to `count` shelves from `first` up, or away."""

    product: int
    first: int
    count: int
    turn: int
    facings: int


class ArrangementRank(KernelRecord):
    """A rank, lower being better: the closest plan's order, then the least disturbance."""

    missing: int
    breach: int
    extra_slides: int
    cost: float
    moves: int
    changes: int
    slides: int


class SlottingState(KernelRecord):
    rack: SlottedRack
    rules: Rules
    is_packing: bool  # it seeks only to leave out the least
    recovery: float  # the share of a shelf's regret that a move is expected to recover
    movable: KernelTable[int]
    proposals: KernelTable[Proposal]
    proposed: int
    pinned: int  # the cell whose facings the move has set, or -1
    best: ArrangementRank
    not_as_best: Indexes  # the products that differ from the best arrangement

    def __init__(
        self, problem: Problem, start: Arrangement, seed: int, weights: Ints, job_size: int
    ) -> None:
        """Makes an empty rack, with `start` as the best. `weights` are of required products."""
        rack, rules = SlottedRack(problem, seed), Rules()
        rack.write_best(start)
        rules.room = room.Room(problem)
        rules.kept = kept.Kept(problem)
        rules.required = required.Required(weights)
        rules.bands = bands.Bands(problem)
        rules.band_order = band_order.BandOrder(problem)
        rules.apart = apart.ApartRule(problem)
        rules.anchors = anchors.Anchors(problem, rack, start)
        rules.changes = changes.ChangesRule(problem, rack)
        rules.slides = slides.Slides(problem, rack, rules.changes)
        rules.jobs = jobs.Jobs(job_size, rack, rules.slides)
        rules.waiting = Waiting(problem)
        locked = np.bincount(problem.locked[:, 0], minlength=problem.product_count)
        is_movable = (problem.place_counts > 0) & (locked < problem.max_shelves)
        self.rack, self.rules, self.movable = (
            rack,
            rules,
            KernelTable.of(int, np.flatnonzero(is_movable)),
        )
        self.proposals, self.not_as_best = (
            KernelTable(Proposal, MOST_PROPOSALS),
            Indexes(len(locked)),
        )
        self.best = ArrangementRank()
        self.best.missing = 1 << 62
