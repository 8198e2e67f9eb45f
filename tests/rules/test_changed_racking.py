"""The work order between two plans whose racking or products differ, not only their placements."""

import random
from decimal import Decimal

import pytest

from rackplanner import save
from rackplanner.cli import main
from rackplanner.files.plan_file import decode, encode
from rackplanner.files.tables.writing import move_rows, plan_rows
from rackplanner.model.editing import edits, setup_edits
from rackplanner.model.editing.racking import bay_edits, bin_edits
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import bin_codes
from rackplanner.model.places.locations import codes_of, held_codes
from rackplanner.model.places.settling import kept_in_place, settled
from rackplanner.model.plan import bay_names, key_of
from rackplanner.model.work.changes import changed_products, count_moves
from rackplanner.rules.reslotting.work_order import steps_between
from tests.makers import (
    at,
    plan,
    product,
    random_bins,
    random_floor,
    random_layout,
    random_plan,
    random_row,
    row_of_bays,
    shelf,
)


def changed_at_random(own, chance):
    """After one edit of any kind that the window offers."""
    spot, bay = chance.choice(list(layout_of(own).shelves)), chance.choice(bay_names(own))
    skus = [p.sku for p in own.products if chance.random() < 0.3]
    facings = {key_of(p): chance.randint(1, 3) for p in own.placements if chance.random() < 0.6}
    size = Decimal(chance.randint(3, 20))
    bins = layout_of(own).shelves[spot].bin_count
    codes = tuple(f"N{spot.bay}{spot.shelf}.{n}" for n in chance.sample(range(bins), bins))
    changes = [
        lambda: bin_edits.divide(own, [spot]),
        lambda: bin_edits.divide(own, [spot], count=chance.randint(1, 5)),
        lambda: setup_edits.change_shelves(own, {spot: {"bin_width": None, "codes": None}}),
        lambda: setup_edits.change_shelves(own, {spot: {"bin_width": size / 3, "codes": None}}),
        lambda: setup_edits.change_shelves(own, {spot: {"codes": codes or None}}),
        lambda: setup_edits.change_shelves(own, {spot: {chance.choice(["length", "depth"]): size}}),
        lambda: setup_edits.add_shelf(own, spot),
        lambda: setup_edits.delete_shelves(own, [spot]),
        lambda: bay_edits.copy_bays(own, [bay]),
        lambda: bay_edits.delete_bays(own, [bay]),
        lambda: bay_edits.rename_bays(own, [bay], "Q1") if bay else own,
        lambda: bay_edits.move_bays(own, [bay], 1) if bay else own,
        lambda: bay_edits.cut_into_bays(own, bay, 2),
        lambda: bay_edits.apply_shelves(own, bay, bay_names(own)),
        lambda: setup_edits.delete_products(own, skus),
        lambda: setup_edits.convert_units(own, "mm", "lb"),
        lambda: setup_edits.change_rack(own, {"name": "R2"}),
        lambda: edits.set_facings(own, facings),
        lambda: edits.set_facings(own, facings),
        lambda: random_layout(own, chance.random(), 0.2),
    ]
    try:
        return decode(encode(kept_in_place(own, chance.choice(changes)())), "The edited plan")
    except PlanError:
        return own


def two_plans(seed):
    """One is an edit of the other; or, now and then, they have only their SKUs in common."""
    chance, makers = random.Random(seed), (random_plan, random_row, random_bins, random_floor)

    def stocked(number):
        made = random_layout(chance.choice(makers)(number, chance.randint(3, 5)), number, 0.2)
        return settled(made) if chance.random() < 0.6 else made

    old = new = stocked(seed)
    if chance.random() < 0.2:
        return old, stocked(-seed - 1)
    for _ in range(chance.randint(1, 4)):
        new = changed_at_random(new, chance)
    return (old, new) if chance.random() < 0.5 else (new, old)


def stored_in(own):
    return {(code, key.sku) for key, code in held_codes(layout_of(own))}


def has_shared_codes(own):
    return len(dict(stored_in(own))) < len(held_codes(layout_of(own)))


def has_bins_that_share_a_code(own):
    on_shelves = map(bin_codes, layout_of(own).rack.mounts.values())
    return any(len(set(codes)) < len(codes) for codes in on_shelves)


def shelves_and_codes(own, sku):
    layout = layout_of(own)
    return {s.spot: sorted(codes_of(layout, s)) for s in layout.by_sku.get(sku, ())}


def check_work_order(old, new):
    steps, standing = steps_between(old, new), set(layout_of(old).by_key)
    for step in steps:
        assert standing >= set(step.lift), step
        standing = standing - set(step.lift) | set(step.put)
    assert standing == set(layout_of(new).by_key)
    for sku in changed_products(old, new) - {step.sku for step in steps}:  # within one location
        assert has_bins_that_share_a_code(old)
        assert shelves_and_codes(old, sku) == shelves_and_codes(new, sku)
    assert sum(s.kind in ("removed", "moved", "turned") for s in steps) == count_moves(old, new)
    stored, may_share = stored_in(old), has_shared_codes(old) or has_shared_codes(new)
    for sku, source, target, _, number, *_ in move_rows(new, old)[1:]:
        source, target = (code if code != "Staging" else "" for code in (source, target))
        assert not source or (source, sku) in stored, steps[number - 1]
        stored.discard((source, sku))
        assert may_share or target not in dict(stored), steps[number - 1]
        stored |= {(target, sku)} if target else set()
    assert stored == stored_in(new)
    plan_rows(new, old)


def test_every_change_of_racking_has_a_work_order_that_a_strict_wms_accepts():
    for seed in range(600):
        check_work_order(*two_plans(seed))


@pytest.mark.parametrize("seed", range(12))
def test_every_command_that_compares_takes_a_change_of_racking(seed, tmp_path):
    old, new = str(tmp_path / "old.rackplan"), str(tmp_path / "new.rackplan")
    for own, path in zip(two_plans(seed), (old, new), strict=True):
        save(own, path)
    assert main(["diff", old, new]) == 0
    for command, name, *flags in [
        ("export", "order.pdf"),
        ("export", "picture.svg"),
        ("export", "table.csv"),
        ("export", "moves.csv", "--moves"),
        ("labels", "labels.pdf"),
    ]:
        assert main([command, new, "--since", old, "-o", str(tmp_path / name), *flags]) == 0


def on_one_shelf(facings, **bins):
    return plan([product("A")], [at("A", 1, facings)], [shelf(60, **bins)])


def test_bins_that_are_opened_or_made_are_stocked_afresh():
    in_bins, in_the_open = on_one_shelf(1, bin_width=30), on_one_shelf(2)
    assert [step.message for step in steps_between(in_bins, in_the_open)] == [
        "Take A from A01-01-01, as its shelf is divided differently now, "
        "and put it at A01-01-01 (2 facings)."
    ]
    assert move_rows(in_the_open, in_bins)[1:] == [["A", "A01-01-01", "A01-01-01", 4, 1, 4, None]]
    assert move_rows(in_bins, in_the_open)[1:] == [["A", "A01-01-01", "A01-01-01", 6, 1, 6, None]]


def test_nothing_is_moved_to_the_code_that_it_has_when_a_bay_is_renamed():
    old = row_of_bays([product("A")], [at("A", bay="B", location="X1")])
    assert [s.message for s in steps_between(old, bay_edits.rename_bays(old, ["B"], "Q"))] == [
        "Make sure that A is at X1 (1 facing), now on shelf 1 of bay Q."
    ]
