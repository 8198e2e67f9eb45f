"""What a command has to say."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from rackplanner.language import _
from rackplanner.model.errors import PlanError


@dataclass(frozen=True)
class Outcome:
    code: int = 0
    lines: list[str] = field(default_factory=list)
    data: dict[str, Any] = field(default_factory=dict)
    error: str = ""

    def as_json(self) -> dict[str, Any]:
        return {"error": self.error} if self.error else self.data


def wrote(path: str) -> str:
    return _("Wrote {path}.").format(path=path)


def written(path: str, notes: list[str]) -> Outcome:
    return Outcome(0, [wrote(path), *notes], {"output": path, "notes": notes})


def json_number(value: Decimal) -> int | float:
    return int(value) if value == int(value) else float(value)


def attempt(command: Callable[[], Outcome]) -> Outcome:
    try:
        return command()
    except PlanError as error:
        return Outcome(2, error=str(error))
    except ImportError as error:
        if "cannot open shared object" not in str(error):  # untranslated: Linux's words
            raise
        return Outcome(2, error=libraries_needed())


def libraries_needed() -> str:
    """Says how to install the system libraries that Qt lacks."""
    from rackplanner.system_libraries import install_command, missing

    if command := install_command():
        words = _("Qt needs system libraries that are missing. Run:\n  sudo {command}")
        return words.format(command=" ".join(command))
    words = _("Qt needs system libraries that are missing. Install: {libraries}")
    return words.format(libraries=" ".join(missing()))


def once_each(pairs: list[tuple[str, str]], flag: str) -> dict[str, str]:
    given = dict(pairs)
    for name, value in pairs:
        if given[name] != value:
            words = _('{flag} gives {name} twice: as "{first}" and as "{second}".')
            raise PlanError(words.format(flag=flag, name=name, first=value, second=given[name]))
    return given


def read_as(columns: Mapping[str, str]) -> str:
    """Says which column was read as each field."""
    # Translators: {field} is the English name that --map takes.
    words = _('{field} is "{column}"')
    pairs = (words.format(field=name, column=title) for name, title in columns.items())
    return _("Columns: {columns}.").format(columns=", ".join(pairs))
