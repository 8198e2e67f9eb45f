from decimal import Decimal

from rackplanner.model.plan import Key
from rackplanner.model.work.changes import Slide, slide_line


def test_neighbours_that_slide_together_share_a_sentence():
    shifts = {"A": "2.5", "B": "2.5"} | dict.fromkeys("CDEFG", "-4")
    slides = [Slide(Key(sku, 2, "07"), Decimal(9), 9 + Decimal(by)) for sku, by in shifts.items()]
    assert slide_line(slides, "cm") == (
        "Shelf 2 of bay 07: Slide A and B 2.5 cm right. Slide the 5 products from C to G 4 cm left."
    )
