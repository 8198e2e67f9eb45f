"""What is remembered between runs. A damaged or unwritable file only means forgetting."""

import json
from contextlib import suppress
from typing import Any, TypeVar

from rackplanner.files.disk import read_file, write_file
from rackplanner.files.folders import user_folder
from rackplanner.model.errors import PlanError

_Value = TypeVar("_Value")
_MOST_RECENT = 8


def _all() -> dict[str, Any]:
    try:
        found = json.loads(read_file(user_folder() / "settings.json"))
    except (ValueError, RecursionError):
        return {}
    return found if isinstance(found, dict) else {}


def recall(name: str, default: _Value) -> _Value:
    """The remembered value, or the default if there is none or it has the wrong type."""
    value = _all().get(name)
    return value if isinstance(value, type(default)) else default


def recall_one_of(name: str, choices: tuple[_Value, ...]) -> _Value:
    value = recall(name, choices[0])
    return value if value in choices else choices[0]


def remember(**values: object) -> None:
    with suppress(OSError, PlanError):
        user_folder().mkdir(parents=True, exist_ok=True)
        write_file(user_folder() / "settings.json", json.dumps(_all() | values, indent=1).encode())


def recent_files() -> list[str]:
    paths: list[Any] = recall("recent", [])
    return [path for path in paths if isinstance(path, str) and "\0" not in path]


def add_recent_file(path: str) -> None:
    remember(recent=list(dict.fromkeys([path, *recent_files()]))[:_MOST_RECENT])
