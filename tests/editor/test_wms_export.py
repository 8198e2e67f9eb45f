from tests.files.tables.test_wms import OLD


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
