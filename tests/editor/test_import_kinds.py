"""One Import for every kind of table: it says which it was given, and can be corrected."""

from datetime import timedelta

import pytest
from PySide6.QtWidgets import QApplication

from rackplanner.files.tables.writing import as_csv
from tests.files.tables.test_workbooks import cells_of, xlsx_of
from tests.made_up_site import location_rows
from tests.makers import plan

PRODUCTS = "SKU,Width cm,Depth cm", "A,9,9", "N,9,9"
ORDERS = "Order,Date,SKU,Qty", "1,2026-03-01,A,2", "2,2026-03-07,A,3"
LOCATIONS = tuple(as_csv(location_rows(2, 4, 2, 2)).decode("utf-8-sig").splitlines())


def choose(box, words):
    box.setCurrentIndex(box.findText(words))
    box.activated.emit(box.currentIndex())


@pytest.mark.parametrize(
    ("rows", "kind", "is_done"),
    [
        (PRODUCTS, "a product list", lambda own: own.products[-1].sku == "N"),
        (ORDERS, "an order history", lambda own: own.products[0].demand == 5),
    ],
)
def test_pasted_rows_are_told_apart_as_files_are(user, answers, rows, kind, is_done):
    def work(dialog):
        user.wait(dialog.go.isEnabled)
        assert dialog.guess.text() == f"This looks like {kind}."
        dialog.go.click()

    answers.dialogs = [work]
    QApplication.clipboard().setText("\n".join(rows))
    user.do("paste")
    assert is_done(user.document.plan)


def test_pasted_locations_make_a_floor(using, answers):
    user = using(plan())
    answers.dialogs = [lambda dialog: (user.wait(dialog.go.isEnabled), dialog.go.click())]
    QApplication.clipboard().setText("\n".join(LOCATIONS))
    user.do("paste")
    assert len(user.document.plan.aisles) == 2


def test_the_kind_is_corrected_without_leaving_the_dialog(user, answers, tmp_path):
    (path := tmp_path / "sold.csv").write_text("SKU,Qty\nA,6\nB,4")

    def work(dialog):
        user.wait(lambda: dialog.part)
        assert dialog.kind.currentText() == "Product list"
        choose(dialog.kind, "Location list")
        user.wait(dialog.answers.isVisible)
        choose(dialog.kind, "Order history")
        user.wait(lambda: "how many weeks" in dialog.answers.question.text())
        dialog.part.weeks.setValue(2)
        user.wait(dialog.go.isEnabled)
        dialog.go.click()

    answers.dialogs = [work]
    user.window.transfer.import_file(path)
    assert [product.demand for product in user.document.plan.products[:2]] == [3, 2]


def test_each_sheet_is_taken_for_its_own_kind(user, answers, tmp_path):
    sheets = {"Product list": PRODUCTS, "Order history": ORDERS, "Location list": LOCATIONS}
    path = tmp_path / "all.xlsx"
    path.write_bytes(xlsx_of({name: cells_of(*rows) for name, rows in sheets.items()}))

    def work(dialog):
        for name in sheets:
            choose(dialog.sheet, name)
            user.wait(dialog.go.isEnabled)
            assert dialog.kind.currentText() == name
        dialog.reject()

    answers.dialogs = [work]
    user.window.transfer.import_file(path)
    assert not answers.dialogs


def test_a_long_product_list_is_read_to_its_end(user, answers, tmp_path):
    path = tmp_path / "products.csv"
    path.write_text("\n".join([PRODUCTS[0], *(f"P{n},9,9" for n in range(3_100))]))

    def work(dialog):
        user.wait(dialog.go.isEnabled)
        assert dialog.summary.text().startswith("3,100 to add")
        dialog.reject()

    answers.dialogs = [work]
    user.window.transfer.import_file(path)
    assert not answers.dialogs


def paste_two_orders(user, answers, work):
    """The second is on 8 March 2026. `work` is done in the Import dialog."""
    answers.dialogs = [work]
    QApplication.clipboard().setText("\n".join([ORDERS[0], ORDERS[1], "2,2026-03-08,A,3"]))
    user.do("paste")


def test_a_date_that_cannot_be_read_stops_the_import_until_it_is_mended(user, answers):
    def work(dialog):
        user.wait(dialog.go.isEnabled)
        dialog.activateWindow()
        user.wait(dialog.isActiveWindow)
        box = dialog.part.last
        box.setFocus()
        box.selectAll()
        user.qtbot.keyClicks(box, "7/3")
        dialog.accept()
        user.wait(dialog.answers.isVisible)
        assert "must be a date" in dialog.answers.question.text()
        assert not dialog.go.isEnabled()
        box.setFocus()
        box.selectAll()
        user.qtbot.keyClicks(box, "7/3/26")
        dialog.accept()
        user.wait(lambda: not dialog.isVisible())

    paste_two_orders(user, answers, work)
    assert user.document.plan.products[0].demand == 2


def test_a_period_that_was_just_narrowed_counts(user, answers):
    def work(dialog):
        user.wait(dialog.go.isEnabled)
        dialog.part.last.choose(dialog.part.last.day - timedelta(1))
        dialog.accept()
        user.wait(lambda: not dialog.isVisible())

    paste_two_orders(user, answers, work)
    assert user.document.plan.products[0].demand == 2
