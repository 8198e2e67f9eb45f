"""Random numbers for compiled code."""

import numpy as np

from rackplanner.solver.methods.compiler.records import KernelRecord, KernelTable

_MULTIPLIER, _INCREMENT = 6364136223846793005, 1442695040888963407  # Knuth's
_ALLOWANCES = 1024
MOST_LIMIT = 1 << 32  # `below` would overflow with a larger one


def wrapped(number: int) -> int:
    """The number's lowest 64 bits. Checked code lets the expression inside this call overflow."""
    return (number + (1 << 63)) % (1 << 64) - (1 << 63)


class Chance(KernelRecord):
    last: int
    allowances: KernelTable[float]

    def __init__(self, seed: int) -> None:
        self.last = int(np.random.default_rng(seed % (1 << 64)).integers(1 << 62))
        # Rounded, as the last digit of NumPy's logarithm differs between processors.
        steps = (np.arange(_ALLOWANCES) + 0.5) / _ALLOWANCES
        self.allowances = KernelTable.of(float, -np.log(steps).round(9))

    def below(self, limit: int) -> int:
        """A whole number from 0 up to `limit`."""
        self.last = wrapped(self.last * _MULTIPLIER + _INCREMENT)
        return (self.last >> 33 & 0x7FFFFFFF) * limit >> 31

    def one_in(self, count: int) -> bool:
        return not self.below(count)

    def allowance(self) -> float:
        """Draws how much worse an accepted move may be, as a multiple of the temperature."""
        return self.allowances[self.below(len(self.allowances))]
