"""The printed plan has all that a supervisor checks."""

from dataclasses import replace

import pytest

from rackplanner.drawing.export import export_plan
from rackplanner.model.editing.racking.floor_edits import on_a_floor, shape_for
from rackplanner.model.plan import Apart
from tests.drawing.test_printout import pages_of
from tests.makers import at, plan, product, row_of_bays, shelf

SHELVES = [shelf(height=45, max_load=300, max_item_weight=13), shelf(), shelf()]
JACK = replace(product("J1", name="Trolley jack"), note="<b>Two</b> people")
RACK = plan([JACK], [at("J1")], SHELVES)
ROW = row_of_bays([JACK], [at("J1", bay="B")], SHELVES)
FLOOR = on_a_floor(ROW, replace(shape_for(ROW), aisles=1, bays=3, both_sides=False))


def printed(own, folder, **options):
    export_plan(own, folder / "plan.pdf", **options)
    return pages_of(folder / "plan.pdf")


@pytest.mark.parametrize("own", [RACK, ROW, FLOOR])
def test_the_page_that_hangs_on_the_rack_stands_alone(own, tmp_path):
    pages = printed(replace(own, notes="Keep the exit clear"), tmp_path)
    for words in (
        "Trolley jack (J1): <b>Two</b> people",
        "floor level · load limit 300 kg · heaviest item 13 kg",
        "Shelf 2: beam 45 cm from the floor",
        "Shelf 3: beam height not given",
        "Keep the exit clear",
        "Approved by",
    ):
        assert words in pages[1 if own.bays else 0]
    if own.bays:
        assert len(pages) == 2
        assert "These bays are empty: A, C." in pages[0]
    else:
        assert "1. Trolley jack" in pages[0]


@pytest.mark.parametrize(("own", "bays"), [(RACK, []), (ROW, []), (ROW, ["B"])])
def test_long_notes_are_printed_whole(own, bays, tmp_path):
    noted = replace(own, notes="plum " * 2500, products=(replace(JACK, note="pear\n" * 60),))
    text = " ".join(printed(noted, tmp_path, bays=bays))
    assert (text.count("plum"), text.count("pear")) == (2500, 60)


def test_an_empty_bay_alone_is_a_line(tmp_path):
    (page,) = printed(ROW, tmp_path, bays=["A"])
    assert "Bay A is empty." in page


@pytest.mark.parametrize("own", [RACK, ROW])
def test_what_is_kept_apart_and_left_out_is_said(own, tmp_path):
    products = replace(JACK, groups=("Oily",)), product("F", min_shelves=0)
    apart = tuple(Apart(first=name, second="Food", within="bay") for name in ("Oily", "Acid"))
    pages = printed(replace(own, products=products, apart=apart), tmp_path)
    assert "1 product of 2 is left out" in pages[0]
    assert "different bays: class Oily (here J1) from class Food." in pages[1 if own.bays else 0]


@pytest.mark.parametrize("value", [1, 2])
def test_a_key_of_skus_and_a_value_of_ones_are_left_out(value, tmp_path):
    nameless = replace(product("J1", name="", value=value), note="Fragile")
    text = " ".join(printed(replace(RACK, products=(nameless,)), tmp_path))
    assert ("Value" in text) == (value != 1)
    assert "1. J1" not in text
    assert text.count("Fragile") == 2  # over the picture, and in its row
