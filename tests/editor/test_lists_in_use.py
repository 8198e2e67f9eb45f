"""Lists put a plan in use, and later ones tick off its jobs."""

from dataclasses import replace

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication

from rackplanner.editor.state.selection import of_products
from rackplanner.files.plan_file import decode
from rackplanner.rules.reslotting.pending import pending_jobs, pending_products
from tests.editor.test_site import when_read
from tests.files.tables.test_lists_in_use import FREE, STOCK, open_rack, stock_list, wanting
from tests.makers import plan


def bring(user, answers, path, text, look=lambda dialog: None):
    path.write_text(text)
    answers.dialogs = [when_read(user, look)]
    user.window.transfer.import_file(path)
    return user.document.plan


def test_a_floor_is_in_use_once_it_has_stock_and_a_list_ticks_it_off(using, answers, tmp_path):
    user, path = using(plan()), tmp_path / "stock.csv"
    assert bring(user, answers, path, stock_list({})).standing is None
    rows = (f"{code},{sku},4" for sku, code in STOCK.items())
    floor = bring(user, answers, path, "\n".join(["Location,SKU,On hand", *rows]))
    assert floor.standing == floor.placements
    assert [at.quantity for at in floor.standing] == [4] * len(STOCK)
    user.document.edit("Move", lambda own: wanting(own, {"P0": FREE[0], "P1": FREE[1]}))
    said = "1 job is done. 1 product is astray. 1 job is left."

    def look(dialog):
        assert dialog.summary.text() == said
        assert f"Astray: P1 is in {FREE[2]}." in dialog.notes.toPlainText()

    after = bring(user, answers, path, stock_list(STOCK | {"P0": FREE[0], "P1": FREE[2]}), look)
    assert pending_products(after) == {"P1"}
    assert said in user.message
    user.do("undo")
    assert pending_products(user.document.plan) == {"P0", "P1"}


def test_a_rack_as_it_stands_begins_in_use(using, answers, tmp_path):
    user, path = using(plan()), tmp_path / "rack.csv"
    assert bring(user, answers, path, "SKU,Width (cm),Depth (cm)\nP,9,9\nQ,8,8").standing is None
    for count in 2, 3:
        rack = bring(user, answers, path, f"SKU,Shelf,Facings\nP,1,{count}\nQ,1,1")
        assert [at.facings for at in rack.standing] == [count, 1]
        assert not pending_jobs(rack)


def test_copied_products_carry_nothing_of_what_stands(using):
    user, data = using(replace(open_rack(), jobs_done=2)), QMimeData()
    user.select(of_products(user.document.layout, ["P"]))
    user.window.transfer.copy(data)
    copied = decode(bytes(data.data("application/x-rackplan").data()), "The clipboard")
    QApplication.clipboard().clear()  # else Qt frees the data after Python has, at exit
    assert (len(copied.products), copied.standing, copied.jobs_done) == (1, None, 0)


def test_a_product_that_has_left_the_shelves_is_not_offered_as_new(using, answers, tmp_path):
    user, path = using(plan()), tmp_path / "stock.csv"
    bring(user, answers, path, stock_list({}))
    bring(user, answers, path, stock_list(STOCK))
    bring(user, answers, path, stock_list({s: code for s, code in STOCK.items() if s != "P0"}))
    assert "P0" in user.document.layout.products.keys() - user.document.layout.by_sku.keys()
    assert list(user.window.banner.buttons) == ["Undo"]
