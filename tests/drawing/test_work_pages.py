import re

import pypdfium2
import pytest
import zxingcpp

from rackplanner.drawing.paper.printout import printout
from rackplanner.model.editing import edits
from rackplanner.rules.reslotting.work_order import steps_between
from tests.drawing.test_printout import coded, printed_dots
from tests.makers import at, plan, product, shelf


def pages(old, new, out_of=0):
    with pypdfium2.PdfDocument(printout([new], old, out_of=out_of).pdf()) as pdf:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in pdf]


def rotated(*sizes):
    """A plan of bins, and the same with each run of that many products moved round by one."""
    old, order = coded([f"L-{n}" for n in range(sum(sizes))]), []
    for size in sizes:
        first = len(order)
        order += [*range(first + 1, first + size), first]
    return old, edits.with_placements(old, [at(f"P{n}") for n in order])


def test_a_swap_goes_by_way_of_the_staging_place():
    text = " ".join(pages(*rotated(2)))
    assert "Step From To SKU Name" in text
    assert "1 L-0 Staging P0 2 L-1 L-0 P1 1 3 Staging L-1 P0 2" in text
    assert text.count("Done by") == text.count("Date and time") == 1


@pytest.mark.parametrize("dpi", [300, 600])
def test_from_and_to_scan(dpi):
    codes = ["A-01-1", "KÜ-01-1", "paper-30-750-01-01", "Long" * 8]
    old = coded(codes)
    new = edits.with_placements(old, [at(f"P{n}") for n in (1, 2, 3, 0)])
    with pypdfium2.PdfDocument(printout([new], old).pdf()) as pdf:
        page = next(page for page in pdf if "Staging" in page.get_textpage().get_text_range())
        found = [code.text for code in zxingcpp.read_barcodes(printed_dots(page, dpi))]
    assert sorted(found) == sorted([*codes, "Staging"] * 2)


def test_only_a_job_that_fits_no_page_is_split():
    texts = pages(*rotated(6, 7, 2, 8, 20, 3))
    assert set(re.findall(r"Job (\w+), continued", " ".join(texts))) == {"P23"}
    assert all("Step From To" in text for text in texts if "Job " in text)
    assert " ".join(texts).count("Staging") == 2 * 6 + 1  # and the note that explains it


def test_a_move_says_how_the_product_is_to_stand():
    old = plan([product("A", name="Bolts"), product("B", name="Nuts")], [at("A")])
    new = edits.with_placements(old, [at("A", 2, 3, "side"), at("B", 3)])
    text = " ".join(pages(old, new))
    assert "A01-01-01 A01-02-01 3 facings, turned A Bolts" in text
    assert "New stock A01-03-01 1 facing B Nuts" in text


def test_steps_that_are_no_moves_keep_their_sentences():
    old = plan(map(product, "ABC"), [at("A"), at("B", 2), at("C", 3, left=10)])
    new = edits.with_placements(old, [at("A", 1, 2), at("B", 2, 1, "side"), at("C", 3, left=50)])
    steps, text = steps_between(old, new), " ".join(pages(old, new))
    assert {step.kind for step in steps} == {"facings", "slide", "turned"}
    for number, step in enumerate(steps, 1):
        assert f"{number} {step.message}" in text


def test_new_codes_on_the_same_bins_are_no_move():
    assert "Relabel P0: L-0 becomes M-0." in " ".join(pages(coded(["L-0"]), coded(["M-0"])))


def test_a_move_of_more_bins_than_fit_a_page_is_a_sentence():
    old = plan([product("A")], [at("A", 1, 20)], [shelf(200, bin_width=10)] * 2)
    new = edits.with_placements(old, [at("A", 2, 20)])
    assert steps_between(old, new)[0].message in " ".join(pages(old, new))


def test_a_job_keeps_its_name_in_a_print_that_says_it_is_partial():
    whole, part = " ".join(pages(*rotated(2, 2))), " ".join(pages(*rotated(1, 1, 2), out_of=2))
    assert re.findall(r"Job (\w+)", whole) == ["P0", "P2"]
    assert re.findall(r"Job (\w+)", part) == ["P2"]
    assert "2 jobs" in whole
    assert "of 2 jobs" not in whole
    assert "1 of 2 jobs" in part


def test_the_crew_is_told_of_labels_only_where_they_change():
    assert " ".join(pages(*rotated(2))).count("shelf label") == 1
    old = plan([product("A")], [at("A", left=10)])
    assert "shelf label" not in " ".join(pages(old, edits.with_placements(old, [at("A", left=50)])))
