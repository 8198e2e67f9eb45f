"""An invented warehouse, as its WMS would export it."""

import datetime
import random

from rackplanner.model.places.pattern import letters_of


def location_rows(aisles, bays, levels, positions, seed=1):
    """The floor level has one large bin. A tenth of the bins are empty."""
    chance = random.Random(seed)
    rows = [["Location", "SKU", "Description", "Bin type", "Max qty", "Pick sequence"]]
    for aisle in range(aisles):
        for bay in range(1, bays + 1)[:: -1 if aisle % 2 else 1]:
            for level in range(1, levels + 1):
                for position in range(1, 2 if level == 1 else positions + 1):
                    code, number = (
                        f"{letters_of(aisle + 1)}-{bay:02}-{level}-{position:02}",
                        len(rows),
                    )
                    kind, holds = ("LARGE", 120) if level == 1 else ("TOTE", 60)
                    stock = [str(10_000 + 7 * number), ""]
                    is_empty = chance.random() < 0.1
                    most = "" if is_empty else holds * chance.randint(1, 6)
                    rows.append([code, *(["", ""] if is_empty else stock), kind, most, 10 * number])
    return rows


def order_rows(skus, weeks, lines_a_week, seed=1):
    """A few products are busy, and which they are drifts from week to week."""
    chance, rows, order = random.Random(seed), [["Order", "Date", "SKU", "Quantity"]], 50_000
    weights = [chance.lognormvariate(0, 1.4) for _ in skus]
    for week in range(weeks):
        weights = [weight * chance.lognormvariate(0, 0.22) for weight in weights]
        picks = chance.choices(skus, weights, k=lines_a_week)
        while picks:
            order, size = order + 1, min(len(picks), 1 + int(chance.expovariate(0.4)))
            day = datetime.date(2026, 1, 5) + datetime.timedelta(
                7 * week + 5 - -(-5 * len(picks) // lines_a_week)
            )
            rows += [
                [str(order), str(day), picks.pop(), chance.choice([1, 1, 1, 2, 3])]
                for _ in range(size)
            ]
    return rows
