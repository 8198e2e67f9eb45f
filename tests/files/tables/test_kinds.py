"""A product's name is no location code, however much it looks like one."""

import pytest

from rackplanner.files.tables.kinds import identify
from rackplanner.files.tables.sources.sheets import read_sheets


@pytest.mark.parametrize(
    ("header", "row", "kind"),
    [
        ("SKU,Name", "NEW{n},New thing {n}", "products"),
        ("SKU,Description", "NEW{n},New thing {n}", "products"),
        ("SKU,Category", "NEW{n},New thing {n}", "products"),
        ("SKU,Bin name", "NEW{n},A-1-{n}", "locations"),
        ("SKU,Location name", "NEW{n},A-1-{n}", "locations"),
    ],
)
def test_the_header_tells_whose_a_column_is(site, tmp_path, header, row, kind):
    path = tmp_path / "other.csv"
    path.write_text("\n".join([header, *(row.format(n=n) for n in range(1, 9))]))
    plan = site("Location,SKU|X-1-1-1,P|X-2-1-1,Q").plan
    assert identify(read_sheets(path), plan).table.kind.name == kind
