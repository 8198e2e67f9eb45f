"""A figure that stands twice on the screen is the same in both places."""

import random
import re
from dataclasses import replace
from types import SimpleNamespace

import pytest

from rackplanner import check
from rackplanner.drawing.report.pages import figures
from rackplanner.editor.panels.limits import outcome_of
from rackplanner.model.editing.edits import with_placements
from rackplanner.model.work.direct import Hours
from rackplanner.model.work.saving import Saving
from rackplanner.solver.request import Request, Trial
from rackplanner.solver.running.studies import limits
from tests.makers import at, plan, product, shelf


def stocked(facings):
    busy = product("A", picks=700, demand=700)
    return replace(plan([busy], [at("A", 1, facings)], [shelf(reach=0)]), objective="labour")


def test_a_limit_has_the_hours_of_the_status_bar_before_and_after(using):
    shown, rebuilt, lifted = stocked(1), stocked(2), stocked(4)
    user, gain = using(shown), check(rebuilt).labour - check(lifted).labour
    panel = user.window.optimising.limits
    panel.add(Trial("facings", "A limit.", "Lift it", gain, 0.5, lifted))
    assert panel.offers.buttons["A limit."].accessibleDescription() == (
        "A limit. Work falls from 29.2 h to 7.29 h a week (75% less). "
        "Rebuilding alone saves 14.6 h of that."
    )
    assert "29.2 h" in user.window.status.text()
    panel.offers.buttons["A limit."].click()
    assert "7.29 h" in user.window.status.text()
    assert "7.29 h" in user.message


@pytest.mark.parametrize("place_all", [False, True])
def test_with_place_all_a_limit_that_keeps_products_out_is_told_as_that(monkeypatch, place_all):
    """The slow product fits only if it may turn, and is less work in the reserve."""
    slow = product("SLOW", 10, 50, picks=1, demand=100, min_shelves=0)
    shown, asked = stocked(4), []
    shown = replace(shown, products=(*shown.products, slow))

    def solve(request, **options):
        asked.append(request)
        is_placed = request.place_all and request.plan.products[1].can_turn
        placements = [*shown.placements, *[at("SLOW", 1, 1, "side")] * is_placed]
        return SimpleNamespace(plan=with_placements(request.plan, placements))

    monkeypatch.setattr(limits, "solve", solve)
    found = list(limits.trials(Request(plan=shown, place_all=place_all), lambda: False))
    assert {request.place_all for request in asked} == {place_all}
    assert any(not request.plan.products[0].min_shelves for request in asked) != place_all
    told = "1 more product gets a place. Work rises from 7.33 h to 9.38 h a week."
    expected = [("turning", told)] if place_all else []
    assert [(trial.name, outcome_of(shown, trial)[0]) for trial in found] == expected


def test_a_replays_sentence_quotes_its_table():
    chance, quoted = random.Random(0), 0
    timed = SimpleNamespace(zones=["1"], labour=SimpleNamespace(pick=10))

    def replay(scale):
        hours = Hours(*(chance.uniform(0, scale) for _ in Hours._fields))
        metres, lines = chance.uniform(0, 3000 * scale), SimpleNamespace(weeks=3)
        return SimpleNamespace(hours=hours, metres=metres, lines=lines, plan=timed)

    for _ in range(500):
        scale = chance.choice([1, 5, 80])
        saving = Saving(replay(scale), chance.choice([None, replay(scale), replay(2 * scale)]))
        cells = {cell.lstrip("−") for row in figures(saving)[1][3:] for cell in row}
        for figure in re.findall(r"[\d.,]+(?: h| km|%)", f"{saving.headline} {saving.doubt}"):
            assert figure in cells, saving.headline
            quoted += 1
    assert quoted > 500
