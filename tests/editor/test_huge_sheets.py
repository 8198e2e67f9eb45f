"""A workbook with one sheet that is too large, in the window."""

from tests.files.tables.test_workbooks import HUGE, cells_of, xlsx_of
from tests.makers import plan


def test_a_huge_sheet_is_listed_and_refused_only_when_chosen(using, answers, tmp_path, monkeypatch):
    few = cells_of("SKU,Width mm,Depth mm,Height mm", "Z9,10,20,30")
    (path := tmp_path / "stock.xlsx").write_bytes(xlsx_of({"All": HUGE, "Few": few}))
    monkeypatch.setattr(
        "rackplanner.editor.commands.transfer.prompts.file_to_open", lambda *_: path
    )

    def work(dialog):
        def choose(name):
            dialog.sheet.setCurrentText(name)
            dialog.sheet.activated.emit(dialog.sheet.currentIndex())

        user.wait(dialog.go.isEnabled)
        assert '"All" is nearly empty' in dialog.purpose.text()
        choose("All")
        user.wait(dialog.answers.isVisible)
        assert '"All" is nearly empty' in dialog.answers.question.text()
        assert not dialog.go.isEnabled()
        choose("Few")
        user.wait(dialog.go.isEnabled)
        dialog.go.click()

    user, answers.dialogs = using(plan()), [work]
    user.do("import")
    assert [product.sku for product in user.document.plan.products] == ["Z9"]
