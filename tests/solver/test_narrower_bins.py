"""A product with no size is known to fit only a bin as wide as its own."""

from dataclasses import replace

import pytest

from rackplanner import load, optimise, save
from rackplanner.cli import main
from tests.makers import at, product, row_of_bays, shelf

pytestmark = pytest.mark.usefixtures("compiled")


def far_from_the_start(width=None):
    """A busy product stands in bay C. The nearer bays have narrower and wider bins."""
    busy = product("BUSY", width, width, picks=5_000, demand=0, max_facings=1, max_shelves=1)
    shelves = tuple(
        shelf(600, bin_width=n, bay=bay) for n, bay in [(20, "A"), (50, "B"), (40, "C")]
    )
    made = row_of_bays([busy], [at("BUSY", bay="C")], shelves[:1])
    return replace(made, shelves=shelves)


@pytest.mark.parametrize("method", ["auto", "milp"])
@pytest.mark.parametrize(
    ("width", "flag", "bay"), [(None, False, "A"), (None, True, "B"), (9, True, "A")]
)
def test_only_a_product_with_no_size_is_kept_from_narrower_bins(method, width, flag, bay):
    start = far_from_the_start(width)
    result = optimise(start, payback=8, method=method, no_narrower_bins=flag, time_limit=60)
    assert (result.status, result.plan.placements[0].bay) == ("optimal", bay)


def test_the_flag(tmp_path):
    save(far_from_the_start(), path := str(tmp_path / "a.rackplan"))
    assert main(["optimise", path, "-o", path, "--mode", "rebuild", "--no-narrower-bins"]) == 0
    assert load(path).placements[0].bay == "B"
