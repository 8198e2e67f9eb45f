"""A name shrinks a little before it is cut."""

from decimal import Decimal

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from rackplanner.drawing.paper.bay_picture import placed_numbers
from rackplanner.drawing.rack import header
from rackplanner.drawing.rack.bay_painter import shelf_use
from rackplanner.drawing.style.text import width_of
from rackplanner.model.layout import layout_of
from tests.makers import at, category, plan, product, shelf


@pytest.mark.parametrize(("room_of_size", "size"), [(14, 12), (10, 10), (8, 12)])
def test_a_bands_name_shrinks_only_if_it_then_fits(monkeypatch, room_of_size, size):
    sizes = []
    monkeypatch.setattr(header, "write", lambda _p, _box, _name, size, *_more: sizes.append(size))
    setting = layout_of(plan(categories=[category("Packing")])).setting
    band = QRectF(0, 0, width_of("Packing", room_of_size, True) + 4.5, 18)
    image = QImage(1, 1, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        header.paint_bands(painter, setting, [("Packing", band)], 12)
    assert sizes == [size]


@pytest.mark.parametrize(
    ("width", "said"), [("98.0142", "1.98 cm free"), ("100.0001", "0.01 cm over")]
)
def test_room_is_rounded_down_and_excess_up(width, said):
    layout = layout_of(plan([product("A", Decimal(width))], [at("A")], [shelf()]))
    assert shelf_use(layout.bays[None], 1) == said


@pytest.mark.parametrize(("first", "apart", "size"), [(10, 12, 8), (100, 20, 8), (100, 14, 7)])
def test_each_number_stays_under_its_product(first, apart, size):
    numbers, middles = [str(first + n) for n in range(20)], [apart * (n + 0.5) for n in range(20)]
    found, _pitch, centres = placed_numbers(numbers, middles, 0, 20 * apart)
    assert (found, centres) == (size, pytest.approx(middles, abs=apart / 2))
