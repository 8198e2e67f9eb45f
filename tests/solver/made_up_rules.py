"""A rule of each kind that the product does not have, and a MILP process that knows them."""

from decimal import Decimal

from rackplanner.rules import kinds

BARS = {
    "theft": kinds.Bar(
        title="Too dear for the shelf",
        sentence="{product} is too dear for {shelves}.",
        advice=lambda clash: "too dear",
        asks=lambda product, way: product.value,
        offers=lambda shelf, plan: shelf.depth,
    )
}
SUMS = {
    "label-clips": kinds.Sum(
        title="Too few clips",
        limit=lambda shelf: shelf.height,
        each=lambda product, way, gap: Decimal(1),
        unit=lambda plan: "clips",
    )
}


def serve(parent):
    from rackplanner.solver.running import milp_process

    kinds.BARS |= BARS
    kinds.SUMS |= SUMS
    milp_process.serve(parent)
