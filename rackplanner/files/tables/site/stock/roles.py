"""What a list says that a location is for."""

from functools import lru_cache
from typing import Literal, TypeAlias

from rackplanner.files.tables.words import has_stem, tokens, word_set

# Bulk is picked from only if there is nothing else. Reserve is not picked from.
Role: TypeAlias = Literal["pick", "bulk", "reserve"]
_ROLES: tuple[Role, ...] = "reserve", "bulk", "pick"


@lru_cache(1024)
def role_named(text: str) -> Role | None:
    """The role that a type of bin or a cell such as "Primary" names, if any."""
    parts = tokens(text)
    if not word_set("denials").isdisjoint(parts):
        return None
    return next((role for role in _ROLES if has_stem("bin_roles", role, parts)), None)
