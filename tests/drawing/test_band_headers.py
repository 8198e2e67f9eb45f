"""A band's header is only ever over that band's products."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QRectF

import rackplanner
from rackplanner.drawing.floor.bay_colours import bay_colours
from rackplanner.drawing.rack.header import band_rects
from rackplanner.drawing.rack.rack_painter import bands_of
from rackplanner.drawing.rack.scene import Frame, Scene
from rackplanner.drawing.style.colouring import colouring_of
from rackplanner.model.layout import layout_of
from rackplanner.model.places.settling import settled
from tests.makers import (
    SAMPLE_ROW,
    at,
    category,
    plan,
    product,
    random_bins,
    random_layout,
    random_plan,
    random_row,
    row_of_bays,
)

AREA = QRectF(-100, 0, 10_000, 1_000)
CATEGORIES = [category("x"), category("y")]
PRODUCTS = [product(sku, category=name) for sku, name in zip("ABCD", "xyxy", strict=True)]


def frame_of(own):
    scene = Scene(layout_of(own))
    return Frame(scene, 1, 0, 900, 10, scene.lefts)


def headers(own):
    return [(name, rect.left(), rect.right()) for name, rect in bands_of(frame_of(own), AREA, 10)]


def test_headers_keep_off_other_products_on_screen_and_on_a_bays_page():
    count = 0
    for seed in range(300):
        maker = (random_plan, random_row, random_bins)[seed % 3]
        own = random_layout(maker(seed, 5), seed, 0.25, in_bands=seed % 5)
        frame = frame_of(settled(own) if seed % 2 else own)
        for bay in map(frame.of_bay, frame.scene.names):
            boxes = [box for lineup in bay.scene.lineups.values() for box in lineup]
            for name, header in [*bands_of(frame, AREA, 10), *band_rects(bay, AREA, 10)]:
                for box, rect in ((box, bay.rect_of(box)) for box in boxes):
                    if min(rect.right(), header.right()) - max(rect.left(), header.left()) > 1e-5:
                        assert box.stock.product.category == name, seed
                        count += 1
    assert count > 500


@pytest.mark.parametrize(
    ("placements", "expected"),
    [
        ([at("A", 1, 2), at("B"), at("C", 2), at("D", 2)], [("x", 0, 20), ("y", 20, 30)]),
        ([at("A", 1, 3), at("B"), at("D", 2, 2, left=20)], [("x", 0, 20), ("y", 30, 40)]),
        ([at("A"), at("NONE"), at("C")], [("x", 0, 10), ("x", 20, 30)]),
        ([at("A", left=0), at("C", left=50)], [("x", 0, 60)]),
    ],
    ids=["lined up", "ragged", "uncategorised", "gap"],
)
def test_a_header_covers_all_that_is_its_own(placements, expected):
    own = plan([*PRODUCTS, product("NONE")], placements, categories=CATEGORIES)
    assert headers(own) == expected


@pytest.mark.parametrize(("between", "count"), [([], 1), ([at("NONE", bay="B")], 2)])
def test_a_header_goes_on_over_an_empty_bay_only(between, count):
    placements = [at("A", bay="A"), *between, at("C", bay="C")]
    own = row_of_bays([*PRODUCTS, product("NONE")], placements, categories=CATEGORIES)
    assert [name for name, *_ in headers(own)] == ["x"] * count


def test_without_bands_the_headers_go_and_the_colours_stay():
    def colours(own):
        layout = layout_of(own)
        return colouring_of(layout).legend, bay_colours(layout, "category", rackplanner.check(own))

    banded = rackplanner.load(SAMPLE_ROW)
    coloured = replace(banded, bands=False)
    assert headers(banded)
    assert not headers(coloured)
    assert colours(coloured) == colours(banded)


@pytest.mark.parametrize("suffix", ["pdf", "svg", "xlsx"])
def test_a_plan_without_bands_is_exported(tmp_path, suffix):
    own = replace(plan(PRODUCTS, [at("B"), at("A")], categories=CATEGORIES), bands=False)
    rackplanner.export(own, path := tmp_path / f"plan.{suffix}")
    assert path.stat().st_size > 1000
