"""The crossover takes each part of the difference from whichever of two plans has it cheaper."""

import itertools
import random
from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import check
from rackplanner.model.editing.edits import with_placements
from rackplanner.model.work.changes import changed_products
from rackplanner.solver.methods.slotting.crossing import crossed
from rackplanner.solver.problem.translation import arrangement_of, problem_of
from rackplanner.solver.request import Request
from tests.makers import at, category, product, row_of_bays, shelf

BAYS = "ABCDEFGH"


def row(picks):
    """Bays that hold one product each, and products with so many picks."""
    products = [product(f"P{n}", 100, picks=count, max_shelves=1) for n, count in enumerate(picks)]
    return row_of_bays(products, [], [shelf()], BAYS)


def laid(own, bays):
    """Such as "BA": the first product in bay B, and the second in A."""
    return with_placements(own, [at(f"P{n}", bay=bay) for n, bay in enumerate(bays)])


def cross(own, home, base, other, job_size=0, **limits):
    problem = problem_of(Request(plan=laid(own, home), mode="rebuild", **limits))
    parents = (arrangement_of(own, laid(own, bays).placements) for bays in (base, other))
    placed = sorted(crossed(problem, *parents, job_size).tolist())
    return "".join(BAYS[shelf] for _, shelf, _ in placed)


def test_the_child_is_better_than_both_parents():
    assert cross(row([1, 9, 1, 9]), "ABCD", "BACD", "ABDC") == "BADC"


def test_within_a_limit_a_change_is_given_back_for_a_better_one():
    assert cross(row([1, 5, 1, 9]), "ABCD", "BACD", "ABDC", max_changes=2) == "ABDC"
    assert cross(row([1, 9, 1, 5]), "ABCD", "BACD", "ABDC", max_changes=2) == "BACD"


def test_a_part_that_makes_too_large_a_job_is_not_taken():
    own = row([1, 5, 9])
    assert cross(own, "ABC", "ABC", "CAB", job_size=3, max_changes=9) == "CAB"
    assert cross(own, "ABC", "ABC", "CAB", job_size=2, max_changes=9) == "ABC"


def test_parts_that_break_a_rule_together_are_not_taken():
    """Only x gains from its bay in the other plan, but there it would come after y."""
    own = row([9, 9])
    products = [replace(p, category=name) for p, name in zip(own.products, "xy", strict=True)]
    own = replace(own, products=tuple(products), categories=(category("x"), category("y")))
    nearest = replace(own.bays[3], distance=Decimal(0))
    own = replace(own, bays=(*own.bays[:3], nearest, *own.bays[4:]))
    assert not check(laid(own, "DB")).valid
    assert cross(own, "AB", "AB", "DE") == "AB"


@pytest.mark.parametrize("limits", [{}, {"max_changes": 4}, {"payback": 1}])
@pytest.mark.parametrize("seed", range(8))
def test_it_is_the_best_valid_mix_of_the_two(seed, limits):
    chance = random.Random(seed)
    own, home = row(chance.sample(range(1, 900), 6)), "".join(chance.sample(BAYS, 6))

    def after_two_swaps():
        bays = home
        for one, other in (chance.sample(BAYS, 2) for _ in range(2)):
            bays = bays.translate(str.maketrans(one + other, other + one))
        return bays

    def changes(bays):
        return len(changed_products(laid(own, home), laid(own, bays)))

    def cost(bays):
        work = changes(bays) * float(own.labour.change) / 3600
        return check(laid(own, bays)).labour + work / limits.get("payback", float("inf"))

    base, other = after_two_swaps(), after_two_swaps()
    # A mix in which one product takes the bay that another leaves has both from the same plan.
    mixes = {"".join(mix) for mix in itertools.product(*zip(base, other, strict=True))}
    whole = [
        mix
        for mix in mixes
        if all(
            (mix[one] == base[one]) == (mix[two] == base[two])
            for one, two in itertools.permutations(range(6), 2)
            if base[one] == other[two]
        )
        and changes(mix) <= limits.get("max_changes", 6)
    ]
    child = cross(own, home, base, other, **limits)
    assert child in whole
    assert cost(child) == pytest.approx(min(map(cost, whole)))
