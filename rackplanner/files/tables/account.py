"""What became of every row and every column of a table."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from rackplanner.language import N_, _, ngettext, speaking
from rackplanner.language.languages import ENGLISH
from rackplanner.model.wording import listed, quoted

# Translators: why rows of a table are left out. Each stands beside the count of those rows.
EMPTY = N_("empty")
# Translators: why rows of a table are left out, beside their count.
NO_DATA = N_("totals or repeated headers")
# Translators: why rows of a table are left out, beside their count.
UNREAD = N_("that could not be read")


class _RowReason(str):
    """A reason in English, as it is a key in --json, that also has the user's words for it."""

    said: str


def row_reason(say: Callable[[], str]) -> str:
    """A key of `Account.left_out` for a reason with blanks. One without is just marked with N_."""
    with speaking(ENGLISH):
        reason = _RowReason(say())
    reason.said = say()
    return reason


def _rows_with(reason: str, count: int) -> str:
    said = reason.said if isinstance(reason, _RowReason) else _(reason)
    # Translators: so many rows are left out for a reason. "{reason}: {n:,}" needs no plurals.
    return _("{n:,} {reason}").format(n=count, reason=said)


@dataclass(frozen=True)
class Account:
    used: int
    left_out: Mapping[str, int]  # by reason, in English
    unused_columns: Sequence[str]

    @property
    def total(self) -> int:
        """The number of rows below the header."""
        return self.used + sum(self.left_out.values())

    @property
    def sentences(self) -> list[str]:
        reasons = "; ".join(_rows_with(why, count) for why, count in self.left_out.items() if count)
        total, used = self.total, self.used
        if reasons:
            words = ngettext(
                "Of {n:,} row, {used:,} used and {left_out:,} left out: {reasons}.",
                "Of {n:,} rows, {used:,} used and {left_out:,} left out: {reasons}.",
                total,
            )
        else:
            words = ngettext("Of {n:,} row, {used:,} used.", "Of {n:,} rows, {used:,} used.", total)
        said = [words.format(n=total, used=used, left_out=total - used, reasons=reasons)]
        if unused := listed(map(quoted, self.unused_columns), 40):
            said.append(_("Columns not used: {columns}.").format(columns=unused))
        return said

    @property
    def data(self) -> dict[str, object]:
        left_out = {why: count for why, count in self.left_out.items() if count}
        rows = {"total": self.total, "used": self.used, "left_out": left_out}
        return {"rows": rows, "unused_columns": list(self.unused_columns)}
