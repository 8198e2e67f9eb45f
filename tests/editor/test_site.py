from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from rackplanner.files.tables.writing import as_csv
from tests.made_up_site import location_rows
from tests.makers import plan


def when_read(user, then):
    def answer(dialog):
        user.wait(dialog.go.isEnabled)
        then(dialog)
        user.wait(dialog.go.isEnabled)
        dialog.accept()

    return answer


def test_import_knows_a_location_list_and_next_weeks(using, answers, tmp_path):
    user, rows, path = using(plan()), location_rows(2, 4, 2, 2), tmp_path / "bins.csv"
    path.write_bytes(as_csv(rows))
    answers.dialogs = [
        when_read(user, lambda d: user.type_in(d.part.shape.form.editors["aisle_pitch"], "280"))
    ]
    user.window.transfer.import_file(path)
    before = user.document.plan
    assert [aisle.across for aisle in before.aisles] == [0, 280]
    assert {shelf.max_item_weight for shelf in before.shelves} == {7, 13}  # for lifting
    assert user.message.startswith("2 aisles, 8 bays and 24 bins")
    one, other = [row for row in rows[1:] if row[1]][:2]
    one[1], other[1] = other[1], one[1]
    path.write_bytes(as_csv(rows))

    def look(dialog):
        assert dialog.summary.text() == "2 products moved."
        assert f"Moved: {one[1]}, from {other[0]} to {one[0]}" in dialog.notes.toPlainText()
        assert user.document.plan is before

    answers.dialogs = [when_read(user, look)]
    user.window.transfer.import_file(path)
    assert user.document.plan.placements != before.placements
    user.do("undo")
    assert user.document.plan is before


def test_a_guess_at_packed_codes_is_shown_and_can_be_corrected(using, answers, tmp_path):
    user, path = using(plan()), tmp_path / "bins.csv"
    path.write_text(
        "Bin\n" + "\n".join(f"A0{a}0{b}{n}01" for a in (1, 2) for b in (1, 2, 3) for n in (1, 2))
    )

    def correct(dialog):
        assert (dialog.part.form_box.text(), "guess" in dialog.summary.text()) == ("AAABBLPP", True)
        assert dialog.notes.toPlainText().startswith("Of 12 rows")
        dialog.part.parts.correct(dialog.part.parts.codes[0], 5, "B")

    answers.files, answers.dialogs = [path], [when_read(user, correct)]
    user.do("site")
    assert len(user.document.plan.bays) == 12


def test_a_click_on_the_map_says_where_trips_start(using, answers, tmp_path):
    user, path = using(plan()), tmp_path / "bins.csv"
    path.write_bytes(as_csv(location_rows(4, 8, 1, 1)))

    def shape(dialog):
        user.type_in(dialog.part.shape.form.editors["cross_every"], "2")
        user.wait(dialog.go.isEnabled)
        view = dialog.part.shape.map
        QTest.mouseClick(view, Qt.MouseButton.LeftButton, pos=view.map.point(640, 0).toPoint())

    answers.files, answers.dialogs = [path], [when_read(user, shape)]
    user.do("site")
    assert (user.document.plan.start, len(user.document.plan.crossings)) == (600, 2)


def test_the_site_that_was_chosen_can_be_chosen_again(using, answers, tmp_path):
    user, path = using(plan()), tmp_path / "bins.csv"
    rows = [f"{town},{town[0]}-0{bay}-1" for town in ("Leeds", "York") for bay in (1, 2)]
    path.write_text("\n".join(["Warehouse,Bin", *rows]))

    def choose(dialog, town):
        user.wait(lambda: not dialog.answers.isHidden())
        buttons = dialog.answers.findChildren(QPushButton)
        [own for own in buttons if town in own.text()][-1].click()
        user.wait(dialog.go.isEnabled)

    def think_again(dialog):
        user.wait(lambda: not dialog.answers.isHidden())
        assert dialog.part.areas.isHidden()
        choose(dialog, "Leeds")
        assert not dialog.part.areas.isHidden()
        dialog.part.areas.click()
        choose(dialog, "York")
        dialog.accept()

    answers.files, answers.dialogs = [path], [think_again]
    user.do("site")
    assert [shelf.codes for shelf in user.document.plan.shelves] == [("Y-01-1",), ("Y-02-1",)]


def test_the_dialog_asks_where_a_product_in_several_bays_is_picked(using, answers, tmp_path):
    user, path = using(plan()), tmp_path / "bins.csv"
    path.write_text("Location,SKU\nA-1-1-1,X\nA-2-1-1,Y\nA-3-1-2,X")

    def choose(dialog):
        assert dialog.part.faces_question.isVisibleTo(dialog)
        assert dialog.part.site.plan.overstock
        dialog.part.several_faces.click()

    answers.files, answers.dialogs = [path], [when_read(user, choose)]
    user.do("site")
    assert ([p.max_bays for p in user.document.plan.products], user.document.plan.overstock) == (
        [2, 1],
        (),
    )


def test_the_user_can_say_that_a_zone_column_is_the_pickers(using, answers, tmp_path):
    user, path = using(plan()), tmp_path / "bins.csv"
    rows = (f"0{a}-0{b}-{n}-1,{'NS'[a - 1]}" for a in (1, 2) for b in (1, 2, 3) for n in (1, 2))
    path.write_text("\n".join(["Location,Zone", *rows]))

    def choose(dialog):
        box = dialog.part.columns.boxes["pick_zone"]
        assert box.isVisibleTo(dialog)
        assert not dialog.part.site.plan.zones
        box.setCurrentIndex(2)
        box.activated.emit(2)
        user.wait(lambda: bool(dialog.part.site.plan.zones))

    answers.files, answers.dialogs = [path], [when_read(user, choose)]
    user.do("site")
    assert [zone.name for zone in user.document.plan.zones] == ["N", "S"]
    assert not user.document.plan.tags
