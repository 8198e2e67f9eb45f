"""After Optimise, the user learns what was held fixed, and which limits cost most."""

from dataclasses import replace

import pytest

from rackplanner import check, optimise
from rackplanner.files import settings
from rackplanner.model.editing.lifting import LIMITS
from rackplanner.solver.request import Request, Result
from rackplanner.solver.running.studies.limits import trials
from rackplanner.solver.summary import standing, worse_than_empty
from tests.makers import at, category, plan, product, shelf

pytestmark = pytest.mark.usefixtures("compiled")


def for_work(products, placements=(), length=100, **more):
    made = plan(products, placements, [shelf(length, height=40)], **more)
    return replace(made, objective="labour")


def busy(sku, **more):
    free = {"picks": 10, "demand": 700, "min_shelves": 0, "can_turn": True, "depth": 10}
    return product(sku, **(free | more))


@pytest.mark.parametrize(
    ("name", "limited"),
    [
        ("required", for_work([busy("A", min_shelves=1, picks=1)])),
        ("facings", for_work([busy("A", picks=700, max_facings=1)])),
        ("stacking", for_work([busy("A", picks=700, height=10)])),
        ("deep", for_work([busy("A", picks=700, max_deep=1)])),
        ("turning", for_work([busy("A", picks=700, depth=50, can_turn=False)])),
        (
            "bands",
            for_work(
                [busy("A", picks=700, category="x", max_facings=8, width=30)],
                categories=[category("x", min_share=95)],
            ),
        ),
        (
            "load",
            replace(for_work([busy("A", picks=700, weight=1)]), shelves=(shelf(max_load=8),)),
        ),
        (
            "room",
            for_work(
                [busy(sku, picks=700, demand=7, width=40, depth=40) for sku in "ABC"], length=40
            ),
        ),
    ],
)
def test_each_limit_is_found_by_trying_it_and_saves_what_it_says(name, limited):
    best = optimise(limited, time_limit=60).plan
    (trial,) = (t for t in trials(Request(plan=best), lambda: False) if t.name == name)
    assert trial.cure == LIMITS[name].cure
    assert check(trial.plan).valid
    assert check(best).labour - check(trial.plan).labour == pytest.approx(trial.gain)


def test_a_large_saving_shows_itself_and_is_one_undo_step(using):
    settings.remember(place_all=False)
    user = using(for_work([busy("A", min_shelves=1, picks=1)]))
    user.press("F5")
    limits = user.window.optimising.limits
    user.wait(lambda: limits.isVisible() and not limits.is_trying)
    assert "An empty rack would take less" in user.message
    before = user.document.plan
    next(iter(limits.offers.buttons.values())).click()
    assert user.document.plan.products[0].min_shelves == 0
    assert not worse_than_empty(user.document.plan)
    assert not limits.isVisible()
    user.do("undo")
    assert user.document.plan is before


def test_for_value_limits_are_tried_only_when_asked(using):
    user = using(plan([product("A", max_facings=1)]))
    user.press("F5")
    user.wait_for_solver()
    limits = user.window.optimising.limits
    assert not limits.is_trying
    user.press("F6")
    user.wait(lambda: "1 product may have only so many facings." in limits.offers.buttons)


def test_on_a_full_rack_optimise_says_what_it_held_and_offers_more(using):
    products = [product("A", 100, min_shelves=0), product("B", 100, min_shelves=0, value=5)]
    user = using(plan(products, [at("A")], [shelf()]))
    user.press("F5")
    user.wait_for_solver()
    assert "leaves each product on its shelf. It is proved" in user.message
    assert "Re-slot…" in user.window.banner.buttons
    user.window.banner.buttons["Rebuild"].click()
    user.wait(lambda: user.document.committed.value == 5)


@pytest.mark.parametrize(
    ("bound", "words"), [(1.1, "within 9.1% of the best possible"), (9, "every rule holds")]
)
def test_a_bound_that_says_nothing_is_not_quoted(bound, words):
    found = plan([product("A")], [at("A")])
    assert standing(Result(plan=found, status="feasible", bound=bound, seconds=0)) == words
