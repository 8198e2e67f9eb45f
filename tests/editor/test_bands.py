"""Turning bands on and off in the window."""

from dataclasses import replace

from PySide6.QtWidgets import QApplication, QCheckBox

from rackplanner.editor.state.selection import Selection
from tests.makers import at, category, plan, product, row_of_bays

CATEGORIES = [category("x"), category("y")]
PRODUCTS = [product("A", category="x"), product("B", category="y")]


def open_categories(user):
    sheet = user.window.sheets["Categories"]
    user.window.pages.setCurrentWidget(sheet)
    QApplication.processEvents()
    return sheet, sheet.findChild(QCheckBox)


def test_what_is_about_bands_shows_only_with_them(using):
    user = using(row_of_bays(PRODUCTS, categories=CATEGORIES))
    sheet, tick = open_categories(user)

    def shown():
        user.document.select(Selection())
        actions, form = user.window.controls.actions, user.window.details.forms["band_span"]
        return {
            *(actions[name].isVisible() for name in ("sort", "band_left", "band_right")),
            *(not sheet.view.isColumnHidden(number) for number in (1, 2)),
            form.editors["bands_span_bays"].isVisibleTo(form),
            tick.isChecked(),
        }

    assert shown() == {True}
    sheet.view.selectRow(0)
    tick.click()
    sheet.view.selectRow(1)
    assert user.document.selection.category is None
    assert shown() == {False}
    user.do("undo")
    assert shown() == {True}


def test_turning_bands_on_sorts_the_shelves_in_one_step(using):
    own = replace(plan(PRODUCTS, [at("B"), at("A")], categories=CATEGORIES), bands=False)
    user = using(own)
    open_categories(user)[1].click()
    assert (user.rows, user.document.report.valid) == ({1: "A1 B1"}, True)
    assert "sorted into bands" in user.message
    user.do("undo")
    assert user.document.plan == own


def test_a_pasted_block_passes_over_hidden_columns(using):
    user = using(replace(plan(PRODUCTS, categories=CATEGORIES), bands=False))
    sheet = open_categories(user)[0]
    sheet.view.setCurrentIndex(sheet.model.index(0, 0))
    sheet.paste("Tools\t#ff0000")
    assert user.document.plan.categories[0] == category("Tools", colour="#ff0000")
