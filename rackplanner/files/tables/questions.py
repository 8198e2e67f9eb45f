"""What to do when a table can be read in two ways: ask."""

import shlex
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.wording import either, sentences, shortened

_MOST_AREAS = 6


class Answer(NamedTuple):
    words: str  # what this reading gives
    flag: str  # that chooses it on the command line
    settings: dict[str, Any]  # of the Table


class ColumnError(PlanError):
    """A fault that another choice of columns may mend."""


class QuestionError(PlanError):
    def __init__(self, question: str, answers: Sequence[Answer]) -> None:
        super().__init__(question)
        self.answers = answers

    @property
    def with_flags(self) -> str:
        """The question, with the flags that answer it on the command line."""
        flags = [f"{answer.flag} ({answer.words})" for answer in self.answers]
        return sentences(str(self), _("Give {flags}.").format(flags=either(flags)))


def decimal_answers(by_point: str, by_comma: str) -> list[Answer]:
    # untranslated: flags
    return [
        Answer(by_point, "--decimal point", {"decimal": "."}),
        Answer(by_comma, "--decimal comma", {"decimal": ","}),
    ]


def area_answers(
    header: str, column: int, names: Sequence[str], chosen: Mapping[int, str], for_all: str
) -> list[Answer]:
    """An answer for each area that a column names, such as a warehouse, and one for them all."""
    # Translators: a button that keeps the rows of one warehouse or aisle.
    only = _("only {area}")
    choices = {only.format(area=shortened(name, 12)): name for name in names[:_MOST_AREAS] if name}
    # untranslated: a flag
    return [
        Answer(
            words,
            f"--place-only {shlex.quote(f'{header}={name}')}",
            {"place_only": {**chosen, column: name}},
        )
        for words, name in (choices | {for_all: ""}).items()
    ]
