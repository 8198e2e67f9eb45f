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
from rackplanner.language import N_, _
from rackplanner.model.plan import Plan, Product
from rackplanner.model.units import MILLIMETRES
from rackplanner.model.wording import amount, exact, listed, quoted, shortened

_MARKS = {
    ".": N_("The decimal mark is taken to be a point: only then do the sizes fit."),
    ",": N_("The decimal mark is taken to be a comma: only then do the sizes fit."),
}
_FIGURES = {
    "demand": N_("demand {figure}"),
    "picks": N_("picks {figure}"),
    "value": N_("value {figure}"),
}
_NEEDS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(OF_A_PLACE, ("shelf", "location")),
    "period": RATES,
    "size_unit": (*SIZES, "size"),
    "weight_unit": ("weight",),
}


def read_rows(table: Table, plan: Plan) -> Reading:
    check_columns(table, _NEEDS)
    notes = [*table.notes.values()]
    notes += [why for x, why in table.passed_over.items() if x not in table.columns.values()]
    if not table.has_header:
        notes.append(_("The table has no header, so its first row is a product too."))
    if table.sheet.is_hidden:
        notes.append(_("This sheet is hidden in the workbook."))
    table = _with_decimal_mark(table, plan, notes)
    table = _with_level(table, plan, notes)
    if "pack" in table.columns and not table.is_own_export:
        words = _('"{column}" is read as the units in a box of these sizes.')
        notes.append(words.format(column=table.title("pack")))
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
        sizes = " × ".join(exact(row.values[name]) for name in SIZES if name in row.values)
        facts = [f"{sizes} {plan.unit}"] if sizes else []
        facts += [amount(row.values["weight"], plan.weight_unit)] if "weight" in row.values else []
        facts += [
            _(words).format(figure=exact(row.values[name]))
            for name, words in _FIGURES.items()
            if name in row.values
        ]
        # Translators: {figures} is a list such as "10 × 20 cm, 2 kg, demand 5".
        return _("{sku} is {figures}").format(sku=shortened(row.sku), figures=", ".join(facts))
    return _("no row can be read")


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
        notes.append(_(_MARKS[better]))
        return replace(table, decimal=better)
    raise QuestionError(
        _("Its numbers can be read two ways. Is the decimal mark a point or a comma?"),
        decimal_answers(*(_example(reading, plan) for reading in readings.values())),
    )


def _with_level(table: Table, plan: Plan, notes: list[str]) -> Table:
    """The table read for single units or for cases, where it has sizes for both.

    One unit is what stands on the shelf, unless the table leads with a case that fits too.
    """
    if table.level:
        return table.at_level(table.level)
    if table.levels:
        smallest = next(iter(table.levels))
        first = min(table.levels, key=lambda level: min(table.levels[level].values()))
        titles = listed(quoted(table.title(name)) for name in table.levels[smallest])
        words = _("It has sizes for more than one unit of measure. {columns} are used.")
        notes.append(words.format(columns=titles))
        is_open = bool(smallest) and first != smallest
    elif "uom" in table.columns:
        rows = trial(table, plan).rows
        is_open = any(row.is_other_level for row in rows[:1])
    else:
        return table
    if not is_open:
        return table
    readings = {level: trial(table.at_level(level), plan) for level in ("each", "case")}
    each, case = (_example(reading, plan) for reading in readings.values())
    if each == case or share_that_fits(readings["case"], plan) < weights.MOST_FIT:
        return table
    choices = {
        "each": _("each: {example}").format(example=each),
        "case": _("case: {example}").format(example=case),
    }
    # untranslated: a flag
    answers = [
        Answer(words, f"--stocked-as {level}", {"level": level}) for level, words in choices.items()
    ]
    raise QuestionError(
        _("It has sizes for each unit and for a case. Which stands on the shelf?"), answers
    )
