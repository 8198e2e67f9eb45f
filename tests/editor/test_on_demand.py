"""Sheets and the sections of Details are made when first shown, and Tab finds them in turn."""

from PySide6.QtWidgets import QApplication

from rackplanner.editor.panels.sheets.grid import Grid
from rackplanner.editor.state.selection import of_products


def name_after(user, key, start):
    start.setFocus()
    user.press(key)
    return QApplication.focusWidget().accessibleName() or QApplication.focusWidget().text()


def test_a_sheet_is_made_when_first_shown_and_tab_goes_from_its_tab_to_its_buttons(user):
    window = user.window
    assert window.findChildren(Grid) == []
    window.pages.setCurrentWidget(window.sheets["Products"])
    assert window.findChildren(Grid) == [window.sheet.view]
    assert window.sheet.view.isVisible()
    assert name_after(user, "Tab", window.pages.tabBar()) == "Add product"
    assert len(user.every(Grid)) == len(window.sheets)


def test_tab_goes_down_details_in_whatever_order_its_sections_were_made(user):
    details = user.window.details
    assert "product" not in details.forms
    user.select(of_products(user.document.layout, ["A"]))
    need = details.need_switch.editors["need"]
    assert name_after(user, "Shift+Tab", need) == "More fields"
    assert name_after(user, "Tab", need) == "SKU"
