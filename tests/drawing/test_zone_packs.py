"""Zones on paper and in a replay: packs, loads day by day, and routes from each home."""

import json
from dataclasses import replace
from decimal import Decimal

import pypdfium2
import pytest

from rackplanner import Labour, PlanError, Zone, save
from rackplanner.cli import main
from rackplanner.drawing.floor.traffic import ways_of
from rackplanner.drawing.paper.labels import shelf_labels
from rackplanner.drawing.paper.printout import printout
from rackplanner.drawing.report.pages import figures, report
from rackplanner.editor.dialogs.replay.dialog import Errands, ReplayDialog
from rackplanner.model.editing.racking.floor_edits import Shape, on_a_floor
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.work.orders import Orders
from rackplanner.model.work.replay import Replay
from rackplanner.model.work.saving import saving_of
from rackplanner.rules.reslotting.listed_jobs import listing_jobs
from rackplanner.solver.running.studies.fair_trial import trial_of
from tests.makers import at, history_of, plan, product
from tests.model.test_zone_hours import TWO_ZONES

NO_ZONES = replace(
    TWO_ZONES, zones=(), bays=tuple(replace(b, zone=None) for b in TWO_ZONES.bays), labour=Labour()
)
BOTH_IN_A = (at("P", bay="A"), at("Q", bay="A"))


def texts(booklet):
    with pypdfium2.PdfDocument(booklet.pdf()) as pdf:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in pdf]


def saving(own, old=None):
    return saving_of(own, old, Orders(history_of(own, [[("P", 1)], [("Q", 1)]] * 4, days=2)))


@pytest.mark.parametrize(
    ("own", "extra"),
    [
        (NO_ZONES, []),
        (replace(NO_ZONES, labour=Labour(pick=Decimal(2))), ["Handling"]),
        (TWO_ZONES, ["Handling", "Waiting"]),
    ],
)
def test_handling_and_waiting_show_only_where_there_are_any(own, extra):
    assert [row[0] for row in figures(saving(own))[1][4:-2]] == extra
    first = texts(printout([own]))[0]
    assert [title for title in ("Handling", "Waiting") if title in first] == extra


def test_each_pack_has_its_own_bays_and_names_its_zone_on_every_page():
    pages = texts(printout([TWO_ZONES], zones=["2", "1"]))
    assert [page[:6] for page in pages] == ["Zone 2"] * 2 + ["Zone 1"] * 2
    assert pages[1].startswith("Zone 2 · Bay B")
    assert "Page 1 of 2" in pages[2]


def test_a_zone_without_jobs_is_told_so():
    new = replace(TWO_ZONES, placements=(at("P", facings=2, bay="A"), at("Q", bay="B")))
    pages = texts(printout([new], TWO_ZONES, zones=["1", "2"]))
    assert [page[:6] for page in pages if "Done by" in page] == ["Zone 1"]
    assert "no work to do in this zone" in pages[-1]


def test_a_job_across_zones_is_in_one_pack_with_its_labels():
    new = replace(TWO_ZONES, placements=(at("Q", bay="B"), at("P", bay="B")))
    pages = texts(printout([new], TWO_ZONES, zones=["1", "2"]))
    moves = [page for page in pages if "Job P" in page]
    assert [(page[:6], "(go to Zone 2)" in page) for page in moves] == [("Zone 1", True)]
    labels = texts(shelf_labels(new, TWO_ZONES, zones=["1", "2"])[0])
    assert [page[:6] for page in labels if "P" in page.split()] == ["Zone 1"]


def test_each_zones_labels_start_a_sheet():
    first, second = texts(shelf_labels(TWO_ZONES, zones=["1", "2"])[0])
    assert ({"P", "Q"} & set(first.split()), first[:6]) == ({"P"}, "Zone 1")
    assert ({"P", "Q"} & set(second.split()), second[:6]) == ({"Q"}, "Zone 2")


def test_an_unknown_zone_gets_the_choices():
    with pytest.raises(PlanError, match=r'no zone "3"\. It has "1" and "2"'):
        printout([TWO_ZONES], zones=["3"])


def test_jobs_are_handed_out_by_zone():
    wanted = (at("P", bay="A"), at("Q", facings=2, bay="B"))
    in_use = replace(TWO_ZONES, placements=wanted, standing=TWO_ZONES.placements)
    assert as_it_stands(in_use).placements == TWO_ZONES.placements
    assert [each.areas for each in listing_jobs(in_use) if each] == [{"2"}]


def test_replay_gives_the_loads_of_the_week_and_of_each_day(tmp_path, capsys):
    """A pick is 8 seconds, and zone 2 has two pickers."""
    own, lines = tmp_path / "own.rackplan", tmp_path / "lines.csv"
    save(TWO_ZONES, own)
    lines.write_text("Order,Date,SKU,Quantity\n1,2026-03-02,P,1\n2,2026-03-04,Q,1\n")
    main(["replay", str(own), str(lines), "--since", str(own), "--json"])
    answer = json.loads(capsys.readouterr().out)
    for side in answer, answer["before"]:
        assert [(z["name"], z["pickers"], z["bays"]) for z in side["zones"]] == [
            ("1", 1, 1),
            ("2", 2, 1),
        ]
        seconds = [z["load"] * answer["weeks"] * 3600 for z in side["zones"]]
        assert seconds == pytest.approx([8, 4])
        days = {day["date"]: [round(3600 * load) for load in day["loads"]] for day in side["days"]}
        assert days == {"2026-03-02": [8, 0], "2026-03-04": [0, 4]}


def test_a_fair_trial_counts_the_waiting_that_is_saved():
    gathered = replace(TWO_ZONES, placements=BOTH_IN_A)
    orders = Orders(history_of(gathered, [[("P", 1)], [("Q", 1)], [("Q", 1)]] * 14, days=14))
    later = trial_of(gathered, TWO_ZONES.placements, orders).later
    assert later.after.hours.waiting == pytest.approx(0)
    assert later.before.hours.waiting * 3600 == pytest.approx(2 * 21 * 8)  # two wait for 21 picks


@pytest.mark.parametrize("old", [None, NO_ZONES, replace(TWO_ZONES, placements=BOTH_IN_A)])
def test_the_report_and_the_dialog_give_the_loads(qtbot, old):
    found = saving(TWO_ZONES, old)
    page = texts(report(found))[1]
    assert all(words in page for words in ("by zone and day", "2 Mar 3 Mar", "Bold: the day"))
    dialog = ReplayDialog(None, "", Errands(None, None))
    qtbot.addWidget(dialog)
    dialog.show_saving(found, "")
    assert "Zone 1 has 50% of the work" in dialog.zones.words.text()
    dialog.show_saving(saving(NO_ZONES), "")
    assert not dialog.tabs.isTabVisible(dialog.tabs.indexOf(dialog.zones))


def test_each_zones_part_of_a_trip_is_drawn_from_its_home():
    floor = on_a_floor(
        plan([product("P"), product("Q")]), Shape(aisles=2, bays=2, pitch=Decimal(300))
    )
    own = replace(
        floor,
        zones=tuple(Zone(name=aisle.name, across=aisle.across) for aisle in floor.aisles),
        bays=tuple(replace(bay, zone=bay.aisle) for bay in floor.bays),
        placements=(at("P", bay=floor.bays[0].name), at("Q", bay=floor.bays[-1].name)),
    )
    ways = ways_of(Replay(own, history_of(own, [[("P", 1), ("Q", 1)]]), 1), 0)
    assert [(way[0], way[-1]) for way in ways] == [((z.across, 0),) * 2 for z in own.zones]
