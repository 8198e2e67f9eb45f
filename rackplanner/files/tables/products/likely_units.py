"""The units that a table leaves unsaid, where its numbers allow only one. The window uses them."""

from collections.abc import Mapping
from dataclasses import replace
from statistics import median
from typing import Any

from rackplanner.files.tables.meaning.headers import SIZES
from rackplanner.files.tables.products.merging import density
from rackplanner.files.tables.products.reading import boxes_in, share_that_fits, trial
from rackplanner.files.tables.products.rows import UnitNeededError
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.table import Table
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.units import MILLIMETRES


def likely_units(table: Table, plan: Plan) -> dict[str, Any]:
    """Values for the table's `unit` and `weight_unit`. What is in any doubt is left out."""
    found: dict[str, Any] = {}
    if "sku" not in table.columns:
        return found
    try:
        weighed = replace(table, weight_unit=table.weight_unit or "g")
        if _lacks_a_unit(weighed, plan):
            if not _is_in_millimetres(weighed, plan):
                return found
            found["unit"] = "mm"
        sized = replace(table, **found)
        if _lacks_a_unit(sized, plan) and (unit := _metric_weight_unit(sized, plan)):
            found["weight_unit"] = unit
    except PlanError:
        pass  # reading the table meets the same fault, and reports it
    return found


def unit_notes(table: Table, guesses: Mapping[str, str]) -> list[str]:
    """A sentence for each guess that the table still follows."""
    sentences = {
        "unit": _(
            "The sizes are taken to be in {unit}: in any other unit they would be too large."
        ),
        "weight_unit": _("The weights are taken to be in {unit}, which suits the sizes."),
    }
    return [sentences[n].format(unit=u) for n, u in guesses.items() if getattr(table, n) == u]


def _lacks_a_unit(table: Table, plan: Plan) -> bool:
    try:
        trial(table, plan)
    except UnitNeededError:
        return True
    return False


def _is_in_millimetres(table: Table, plan: Plan) -> bool:
    """Whether even in the next larger unit the products are huge, and few of them fit a shelf."""
    columns = {name: x for name, x in table.columns.items() if name != "weight"}
    in_cm = trial(replace(table, unit="cm", columns=columns), plan)
    sides = [
        max(row.values.get(name) or 0 for name in SIZES) for row in in_cm.rows if not row.reason
    ]
    is_huge = float(median(sides or [0])) * float(MILLIMETRES[plan.unit]) > weights.LARGEST_MM
    return is_huge and share_that_fits(in_cm, plan) <= weights.FEW_FIT


def _metric_weight_unit(table: Table, plan: Plan) -> str | None:
    """Grams or kilograms, by the boxes' density. Pounds are too like kilograms to be told apart."""
    named = {table.unit, *(table.header(n).unit for n in (*SIZES, "size") if n in table.columns)}
    if plan.weight_unit != "kg" or not named - {None} or not named <= {None, "mm", "cm", "m"}:
        return None
    boxes = boxes_in(trial(replace(table, weight_unit="kg"), plan))
    in_kg = median([float(each) for box in boxes if (each := density(plan, box))] or [0])
    readings = {"kg": in_kg, "g": in_kg / 1000}
    return next(
        (unit for unit, each in readings.items() if weights.LIGHTEST < each < weights.DENSEST), None
    )
