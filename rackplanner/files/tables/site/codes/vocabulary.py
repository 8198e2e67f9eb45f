"""The words in a location list's cells. They are data: resources/site_words.json."""

import json
from functools import cache
from typing import Any

from rackplanner.files.folders import shipped
from rackplanner.files.tables.words import tokens

_HEIGHTS = {"ground": -3, "bottom": -2, "low": -1, "middle": 0, "high": 1, "top": 2}
GROUND = _HEIGHTS["ground"]


@cache
def site_words() -> Any:
    return json.loads((shipped("resources") / "site_words.json").read_bytes())


def height_named(level: str) -> int | None:
    """How high a level such as LOW or TOP is, where numbered levels count as 0."""
    named = set(tokens(level))
    return next(
        (n for name, n in _HEIGHTS.items() if named & {*site_words()["heights"][name]}), None
    )
