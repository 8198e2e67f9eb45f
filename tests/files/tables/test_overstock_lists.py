"""Nothing in a location list is lost: one bin is the pick face, and the rest are overstock."""

import json
import random
from dataclasses import replace

import pytest

from rackplanner import check
from rackplanner.cli import main
from rackplanner.model.editing.standing import standing_as_wanted
from rackplanner.model.plan import shelves_by_bay

LIST = "Location,SKU,Qty|A-1-1-1,X,0|A-1-1-3,Y,4|A-2-1-1,,|A-5-1-2,X,7|A-9-1-2,X,9"


def contents(plan):
    """The quantities of the faces, and of the overstock, each by SKU and codes."""
    shelves = shelves_by_bay(plan)

    def key(at, bins):
        return at.sku, *(shelves[at.bay][at.shelf - 1].codes[n - 1] for n in bins)

    faces = {key(at, at.bins): at.quantity for at in plan.placements}
    return faces, {key(held, [held.bin]): held.quantity for held in plan.overstock}


def test_the_face_is_the_quickest_bin_with_stock(site):
    made = site(LIST)
    faces = {("X", "A-5-1-2"): 7, ("Y", "A-1-1-3"): 4}
    assert contents(made.plan) == (faces, {("X", "A-1-1-1"): 0, ("X", "A-9-1-2"): 9})
    assert made.overstock == 2


@pytest.mark.parametrize(
    ("header", "no", "yes"),
    [("Primary", "N", "Y"), ("Type", "Bulk", "Shelf"), ("Type", "Reserve", "Pick")],
)
def test_the_list_marks_the_face(site, header, no, yes):
    plan = site(f"Location,SKU,{header}|A-1-1-1,X,{no}|A-9-1-1,X,{yes}|A-9-1-2,Y,{yes}").plan
    assert list(contents(plan)[1]) == [("X", "A-1-1-1")]


@pytest.mark.parametrize(
    ("quick", "slow", "overstock"),
    [
        (",,", "5,40,", "A-1-1-1"),
        ("0,0,", "5,,", "A-1-1-1"),
        (",,", ",40,", "A-1-1-1"),
        (",90,", "5,40,", "A-1-1-1"),
        ("5,40,", "5,40,", "A-9-1-1"),
        (",,Pick", "5,40,", "A-9-1-1"),
        (",,", "5,40,Bulk", "A-9-1-1"),
    ],
)
def test_a_min_or_max_marks_the_face_unless_a_type_does(site, quick, slow, overstock):
    plan = site(f"Location,SKU,Qty,Min,Max,Type|A-1-1-1,X,100,{quick}|A-9-1-1,X,0,{slow}").plan
    assert list(contents(plan)[1]) == [("X", overstock)]


def test_a_plain_list_is_still_version_3(site, tmp_path):
    site("Location,SKU,Max|A-1-1-1,X,5|A-2-1-1,Y,6")
    assert json.loads((tmp_path / "out.rackplan").read_text())["version"] == 3


def test_our_own_table_reads_back_by_its_roles(site):
    table = (
        "Location,SKU,Role,Min,Max,Quantity|A-1-1-1,X,overstock,,,50|A-1-1-2,X,pick,2,9,0"
        "|A-1-1-3,X,pick,1,8,3|A-2-1-1,,empty,,,|A-5-1-2,X,pick,3,9,1|A-9-1-2,Y,overstock,,,"
    )
    for plan in site(table).plan, site(table, into=site(LIST).plan).plan:
        faces, overstock = contents(plan)
        assert {key: n for key, n in faces.items() if key[0] == "X"} == {
            ("X", "A-1-1-2", "A-1-1-3"): 3,
            ("X", "A-5-1-2"): 1,
        }
        assert overstock == {("X", "A-1-1-1"): 50, ("Y", "A-9-1-2"): None}
        assert (plan.placements[0].listed_min, plan.placements[0].listed_max) == (3, 17)
        assert not check(plan).violations


def test_a_partial_list_touches_its_own_bins_and_renumbered_bins_keep_their_overstock(site):
    before = site(LIST).plan
    faces, overstock = contents(site("Location,SKU,Qty|A-1-1-1,X,30|A-9-1-1,,", into=before).plan)
    assert faces == contents(before)[0]
    assert overstock == {("X", "A-1-1-1"): 30, ("X", "A-9-1-2"): 9}


def test_an_aim_that_is_now_overstock_is_dropped(site):
    plan = standing_as_wanted(site(LIST).plan)
    aims = [replace(at, bay="A-2", bins=(1,)) if at.sku == "Y" else at for at in plan.placements]
    later = site(LIST.replace("A-2-1-1,,", "A-2-1-1,X,5"), into=replace(plan, placements=(*aims,)))
    faces, overstock = contents(later.plan)
    assert (faces["Y", "A-1-1-3"], overstock["X", "A-2-1-1"]) == (4, 5)
    assert len(later.dropped) == 1


FACES = "Location,SKU,Qty|A-1-1-1,X,1|A-1-1-2,Y,2|A-1-1-3,Z,3"


@pytest.mark.parametrize(
    ("later", "left", "said"),
    [
        (FACES, "XYZ", ["3 bins is left untouched"]),
        (FACES + "|A-7-1-1,,", "YZ", ["1 bin is cleared", "2 bins is left untouched"]),
        (FACES + "|A-7-1-1,X,5|A-8-1-1,Y,5", "XY", ["1 bin is cleared"]),
        ("Location|A-1-1-1|A-7-1-1|A-8-1-1", "XYZ", ["3 bins is left untouched"]),
    ],
)
def test_overstock_is_cleared_only_by_a_list_that_covers_it(site, later, left, said):
    made = site(later, into=site(FACES + "|A-7-1-1,X,5|A-8-1-1,Y,5|A-9-1-1,Z,5").plan)
    assert "".join(held.sku for held in made.plan.overstock) == left
    notes = [note.partition(":")[0] for note in made.notes if note.startswith("The overstock")]
    assert notes == [f"The overstock in {words}" for words in said]


@pytest.mark.parametrize(("header", "no", "yes"), [("Disabled", 0, 1), ("Type", "Pick", "Blocked")])
def test_stock_in_a_blocked_location_is_overstock(site, header, no, yes):
    text = (
        f"Location,SKU,Qty,{header}|A-1-1-1,X,1,{yes}|A-1-1-2,Y,2,{no}|A-1-1-3,Z,3,{no}"
        f"|A-2-1-1,,,{yes}|A-2-1-2,Y,0,{yes}"
    )
    for made in site(text), site(text, into=site(FACES).plan):
        faces = {("Y", "A-1-1-2"): 2, ("Z", "A-1-1-3"): 3}
        assert contents(made.plan) == (faces, {("X", "A-1-1-1"): 1})
        assert made.bins == 3
        assert any("2 left out" in note and "blocked" in note.lower() for note in made.notes)


def test_a_face_has_the_sum_of_the_quantities_that_are_known(site):
    plan = site("Location,SKU,Qty|A-1-1-1,X,4|A-1-1-2,X,|A-1-1-3,X,5|A-2-1-1,Y,").plan
    assert [at.quantity for at in plan.placements] == [9, None]


def test_the_exported_locations_read_back(site, tmp_path, capsys):
    text = LIST + "|A-5-1-3,X,2|A-5-2-1,X,40|A-1-2-1,Y,"
    plan, out = site(text, "--several-faces").plan, tmp_path / "locations.csv"
    faces, overstock = contents(plan)
    assert sum(key[0] == "X" for key in faces) == 3
    assert len(overstock) == 2
    assert main(["export", str(tmp_path / "out.rackplan"), "--locations", "-o", str(out)]) == 0
    capsys.readouterr()
    assert contents(site(out.read_bytes()).plan) == (faces, overstock)
    for into in plan, site(text).plan:
        assert contents(site(out.read_bytes(), into=into, command="import").plan) == (
            faces,
            overstock,
        )


def random_rows(chance, kinds):
    skus = [f"S{n}" for n in range(14)]
    return [
        (code, sku, chance.choice([0, 3, 40]), kind)
        for code, kind in kinds.items()
        for sku in chance.sample(skus, chance.choice([1, 1, 1, 2]))
    ]


@pytest.mark.parametrize("seed", range(12))
def test_every_row_of_a_random_list_and_of_the_next_is_in_the_plan(site, seed):
    chance, plan = random.Random(seed), None
    codes = [f"{a}-{b}-{s}-{p}" for a in "AB" for b in (1, 2, 3) for s in (1, 2, 3) for p in (1, 2)]
    kinds = {code: chance.choice(["Pick"] * 6 + ["Bulk", "Reserve"]) for code in codes}
    for is_later in False, True:
        rows = random_rows(chance, kinds)
        text = "|".join(["Location,SKU,Qty,Type", *(",".join(map(str, row)) for row in rows)])
        flags = ["--several-faces"] if seed % 2 and not is_later else []
        plan = site(text, *flags, into=plan).plan
        faces, overstock = contents(plan)
        listed, held = {(sku, code): n for code, sku, n, kind in rows}, faces | overstock
        assert sorted((sku, code) for sku, *own in held for code in own) == sorted(listed)
        assert all(n == sum(listed[sku, code] for code in own) for (sku, *own), n in held.items())
        assert not check(plan).violations
        assert contents(site(text, into=plan).plan) == (faces, overstock)
        plan = standing_as_wanted(plan) if seed % 3 else plan
