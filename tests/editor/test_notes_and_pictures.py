import json
import os
import sys
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QImage

from rackplanner.cli import main
from rackplanner.drawing.products import library as libraries
from rackplanner.drawing.products import reading
from rackplanner.drawing.products.library import Library
from rackplanner.editor.state.describing import remarks_at
from rackplanner.editor.state.selection import of_products
from rackplanner.editor.widgets import prompts
from rackplanner.files.plan_file import save
from tests.makers import at, plan, product

MAGENTA = QColor("#ff00ff")


def draw(path, side=300):
    path.parent.mkdir(exist_ok=True)
    image = QImage(side, side, QImage.Format.Format_RGB32)
    image.fill(MAGENTA)
    assert image.save(str(path), "PNG")


def has_picture(image):
    points = ((x, y) for x in range(0, image.width(), 12) for y in range(0, image.height(), 12))
    return any(image.pixelColor(x, y) == MAGENTA for x, y in points)


def pictured(folder):
    return replace(plan([product("A", width=30, height=30)], [at("A")]), pictures=folder)


def test_a_picture_is_found_by_sku_or_barcode_in_any_case_and_kept_small(tmp_path):
    draw(tmp_path / "ab-1.JPG")
    draw(tmp_path / "4006381333931.png")
    library = Library(str(tmp_path))
    for each in product("AB-1"), product("C", barcode="4006381333931"):
        assert library.picture_of(each, wait=True).width() == reading.SIDE
    assert library.picture_of(product("D"), wait=True) is None
    assert library.new_faults() == []


@pytest.mark.skipif(sys.platform == "win32", reason="links need rights there")
def test_nothing_outside_the_folder_is_read(tmp_path):
    draw(tmp_path / "outside.png")
    draw(tmp_path / "in" / "own.png")
    os.symlink(tmp_path / "outside.png", tmp_path / "in" / "out.png")
    os.symlink("own.png", tmp_path / "in" / "same.png")
    library = Library(str(tmp_path / "in"))
    for sku in "../outside", str(tmp_path / "outside"), "out":
        assert library.picture_of(product(sku), wait=True) is None
    assert library.picture_of(product("same"), wait=True) is not None


def test_bad_and_huge_pictures_are_reported_once(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "_MOST_PIXELS", 100)
    (tmp_path / "A.png").write_text("<svg xmlns='http://www.w3.org/2000/svg'/>")
    draw(tmp_path / "B.png", 11)
    library = Library(str(tmp_path))
    assert [library.picture_of(product(sku), wait=True) for sku in "ABAB"] == [None] * 4
    damaged, huge = library.new_faults()
    assert damaged.startswith("A.png is damaged")
    assert huge.startswith("B.png is too large")
    assert library.new_faults() == []


def test_only_the_pictures_last_used_are_kept(tmp_path, monkeypatch):
    monkeypatch.setattr(libraries, "MOST_KEPT", 2)
    for sku in "ABC":
        draw(tmp_path / f"{sku}.png", 8)
    library = Library(str(tmp_path))
    for sku in "ABAC":
        library.picture_of(product(sku), wait=True)
    assert [library.picture_of(product(sku)) is None for sku in "ABC"] == [False, True, False]
    library.close()


def test_pictures_show_on_the_rack_and_in_the_list_until_switched_off(using, tmp_path):
    draw(tmp_path / "pictures" / "A.png")
    user = using(pictured(None))
    window = user.window
    assert not window.controls.actions["show_pictures"].isVisible()
    window.pictures.use_folder(tmp_path / "pictures")
    window.pictures.shown.picture_of(window.document.plan.products[0], wait=True)
    views = window.canvas, window.product_list.view
    assert all(has_picture(view.grab().toImage()) for view in views)
    user.do("show_pictures")
    assert not any(has_picture(view.grab().toImage()) for view in views)


def test_a_broken_picture_is_told_of_when_the_folder_is_named(using, tmp_path):
    (tmp_path / "A.jpg").write_text("no picture")
    window, told = using(pictured(None)).window, []
    window.document.told.connect(told.append)
    window.pictures.use_folder(tmp_path)
    assert "A.jpg is damaged" in told[-1]
    assert "0 of 1" in told[-1]


def test_save_as_keeps_the_folder_right(user, tmp_path, monkeypatch):
    tmp_path = tmp_path.resolve()
    (tmp_path / "elsewhere").mkdir()
    user.window.document.reset(pictured("pictures"), tmp_path / "a.rackplan")
    for name, stored in ("elsewhere/b", str(tmp_path / "pictures")), ("c", "pictures"):
        path = tmp_path / f"{name}.rackplan"
        monkeypatch.setattr(prompts, "file_to_save", lambda *_, path=path: path)
        user.do("save_as")
        assert json.loads(path.read_text(encoding="utf-8"))["pictures"] == stored


def test_export_waits_for_pictures_and_tells_of_a_missing_folder(tmp_path, capsys):
    save(pictured("pictures"), tmp_path / "a.rackplan")
    words = ["export", str(tmp_path / "a.rackplan"), "-o", str(tmp_path / "a.png")]
    assert main(words) == 0
    assert "".join(capsys.readouterr()).count("is missing") == 1
    draw(tmp_path / "pictures" / "A.png")
    assert main(words) == 0
    assert has_picture(QImage(str(tmp_path / "a.png")))


def test_notes_are_written_and_shown_as_plain_text(user, answers):
    window, document, note = user.window, user.window.document, "<b>Heavy</b>\nTwo people"

    def write(dialog):
        dialog.text.setPlainText(note)
        dialog.accept()

    assert window.note_commands.button.isHidden()
    answers.dialogs += [write, write]
    user.do("notes")
    user.select(of_products(document.layout, ["A"]))
    user.do("note")
    assert document.plan.notes == document.layout.products["A"].note == note
    assert remarks_at(document, document.layout.by_sku["A"][0]) == [f"Note: {note}"]
    model = window.product_list.model
    row = model.index([each.sku for each in model.products].index("A"))
    for tip in window.note_commands.button.toolTip(), row.data(Qt.ItemDataRole.ToolTipRole):
        assert "&lt;b&gt;Heavy&lt;/b&gt;\nTwo people" in tip
