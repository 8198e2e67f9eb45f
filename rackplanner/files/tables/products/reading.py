"""Reads a product list. Where it can be read in two ways, the shelves decide, or the user must."""

from dataclasses import replace

from rackplanner.files.tables.meaning.guessing import OF_A_PLACE
from rackplanner.files.tables.meaning.headers import RATES, SIZES
from rackplanner.files.tables.products.merging import fits_a_shelf
from rackplanner.files.tables.products.rows import Reading, RowReader
from rackplanner.files.tables.questions import Answer, QuestionError, decimal_answers
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.columns import check_columns
from rackplanner.files.tables.reader.table import Table
from rackplanner.model.plan import Plan, Product
from rackplanner.model.units import MILLIMETRES
from rackplanner.model.wording import amount, listed, plain, shortened

_MARKS = {".": "point", ",": "comma"}
_NEEDS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(OF_A_PLACE, ("shelf", "location")),
    "period": RATES,
    "size_unit": (*SIZES, "size"),
    "weight_unit": ("weight",),
}


def read_rows(table: Table, plan: Plan) -> Reading:
    check_columns(table, _NEEDS)
    notes = [*table.notes.values()]
    notes += [
        f'"{shortened(table.headers[x])}" {why}, and is left out.'
        for x, why in table.passed_over.items()
        if x not in table.columns.values()
    ]
    if not table.has_header:
        notes.append("The table has no header, so its first row is a product too.")
    if table.sheet.is_hidden:
        notes.append("This sheet is hidden in the workbook.")
    table = _with_decimal_mark(table, plan, notes)
    table = _with_level(table, plan, notes)
    if "pack" in table.columns and not table.is_own_export:
        notes.append(f'"{table.title("pack")}" is read as the units in a box of these sizes.')
    reading = RowReader(table, plan).read()
    return replace(reading, notes=notes + reading.notes)


def trial(table: Table, plan: Plan) -> Reading:
    """The first rows, read without their places."""
    sheet = replace(table.sheet, rows=table.sheet.rows[: table.first + weights.ROWS_TRIED])
    return RowReader(replace(table, sheet=sheet), plan).read(with_places=False)


def boxes_in(reading: Reading) -> list[Product]:
    """Each good row that has a width and a depth, as a product with just its measures."""
    return [
        Product(sku=row.sku, **{n: row.values[n] for n in (*SIZES, "weight") if n in row.values})
        for row in reading.rows
        if not row.reason and {"width", "depth"} <= row.values.keys()
    ]


def share_that_fits(reading: Reading, plan: Plan) -> float:
    """The share of the rows whose product fits a shelf, and is large enough to be picked."""
    least, boxes = weights.SMALLEST_MM / MILLIMETRES[plan.unit], boxes_in(reading)
    fitting = (fits_a_shelf(plan, p) and max(p.width or 0, p.depth or 0) >= least for p in boxes)
    return sum(fitting) / max(1, len(boxes))


def _example(reading: Reading, plan: Plan) -> str:
    for row in (row for row in reading.rows if not row.reason):
        sizes = " × ".join(plain(row.values[name]) for name in SIZES if name in row.values)
        facts = [f"{sizes} {plan.unit}"] * bool(sizes)
        facts += [amount(row.values["weight"], plan.weight_unit)] if "weight" in row.values else []
        facts += [
            f"{name} {plain(row.values[name])}" for name in (*RATES, "value") if name in row.values
        ]
        return f"{shortened(row.sku)} is {', '.join(facts)}"
    return "no row can be read"


def _with_decimal_mark(table: Table, plan: Plan, notes: list[str]) -> Table:
    if table.decimal:
        return table
    unsure = trial(table, plan)
    if 2 * unsure.two_way_rows <= len(unsure.rows) or RowReader(table, plan).cells.has_a_mark:
        return table
    readings = {mark: trial(replace(table, decimal=mark), plan) for mark in _MARKS}
    shares = {mark: share_that_fits(reading, plan) for mark, reading in readings.items()}
    worse, better = sorted(shares, key=shares.__getitem__)
    if shares[worse] <= weights.FEW_FIT and shares[better] >= weights.MOST_FIT:
        notes.append(
            f"The decimal mark is taken to be a {_MARKS[better]}: only then do the sizes fit."
        )
        return replace(table, decimal=better)
    raise QuestionError(
        "Its numbers can be read two ways. Is the decimal mark a point or a comma?",
        decimal_answers(*(_example(reading, plan) for reading in readings.values())),
    )


def _with_level(table: Table, plan: Plan, notes: list[str]) -> Table:
    """One unit is what stands on the shelf, unless the table leads with a case that fits too."""
    if table.level:
        return table.at_level(table.level)
    if table.levels:
        smallest = next(iter(table.levels))
        first = min(table.levels, key=lambda level: min(table.levels[level].values()))
        titles = listed(f'"{table.title(name)}"' for name in table.levels[smallest])
        notes.append(f"It has sizes for more than one unit of measure. {titles} are used.")
        is_open = bool(smallest) and first != smallest
    elif "uom" in table.columns:
        rows = trial(table, plan).rows
        is_open = any(row.level and "row for the" in row.reason for row in rows[:1])
    else:
        return table
    if not is_open:
        return table
    readings = {level: trial(table.at_level(level), plan) for level in ("each", "case")}
    each, case = (_example(reading, plan) for reading in readings.values())
    if each == case or share_that_fits(readings["case"], plan) < weights.MOST_FIT:
        return table
    answers = [
        Answer(f"each: {each}", "--stocked-as each", {"level": "each"}),
        Answer(f"case: {case}", "--stocked-as case", {"level": "case"}),
    ]
    raise QuestionError(
        "It has sizes for each unit and for a case. Which stands on the shelf?", answers
    )
