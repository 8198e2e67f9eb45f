"""All the compiled code, for whoever wants it ready before it is needed."""

from rackplanner.solver.methods.rack_search import kernel as rack
from rackplanner.solver.methods.slotting.kernel import annealing, bidding

KERNELS = rack.KERNEL, bidding.BIDDING, annealing.KERNEL


def load_kernels() -> None:
    for kernel in KERNELS:
        kernel.load()
