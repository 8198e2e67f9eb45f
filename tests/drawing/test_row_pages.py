import itertools
from dataclasses import replace
from functools import cache

import pytest

from rackplanner import export, optimise, save
from rackplanner.cli import main
from rackplanner.drawing.export import export_plan
from rackplanner.drawing.paper.labels import shelf_labels
from rackplanner.drawing.style.palette import NO_COLOUR, difference, distinct_colours
from rackplanner.model.editing.edits import with_placements
from rackplanner.model.editing.racking.floor_edits import on_a_floor, shape_for
from rackplanner.model.editing.setup_edits import with_shelves
from rackplanner.model.places.locations import location_codes
from rackplanner.model.plan import bay_names
from tests.drawing.test_printout import pages_of
from tests.makers import at, product, rack, row_of_bays


@cache
def stocked(name):
    return optimise(rack(name), iterations=20_000, time_limit=60).plan


@pytest.mark.parametrize("name", ["zone-60", "zone-250-bands"])
def test_an_overview_and_then_each_bay_on_a_page_of_its_own(compiled, tmp_path, name):
    export(own := stocked(name), tmp_path / "zone.pdf")
    pages = pages_of(tmp_path / "zone.pdf")
    assert len(own.bays) < len(pages) <= len(own.bays) + 4
    assert all(word in pages[0].lower() for word in ("walking", "reaching", "refilling"))
    for bay in bay_names(own):
        codes = [code for key, code in location_codes(own).items() if key.bay == bay]
        assert sum(all(code in page for code in codes) for page in pages) == 1


def test_chosen_bays_print_alone_and_labels_come_in_walking_order(compiled, tmp_path):
    own = stocked("zone-60")
    own = replace(own, bays=own.bays[::-1])
    own = with_placements(with_shelves(own, {}), own.placements)
    codes, chosen = location_codes(own), own.bays[1].name
    export_plan(own, tmp_path / "bay.pdf", bays=[chosen])
    (page,) = pages_of(tmp_path / "bay.pdf")
    assert {key.bay for key, code in codes.items() if code in page} == {chosen}
    (tmp_path / "labels.pdf").write_bytes(shelf_labels(own)[0].pdf())
    text = " ".join(pages_of(tmp_path / "labels.pdf"))
    met = [key.bay for key in sorted(codes, key=lambda key: text.index(codes[key]))]
    assert [bay for bay, _ in itertools.groupby(met)] == bay_names(own)


def test_twenty_categories_have_colours_that_can_be_told_apart():
    pairs = itertools.combinations([NO_COLOUR, *distinct_colours(20)], 2)
    assert min(difference(*pair) for pair in pairs) > 15


def test_a_floor_has_a_map_and_each_page_says_where_its_bay_is(compiled, tmp_path, capsys):
    own = stocked("zone-60")
    own = on_a_floor(own, replace(shape_for(own), aisles=2, bays=2))
    save(own, path := tmp_path / "floor.rackplan")
    for name in "all.pdf", "map.png", "map.svg", "table.csv":
        export(own, tmp_path / name)
    pages = pages_of(tmp_path / "all.pdf")
    assert "Start" in pages[0]
    assert "Aisle A, right side" in pages[2]
    assert ",A,left,6," in (tmp_path / "table.csv").read_text("utf-8-sig").splitlines()[1]
    assert main(["export", str(path), "--aisle", "A", "-o", str(tmp_path / "b.pdf")]) == 0
    *bay_pages, last = pages_of(tmp_path / "b.pdf")
    assert ["Aisle A" in page for page in bay_pages] == [True] * 3
    assert "is empty." in last
    assert main(["labels", str(path), "--aisle", "Q", "-o", str(tmp_path / "q.pdf")]) == 2
    assert "It has A and B" in capsys.readouterr().err


def test_bays_with_no_labels_say_that_others_have_some():
    own = row_of_bays([product("P")], [at("P", bay="A")])
    assert shelf_labels(own, bays=["B"])[1] == [
        "There are no labels for these bays. Choose all bays to get the others."
    ]
