"""A plan in use: what stands, what is wanted, and the jobs between them."""

import json
import random
from dataclasses import replace

import pytest

from rackplanner.files.plan_file import decode, encode
from rackplanner.model.editing import edits, setup_edits
from rackplanner.model.editing.racking import bay_edits, bin_edits
from rackplanner.model.editing.standing import as_it_stands, out_of_use, standing_as_wanted
from rackplanner.model.errors import PlanError
from rackplanner.model.integrity import checked
from rackplanner.model.layout import layout_of
from rackplanner.model.places.settling import is_settled, kept_in_place, renumbered, settled
from rackplanner.model.plan import Key, Spot
from rackplanner.rules.reslotting.pending import (
    jobs_holding,
    pending_jobs,
    pending_products,
    pending_since,
    progress_of,
    with_done,
    with_dropped,
)
from rackplanner.rules.validator import check
from tests.makers import at, product, random_layout, row_of_bays
from tests.model.test_inheritance import any_empty_plan, set_up_anyhow
from tests.model.test_places import random_edit
from tests.rules.test_reslotting import proposals

IN_USE = standing_as_wanted(
    row_of_bays(
        [product(sku, picks=picks) for sku, picks in zip("PQRS", (1, 2, 300, 400), strict=True)],
        [at("P", bay="A"), at("Q", bay="A"), at("R", bay="C"), at("S", bay="C")],
        objective="labour",
    )
)


def moving(own, sku, bay):
    (old,) = (each for each in own.placements if each.sku == sku)
    after = edits.put(own, [edits.moved(old, Spot(1, bay))], lift=[Key(sku, old.shelf, old.bay)])
    return kept_in_place(own, after)


TWO_JOBS = moving(moving(IN_USE, "R", "B"), "S", "B")


def groups(own):
    return {frozenset(job.skus) for job in pending_jobs(own)}


def test_the_work_order_and_its_progress_survive_a_save():
    half = with_done(TWO_JOBS, jobs_holding(TWO_JOBS, ["S"]))
    again = decode(encode(half), "saved")
    assert again == half
    assert json.loads(encode(half))["version"] == 4
    assert pending_products(again) == {"R"}
    done, jobs, gained, hours = progress_of(again)
    assert (done, jobs) == (1, 2)
    assert hours == pytest.approx(check(IN_USE).labour - check(TWO_JOBS).labour, abs=1e-4)
    assert gained == pytest.approx(hours * 4 / 7, abs=1e-4)
    assert gained > 0


def test_the_last_job_starts_the_count_again():
    assert with_done(TWO_JOBS, pending_jobs(TWO_JOBS)) == standing_as_wanted(TWO_JOBS)


def test_a_dropped_job_puts_its_products_back():
    assert with_dropped(TWO_JOBS, pending_jobs(TWO_JOBS)) == IN_USE
    assert groups(with_dropped(TWO_JOBS, jobs_holding(TWO_JOBS, ["S"]))) == {frozenset("R")}


def test_empty_shelves_are_in_use_too():
    empty = decode(encode(standing_as_wanted(replace(IN_USE, placements=()))), "saved")
    stocked = kept_in_place(empty, edits.put(empty, [at("P", bay="A")]))
    assert is_settled(stocked)
    assert pending_products(stocked) == {"P"}


def test_a_plan_that_is_not_in_use_has_nothing_pending():
    assert pending_jobs(out_of_use(TWO_JOBS)) == []
    with pytest.raises(PlanError, match="not in use"):
        pending_since(out_of_use(TWO_JOBS))


def test_slides_and_new_labels_are_a_job_too():
    slid = kept_in_place(IN_USE, edits.shift_along(IN_USE, [Key("P", 1, "A")], 1))
    for own in slid, renumbered(slid):
        assert groups(own) == {frozenset("PQ")}
        assert not pending_products(own)
        assert with_done(own, pending_jobs(own)).standing == own.placements
        assert with_dropped(own, pending_jobs(own)) == IN_USE


def test_what_stands_is_checked_like_what_is_wanted():
    raw = json.loads(encode(IN_USE))
    raw["standing"][1]["sku"] = "nobody"
    with pytest.raises(PlanError, match='Entry 2 of "standing" names the product "nobody"'):
        decode(json.dumps(raw).encode(), "file")


def test_in_an_older_file_standing_means_nothing():
    raw = json.loads(encode(IN_USE)) | {"version": 3}
    old = decode(json.dumps(raw).encode(), "file")
    assert old.standing is None
    assert json.loads(encode(standing_as_wanted(old)))["standing_v3"] == raw["standing"]


def test_a_deleted_product_must_still_be_taken_off():
    deleted = setup_edits.delete_products(IN_USE, ["P"])
    assert pending_products(deleted) == {"P"}
    assert check(deleted).valid
    gone = setup_edits.delete_products(with_done(deleted, pending_jobs(deleted)), ["P"])
    assert [each.sku for each in gone.products] == [*"QRS"]


def test_any_job_can_be_done_or_dropped_and_the_others_stay():
    chance = random.Random(1)
    for old, new in proposals():
        own = replace(new, standing=settled(old).placements)
        while jobs := pending_jobs(own):
            job, before = chance.choice(jobs), pending_products(own)
            others = groups(own) - {frozenset(job.skus)}
            own = chance.choice([with_done, with_done, with_dropped])(own, [job])
            assert pending_products(own) == before - set(job.skus)
            assert groups(own) == others
            assert check(own).valid
            assert check(as_it_stands(own)).valid
        assert own.standing == own.placements


def divided_anyhow(own, chance):
    spot = chance.choice(list(layout_of(own).shelves))
    choices = [
        lambda: setup_edits.convert_units(own, chance.choice(["mm", "cm"]), "kg"),
        lambda: bin_edits.divide(own, [spot], chance.choice([None, 3])),
        lambda: bay_edits.cut_into_bays(own, spot.bay, 2),
        lambda: bay_edits.apply_shelves(own, spot.bay, layout_of(own).bays),
    ]
    return chance.choice(choices)()


@pytest.mark.parametrize("seed", range(20))
def test_what_stands_follows_every_edit_to_the_racking(seed):
    chance = random.Random(seed)
    own = standing_as_wanted(random_layout(any_empty_plan(seed, 6, 3), seed, 0.2))
    for _ in range(25):
        kinds = [divided_anyhow, set_up_anyhow, random_edit if own.placements else set_up_anyhow]
        try:
            edited = chance.choice(kinds)(own, chance)
        except PlanError:
            continue
        own = checked(kept_in_place(own, edited))
        assert decode(encode(own), "saved").standing == own.standing
