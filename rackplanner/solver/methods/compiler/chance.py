"""Random numbers for compiled code. `run` is a record with a field `random`."""

from typing import Any

import numpy as np

_MULTIPLIER, _INCREMENT = 6364136223846793005, 1442695040888963407  # Knuth's
_ALLOWANCES = 1024
MOST_LIMIT = 1 << 32  # `below` would overflow with a larger one


def wrapped(number: int) -> int:
    """The number's lowest 64 bits. Checked code lets the expression inside this call overflow."""
    return (number + (1 << 63)) % (1 << 64) - (1 << 63)


def below(run: Any, limit: int) -> int:
    """A whole number from 0 up to `limit`."""
    run.random = wrapped(run.random * _MULTIPLIER + _INCREMENT)
    return int((run.random >> 33 & 0x7FFFFFFF) * limit >> 31)


def first_random(seed: int) -> int:
    return int(np.random.default_rng(seed % (1 << 64)).integers(1 << 62))


def allowances() -> Any:
    """Any of these, times the temperature, is how much worse an accepted move may be."""
    return -np.log((np.arange(_ALLOWANCES) + 0.5) / _ALLOWANCES)
