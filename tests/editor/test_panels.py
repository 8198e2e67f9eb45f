import re
from decimal import Decimal

import pytest
from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QMenu,
    QPushButton,
    QTextBrowser,
    QWidget,
)

from rackplanner.drawing.style.colouring import SCHEMES
from rackplanner.drawing.style.theme import DARK
from rackplanner.editor.dialogs.help import show_manual
from rackplanner.editor.dialogs.new_rack import NewRackDialog
from rackplanner.editor.widgets.look import apply_look, theme
from rackplanner.files import settings
from rackplanner.model.places.settling import is_settled
from rackplanner.model.plan import Key, Spot
from tests.drawing.test_printout import pages_of
from tests.editor.user import LEFT, User
from tests.makers import DATA, at, filled, plan, product, shelf


def sheet_of(user, name):
    user.window.pages.setCurrentWidget(sheet := user.window.sheets[name])
    sheet.view.setFocus()
    return sheet


def type_in_cells(user, sheet, rows, field, text):
    cells = [
        sheet.model.index(row, [f.name for f in sheet.kind.fields].index(field)) for row in rows
    ]
    sheet.view.setCurrentIndex(cells[0])
    for cell in cells:
        sheet.view.selectionModel().select(cell, QItemSelectionModel.SelectionFlag.Select)
    sheet.view.edit(cells[0])
    user.type_in(sheet.view.indexWidget(cells[0]), text)
    user.wait(lambda: sheet.view.state() != QAbstractItemView.State.EditingState)


def test_details_take_a_comma_refuse_nonsense_and_rename(user):
    user.click(user.rect("A").center())
    user.fill("product", "width", "12,5")
    user.fill("product", "depth", "deep")
    assert "Depth: This must be a number" in user.window.details.hint.text()
    user.fill("product", "sku", "B")
    assert "unique" in user.window.details.hint.text()
    user.fill("product", "sku", "Z")
    assert (user.rows[1], user.document.plan.products[0].width) == ("Z2 B1", Decimal("12.5"))
    assert (user.document.selection.skus, user.document.history.count()) == (("Z",), 2)


def test_in_a_field_escape_drops_the_typing_and_undo_is_the_plans(user):
    before = user.document.plan
    user.click(user.rect("A").center())
    user.fill("product", "width", "12")
    line = user.window.details.forms["product"].editors["width"]
    QTest.keyClicks(line, "99")
    user.press("Esc")
    assert (line.text(), user.document.plan.products[0].width) == ("12", 12)
    user.press("Ctrl+Z")
    assert (line.text(), user.document.plan) == ("10", before)


def test_what_is_being_typed_is_saved_too(user, answers, tmp_path):
    line = user.window.details.forms["rack"].editors["name"]
    line.setFocus()
    QTest.keyClicks(line, "R-")
    answers.files = [tmp_path / "a.rackplan"]
    user.press("Ctrl+S")
    assert "R-" in (tmp_path / "a.rackplan").read_text()


def test_a_shelf_and_the_units_are_changed_in_the_details(user):
    user.click(user.spot(2, 80))
    user.fill("shelf", "length", "120")
    user.press("Esc")
    unit = user.window.details.forms["rack"].editors["unit"]
    QTest.keyClick(unit, Qt.Key.Key_Up)
    assert [s.length for s in user.document.plan.shelves] == [1000, 1200, 1000]


def test_the_product_table_sorts_filters_and_edits_many_rows(user):
    sheet = sheet_of(user, "Products")
    sheet.view.sortByColumn(0, Qt.SortOrder.DescendingOrder)
    sheet.search.setText("x")
    type_in_cells(user, sheet, [0, 1], "weight", "1,5")
    assert [sheet.model.identity(n) for n in range(sheet.model.rowCount())] == ["B", "A"]
    assert [p.weight for p in user.document.plan.products] == [Decimal("1.5")] * 2 + [None] * 2
    user.press("Del")
    assert user.document.plan.products[0].weight is None
    QApplication.clipboard().setText("3\r\n4\r\n")
    user.press("Ctrl+V")
    assert [p.weight for p in user.document.plan.products[:2]] == [4, 3]
    user.press("Ctrl+C")
    assert QApplication.clipboard().text().split() == ["3", "4"]


def test_deleting_says_what_goes_with_it_and_can_be_undone(user):
    before, sheet = user.document.plan, sheet_of(user, "Shelves")
    sheet.view.selectRow(2)
    user.press("Del")
    assert user.message == "Deleted shelf 1. Took off 2 products that stood there."
    user.window.banner.buttons["Undo"].click()
    assert user.document.plan == before


def test_tags_categories_and_clusters_are_made_in_their_sheets(user):
    sheet_of(user, "Tags").add()
    type_in_cells(user, user.window.sheet, [0], "name", "eye")
    type_in_cells(user, sheet_of(user, "Shelves"), [0], "tags", "eye")
    type_in_cells(user, sheet_of(user, "Categories"), [1], "min_share", "20")
    sheet_of(user, "Clusters").add()
    type_in_cells(user, user.window.sheet, [0], "members", "B, C")
    own = user.document.plan
    assert (own.shelves[2].tags, [t.name for t in own.tags], own.categories[1].min_share) == (
        ("eye",),
        ["eye"],
        20,
    )
    assert [p.sku for p in own.products if p.cluster] == ["B", "C"]


def test_a_problem_points_at_its_objects_and_offers_its_fix(user):
    user.drag_from_list("DEEP", user.spot(3, 50))
    user.press("Esc")
    tree = user.window.problems.tree
    user.wait(lambda: tree.itemWidget(tree.topLevelItem(0), 2))
    QTest.mouseClick(tree.viewport(), LEFT, pos=tree.visualItemRect(tree.topLevelItem(0)).center())
    assert user.document.selection.keys == {Key("DEEP", 3)}
    QTest.mouseClick(tree.itemWidget(tree.topLevelItem(0), 2).findChild(QPushButton), LEFT)
    assert user.document.report.valid


def test_a_rack_that_cannot_work_is_flagged_before_optimising(user):
    user.click_in_list("DEEP")
    user.fill("product", "width", "55")
    user.wait(lambda: user.window.problems.tree.topLevelItem(0).text(0) == "Cannot work")
    assert "the deepest shelf is 40 cm" in user.window.problems.tree.topLevelItem(0).text(1)


def test_every_control_has_a_name_and_no_label_reads_markup(user):
    user.click_in_list("DEEP")
    assert user.window.details.title.text() == "<b>Deep</b> & wide"
    assert "&lt;b&gt;" in user.in_list("DEEP").data(Qt.ItemDataRole.ToolTipRole)
    assert {own.textFormat() for own in user.every(QLabel)} == {Qt.TextFormat.PlainText}
    kinds = QLineEdit, QComboBox, QAbstractSpinBox, QAbstractItemView, QAbstractButton
    controls = [
        own
        for own in user.every(QWidget)
        if isinstance(own, kinds) and not isinstance(own, QHeaderView)
    ]
    ours = [
        own
        for own in controls
        if own.focusPolicy() != Qt.FocusPolicy.NoFocus and own.window() is user.window
    ]
    assert [own for own in ours if not own.accessibleName() and not own.property("text")] == []


def test_no_two_commands_share_a_key(user):
    keys = [
        key.toString()
        for action in user.window.controls.actions.values()
        for key in action.shortcuts()
    ]
    assert len(keys) == len(set(keys))
    for menu in user.window.findChildren(QMenu):
        letters = re.findall(r"&(\w)", " ".join(own.text() for own in menu.actions()).lower())
        assert len(letters) == len(set(letters)), (menu.title(), letters)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_every_colour_is_in_the_legend_in_the_dark_too(using, scheme):
    settings.remember(appearance="dark", colour=scheme)
    apply_look()
    user = using(filled())
    colouring = user.canvas.colouring
    assert theme() is DARK
    assert user.canvas.grab().toImage().pixelColor(1, 1) == DARK.background
    assert len(used := set(map(colouring.of, user.document.layout.stocks))) >= 3
    assert used <= {colour for colour, _ in colouring.legend}


def test_help_opens_the_manual(user):
    assert "Optimise" in show_manual(user.window).findChild(QTextBrowser).toPlainText()


def test_from_nothing_to_a_printout(user, answers, qtbot, workspace, tmp_path, compiled):
    def set_up(dialog):
        user.type_in(dialog.count.editors["count"], "99")
        assert dialog.isVisible()
        user.type_in(dialog.count.editors["count"], "2")

    def say_the_unit(dialog):
        user.wait(lambda: "which unit" in dialog.answers.question.text())
        assert not dialog.go.isEnabled()
        dialog.part.boxes["unit"].setCurrentText("mm")
        QTest.keyClick(dialog.part.boxes["unit"], Qt.Key.Key_Down)
        user.wait(dialog.go.isEnabled)
        dialog.go.click()

    def remembered(dialog):
        user.wait(dialog.go.isEnabled)
        assert (dialog.part.boxes["unit"].currentText(), dialog.part.merged.updated) == ("cm", 2)
        dialog.reject()

    answers.dialogs = [
        set_up,
        say_the_unit,
        remembered,
        lambda dialog: QTest.mouseClick(dialog.destination.save_button, LEFT),
    ]
    answers.files = [DATA / "tables" / "no_units.csv"] * 2 + [
        tmp_path / "plan.pdf",
        tmp_path / "labels.pdf",
    ]
    user.press("Ctrl+N")
    user = User(workspace.windows[-1], qtbot)
    for step in "import", "import", "optimise":
        user.do(step)
    user.wait_for_solver()
    user.do("export")
    answers.answers = ["Yes"]
    user.do("labels")
    assert is_settled(user.document.plan)
    assert (len(user.document.plan.shelves), user.document.history.count()) == (2, 3)
    assert user.document.report.valid
    for name in "plan.pdf", "labels.pdf":
        assert "C2" in " ".join(pages_of(tmp_path / name))


def test_bays_and_shelves_can_be_counted_with_the_mouse(user):
    dialog = NewRackDialog(user.window)
    steps = {own.text(): own for line in dialog.count.editors.values() for own in line.actions()}
    for name in "Fewer bays", "More bays", "More bays", "Fewer shelves":
        steps[name].trigger()
    assert (len(dialog.plan.bays), len(dialog.plan.shelves)) == (3, 9)


def test_products_are_copied_between_plans(using, user):
    other = using(filled())
    other.click_in_list("CB-1015")
    other.do("copy")
    user.do("paste")
    assert user.document.plan.products[-1] == filled().products[0]
    assert [tag.kind for tag in user.document.plan.tags] == ["reserved"]
    QApplication.clipboard().clear()


def test_compare_lists_and_marks_the_changes_and_prints_the_work_order(user, answers, tmp_path):
    user.drag(user.rect("C", 2).center(), user.spot(3, 5))
    user.press("Ctrl+D")
    assert (
        user.window.changes.steps.item(0).text()
        == "1. Move C from A01-02-01 to A01-03-01 (1 facing)."
    )
    assert (user.canvas.marks.badges, list(user.canvas.marks.gone)) == (
        {Key("C", 3): "moved"},
        [Spot(2)],
    )
    answers.dialogs = [lambda dialog: QTest.mouseClick(dialog.destination.save_button, LEFT)]
    answers.files = [tmp_path / "order.pdf"]
    user.do("print")
    assert "1 A01-02-01 A01-03-01 1 facing C" in " ".join(pages_of(tmp_path / "order.pdf"))


def test_a_valid_plan_that_leaves_products_out_does_not_say_no_problems(using):
    user = using(plan([product("A"), product("B", min_shelves=0, picks=30)], [at("A")]))
    assert user.window.problems.heading.text() == (
        "Every rule holds; 1 product has no place: fetching from reserve takes 1 h a week"
    )


def test_a_product_that_fits_nowhere_hears_why_and_what_to_do(using):
    shelves = [shelf(length=70), shelf(length=80), shelf(length=60, depth=10)]
    user = using(plan([product("A", 90)], shelves=shelves))
    user.click_in_list("A")
    user.do("place")
    assert user.window.banner.words.text() == (
        "A needs 90 cm; the longest shelf is 80 cm. Make a shelf longer, or ask for fewer facings."
    )
