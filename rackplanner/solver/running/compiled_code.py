"""All the compiled code, for whoever wants it ready before it is needed."""

from rackplanner.solver.methods.rack_search import kernel as rack
from rackplanner.solver.methods.zone_search.compiled import kernel as zone
from rackplanner.solver.methods.zone_search.compiled import market

KERNELS = rack.KERNEL, market.MARKET, zone.KERNEL


def load_kernels() -> None:
    for kernel in KERNELS:
        kernel.load()
