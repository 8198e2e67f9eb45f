"""What to do when a table can be read in two ways: ask."""

import shlex
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from rackplanner.model.errors import PlanError
from rackplanner.model.wording import shortened

_MOST_AREAS = 6


class Answer(NamedTuple):
    words: str  # what this reading gives
    flag: str  # that chooses it on the command line
    settings: dict[str, Any]  # of the Table


class ColumnError(PlanError):
    """Another choice of columns may mend it."""


class QuestionError(PlanError):
    def __init__(self, question: str, answers: Sequence[Answer]) -> None:
        super().__init__(question)
        self.answers = answers

    @property
    def with_flags(self) -> str:
        return f"{self} Give {'; or '.join(f'{a.flag} ({a.words})' for a in self.answers)}."


def decimal_answers(by_point: str, by_comma: str) -> list[Answer]:
    return [
        Answer(by_point, "--decimal point", {"decimal": "."}),
        Answer(by_comma, "--decimal comma", {"decimal": ","}),
    ]


def area_answers(
    header: str, column: int, names: Sequence[str], chosen: Mapping[int, str], for_all: str
) -> list[Answer]:
    """One for each area that a column names, such as a warehouse; and one for all of them."""
    choices = {f"only {shortened(name, 12)}": name for name in names[:_MOST_AREAS] if name}
    return [
        Answer(
            words,
            f"--place-only {shlex.quote(f'{header}={name}')}",
            {"place_only": {**chosen, column: name}},
        )
        for words, name in (choices | {for_all: ""}).items()
    ]
