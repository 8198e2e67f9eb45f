"""Categories that only colour: the rules, the optimiser, and turning bands on again."""

from collections import Counter
from dataclasses import replace

import pytest

from rackplanner import check, optimise, save
from rackplanner.model.editing.setup_edits import delete_categories, set_bands
from rackplanner.model.layout import layout_of
from rackplanner.model.places.positions import positions_of
from rackplanner.model.places.settling import kept_in_place, settled
from rackplanner.model.plan import key_of
from tests.makers import (
    at,
    category,
    plan,
    product,
    random_bins,
    random_layout,
    random_plan,
    random_row,
    row_of_bays,
    rules_broken,
    shelf,
)


def any_layout(seed):
    maker = (random_plan, random_row, random_bins)[seed % 3]
    return random_layout(maker(seed, 5), seed, 0.3)


def test_the_validator_agrees_with_the_reference(reference, tmp_path, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: None)
    lifted, path = Counter(), tmp_path / "plan.rackplan"
    for seed in range(300):
        banded = any_layout(seed)
        save(own := replace(banded, bands=False), path)
        assert rules_broken(own) == reference["broken"](reference["load"](path)), seed
        lifted.update(rules_broken(banded) - rules_broken(own))
    assert set(lifted) == {f"category-{n}" for n in ("share", "tolerance", "order", "bays")}


def test_products_stand_as_if_they_had_no_category():
    def lefts(own):
        return [positions_of(bay).lefts for bay in layout_of(own).bays.values()]

    for seed in range(60):
        own = any_layout(seed)
        assert lefts(set_bands(own, False)) == lefts(delete_categories(own, "AB")), seed


def test_turning_bands_on_puts_them_in_order_and_takes_nothing_off_its_shelf():
    for seed in range(90):
        own = replace(any_layout(seed), bands=False)
        own = settled(own) if seed % 2 else own
        banded = kept_in_place(own, set_bands(own, True))
        assert banded.bands
        assert rules_broken(banded) - rules_broken(own) <= {"category-share", "category-tolerance"}
        assert set(map(key_of, banded.placements)) == set(map(key_of, own.placements))


def test_bands_still_span_bays_that_are_in_order():
    products = [product("A", category="x"), product("B", category="y")]
    placements, categories = [at("A", bay="A"), at("B", bay="B")], [category("x"), category("y")]
    own = row_of_bays(products, placements, categories=categories, bands=False)
    assert set_bands(own, True).bands_span_bays


@pytest.mark.parametrize("method", ["auto", "milp", "h1", "h2"])
def test_every_method_fills_a_rack_that_bands_would_forbid(compiled, method):
    steps = {"iterations": 3} if method in ("h1", "h2") else {}
    products = [product(sku, 30, max_facings=1, max_shelves=1, category=sku) for sku in "AB"]
    categories = [category(name, min_share=60, tolerance=0) for name in "AB"]
    own = plan(products, [at("B")], [shelf()] * 2, categories)
    assert not check(optimise(own, method=method, time_limit=60, **steps).plan).valid
    result = optimise(replace(own, bands=False), method=method, time_limit=60, **steps)
    assert (check(result.plan).valid, result.plan.bands, result.value) == (True, False, 2)


@pytest.mark.parametrize("seed", [0, 1, 2, 7, 8])
def test_every_method_does_as_well_as_with_no_categories(compiled, seed):
    maker = (random_plan, random_plan, random_row, random_bins)[seed % 4]
    own = replace(maker(seed), bands=False)
    for method in ("auto", "milp", "h1", "h2") if maker is random_plan else ("auto", "milp"):
        steps = {"iterations": 3} if method in ("h1", "h2") else {}
        coloured, bare = (
            optimise(start, method=method, time_limit=60, **steps)
            for start in (own, delete_categories(own, "AB"))
        )
        assert coloured.status == bare.status
        assert check(coloured.plan).valid == (coloured.status in ("optimal", "feasible"))
        if coloured.status == "optimal":
            goal = "value" if own.objective == "value" else "labour"
            best = float(getattr(bare, goal))
            assert float(getattr(coloured, goal)) == pytest.approx(best, rel=1e-3)
