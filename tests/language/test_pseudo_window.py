"""The window and its dialogs, at 1366 by 768: no text stays English, and none is clipped."""

import pytest
from PySide6.QtCore import QRect
from PySide6.QtWidgets import QMenu, QPushButton, QTabWidget, QWidget

from rackplanner import check, load, optimise
from rackplanner.drawing.style.colouring import SCHEMES
from rackplanner.editor.state.selection import Selection, of_overstock, of_products
from rackplanner.editor.widgets.forms import FoldingForm
from rackplanner.language import _
from rackplanner.language.languages import language_codes, language_for
from rackplanner.model.editing.lifting import LIMITS
from rackplanner.model.editing.standing import standing_as_wanted
from rackplanner.rules.fixes import fix_for
from rackplanner.solver.request import Trial
from tests.editor.dialog_tour import LOCATIONS, TABLES, Screen, tour_dialogs
from tests.language.looking import clashes_in
from tests.language.pseudo import (
    UNITS,
    left_out,
    pseudo_language,
    readable,
    widest_language,
    words_in,
)
from tests.makers import SAMPLE, at, plan, product, shelf

ROOM = QRect(4, 30, 1358, 694)  # less the title bar, the frame and the task bar
FAULTY = plan(
    [
        product("A", weight=9),
        product("B", 90),
        product("C", 500),
        product("D", depth=50, can_turn=True),
    ],
    [at("A"), at("B", 1, 2), at("D", 2)],
    [shelf(max_item_weight=5), shelf()],
)
# Keys, codes, the blanks of a location's pattern, and the names of languages, stay as they are.
KEPT = """Ctrl Shift Alt Esc Del PgUp PgDown OK Letter Staging rack bay shelf position
    Language English Deutsch Español Polski"""
IN_THE_WORKBOOK = "Items Read me Article Name EAN Width Depth Can turn yes No"


class Tour:
    """Brings each part of a window into view, and keeps what is found there."""

    def __init__(self, screen, findings):
        self.screen, self.findings = screen, findings

    def look(self, window):
        self.findings.look_at(window)
        if not self.screen.holds(window):
            self.findings.clipped.add(f"off the screen: {readable(window.windowTitle())}")

    def look_at_tabs(self, window, tabs):
        for tab in filter(tabs.isTabVisible, range(tabs.count())):
            tabs.setCurrentIndex(tab)
            self.look(window)
        tabs.setCurrentIndex(0)

    def dialog(self, dialog):
        self.look(dialog)
        for tabs in dialog.findChildren(QTabWidget):
            self.look_at_tabs(dialog, tabs)

    def selections(self, user):
        """Looks at Details for each kind of selection."""
        own, layout = user.document.plan, user.document.layout
        placed = list(layout.by_sku)
        for selection in (
            Selection(),
            of_products(layout, placed[:1]),
            of_products(layout, placed[:3]),
            Selection(skus=tuple(sku for sku in layout.products if sku not in placed)[:1]),
            Selection(shelves=tuple(layout.shelves)[:1]),
            *(Selection(category=each.name) for each in own.categories[:1]),
            *(Selection(bays=(bay.name,)) for bay in own.bays[:1]),
            *map(of_overstock, own.overstock[:1]),
        ):
            user.select(selection)
            self.look(user.window)

    def more_fields(self, user):
        """Looks at the fields that Details folds away."""
        layout = user.document.layout
        product = of_products(layout, list(layout.by_sku)[:1])
        for selection in product, Selection(shelves=tuple(layout.shelves)[:1]):
            user.select(selection)
            for form in filter(QWidget.isVisible, user.window.findChildren(FoldingForm)):
                form.more.click()
            self.look(user.window)

    def rack(self, user):
        window = user.window
        self.selections(user)
        for scheme in SCHEMES:
            user.canvas.colour_by(scheme)
            user.canvas.viewport().repaint()
        self.findings.read_menu(window.menuBar())

    def limits(self, user):
        """Offers to lift every kind of limit, as a search would that found each costly."""
        own, panel = user.document.plan, user.window.optimising.limits
        user.window.side.show_panel(panel, _("Limits"))
        for name, limit in LIMITS.items():
            panel.add(Trial(name, limit.words(own), limit.cure, 1, 1 + len(panel.trials), own))
            if len(panel.trials) % 5 == 0:  # it shows no more at once
                self.look(user.window)
        panel.finish()
        self.look(user.window)

    def changes(self, user):
        user.document.compare_with(load(SAMPLE), True)
        self.look(user.window)

    def narrowest_panels(self, user):
        """Looks at panels that come with few others, whose tabs would give them more room."""
        user.do("health")
        self.look(user.window)
        user.window.health.panel.close_wanted.emit()
        user.do("zones")
        self.look(user.window)
        user.document.edit("", standing_as_wanted)
        user.select(of_products(user.document.layout, list(user.document.layout.by_sku)[:1]))
        user.do("remove")
        user.wait_for_pauses()
        self.look_at_tabs(user.window, user.window.side)

    def conflict(self, user):
        """Lists the problems of a rack that cannot work, with their fixes, and says why not."""
        window, own = user.window, user.document.plan
        user.wait_for_pauses()
        self.look(window)
        result = optimise(own, method="milp", iterations=1)
        window.conflict.explain(result, own)
        for fix in filter(None, (fix_for(own, fault) for fault in check(own).violations)):
            window.conflict.offer(fix)
        window.conflict.finish()
        window.side.show_panel(window.conflict, _("Why not"))
        self.look(window)

    def warehouse(self, user):
        window = user.window
        self.selections(user)
        self.more_fields(user)
        self.look_at_tabs(window, window.pages)
        user.do("health")
        user.select(of_products(user.document.layout, list(user.document.layout.by_sku)[:2]))
        user.do("remove")
        user.wait_for_pauses()
        self.look_at_tabs(window, window.side)
        for scheme in SCHEMES:
            user.canvas.colour_by(scheme)
            window.rack_page.repaint()
        self.findings.read_menu(window.menuBar())


@pytest.fixture
def tour(findings, monkeypatch, using):
    return Tour(Screen(ROOM, monkeypatch, using), findings)


def words_of_the_users(workspace, folder):
    """The words in the plans and the tables that the tour opens."""
    tables = LOCATIONS, TABLES[1], folder / "orders.csv"
    first_rows = [table.read_text("utf-8").splitlines()[:3] for table in tables]
    plans = [window.document.plan for window in workspace.windows]
    return words_in(IN_THE_WORKBOOK, [path.name for path in tables + TABLES], first_rows, plans)


@pytest.mark.parametrize("language", [pseudo_language, widest_language])
def test_no_text_is_left_out_or_clipped(language, speak, tour, answers, workspace, tmp_path):
    speak(language())
    rack, row, _floor, warehouse = tour_dialogs(tour.screen, answers, tmp_path, tour.dialog)
    tour.rack(rack)
    tour.limits(rack)
    tour.changes(rack)
    tour.narrowest_panels(row)
    tour.warehouse(warehouse)
    tour.conflict(tour.screen.open(FAULTY))
    allowed = words_in(UNITS, KEPT) | words_of_the_users(workspace, tmp_path)
    assert len(tour.findings.texts) > 1500
    assert left_out(tour.findings.texts, allowed) == {}
    assert sorted(tour.findings.clipped) == []


@pytest.mark.parametrize("code", language_codes())
def test_no_two_entries_of_a_menu_share_a_letter(code, speak, using):
    speak(language_for(code))
    window = using(plan()).window
    clashes = [clash for menu in window.findChildren(QMenu) for clash in clashes_in(menu)]
    assert clashes + clashes_in(window.menuBar()) == []


def test_a_long_fix_is_shown_whole(tour):
    sku = "A PRODUCT WITH A VERY LONG CODE " * 3
    user = tour.screen.open(plan([product(sku, 60)], [at(sku, 1, 2)]))
    tree = user.window.problems.tree
    user.wait(lambda: tree.findChild(QPushButton))
    label = fix_for(user.document.plan, user.document.report.violations[0]).label
    assert sku.strip() in label
    assert tree.findChild(QPushButton).text().startswith(label)
    user.window.optimising.limits.offers.add("", "", label, print)
    user.window.side.show_panel(user.window.optimising.limits, "Limits")
    tour.look(user.window)
    assert tour.findings.clipped == set()
