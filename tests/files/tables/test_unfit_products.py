"""An import names the products that no shelf could take."""

from decimal import Decimal

import pytest

from rackplanner.files.tables.products.merging import _size_warnings
from rackplanner.model.layout import layout_of
from tests.makers import plan, product, shelf


@pytest.mark.parametrize(
    ("loads", "is_named"), [([8], True), ([9], False), ([9, 8], False), ([None, 8], False)]
)
def test_a_box_that_outweighs_every_shelf_is_named(loads, is_named):
    empty = plan([], shelves=[shelf(max_load=load) for load in loads])
    warnings = _size_warnings(layout_of(empty), [product("A", weight=Decimal(9))])
    assert warnings == (["Too large or too heavy for every shelf: A."] if is_named else [])
