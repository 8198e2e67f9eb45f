"""The import dialogs, as a user meets them."""

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.makers import DATA, shelf, zone


def test_a_dropped_table_is_corrected_filtered_and_ticked(user, answers):
    def work(dialog):
        user.wait(dialog.go.isEnabled)
        model = dialog.preview.model
        assert dialog.summary.text().startswith("2 to add, 0 to update, 4 rows skipped.")
        typo = model.index(5, 3)
        assert "above 0" in typo.data(Qt.ItemDataRole.ToolTipRole)
        model.setData(typo, "4")
        user.wait(dialog.go.isEnabled)
        dialog.search.setText("typo")
        user.wait(lambda: model.rowCount() == 1)
        dialog.tick_buttons["only"].click()
        dialog.can_turn.click()
        user.wait(dialog.go.isEnabled)
        dialog.go.click()

    answers.dialogs, data = [work], QMimeData()
    data.setUrls([QUrl.fromLocalFile(DATA / "tables" / "gaps_and_repeats.csv")])
    user.carry(data, QPointF(5, 5), user.window)
    user.wait(user.document.history.count)
    assert [(p.sku, p.width, p.can_turn) for p in user.document.plan.products[4:]] == [
        ("A5", 4, True)
    ]


def test_pasted_rows_are_imported_and_rubbish_is_refused(user, answers):
    answers.dialogs = [
        lambda d: (user.wait(d.go.isEnabled), d.go.click()),
        lambda d: user.wait(lambda: not d.isVisible()),
    ]
    for text in "SKU\tDemand\nA\t14\n", "%PDF-1.4":
        QApplication.clipboard().setText(text)
        user.do("paste")
    assert (user.document.plan.products[0].demand, user.document.history.count()) == (14, 1)
    assert "not a table" in user.message


def test_enter_imports_and_a_zones_new_products_have_room_to_grow(using, answers):
    user = using(zone(shelves=[shelf()], bays="AB"))

    def choose(dialog):
        user.wait(dialog.go.isEnabled)
        dialog.max_stack.setValue(3)
        user.wait(dialog.go.isEnabled)
        QTest.keyClick(dialog.header_row, Qt.Key.Key_Return)

    answers.dialogs = [choose]
    QApplication.clipboard().setText("SKU\tWidth cm\tDepth cm\tPicks a week\nA\t50\t9\t14\n")
    user.do("paste")
    (added,) = user.document.plan.products
    assert (added.max_stack, added.max_facings) == (3, 12)
