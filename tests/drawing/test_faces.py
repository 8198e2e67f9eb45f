from itertools import product

import pytest
from PySide6.QtCore import QRectF

from rackplanner.drawing.rack.faces import BADGE_STEP, Finish, Hidden, badges_across, face_of
from rackplanner.drawing.style.palette import NO_COLOUR, difference, distinct_colours
from rackplanner.drawing.style.text import start_qt
from rackplanner.drawing.style.theme import seam_on

SIZE = 12


@pytest.mark.parametrize("badges", [1, 2, 3])
def test_a_low_boxs_caption_stands_clear_of_all_its_badges(badges):
    start_qt()
    width, finish = 50 + 15 * badges, Finish(SIZE, 1, "#000000", 0, 18, True)
    plate, x, _ = face_of(
        ("P477", "P477"), width, 18, 1, 1, "#ffffff", badges, Hidden(), finish
    ).caption
    assert width / 2 + x - plate.text[0] / 2 >= badges * BADGE_STEP * SIZE


def test_the_lines_between_facings_show_on_every_fill():
    greys = [f"#{f'{level:02x}' * 3}" for level in range(0, 256, 15)]
    for fill in NO_COLOUR, *distinct_colours(40), *greys:
        assert difference(fill, seam_on(fill).name()) > 12, fill


@pytest.mark.parametrize(
    ("gap", "on_screen", "runs"), [(1.4, True, 1), (2, True, 3), (0.3, False, 3)]
)
def test_only_a_gap_that_would_show_evenly_parts_the_facings(gap, on_screen, runs):
    start_qt()
    finish = Finish(SIZE, 1, "#000000", gap, 60, on_screen)
    seams = face_of(("A", "A"), 90, 40, 3, 2, "#ffffff", 0, Hidden(), finish).seams
    level = [(start, end) for start, y, end, other in seams if y == other]
    assert len(level) == runs
    assert (level[0][0], level[-1][1]) == pytest.approx((gap / 2 - 45, 45 - gap / 2))


@pytest.mark.parametrize("badges", [1, 2, 4])
def test_no_badge_covers_a_caption_on_a_box_of_any_shape(badges):
    start_qt()
    finish, step, shown = Finish(SIZE, 1, "#000000", 0, 120, True), BADGE_STEP * SIZE, 0
    for width, height in product((14, 25, 40, 70, 150), (4, 14, 30, 50, 110)):
        face = face_of(("Hex nut", "N8"), width, height, 1, 1, "#ffffff", badges, Hidden(), finish)
        if not face.caption:
            continue
        shown, (plate, x, y) = shown + 1, face.caption
        across, down = reversed(plate.text) if plate.upright else plate.text
        text = QRectF(x - across / 2, y - down / 2, across, down).adjusted(1, 1, -1, -1)
        for index in range(badges):
            row, column = divmod(index, badges_across(width, SIZE))
            badge = QRectF(column * step - width / 2, -row * step - 1.1 * SIZE, step, 1.2 * SIZE)
            assert not badge.intersects(text), (width, height)
    assert shown > 15


@pytest.mark.parametrize(
    ("width", "height", "lines"),
    [
        (60, 50, ("Hex nut", "N8 · A-01-02")),
        (42, 28, ("N8", "A-01-02")),
        (18, 80, ("N8 · A-01-02",)),
    ],
)
def test_a_bin_shows_its_sku_and_code_as_soon_as_they_fit(width, height, lines):
    start_qt()
    finish = Finish(SIZE, 1, "#000000", 0, height, True)
    face = face_of(
        ("Hex nut", "N8"), width, height, 1, 1, "#ffffff", 0, Hidden(), finish, "A-01-02"
    )
    assert face.caption[0].lines == lines
