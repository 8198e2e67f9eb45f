"""The form of a location code, such as A-B-L-P or AAABBLPP: which characters are which part."""

import re
from functools import cached_property
from typing import NamedTuple

from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.places.pattern import runs_of
from rackplanner.model.wording import shortened

LETTERS = {"Z": "zone", "A": "aisle", "S": "side", "B": "bay", "L": "level", "P": "position"}
OTHER = "?"
_SEPARATORS = re.compile(r"[^\w?]+|_+")
_BETWEEN_RUNS = r"(?:(?<=[0-9])(?=[^\W\d_])|(?<=[^\W\d_])(?=[0-9]))"
_LONGEST = 80


class FormError(PlanError):
    """Another form of the codes may mend it."""


class BinAddress(NamedTuple):
    """Where a bin is, in parts as the list spells them. Any may be empty."""

    zone: str = ""  # a storage area, under the name that `--map` has for it
    aisle: str = ""
    side: str = ""
    bay: str = ""
    level: str = ""
    position: str = ""

    def key(self, last: str) -> tuple[tuple[str, ...], ...]:
        """A key that tells its aisle, bay or level from others, whatever the case and zeros."""
        return tuple(map(runs_of, self[: self._fields.index(last) + 1]))


class CodeForm:
    def __init__(self, text: str, has_bare_bays: bool = False) -> None:
        """Reads a form, or refuses it.

        Bare bays have no zeros in front, so that a packed code's length varies with its bay.
        """
        self.has_bare_bays = has_bare_bays
        self.text = text = text.strip().upper()
        self.pieces = [piece for piece in _SEPARATORS.split(text) if piece]
        self.has_separators = len(self.pieces) > 1
        letters = "".join(self.pieces)
        if set(letters) - {*LETTERS, OTHER} or len(text) > _LONGEST:
            # Translators: a form is a pattern such as A-B-L-P. Its letters stay as they are.
            words = _(
                'The form "{form}" may have only these letters: '
                "Z area, A aisle, S side, B bay, L level, P position and ? other."
            )
            raise FormError(words.format(form=shortened(text)))
        if not {"A", "B"} & set(letters):
            words = _('The form "{form}" needs an aisle (A) or a bay (B).')
            raise FormError(words.format(form=shortened(text)))
        self.parts = {LETTERS[letter] for letter in letters if letter != OTHER}

    def _pattern(self, by_runs: bool, may_lack_position: bool) -> tuple[re.Pattern[str], list[str]]:
        """The pattern that matches codes of this form, with each group's letter.

        With `by_runs`, letters and digits take turns with no separator.
        """
        groups, letters = [], list[str]()
        for piece in self.pieces:
            separator = _BETWEEN_RUNS if by_runs and letters[-1:] != [OTHER] else r"[\W_]+"
            for run in re.finditer(r"(.)\1*", piece):
                group = f"({self._characters(run[0], len(piece) == 1, by_runs)})"
                groups.append(separator + group if letters and not run.start() else group)
                letters.append(run[1])
        if may_lack_position and letters[-1] == "P":
            groups[-1] = f"(?:{groups[-1]})?"
        return re.compile("".join(groups)), letters

    def _characters(self, run: str, is_alone: bool, by_runs: bool) -> str:
        """The pattern for a run of one letter of the form."""
        if is_alone and self.has_separators:
            return r"[0-9]+|[^\W\d_]+" if by_runs and run != OTHER else r"[^\W_]+"
        if run[0] == "B" and self.has_bare_bays:
            return "[1-9][0-9]{0,2}"
        return ("." if run[0] == OTHER else r"[^\W_]") + f"{{{len(run)}}}"

    @cached_property
    def _patterns(self) -> list[tuple[re.Pattern[str], list[str]]]:
        """The patterns to try on a code, the likeliest first."""
        if self.has_bare_bays:
            return [self._pattern(False, False), self._pattern(False, True)]
        by_runs = [self._pattern(True, True)] if self.has_separators else []
        return [self._pattern(False, True), *by_runs]

    def spans(self, code: str) -> list[tuple[str, int, int]] | None:
        """Each letter with its characters' start and end, if the code has this form."""
        if len(code) > _LONGEST:
            return None
        # A spreadsheet drops the zero in front of a code that is all digits.
        lost = int(code.isdigit() and not self.has_separators and len(code) + 1 == len(self.text))
        for pattern, letters in self._patterns:
            if found := pattern.fullmatch(code) or (lost and pattern.fullmatch("0" + code)):
                shift = len(found[0]) - len(code)
                spans = ((letter, *found.span(n)) for n, letter in enumerate(letters, 1))
                return [(k, max(0, a - shift), b - shift) for k, a, b in spans if a >= 0]
        return None

    def place_of(self, code: str) -> BinAddress | None:
        if (spans := self.spans(code)) is None:
            return None
        parts: dict[str, list[str]] = {}
        for letter, start, end in spans:
            if letter != OTHER:
                parts.setdefault(LETTERS[letter], []).append(code[start:end] or "0")
        return BinAddress(**{name: self.joiner.join(texts) for name, texts in parts.items()})

    @property
    def joiner(self) -> str:
        return "-" if self.has_separators else ""


def form_with(code: str, letters: list[str]) -> str:
    """The form that has these letters for the characters of the code."""
    pieces = [
        "".join(letters[piece.start() : piece.end()]) for piece in re.finditer(r"[^\W_]+", code)
    ]
    return "-".join(piece[0] if pieces[1:] and len(set(piece)) == 1 else piece for piece in pieces)
