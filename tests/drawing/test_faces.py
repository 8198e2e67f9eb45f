import pytest

from rackplanner.drawing.rack.faces import BADGE_STEP, Finish, Hidden, face_of
from rackplanner.drawing.style.text import start_qt

SIZE = 12


@pytest.mark.parametrize("badges", [1, 2, 3])
def test_a_low_boxs_caption_stands_clear_of_all_its_badges(badges):
    start_qt()
    width, finish = 50 + 15 * badges, Finish(SIZE, 1, "#000000", 0, 18, 0, True)
    plate, x, _ = face_of(
        ("P477", "P477"), width, 18, 1, 1, "#ffffff", badges, Hidden(), finish
    ).caption
    assert width / 2 + x - plate.text[0] / 2 >= badges * BADGE_STEP * SIZE
