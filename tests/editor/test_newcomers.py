"""Finding places for new products."""

from dataclasses import replace
from decimal import Decimal

import pytest
from PySide6.QtCore import Qt

from rackplanner import check
from rackplanner.model.editing.standing import standing_as_wanted
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Overstock, key_of
from rackplanner.rules.newcomers.placing import with_newcomers_placed
from rackplanner.rules.newcomers.retiring import dead_products, retirements, with_retired
from rackplanner.rules.reslotting.pending import pending_jobs
from tests.makers import at, plan, product, random_floor, shelf, with_random_apart


def crowded():
    """Shelf 2 is the quickest, and is full. Shelf 1 has one free bin, and one of overstock."""
    products = [
        product("DEAD", picks=0),
        product("IDLE", picks=0),
        product("LOCKED", picks=0),
        product("UNKNOWN"),
        product("SLOW", picks=1),
        product("BUSY", picks=50),
        product("HUGE", 500, picks=9),
        product("KEPT", picks=99, min_shelves=0, max_shelves=0),
    ]
    placements = [
        at("IDLE", 1, bins=(1,)),
        at("DEAD", 2, bins=(1,), quantity=Decimal(7)),
        at("LOCKED", 2, locked=True, bins=(2,)),
        at("UNKNOWN", 2, bins=(3,)),
    ]
    shelves = [shelf(60, bin_width=20, reach=seconds) for seconds in (9, 1)]
    own = plan(products, placements, shelves)
    return replace(own, objective="labour", overstock=(Overstock(sku="IDLE", shelf=1, bin=2),))


def places(own):
    return {each.sku: (each.shelf, *each.bins) for each in own.placements}


def tick_all(dialog):
    dialog.tick_all(Qt.CheckState.Checked)
    dialog.go.click()


def test_only_what_is_known_to_be_dead_and_is_not_locked_may_retire():
    assert dead_products(layout_of(crowded())) == {"DEAD", "IDLE"}


def test_one_dead_product_makes_room_and_the_busiest_gets_its_place(using, answers):
    def look(dialog):
        assert [[row.text(x) for x in range(4)] for row in dialog.rows] == [
            ["DEAD", "A01-02-01", "7", "SLOW"]
        ]
        tick_all(dialog)

    before = standing_as_wanted(crowded())
    user, answers.dialogs = using(before), [look]
    user.do("newcomers")
    after, staying = user.document.plan, places(before)
    del staying["DEAD"]
    assert places(after) == staying | {"BUSY": (2, 1), "SLOW": (1, 3)}
    assert layout_of(after).products["DEAD"].max_shelves == 0
    assert after.standing == before.standing
    assert len(pending_jobs(after)) == 2
    assert "1 product still has no place: HUGE. HUGE is 500 cm wide" in user.message
    user.do("undo")
    assert user.document.plan == before


def test_with_no_tick_only_free_bins_are_used_and_cancel_changes_nothing(using, answers):
    user = using(crowded())
    answers.dialogs = [lambda dialog: dialog.reject(), lambda dialog: dialog.go.click()]
    user.do("newcomers")
    assert user.document.plan == crowded()
    user.do("newcomers")
    assert places(user.document.plan) == places(crowded()) | {"BUSY": (1, 3)}
    assert user.document.compared_with == crowded()


@pytest.mark.parametrize(("picks", "reach"), [(5, 1), (None, 5), (0, 9)])
def test_the_quickest_free_place_is_only_for_a_newcomer_with_picks(picks, reach):
    reaches = [1, 9, 3, 5, 7]
    shelves = [shelf(60, bin_width=20, reach=seconds) for seconds in reaches]
    new = product("NEW") if picks is None else product("NEW", picks=picks)
    own = plan([product("OLD", picks=9), new], [at("OLD", 3, bins=(1,))], shelves)
    (spot,) = layout_of(with_newcomers_placed(own)).spots_of("NEW")
    assert reaches[spot.shelf - 1] == reach


def test_an_import_offers_the_command(using, answers, tmp_path):
    def use(dialog):
        user.wait(dialog.go.isEnabled)
        dialog.accept()

    user, answers.dialogs = using(plan([product("A")], [at("A")])), [use]
    (table := tmp_path / "new.csv").write_text("SKU,Width (cm),Depth (cm)\nB,10,20\n")
    user.window.transfer.import_file(table)
    user.window.banner.buttons["Find places for new products"].click()
    assert "B" in user.document.layout.by_sku


def test_one_wide_dead_product_makes_room_for_two_and_nothing_slides():
    products = [product("WIDE", 40, picks=0), product("THIN", 10, picks=0), product("A", 30)]
    products += [product(sku, 20, picks=3) for sku in "XY"]
    placements = [at("WIDE", left=0), at("THIN", left=40), at("A", left=60)]
    own = standing_as_wanted(plan(products, placements, [shelf()]))
    assert with_newcomers_placed(own) is own  # 20 cm are free, but in two gaps
    assert [offer.dead.sku for offer in retirements(own, own)] == ["WIDE"]
    lefts = {each.sku: each.left for each in with_retired(own, own, ["WIDE"]).placements}
    assert (lefts["THIN"], lefts["A"], {lefts["X"], lefts["Y"]}) == (40, 60, {0, 20})


@pytest.mark.parametrize("seed", range(20))
def test_every_rule_is_kept_and_nothing_else_changes(seed):
    own = with_random_apart(random_floor(seed, products=10), seed)
    old = tuple(replace(each, picks=Decimal(0), demand=Decimal(0)) for each in own.products[:6])
    old = tuple(replace(each, cluster=None) for each in old)
    stocked = standing_as_wanted(with_newcomers_placed(replace(own, products=old)))
    before = replace(stocked, products=old + own.products[6:])
    filled = with_newcomers_placed(before)
    retired = [offer.dead.sku for offer in retirements(before, filled)]
    after = with_retired(before, filled, retired)
    placed = {each.sku for each in after.placements}
    faults = check(after).violations
    assert not [f for f in faults if f.severity == "error" or placed.intersection(f.skus)]
    now = {key_of(each): each for each in after.placements}
    assert all(now[key_of(each)] == each for each in before.placements if each.sku not in retired)
