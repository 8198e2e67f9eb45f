"""Overstock follows every edit, and can be cleared or made the pick face."""

import random
from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import Overstock, PlanError
from rackplanner.files.plan_file import decode, encode
from rackplanner.model.editing import edits, setup_edits
from rackplanner.model.editing.exchanges import carry_contents
from rackplanner.model.editing.overstock_edits import clear_overstock, make_pick_face
from rackplanner.model.editing.racking import bay_edits, bin_edits, floor_edits
from rackplanner.model.editing.relocating import move_to_code
from rackplanner.model.editing.standing import standing_as_wanted
from rackplanner.model.integrity import checked
from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import bins_of, overstock_code
from rackplanner.model.places.settling import kept_in_place
from rackplanner.model.plan import Key, Shelf, Spot, key_of
from rackplanner.rules.reslotting.pending import has_pending
from tests.makers import at, product, row_of_bays, shelf
from tests.model.test_inheritance import set_up_anyhow

HELD = Overstock(sku="P", bay="B", shelf=2, bin=2, quantity=Decimal(7))


def stocked(*overstock):
    face = replace(at("P", bay="A", bins=(2,)), quantity=Decimal(3))
    placements = [face, at("Q", 2, bay="B", bins=(1,))]
    shelves = [shelf(40, bin_width=10)] * 3
    return row_of_bays(map(product, "PQR"), placements, shelves, overstock=overstock or (HELD,))


def edited_anyhow(own, chance):
    one, other = chance.choices(list(layout_of(own).shelves), k=2)
    sku, keys = chance.choice(own.products).sku, [*map(key_of, own.placements)][:1]
    shape = floor_edits.Shape(aisles=chance.randint(1, 2), bays=1, pitch=Decimal(300))
    choices = [
        lambda: setup_edits.convert_units(own, chance.choice(["mm", "cm", "in"]), "kg"),
        lambda: setup_edits.delete_products(own, [sku]) if len(own.products) > 2 else own,
        lambda: setup_edits.change_products(own, {sku: {"sku": sku + "x"}}),
        lambda: bin_edits.divide(own, [one], chance.choice([None, 2, 3, 6])),
        lambda: bay_edits.apply_shelves(own, one.bay, [other.bay]),
        lambda: bay_edits.rename_bays(own, [one.bay], one.bay + "x"),
        lambda: floor_edits.on_a_floor(own, shape),
        lambda: carry_contents(own, {one: other, other: one}, ()),
        lambda: edits.shift_along(own, keys, chance.choice([-1, 1])),
    ]
    return chance.choice(choices)()


@pytest.mark.parametrize("seed", range(12))
def test_overstock_follows_every_edit(seed):
    chance = random.Random(seed)
    own = stocked(HELD, replace(HELD, bay="A", shelf=1, bin=1), replace(HELD, sku="R", shelf=3))
    own = standing_as_wanted(own) if seed % 2 else own
    for _ in range(30):
        try:
            edited = chance.choice([edited_anyhow, set_up_anyhow])(own, chance)
        except PlanError:
            continue
        own = checked(kept_in_place(own, edited))
        assert [(held.bin, held.quantity) for held in own.overstock] == [(2, 7), (1, 7), (2, 7)]
        assert {type(each) for each in own.shelves} == {Shelf}
    assert decode(encode(own), "saved").overstock == own.overstock


@pytest.mark.parametrize(
    "edit",
    [
        lambda own: setup_edits.delete_shelves(own, [Spot(2, "B")]),
        lambda own: setup_edits.change_shelves(own, {Spot(2, "B"): {"length": Decimal(15)}}),
        lambda own: bin_edits.divide(own, [Spot(2, "B")]),
        lambda own: bay_edits.delete_bays(own, ["B"]),
        lambda own: bay_edits.apply_shelves(bin_edits.divide(own, [Spot(2, "C")], 1), "C", ["B"]),
        lambda own: move_to_code(own, "R", None, overstock_code(layout_of(own), HELD)),
    ],
)
def test_an_edit_that_needs_the_bin_is_refused(edit):
    own = stocked()
    with pytest.raises(PlanError, match="holds overstock") as refusal:
        edit(own)
    assert overstock_code(layout_of(own), HELD) in str(refusal.value)


def test_overstock_keeps_its_code_when_its_shelf_gets_another_number():
    own = stocked()
    taller = setup_edits.add_shelf(own, Spot(1, "B"))
    lower = setup_edits.delete_shelves(own, [Spot(1, "B")])
    for edited, number in (taller, 3), (lower, 1):
        assert edited.overstock == (held := replace(HELD, shelf=number),)
        assert overstock_code(layout_of(edited), held) == overstock_code(layout_of(own), HELD)


def test_a_shift_steps_over_overstock():
    key = Key("Q", 2, "B")
    assert bins_of(layout_of(edits.shift_along(stocked(), [key], 1)), key) == (3,)


def test_a_deleted_product_stays_until_its_overstock_is_cleared():
    own = setup_edits.delete_products(stocked(), ["P"])
    assert not layout_of(own).products["P"].max_shelves
    gone = setup_edits.delete_products(clear_overstock(own, HELD), ["P"])
    assert "P" not in layout_of(checked(gone)).products


def test_a_new_pick_face_moves_no_stock():
    own = checked(make_pick_face(standing_as_wanted(stocked()), HELD))
    assert own.overstock == (Overstock(sku="P", bay="A", shelf=1, bin=2, quantity=Decimal(3)),)
    face = layout_of(own).by_key[Key("P", 2, "B")].placement
    assert (face.bins, face.quantity) == ((2,), 7)
    assert own.standing == own.placements
    assert not has_pending(own)


def test_a_new_pick_face_waits_for_the_products_job():
    own = edits.shift_along(standing_as_wanted(stocked()), [Key("P", 1, "A")], 1)
    with pytest.raises(PlanError, match="P has a job pending"):
        make_pick_face(own, HELD)
