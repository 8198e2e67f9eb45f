"""What a command has to say."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from rackplanner.model.errors import PlanError


@dataclass(frozen=True)
class Outcome:
    code: int = 0
    lines: list[str] = field(default_factory=list)
    data: dict[str, Any] = field(default_factory=dict)
    error: str = ""

    def as_json(self) -> dict[str, Any]:
        return {"error": self.error} if self.error else self.data


def written(path: str, notes: list[str]) -> Outcome:
    return Outcome(0, [f"Wrote {path}.", *notes], {"output": path, "notes": notes})


def json_number(value: Decimal) -> int | float:
    return int(value) if value == int(value) else float(value)


def attempt(command: Callable[[], Outcome]) -> Outcome:
    try:
        return command()
    except PlanError as error:
        return Outcome(2, error=str(error))
    except ImportError as error:
        if "cannot open shared object" not in str(error):
            raise
        from rackplanner.system_libraries import advice

        return Outcome(2, error=advice())


def once_each(pairs: list[tuple[str, str]], flag: str) -> dict[str, str]:
    given = dict(pairs)
    for name, value in pairs:
        if given[name] != value:
            raise PlanError(f'{flag} gives {name} twice: as "{value}" and as "{given[name]}".')
    return given


def read_as(columns: Mapping[str, str]) -> str:
    return "Columns: " + ", ".join(f'{name} is "{title}"' for name, title in columns.items()) + "."
