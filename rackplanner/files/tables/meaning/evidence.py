"""The plan is evidence: a column that holds its SKUs, its codes or its bays is known by them."""

from collections.abc import Callable, Collection, Sequence
from decimal import Decimal
from itertools import islice

from rackplanner.files.tables.meaning.codes import code_in, has_digit, is_nothing, looks_like_a_date
from rackplanner.files.tables.meaning.headers import header_of
from rackplanner.files.tables.meaning.lookalikes import Lookalikes
from rackplanner.files.tables.products.locations import CodeReader
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.files.tables.words import plain_tokens, word_set
from rackplanner.model.layout import layout_of
from rackplanner.model.places.pattern import runs_of
from rackplanner.model.plan import Plan, Shelf

_NO_PLAN = Plan(unit="cm", shelves=(Shelf(length=Decimal(1), depth=Decimal(1)),))
Rows = Sequence[Sequence[Cell]]


def filled_cells(rows: Rows, column: int, most: int) -> list[Cell]:
    cells = (row[column] for row in rows if column < len(row) and row[column] != "")
    return list(islice((cell for cell in cells if not is_nothing(cell)), most))


def _codes(rows: Rows, column: int) -> set[str]:
    cells = filled_cells(rows[: weights.SAMPLE_ROWS], column, weights.SAMPLE_ROWS)
    return {code_in(text_of(cell)) for cell in cells}


def _is_telling(code: str) -> bool:
    return len(code.lstrip("0")) > weights.CHANCE_DIGITS or not code.replace(".", "").isdigit()


class Evidence:
    def __init__(self, plan: Plan | None) -> None:
        self.plan, self.has_plan = plan or _NO_PLAN, plan is not None
        self.skus = Lookalikes(product.sku for product in self.plan.products)

    def is_product_row(self, row: Sequence[Cell]) -> bool:
        """Whether the row has an SKU of the plan. Then it is no header, whatever its words."""
        codes = (text_of(cell) for cell in row[: weights.SAMPLE_CELLS])
        return any(
            self.skus.exactly(code) and _is_telling(code) and has_digit(code) for code in codes
        )

    def sku_column(
        self, headers: Sequence[str], rows: Rows, guessed: int | None, free: Collection[int]
    ) -> int | None:
        """The column of SKUs: the `guessed` one, unless a `free` one has far more of the plan's."""
        if not self.plan.products:
            return guessed

        def hits(column: int) -> int:
            codes = _codes(rows, column)
            is_named = header_of(headers[column]).field in ("sku", "name")
            telling = codes if is_named or guessed is None else filter(_is_telling, codes)
            count = len(set(map(self.skus.find, telling)) - {None})
            is_most = 2 * count >= min(len(codes), len(self.plan.products))
            return count if column == guessed or is_named or is_most else 0

        rivals = [x for x in free if word_set("relatives").isdisjoint(plain_tokens(headers[x]))]
        return _best(hits, guessed, rivals)

    def location_column(self, rows: Rows, guessed: int | None, free: Collection[int]) -> int | None:
        reader, shelves = CodeReader(self.plan), layout_of(self.plan).shelves

        def hits(column: int) -> int:
            # A plain number or a date may look like a code by chance.
            codes = (c for c in _codes(rows, column) if column == guessed or not _is_numeric(c))
            return sum(bool(found and found.spot in shelves) for found in map(reader.read, codes))

        return _best(hits, guessed, free)

    def names_a_bay(self, rows: Rows, column: int) -> bool:
        bays = {runs_of(bay.name) for bay in self.plan.bays}
        return any(runs_of(name) in bays for name in _codes(rows, column))


def _is_numeric(code: str) -> bool:
    return not any(map(str.isalpha, code)) and (len(runs_of(code)) < 3 or looks_like_a_date(code))


def _best(hits: Callable[[int], int], guessed: int | None, rivals: Collection[int]) -> int | None:
    counts = {x: hits(x) for x in sorted(rivals)[: weights.SAMPLE_CELLS] if x != guessed}
    best = max(counts, key=counts.__getitem__, default=None)
    to_beat = 0 if guessed is None else weights.EVIDENCE_MARGIN * hits(guessed)
    return best if best is not None and counts[best] > to_beat else guessed
