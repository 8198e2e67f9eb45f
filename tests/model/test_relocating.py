"""Typing a location code moves a product there."""

import random

import pytest

from rackplanner.model.editing.relocating import move_to_code, place_named
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.places.locations import codes_of
from rackplanner.model.places.settling import kept_in_place, settled
from tests.makers import at, plan, product, shelf


def codes(own):
    layout = layout_of(own)
    return {stock.key.sku: codes_of(layout, stock) for stock in layout.stocks}


def typed(own, sku, code):
    source = next((stock.key for stock in layout_of(own).by_sku.get(sku, ())), None)
    return kept_in_place(own, move_to_code(own, sku, source, code), True)


def mixed():
    placements = [at("A"), at("B"), at("C", 2), at("D", 3, bins=(1,)), at("E", 3, bins=(3,))]
    return plan(map(product, "ABCDEF"), placements, [shelf(), shelf(), shelf(bin_width=25)])


@pytest.mark.parametrize("prepare", [settled, lambda own: own])
@pytest.mark.parametrize("seed", range(10))
def test_it_gets_the_code_its_holder_gets_the_old_one_and_no_other_changes(seed, prepare):
    own, chance = prepare(mixed()), random.Random(seed)
    for _ in range(10):
        sku, code = chance.choice("ABCDEF"), f"A01-0{chance.randint(1, 3)}-0{chance.randint(1, 4)}"
        before = codes(own)
        expected = {s: before.get(sku) if held == (code,) else held for s, held in before.items()}
        own = typed(own, sku, code)
        assert codes(own) == {s: held for s, held in (expected | {sku: (code,)}).items() if held}


def test_a_code_may_be_typed_loosely():
    assert place_named(mixed(), " a1 3 2").code == "A01-03-02"


@pytest.mark.parametrize("code", ["nowhere", "A01-09-01", "A01-03-05", "-"])
def test_an_unknown_code_is_refused(code):
    with pytest.raises(PlanError, match=f"has the code {code}. Its codes look like A01-01-01"):
        typed(mixed(), "A", code)


def test_a_product_gets_no_second_place_on_a_shelf():
    own = plan([product("A")], [at("A", 1), at("A", 2)])
    with pytest.raises(PlanError, match="A is at A01-02-01 already"):
        typed(own, "A", "A01-02-02")
