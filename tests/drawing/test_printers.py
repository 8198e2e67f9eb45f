"""Jobs as a real print server receives them. Most tests need the stand-in printers."""

import os
import shutil
import subprocess
import sys

import pypdfium2
import pytest
from PySide6.QtPrintSupport import QPrinter

from rackplanner import PlanError, export, save
from rackplanner.drawing.paper.printout import printout
from rackplanner.drawing.printers import printing, region
from tests.makers import ROOT, filled

MM = 72 / 25.4
_ANY_LENGTH = """*PPD-Adobe: "4.3"
*LanguageEncoding: ISOLatin1
*NickName: "A roll that lists 4 x 6 in, and takes other sizes up to 104 mm wide"
*cupsFilter2: "application/pdf application/pdf 0 -"
*OpenUI *PageSize: PickOne
*DefaultPageSize: w288h432
*PageSize w288h432: ""
*CloseUI: *PageSize
*ImageableArea w288h432: "0 0 288 432"
*PaperDimension w288h432: "288 432"
*MaxMediaWidth: "295"
*MaxMediaHeight: "2800"
*CustomPageSize True: ""
*ParamCustomPageSize Width: 1 points 36 295
*ParamCustomPageSize Height: 2 points 36 2800
"""
_JOBS = """
import subprocess, sys, time
subprocess.run("lpadmin -p custom -E -v keep:/ -P custom.ppd".split(), check=True)
for words in sys.argv[1:]:
    command = [sys.executable, "-m", "rackplanner", *words.split()]
    done = subprocess.run(command, capture_output=True, text=True)
    print(done.returncode, " ".join((done.stdout + done.stderr).split()))
while subprocess.run(["lpstat", "-o"], capture_output=True).stdout:
    time.sleep(0.1)
"""


@pytest.fixture(scope="module")
def jobs(shared, tmp_path_factory):
    """What each command said, and the folder with the jobs that arrived."""
    if sys.platform != "linux" or os.geteuid() or not shutil.which("cupsd"):
        pytest.skip("the stand-in printers need Linux, root and CUPS")
    folder = tmp_path_factory.mktemp("printers")
    save(filled(), folder / "a.rackplan")
    (folder / "custom.ppd").write_text(_ANY_LENGTH)
    commands = [
        "print a.rackplan --paper A4",
        "print a.rackplan --labels --sheet L7163",
        "print a.rackplan --labels --sheet L7163 --offset 2,3",
        "print a.rackplan --labels --sheet L7163",
        "print a.rackplan --labels --sheet roll --printer roll",
        "print a.rackplan --paper A3 --printer roll",
        "print a.rackplan --printer attic",
        "print a.rackplan --labels --sheet roll --printer custom",
        "print a.rackplan --paper A4 --printer custom",
    ]
    done = subprocess.run(
        [shared / "tools" / "with-printers", folder, sys.executable, "-c", _JOBS, *commands],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT), "RACKPLANNER_HOME": str(folder / "home")},
        capture_output=True,
        text=True,
        timeout=120,
    )
    return done.stdout.splitlines(), folder


def first_page(path):
    """Its size, and the box round its text, in millimetres."""
    with pypdfium2.PdfDocument(path) as pdf:
        text = pdf[0].get_textpage()
        boxes = [text.get_rect(n) for n in range(text.count_rects())]
        edges = [
            pick(side)
            for pick, side in zip((min, min, max, max), zip(*boxes, strict=True), strict=True)
        ]
        return [side / MM for side in pdf[0].get_size()], [edge / MM for edge in edges]


def test_the_plan_arrives_landscape_and_at_its_true_size(jobs):
    said, folder = jobs
    export(filled(), folder / "exported.pdf")
    (size, text), (_, exported) = first_page(folder / "1.pdf"), first_page(folder / "exported.pdf")
    assert said[0].startswith("0 Sent")
    assert "cut off" not in said[0]
    assert size + text == pytest.approx([297, 210, *exported], abs=0.5)


def test_labels_are_one_sided_and_an_offset_is_remembered(jobs):
    _, folder = jobs
    (size, plain), (_, shifted), (_, again) = (first_page(folder / f"{n}.pdf") for n in (2, 3, 4))
    assert size == pytest.approx([210, 297], abs=0.5)
    assert "sides=one-sided" in (folder / "2.options").read_text()
    assert [b - a for a, b in zip(plain, shifted, strict=True)] == pytest.approx(
        [2, -3, 2, -3], abs=0.1
    )
    assert again == shifted


def test_a_rolls_page_is_as_the_printer_defines_it(jobs):
    _, folder = jobs
    assert first_page(folder / "5.pdf")[0] == pytest.approx([100, 50], abs=0.5)
    assert "landscape" not in (folder / "5.options").read_text()


def test_a_missing_paper_or_printer_is_named_and_nothing_is_sent(jobs):
    said, folder = jobs
    assert said[5].startswith("2 rackplanner: The printer roll has no paper of 420 × 297 mm")
    assert said[6].startswith('2 rackplanner: There is no printer "attic"')
    assert not (folder / "7.pdf").exists()


def test_a_roll_that_takes_custom_sizes_gets_one_within_its_range(jobs):
    said, folder = jobs
    assert said[7].startswith("0 Sent")
    assert "cut off" not in said[7]
    (size, text), (_, on_listed_paper) = (first_page(folder / f"{n}.pdf") for n in (6, 5))
    assert size + text == pytest.approx([100, 50, *on_listed_paper], abs=0.5)
    assert "media=Custom.283" in (folder / "6.options").read_text()
    assert "landscape" not in (folder / "6.options").read_text()
    assert said[8].startswith("2 rackplanner: The printer custom has no paper of 297 × 210 mm")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("setPageSize", "has no paper of 297 × 210 mm"),
        ("setPageOrientation", "has no paper of 297 × 210 mm"),
        ("newPage", "stopped after page 1"),
    ],
)
def test_what_a_printer_refuses_is_reported(qapp, tmp_path, call, cause):
    printer = type("Refusing", (QPrinter,), {call: lambda *_: False})()
    printer.setOutputFileName(str(tmp_path / "job.pdf"))
    with pytest.raises(PlanError, match=cause):
        printing.send(printer, printout([filled(), filled()], None, "A4", ()))


@pytest.mark.parametrize(
    ("place", "usual"), [("en_US", ("Letter", "5160")), ("de_DE", ("A4", "L7163"))]
)
def test_the_region_chooses_the_paper_and_the_labels(monkeypatch, place, usual):
    monkeypatch.setenv("LC_ALL", f"{place}.UTF-8")
    assert (region.usual_paper(), region.usual_stationery()) == usual
