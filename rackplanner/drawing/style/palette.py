"""Light colours that can be told apart, as many as are asked for."""

import math
from functools import cache, lru_cache

# Paul Tol's "light" scheme, paled, which is made for colour-blind readers.
_FIRST = ("#8db8e3", "#f1e29a", "#66c7ab", "#f19d80", "#a8e2ff", "#ffb7c5", "#c5d452")
NO_COLOUR = "#d5d8dc"
_LEVELS = range(90, 256, 15)
_LIGHTNESS = 62, 92  # black text must read on it, and it must show on white
_MOST_CHROMA = 52


@cache
def _lab(colour: str) -> tuple[float, float, float]:
    """The colour in CIELAB, where equal distances look about equal."""
    parts = (int(colour[n : n + 2], 16) / 255 for n in (1, 3, 5))
    r, g, b = (((part + 0.055) / 1.055) ** 2.4 for part in parts)
    x = (0.4339 * r + 0.3762 * g + 0.1899 * b) ** (1 / 3)
    y = (0.2126 * r + 0.7152 * g + 0.0722 * b) ** (1 / 3)
    z = (0.0178 * r + 0.1095 * g + 0.8728 * b) ** (1 / 3)
    return 116 * y - 16, 500 * (x - y), 200 * (y - z)


def difference(one: str, other: str) -> float:
    return math.dist(_lab(one), _lab(other))


@lru_cache(4)
def distinct_colours(count: int) -> tuple[str, ...]:
    """So many colours that can be told apart.

    After the first few, each is the one that is furthest from all before it.
    """
    chosen = list(_FIRST[:count])
    if count > len(chosen):
        every = (f"#{r:02x}{g:02x}{b:02x}" for r in _LEVELS for g in _LEVELS for b in _LEVELS)
        room = {
            colour: min(difference(colour, other) for other in (NO_COLOUR, *chosen))
            for colour in every
            if _LIGHTNESS[0] <= _lab(colour)[0] <= _LIGHTNESS[1]
            and math.hypot(*_lab(colour)[1:]) <= _MOST_CHROMA
        }
        while len(chosen) < count:
            chosen.append(max(room, key=room.__getitem__))
            room = {
                colour: min(own, difference(colour, chosen[-1])) for colour, own in room.items()
            }
    return tuple(chosen)
