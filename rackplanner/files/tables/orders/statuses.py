"""Which lines are picks, by the values of columns of statuses and movement types."""

import re
import shlex
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from rackplanner.files.tables.meaning.codes import code_of_cell
from rackplanner.files.tables.meaning.headers import core_words, header_of, header_words
from rackplanner.files.tables.questions import Answer, QuestionError
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.sheets import Cell
from rackplanner.files.tables.words import folded, has_stem, stems, tokens, word_set, words
from rackplanner.language import N_, _, ngettext, speaking
from rackplanner.language.languages import ENGLISH
from rackplanner.model.errors import PlanError
from rackplanner.model.wording import listed, quoted, sentences, shortened, whole

# Translators: stands for any mark in a column such as "Cancelled at".
FILLED = N_("filled in")  # flags and settings have it in English
_OF_A_PRODUCT = ("sku", "name", "category")


class LineKind(NamedTuple):
    """Lines that are alike."""

    values: tuple[str, ...]  # one for each column of statuses
    is_negative: bool
    is_of_plan: bool


@dataclass(frozen=True)
class Status:
    column: int
    title: str
    counts: dict[str, int]  # of lines, by value
    ticks: dict[str, bool]

    @property
    def sentence(self) -> str:
        """Says which values count, with the number of lines that have each."""
        yes, no = self._values_said(is_ticked=True), self._values_said(is_ticked=False)
        if yes and no:
            message = _('"{column}", counted: {counted}; not counted: {others}.')
        elif yes:
            message = _('"{column}", counted: {counted}.')
        else:
            message = _('"{column}", not counted: {others}.')
        return message.format(column=self.title, counted=yes, others=no)

    def _values_said(self, is_ticked: bool) -> str:
        values = (value for value in self.counts if self.ticks[value] == is_ticked)
        shown = (f"{status_said(value)} ({whole(self.counts[value])})" for value in values)
        return listed(shown, weights.MOST_KINDS)


def status_said(value: str) -> str:
    """A status as it is shown: the file's own word, or ours for a mark or an empty cell."""
    return _(FILLED) if value == FILLED else shortened(value) or _("(empty)")


class TicksNeededError(QuestionError):
    statuses: list[Status]


@lru_cache(4096)
def is_picked(value: str) -> bool | None:
    """Whether lines with this status are picks; None if the status is not known.

    "Paid by credit card" is paid, and no credit.
    """
    phrase = " ".join(tokens(value[:80]))
    never = stems("statuses", "never").search(phrase)
    never = never or re.search(r"\w(storn|retour|gutschrift)", phrase)  # in compounds too
    if never and not re.search("able|bar", never[0]):
        return bool(stems("statuses", "partly").search(phrase[: never.start() + 1]))
    rest = stems("statuses", "other").sub("", phrase)
    if rest != phrase and not stems("statuses", "neutral").sub("", rest).strip():
        return False
    return True if not phrase or stems("statuses", "picked").search(phrase) else None


def _has(name: str, header: str) -> bool:
    return has_stem("status_headers", name, header_words(header))


def _names(name: str, header: str) -> bool:
    """Whether the header has a word of that kind, even as the end of one like Auftragsstatus."""
    return any(word.endswith(tuple(words()["status_headers"][name])) for word in tokens(header))


def marks_cancelled(header: str) -> bool:
    """Whether a header is like "Cancelled at", under which any mark but "no" means yes."""
    rest = stems("status_headers", "cancelled").sub("", " ".join(header_words(header))).split()
    fillers = {*words()["status_headers"]["when"], *word_set("numbering")}
    return _has("cancelled", header) and fillers.issuperset(rest)


def is_surely_status(header: str) -> bool:
    header = header.lower() if len(header) < 5 else header  # MvT is one word
    parts = core_words(header)
    if _names("status", header):
        return len(parts) == 1 or _has("of_orders", header) or _has("movement", header)
    is_bare = len(parts) == len(header_words(header)) == 1
    is_document = folded(header).startswith(("do", "beleg", "entry"))
    return _has("movement", header) and (_names("type", header) or (is_bare and not is_document))


def value_reader(header: str) -> Callable[[Cell], str]:
    def value_of(cell: Cell) -> str:
        return unicodedata.normalize("NFC", code_of_cell(cell))

    def mark_of(cell: Cell) -> str:
        value = value_of(cell)
        is_no = folded(value) in word_set("no") or not value.strip("0-:./ ")
        return "" if is_no else FILLED

    return mark_of if marks_cancelled(header) else value_of


def status_columns(table: Table) -> list[int]:
    """The columns of statuses, the most telling first.

    They are known by their headers, or by values of which some are picks and some not.
    """
    free = (x for x in table.free if header_of(table.headers[x]).field not in _OF_A_PRODUCT)
    ranks = {x: rank for x in free if (rank := _rank_as_status(table, x)) is not None}
    return sorted(ranks, key=lambda column: (ranks[column], column))


def _rank_as_status(table: Table, column: int) -> int | None:
    """Ranks a column as one of statuses, or gives None if it is not one.

    It is 0 if it has lines that are no picks, 1 if it has none, and 2 if it marks cancelled ones.
    """
    header, cells = table.headers[column], table.values(column)
    values = Counter(map(value_reader(header), cells))
    if marks_cancelled(header):
        return 2 if values[FILLED] <= weights.MOST_CANCELLED * len(table.sample) else None
    if not 0 < len(values) <= weights.MOST_KINDS or word_set("people") & {*header_words(header)}:
        return None
    verdicts = set(map(is_picked, values))
    is_vague = _names("type", header) or _names("status", header)
    is_numbered = len(values) == len(cells) > weights.CHANCE_ROWS and verdicts == {None}
    if is_surely_status(header) and (is_vague or not is_numbered):
        return 0 if False in verdicts else 1
    is_short = all(len(tokens(value)) <= weights.WORDS_IN_A_STATUS for value in values)
    is_telling = False in verdicts and _is_about_lines(header, is_vague, verdicts)
    return 0 if is_telling and is_short else None


def _is_about_lines(header: str, is_vague: bool, verdicts: set[bool | None]) -> bool:
    """Whether a column's statuses are those of the order lines.

    A payment by credit, or a customer who returns, says nothing of the line.
    """
    parts = set(header_words(header))
    if parts & {"payment", "customer", "product", "method", "category", "name", "description"}:
        return False
    return is_vague or True in verdicts


def verdict(table: Table, column: int, value: str) -> bool | None:
    usual = not value if marks_cancelled(table.headers[column]) else is_picked(value)
    return table.status_ticks.get(column, {}).get(value, usual)


def statuses_of(table: Table, kinds: Mapping[LineKind, int]) -> list[Status]:
    """Each column of statuses, with the user's ticks or else the usual ones.

    A value that is not known is ticked.
    """
    found = []
    for index, column in enumerate(table.statuses):
        counts = Counter[str]()
        for kind, count in kinds.items():
            counts[kind.values[index]] += count
        ticks = {value: verdict(table, column, value) is not False for value in counts}
        found.append(Status(column, table.title(column), dict(counts.most_common()), ticks))
    return found


def named_ticks(table: Table, statuses: list[Status]) -> dict[int, dict[str, bool]]:
    """The ticks, with those of `picked` and `not_picked`."""
    ticks = dict(table.status_ticks)
    picked, not_picked = (
        set(_found(table, statuses, own)) for own in (table.picked, table.not_picked)
    )
    if both := picked & not_picked:
        message = _('"{status}" cannot be both picked and not picked.')
        raise PlanError(message.format(status=shortened(min(both)[1])))
    for status in statuses:
        yes, no = ({v for x, v in named if x == status.column} for named in (picked, not_picked))
        if yes or no:
            usual = status.ticks.items()
            ticks[status.column] = {v: v in yes if yes else t and v not in no for v, t in usual}
    return ticks


def _found(
    table: Table, statuses: list[Status], names: tuple[str, ...]
) -> Iterator[tuple[int, str]]:
    """The column and the value of each status that a flag names, as "Open" or "Status=Open"."""
    with speaking(ENGLISH):  # a column with no header is "column C" to a flag, in any language
        titles = {status.column: table.title(status.column) for status in statuses}
    for name in names:
        found = [
            (status.column, value)
            for status in statuses
            for value in status.counts
            if folded(name.strip()) in (folded(value), folded(f"{titles[status.column]}={value}"))
        ]
        if not found:
            known = sentences(*(status.sentence for status in statuses))
            missing = _('No line has the status "{status}".').format(status=shortened(name))
            raise PlanError(sentences(missing, known or _("No column of statuses was found.")))
        yield from found


def _verdicts(table: Table, kind: LineKind) -> list[bool | None]:
    return [verdict(table, *pair) for pair in zip(table.statuses, kind.values, strict=True)]


def is_ledger(table: Table, kinds: Mapping[LineKind, int]) -> bool:
    """Whether picks have negative quantities, as in a ledger of stock."""
    if table.is_ledger is not None:
        return table.is_ledger
    sure, possible = Counter[bool](), Counter[bool]()
    for kind, count in kinds.items():
        verdicts = _verdicts(table, kind)
        if False not in verdicts:
            possible[kind.is_negative] += count
        if all(verdicts) and any(kind.values):
            sure[kind.is_negative] += count
    signs = sure if sure.total() else possible
    has_movements = any(
        x in table.status_ticks or not _names("status", table.headers[x]) for x in table.statuses
    )
    if signs[True] > signs[False] > 0 and not has_movements:
        negative = ngettext("the {n:,} negative line", "the {n:,} negative lines", signs[True])
        positive = ngettext("the {n:,} positive line", "the {n:,} positive lines", signs[False])
        # untranslated: flags
        answers = [
            Answer(negative.format(n=signs[True]), "--picks-are negative", {"is_ledger": True}),
            Answer(positive.format(n=signs[False]), "--picks-are positive", {"is_ledger": False}),
        ]
        raise QuestionError(_("Most quantities are negative. Which lines are the picks?"), answers)
    return signs[True] > signs[False]


def check_known(table: Table, kinds: Mapping[LineKind, int], statuses: list[Status]) -> None:
    """Asks about values that are not known, if they would change the figures."""
    counting = {
        kind: count
        for kind, count in kinds.items()
        if kind.is_negative == table.is_ledger and False not in _verdicts(table, kind)
    }
    has_any = any(kind.is_of_plan for kind in counting)
    counting = {kind: n for kind, n in counting.items() if kind.is_of_plan or not has_any}
    for index, status in enumerate(statuses):
        present = {kind.values[index] for kind in counting}
        unknown = [v for v in status.counts if verdict(table, status.column, v) is None]
        unknown = [value for value in unknown if value in present]
        lines = sum(count for kind, count in counting.items() if kind.values[index] in unknown)
        if not any(status.ticks.values()) and status.column not in table.status_ticks:
            unknown = list(status.counts)
        elif len(present) < 2 or lines < weights.UNKNOWN_STATUSES * sum(counting.values()):
            continue
        if unknown:
            raise _question(table, status, unknown, statuses)


def _question(
    table: Table, status: Status, unknown: list[str], statuses: list[Status]
) -> TicksNeededError:
    def answer(words: str, flag: str, values: list[str], tick: bool) -> Answer:
        flags = " ".join(f"{flag} {shlex.quote(value)}" for value in values[: weights.MOST_KINDS])
        ticks = status.ticks | dict.fromkeys(unknown, tick)
        return Answer(words, flags, {"status_ticks": table.status_ticks | {status.column: ticks}})

    ticked = [value for value, tick in status.ticks.items() if tick or value in unknown]
    answers = [
        answer(_("count them"), "--picked", ticked, True),
        answer(_("leave them out"), "--not-picked", unknown, False),
    ]
    values = listed((f"{quoted(v)} ({whole(status.counts[v])})" for v in unknown), 12)
    question = _('Are the lines with {statuses} in "{column}" picks?')
    error = TicksNeededError(question.format(statuses=values, column=status.title), answers)
    error.statuses = statuses
    return error
