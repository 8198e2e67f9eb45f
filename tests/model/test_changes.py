from dataclasses import replace

from rackplanner.model.editing.edits import with_placements
from rackplanner.model.layout import layout_of
from rackplanner.model.work.changes import apply_changes, changes_between, count_moves
from tests.makers import at, plan, product, random_layout, random_plan, random_zone


def test_each_kind_of_change_comes_in_working_order():
    products = [product(sku) for sku in "ABCDEFG"]
    old = plan(products, [at("A"), at("B", 1, 3), at("C"), at("D", 2), at("E", 2), at("G", 3)])
    new = plan(
        products,
        [at("B"), at("C", 3), at("D", 2, 1, "side"), at("E", 2, 2), at("F", 2), at("G", 3)],
    )
    assert [(c.sku, c.kind) for c in changes_between(old, new)] == [
        ("A", "removed"),
        ("B", "facings"),
        ("C", "moved"),
        ("D", "turned"),
        ("E", "facings"),
        ("F", "added"),
        ("B", "location"),
        ("G", "location"),
    ]
    assert count_moves(old, new) == 3


def test_two_full_shelves_swap_by_way_of_a_trolley():
    products = [product("A", 100), product("B", 100)]
    changes = changes_between(
        plan(products, [at("A", 1), at("B", 2)]), plan(products, [at("B", 1), at("A", 2)])
    )
    assert [change.kind for change in changes] == ["aside", "moved", "moved"]


def _fits(own):
    return all(layout_of(own).free(spot) >= 0 for spot in layout_of(own).shelves)


def test_the_changes_turn_old_into_new_and_never_overfill_a_shelf():
    followed = 0
    for seed in range(1500):
        own = (random_plan, random_zone)[seed % 2](seed, 5)
        old, new = random_layout(own, seed, 0.25), random_layout(own, -seed - 1, 0.25)
        changes = changes_between(old, new)
        unlocked = [
            [replace(p, locked=False) for p in side]
            for side in (apply_changes(old, changes), new.placements)
        ]
        assert unlocked[0] == unlocked[1]
        if _fits(old) and _fits(new):
            followed += 1
            for done in range(len(changes)):
                assert _fits(with_placements(own, apply_changes(old, changes[:done])))
    assert followed > 50
