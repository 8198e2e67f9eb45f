from dataclasses import replace

from tests.files.tables.test_wms import OLD
from tests.makers import at, plan, product


def test_the_file_from_the_wms_is_remembered(using, answers, tmp_path):
    def choose(dialog):
        columns = dialog.inputs["columns"]
        columns.setCurrentIndex(columns.findData("choose"))
        dialog.accept()

    like, first, second = (tmp_path / f"{name}.csv" for name in ("like", "first", "second"))
    like.write_text("LGNUM;LGPLA;MATNR\n")
    answers.dialogs, answers.files = [choose, lambda dialog: dialog.accept()], [like, first, second]
    user = using(OLD)
    user.do("wms")
    user.do("wms")
    assert first.read_text() == second.read_text()
    assert second.read_text().startswith("LGNUM;LGPLA;MATNR\n;01;007\n")
    assert 'Left empty: "LGNUM".' in user.message


def test_a_choice_of_columns_outlasts_a_change_of_table(using, answers):
    def choose(dialog):
        table, columns = dialog.inputs["table"], dialog.inputs["columns"]
        columns.setCurrentIndex(columns.findData("choose"))
        columns.activated.emit(columns.currentIndex())
        table.setCurrentIndex(table.findData("changed"))
        assert columns.currentData() == "choose"
        dialog.reject()

    answers.dialogs = [choose]
    using(replace(plan([product("A")], [at("A", 1)]), standing=(at("A", 2),))).do("wms")
    assert not answers.dialogs
