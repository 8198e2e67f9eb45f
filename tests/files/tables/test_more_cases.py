"""The known examples of lists and histories that are easy to misread."""

import json

import pytest

from rackplanner import load
from tests.makers import DATA

FOLDER = DATA / "tables" / "more"
CASES = {case["file"]: case for case in json.loads((FOLDER / "cases.json").read_text("utf-8"))}
ANSWERS = {"both_sides.csv": ["--place-only", "Side=L"]}


@pytest.mark.parametrize("name", CASES)
def test_each_is_read_rightly_or_asked_about(bring, name):
    case = CASES[name]

    def read(*flags):
        data, into = (FOLDER / name).read_bytes(), load(FOLDER / case["into"])
        return bring(data, *case["args"], *flags, into=into, command=case["command"])

    if flags := ANSWERS.get(name, []):
        assert case["may_ask"]
        assert " ".join(flags) in read().error
    got = read(*flags)
    assert not got.error
    placements = {at.sku: at for at in got.plan.placements}
    for sku, expected in case["expect"].items():
        for field, value in expected.items():
            is_of_place = field in ("bay", "shelf", "left", "location")
            found = getattr(placements.get(sku) if is_of_place else got.products[sku], field, None)
            assert found == value or float(found) == pytest.approx(value), (sku, field)
