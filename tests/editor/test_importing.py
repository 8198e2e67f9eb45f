"""The Import dialog, as a user meets it."""

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QComboBox, QSpinBox

from tests.makers import DATA, row_of_bays, shelf


def test_a_dropped_table_is_corrected_filtered_and_ticked(user, answers):
    def work(dialog):
        user.wait(dialog.go.isEnabled)
        model = dialog.part.preview.model
        assert dialog.summary.text().startswith("2 to add, 0 to update, 4 rows skipped.")
        typo = model.index(5, 3)
        assert "above 0" in typo.data(Qt.ItemDataRole.ToolTipRole)
        model.setData(typo, "4")
        user.wait(dialog.go.isEnabled)
        dialog.part.preview.search.setText("typo")
        user.wait(lambda: model.rowCount() == 1)
        dialog.part.preview.tick_buttons[0].click()
        dialog.part.new_products.can_turn.click()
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
    answers.dialogs = [lambda d: (user.wait(d.go.isEnabled), d.go.click())]
    for text in "SKU\tDemand\nA\t14\n", "%PDF-1.4":
        QApplication.clipboard().setText(text)
        user.do("paste")
    assert (user.document.plan.products[0].demand, user.document.history.count()) == (14, 1)
    assert "not a table" in user.message


def test_for_least_work_new_products_are_left_to_the_optimiser(using, answers):
    user = using(row_of_bays(shelves=[shelf(height=40)], bays="AB"))

    def choose(dialog):
        user.wait(dialog.go.isEnabled)
        dialog.part.new_products.max_stack.setFocus()
        QTest.keyClick(dialog.part.new_products.max_stack, Qt.Key.Key_End)
        user.wait(dialog.go.isEnabled)
        QTest.keyClick(dialog.header_row, Qt.Key.Key_Return)

    answers.dialogs = [choose]
    rows = "SKU\tWidth cm\tDepth cm\tHeight cm\tPicks a week\nA\t50\t9\t5\t14\nB\t9\t9\t\t1\n"
    QApplication.clipboard().setText(rows)
    user.do("paste")
    limits = [
        (p.min_shelves, p.max_facings, p.can_turn, p.max_stack) for p in user.document.plan.products
    ]
    assert limits == [(0, None, True, 20), (0, None, True, 1)]


def test_choosing_a_weight_unit_changes_no_choice_that_was_on_show(user, answers):
    def shown(dialog):
        kinds = QComboBox, QSpinBox, QCheckBox
        boxes = [box for kind in kinds for box in dialog.findChildren(kind) if box.isVisible()]
        return {
            box.accessibleName() or box.text(): box.property(box.metaObject().userProperty().name())
            for box in boxes
            if box is not dialog.part.boxes["weight_unit"]
        }

    def choose(dialog):
        user.wait(dialog.answers.isVisible)
        assert dialog.part.boxes["weight_unit"].property("refused")
        for _ in "g", "kg":
            before = shown(dialog)
            QTest.keyClick(dialog.part.boxes["weight_unit"], Qt.Key.Key_Down)
            user.wait(dialog.go.isEnabled)
            assert before.items() <= shown(dialog).items()
        dialog.reject()

    answers.dialogs = [choose]
    QApplication.clipboard().setText("SKU\tWidth cm\tDepth cm\tWeight\nN\t9\t9\t360\n")
    user.do("paste")


def test_statuses_are_ticked_and_remembered(user, answers, tmp_path):
    path = tmp_path / "orders.csv"
    path.write_text(
        "Date,SKU,Qty,Status\n2026-03-01,A,2,Sent\n2026-03-02,A,50,Z9\n2026-03-07,B,1,Sent"
    )

    def untick(dialog):
        user.wait(dialog.answers.isVisible)
        ticks = dialog.part.picks.lists[3]
        assert [row.text() for row in ticks.rows.values()] == ["Sent  (2)", "Z9  (1)"]
        ticks.tick("Z9", False)
        go_on(dialog)

    def go_on(dialog):
        user.wait(dialog.go.isEnabled)
        assert 'Of 3 rows, 2 used and 1 left out: 1 with "Status" Z9.' in dialog.notes.toPlainText()
        dialog.go.click()

    for visit in untick, go_on:
        answers.dialogs = [visit]
        user.window.transfer.import_file(path)
        assert user.document.plan.products[0].demand == 2
