"""Where bins share a code, a crew that goes by the codes alone can carry out every line."""

import random
import re
from collections import Counter

from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import bin_codes
from rackplanner.model.places.locations import codes_of
from rackplanner.rules.reslotting.jobs import jobs_between, with_jobs
from rackplanner.rules.reslotting.work_order import steps_between
from tests.makers import at, plan, product, shelf
from tests.rules.test_changed_racking import changed_at_random, check_work_order, shelves_and_codes

CODE = re.compile(r"L\d+")


def in_bins(shelves, *filled):
    """Each shelf is a list of codes, and each of `filled` is a SKU, a shelf and its bins."""
    return plan(
        [product(sku) for sku in "ABCDEF"],
        [at(sku, number, len(bins), bins=tuple(bins)) for sku, number, bins in filled],
        [shelf(30 * len(codes), bin_width=30, codes=tuple(codes)) for codes in shelves],
    )


def two_plans(seed):
    """The same bins, stocked twice. A code is shared along a shelf, or now and then across them."""
    chance = random.Random(seed)
    apart = chance.choice([0, 10, 10, 10])
    shelves = [
        [f"L{apart * number + chance.randint(1, 3)}" for _ in range(chance.randint(2, 5))]
        for number in range(chance.randint(1, 3))
    ]
    bins = [(n, b) for n, codes in enumerate(shelves, 1) for b in range(1, len(codes) + 1)]
    choices = [*"ABCDEF"[: chance.randint(2, 6)], None]

    def stocked(skus):
        filled = {}
        for (number, bin_number), sku in zip(bins, skus, strict=True):
            if sku:
                filled.setdefault((sku, number), []).append(bin_number)
        return in_bins(shelves, *((*key, own) for key, own in filled.items()))

    before, odds = chance.choices(choices, k=len(bins)), chance.choice([0.2, 0.5, 1])
    after = [chance.choice(choices) if chance.random() < odds else sku for sku in before]
    return stocked(before), stocked(after)


def bins_filled(own):
    layout = layout_of(own)
    return Counter((code, s.key.sku) for s in layout.stocks for code in codes_of(layout, s))


def read(line):
    """The codes that a line says to take from, and to put in: once for each bin."""
    if line.startswith(("Remove", "Take")):
        return CODE.findall(line), []
    if line.startswith("Make sure"):
        return CODE.findall(line), CODE.findall(line)
    source, _, target = line.partition(" to ") if line.startswith("Move") else ("", "", line)
    return CODE.findall(source), CODE.findall(target)


def carry_out(old, new):
    room = Counter(
        code for mount in layout_of(old).rack.mounts.values() for code in bin_codes(mount)
    )
    filled, lines = bins_filled(old), steps_between(old, new)
    for step in lines:
        sources, targets = read(step.message)
        if sorted(sources) == sorted(targets):  # then it must be sent to another shelf
            assert step.message.startswith("Make sure"), step.message
            assert shelves_and_codes(old, step.sku) != shelves_and_codes(new, step.sku), (
                step.message
            )
        taken = Counter((code, step.sku) for code in sources)
        assert taken <= filled, step.message
        filled = filled - taken + Counter((code, step.sku) for code in targets)
        assert Counter(code for code, _ in filled.elements()) <= room, step.message
    assert filled == bins_filled(new)
    for sku in {step.sku for step in lines}:
        assert shelves_and_codes(old, sku) != shelves_and_codes(new, sku), sku
    return len(lines)


def check_seed(seed):
    old, new = two_plans(seed)
    for job in jobs_between(old, new):
        done = with_jobs(old, new, [job])
        for sku in "ABCDEF":
            wanted = new if sku in job.skus else old
            assert shelves_and_codes(done, sku) == shelves_and_codes(wanted, sku)
    return carry_out(old, new)


def test_every_line_can_be_carried_out_by_its_codes_and_none_is_idle():
    assert sum(map(check_seed, range(300))) > 600


def check_seed_with_changed_racking(seed):
    old, new = two_plans(seed)
    check_work_order(old, changed_at_random(new, random.Random(seed)))


def test_shared_codes_reach_the_wms_rightly_when_the_racking_changes_too():
    for seed in range(100):
        check_seed_with_changed_racking(seed)


def test_a_label_that_stays_is_not_named():
    old, new = (in_bins([["L1", code]], ("A", 1, [1, 2])) for code in ("L1", "L2"))
    assert [step.message for step in steps_between(old, new)] == ["Relabel A: L1 becomes L2."]


def test_a_bin_is_emptied_before_it_is_filled_though_its_product_keeps_the_code():
    shelves = [["L1", "L1", "L2"], ["L3"]]
    old = in_bins(shelves, ("A", 2, [1]), ("B", 1, [1, 2]))
    new = in_bins(shelves, ("A", 1, [2]), ("B", 1, [1]))
    assert [step.message for step in steps_between(old, new)] == [
        "Take B out of L1, so that it has 1 bin.",
        "Move A from L3 to L1 (1 bin).",
    ]


def test_changing_places_within_one_location_is_no_work():
    shelves = [["L1", "L2", "L2"]]
    old = in_bins(shelves, ("A", 1, [2]), ("B", 1, [1, 3]))
    new = in_bins(shelves, ("A", 1, [3]), ("B", 1, [1, 2]))
    assert steps_between(old, new) == []
