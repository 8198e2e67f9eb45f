"""Cutting a floor into zones, and keeping them through edits."""

import json
import random
from dataclasses import replace
from decimal import Decimal
from itertools import combinations, pairwise

import pytest

from rackplanner import Aisle, Bay, Labour, PlanError, Zone, load, save
from rackplanner.cli import main
from rackplanner.files.plan_file import decode, encode
from rackplanner.model.editing.racking import bay_edits, floor_edits
from rackplanner.model.editing.setup_edits import convert_units
from rackplanner.model.editing.standing import standing_as_wanted
from rackplanner.model.layout import layout_of
from rackplanner.model.work.labour import hours_of
from rackplanner.model.work.replay import Replay
from rackplanner.model.work.zone_hours import zone_work
from rackplanner.model.zones.borders import best_borders
from rackplanner.model.zones.crew import pickers_needed
from rackplanner.model.zones.cutting import cut_into_zones
from rackplanner.model.zones.edits import assign_bays, change_zones
from rackplanner.model.zones.runs import Runs
from rackplanner.model.zones.words import what_matters
from tests.makers import at, history_of, plan, product, shelf

TIMINGS = Labour(pick=Decimal(10), handover=Decimal(10))


def stocked(bays, picks, **more):
    """A product with these picks in each bay. Further products have no place."""
    products = [product(f"P{n}", picks=picked, demand=0) for n, picked in enumerate(picks)]
    placements = [at(f"P{n}", bay=bay.name) for n, bay in enumerate(bays)]
    shelves = tuple(shelf(reach=1 + n % 3, bay=bay.name) for n, bay in enumerate(bays))
    return replace(plan(products, placements), shelves=shelves, bays=tuple(bays), **more)


def row(*picks):
    return stocked([Bay(name=f"B{n}") for n in range(len(picks))], picks, labour=TIMINGS)


def seeded(seed, count=8):
    """A row or a floor. On odd seeds, the walking order may return to an aisle."""
    chance = random.Random(seed)
    picks = [chance.choice([0, 5, 40, 300]) for _ in range(count + 1)]
    timings = replace(TIMINGS, trip_sizes=(Decimal(1), Decimal("2.5"), Decimal(9)))
    lengths = [Decimal(chance.randint(1, 9) * 200) for _ in range(count)]
    if seed % 4 == 0:
        bays = [Bay(name=f"B{n}", distance=chance.choice([d, None])) for n, d in enumerate(lengths)]
        return stocked(bays, picks, labour=timings)
    aisles = tuple(Aisle(name=name, across=Decimal(chance.randint(0, 9) * 300)) for name in "ABCDE")
    walked = sorted(chance.choices("ABCDE", k=count))
    if seed % 2:
        walked.insert(3, walked.pop(0))
    bays = [
        Bay(name=f"B{n}", aisle=aisle, side=chance.choice(["left", "right"]), along=lengths[n])
        for n, aisle in enumerate(walked)
    ]
    return stocked(bays, picks, labour=timings, aisles=aisles, crossings=(Decimal(1900),))


def every_cut(own, pickers, whole_aisles):
    stops = layout_of(own).floor.tours[None].stops
    for inner in combinations(range(1, len(own.bays)), pickers - 1):
        bays, zones = [], []
        for first, end in pairwise([0, *inner, len(own.bays)]):
            bays += [replace(bay, zone=str(first)) for bay in own.bays[first:end]]
            across, along = zip(*(stops[bay.name] for bay in own.bays[first:end]), strict=True)
            home = {"along": (along[0] + along[-1]) / 2}
            if own.aisles:
                home = {"across": (min(across) + max(across)) / 2}
            zones.append(Zone(name=str(first), **home))
        shared = len({(bay.aisle, bay.zone) for bay in bays}) - len({bay.aisle for bay in bays})
        if not (whole_aisles and shared):
            yield replace(own, bays=tuple(bays), zones=tuple(zones))


def labour(own):
    return hours_of(layout_of(own)).total


@pytest.mark.parametrize("whole_aisles", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_the_cut_equals_trying_every_cut(seed, whole_aisles):
    own = seeded(seed)
    for pickers in 1, 2, 3:
        if not (cuts := list(every_cut(own, pickers, whole_aisles))):
            with pytest.raises(PlanError, match="aisle"):
                cut_into_zones(own, pickers, whole_aisles)
            continue
        cut = cut_into_zones(own, pickers, whole_aisles)
        assert labour(cut) == pytest.approx(min(map(labour, cuts)))
        assert (len(cut.zones), cut.placements) == (pickers, own.placements)
        assert cut_into_zones(cut, pickers, whole_aisles) == cut


def test_too_many_borders_to_try_at_once_are_refined():
    runs = Runs(layout_of(row(*[50, 10, 30] * 20)), TIMINGS)
    exact, runs.most_borders = best_borders(runs, range(61), 3), 18
    assert best_borders(runs, range(61), 3) == exact


def test_without_work_the_bays_are_shared_evenly():
    cut = cut_into_zones(replace(row(*[0] * 6), labour=Labour(pick=Decimal(3))), 3)
    assert [bay.zone for bay in cut.bays] == list("112233")
    assert (cut.labour.pick, cut.labour.handover) == (3, 10)
    assert "no work" in what_matters(layout_of(cut))


@pytest.mark.parametrize(("pickers", "words"), [(3, "only 2 bays"), (-1, "from 0 to 200")])
def test_an_impossible_crew_is_refused(pickers, words):
    with pytest.raises(PlanError, match=words):
        cut_into_zones(row(1, 1), pickers)


def test_the_sentence():
    """A pick takes 21 s in the first bay, and 22 s in the second."""
    said = what_matters(layout_of(cut_into_zones(row(3600, 1800), 2)))
    assert said == "Zone 1 has 66% of the work, so the others wait 10 hours a week."
    assert "even" in what_matters(layout_of(cut_into_zones(row(2200, 2100), 2)))
    assert "One zone" in what_matters(layout_of(cut_into_zones(row(1, 1), 1)))


@pytest.mark.parametrize("shift", [1.5, 2.5, 4, 8])
def test_the_crew_is_the_fewest_zones_that_finish_in_time(shift):
    own = row(*[500] * 8)
    pace = {
        n: max(work.load for work in zone_work(layout_of(cut_into_zones(own, n))))
        for n in range(1, 9)
    }
    assert pickers_needed(own, shift).average_day == min(n for n in pace if pace[n] <= 5 * shift)


def test_a_day_with_a_whole_weeks_work_needs_more_pickers():
    own = cut_into_zones(row(*[20] * 4), 2)
    lines = history_of(own, [[(f"P{n % 4}", 1)] for n in range(80)], days=1)
    crew = pickers_needed(own, 0.15, Replay(own, lines, 1))
    assert (crew.average_day, crew.busiest_day) == (1, 4)


def test_names_carry_through_and_an_emptied_zone_goes():
    own = change_zones(cut_into_zones(row(5, 5), 2), {"1": {"name": "North", "pickers": 2}})
    assert [bay.zone for bay in own.bays] == ["North", "2"]
    assert assign_bays(own, ["B1"], "North").zones == own.zones[:1]
    with pytest.raises(PlanError, match="North"):
        change_zones(own, {"2": {"name": "North"}})


def test_homes_are_converted():
    own = cut_into_zones(row(5, 5), 2)
    assert [zone.along for zone in convert_units(own, "mm", "kg").zones] == [500, 1500]


def racking_edits(own, chance):
    bay = chance.choice(own.bays)
    shape = floor_edits.Shape(aisles=3, bays=chance.randint(5, 6), pitch=Decimal(300))
    yield lambda: bay_edits.copy_bays(own, [bay.name], 2)
    yield lambda: bay_edits.cut_into_bays(own, bay.name, 2)
    yield lambda: bay_edits.move_bays(own, [bay.name], chance.choice([-1, 1]))
    yield lambda: bay_edits.with_bay_count(own, chance.randint(3, 9))
    yield lambda: floor_edits.on_a_floor(own, shape)
    if len(own.bays) > 1:
        yield lambda: bay_edits.delete_bays(own, [bay.name])
    if own.aisles:
        yield lambda: floor_edits.add_aisle(own)
    if len({bay.aisle for bay in own.bays}) > 1:
        yield lambda: floor_edits.delete_aisles(own, [bay.aisle])


@pytest.mark.parametrize("seed", range(12))
def test_zones_follow_every_edit_to_the_racking(seed):
    chance = random.Random(seed)
    own = standing_as_wanted(cut_into_zones(seeded(seed), 5))
    for _ in range(8):
        own = chance.choice(list(racking_edits(own, chance)))()
        opened = decode(encode(own), "saved")
        assert own.zones
        assert (opened.zones, opened.bays) == (own.zones, own.bays)


def test_the_commands(tmp_path, capsys):
    def run(*words):
        main([*map(str, words), "--json"])
        return json.loads(capsys.readouterr().out)

    path, cut = tmp_path / "row.rackplan", tmp_path / "cut.rackplan"
    save(row(3600, 1800), path)
    assert "shift" in run("zones", path, "-o", cut, "--pickers", 2, "--shift", 0)["error"]
    assert not cut.exists()
    answer = run("zones", path, "-o", cut, "--pickers", 2, "--shift", 8)
    assert answer["labour"] == pytest.approx(42)
    assert answer["zones"][0] == {"name": "1", "pickers": 1, "bays": 1, "load": pytest.approx(21)}
    assert (run("check", cut)["zones"], answer["pickers_needed"]) == (answer["zones"], 1)
    assert run("zones", cut, "-o", cut, "--pickers", 0)["zones"] == []
    assert load(cut) == load(path)
