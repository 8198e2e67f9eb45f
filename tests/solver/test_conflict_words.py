"""Each demand in a conflict is told in a whole sentence."""

import pytest

from rackplanner.model.plan import Key, Spot
from rackplanner.solver.conflicts.explanation import grouped
from rackplanner.solver.problem.rules.demands import Demand
from tests.makers import at, plan, product, shelf

LIMITS = {"min_shelves": 2, "max_shelves": 2, "min_facings": 2, "max_facings": 3, "supply": 1}
PLAN = plan(
    [
        product("A", 10, depth=50, height=45, weight=9, tags=("cold",), **LIMITS),
        product("B", 10),
        product("C", 10),
    ],
    [at("B")],
    [
        shelf(100, depth=40, height=40, max_item_weight=5, max_load=20),
        shelf(100, depth=60, tags=("cold",)),
        shelf(100, depth=60),
    ],
)


@pytest.mark.parametrize(
    ("kind", "subjects", "sentence"),
    [
        ("min_shelves", "B", "B must be placed."),
        ("min_shelves", "A", "A must be placed on 2 shelves."),
        ("max_shelves", "A", "A may be on at most 2 shelves."),
        ("min_facings", "A", "A needs at least 2 facings."),
        ("max_facings", "A", "A may have at most 3 facings on a shelf."),
        ("supply", "A", "A has a supply of 1 facing."),
        ("one-bay", "A", "A must stay within one bay."),
        ("tags", "A", "A is tagged for shelf 2 only."),
        ("shelf-depth", "A", "A is 50 cm deep, too deep for shelf 1."),
        ("shelf-height", "A", "A is 45 cm tall, too tall for shelf 1."),
        ("item-weight", "A", "A weighs 9 kg, too heavy for shelf 1."),
        ("shelf-height", "ABC", "A, B and C are too tall for some shelves."),
        ("max-moves", [2], "At most 2 of the placed products may move."),
        ("kept", [Key("B", 1, None)], "B stays on shelf 1, with 1 facing (10 cm)."),
        ("shelf-load", [Spot(1, None)], "Shelf 1 carries at most 20 kg."),
        (
            "shelf-length",
            [Spot(number, None) for number in (1, 2, 3)],
            "Shelves 1, 2 and 3 have 300 cm between them.",
        ),
    ],
)
def test_a_demand_is_told_in_a_whole_sentence(kind, subjects, sentence):
    told = grouped(PLAN, [Demand(kind, subject) for subject in subjects])
    assert [entry.message for entry in told] == [sentence]
