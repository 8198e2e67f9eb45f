"""What to do when a table can be read in two ways: ask."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from rackplanner.model.errors import PlanError


class Answer(NamedTuple):
    words: str  # what this reading gives
    flag: str  # that chooses it on the command line
    settings: dict[str, Any]  # of the Table


class QuestionError(PlanError):
    def __init__(self, question: str, answers: Sequence[Answer]) -> None:
        super().__init__(question)
        self.answers = answers

    @property
    def with_flags(self) -> str:
        return f"{self} Give {'; or '.join(f'{a.flag} ({a.words})' for a in self.answers)}."
