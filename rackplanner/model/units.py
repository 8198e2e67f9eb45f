"""Units of length and weight."""

from decimal import ROUND_HALF_UP, Decimal

MILLIMETRES = {"mm": Decimal(1), "cm": Decimal(10), "m": Decimal(1000), "in": Decimal("25.4")}
GRAMS = {
    "g": Decimal(1),
    "kg": Decimal(1000),
    "oz": Decimal("28.349523125"),
    "lb": Decimal("453.59237"),
}
PLAN_UNITS = ("mm", "cm", "in")
PLAN_WEIGHT_UNITS = ("kg", "lb")
SMALLEST = Decimal("0.0001")


def four_places(number: Decimal, rounding: str = ROUND_HALF_UP) -> Decimal:
    return number.quantize(SMALLEST, rounding)


def convert(number: Decimal, old: str, new: str, rounding: str = ROUND_HALF_UP) -> Decimal:
    table = MILLIMETRES if old in MILLIMETRES else GRAMS
    return four_places(number * table[old] / table[new], rounding)
