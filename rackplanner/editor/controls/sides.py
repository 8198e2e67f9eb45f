"""The panels beside the rack: which have a tab, and which are folded away."""

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from rackplanner.editor.controls.folding import EdgeFold
from rackplanner.editor.panels.sheets.sheet import SheetPage
from rackplanner.editor.state.document import Document
from rackplanner.language import _
from rackplanner.model.work.labour import has_work

_LEAST_WIDTH = 250  # pixels
_MOST_OF_THE_WIDTH = 0.4  # that it takes for its tabs; past that they scroll


class SideTabs(QTabWidget):
    """Details, and the panels that join it when they are needed. It widens to show every tab."""

    wanted = Signal()  # it must be unfolded
    rack_wanted = Signal()  # as a table would hide it

    def __init__(
        self,
        parent: QWidget,
        document: Document,
        details: QWidget,
        hours: QWidget,
        zones: QWidget,
        changes: QWidget,
        work_order: QWidget,
    ) -> None:
        super().__init__(parent, documentMode=True, tabBarAutoHide=True)
        self._document, self._hours, self._zones = document, hours, zones
        self._changes, self._work_order = changes, work_order
        parent.installEventFilter(self)
        self.setAccessibleName(_("Details"))
        self.addTab(details, _("Details"))
        self.currentChanged.connect(self._offer_zones)

    def tabInserted(self, index: int) -> None:
        self._make_room_for_tabs()

    def tabRemoved(self, index: int) -> None:
        self._make_room_for_tabs()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._make_room_for_tabs()
        return super().eventFilter(watched, event)

    def _make_room_for_tabs(self) -> None:
        most = int(_MOST_OF_THE_WIDTH * self.window().width())
        self.setMinimumWidth(max(_LEAST_WIDTH, min(self.tabBar().sizeHint().width(), most)))

    def offer_tabs(self) -> None:
        """Gives a tab to each panel that the plan has a use for."""
        self._offer_work_order()
        # A rack with no bays and no demand figures has no use for these.
        if has_work(self._document.plan) != (self.indexOf(self._hours) >= 0):
            if self.indexOf(self._hours) < 0:
                self.addTab(self._hours, _("Hours"))
            else:
                self.removeTab(self.indexOf(self._hours))
        self._offer_zones()

    def _offer_zones(self) -> None:
        """Gives Zones a tab while the plan has zones, or while the user is looking at it."""
        plan = self._document.plan
        if plan.zones and self.indexOf(self._zones) < 0:
            self.addTab(self._zones, _("Zones"))
        elif not plan.zones and not (plan.bays and self.currentWidget() is self._zones):
            self.show_panel(self._zones, "")

    def show_zones(self) -> None:
        if self.indexOf(self._zones) < 0:
            self.addTab(self._zones, _("Zones"))
        self.setCurrentWidget(self._zones)
        self.wanted.emit()

    def show_comparison(self) -> None:
        self._offer_work_order()
        self.show_panel(self._changes, "" if self._document.compared_with is None else _("Changes"))
        if self._document.has_work_order and self._document.is_pending:
            self.setCurrentWidget(self._work_order)
            self.wanted.emit()

    def _offer_work_order(self) -> None:
        """Gives the work order a tab if there is one. It is never there together with Changes."""
        if not self._document.has_work_order:
            self.show_panel(self._work_order, "")
        elif self.indexOf(self._work_order) < 0:
            self.insertTab(1, self._work_order, _("Work order"))

    def show_panel(self, panel: QWidget, title: str) -> None:
        """Shows the panel under that title. An empty title hides it."""
        if title:
            self.rack_wanted.emit()
            self.setCurrentIndex(self.insertTab(1, panel, title))
            self.wanted.emit()
        elif self.indexOf(panel) >= 0:
            self.removeTab(self.indexOf(panel))


class SideFolds:
    """The folds of the product list, at the left, and of the side tabs, at the right."""

    def __init__(self, is_small: bool, opens_list: bool) -> None:
        self._is_small = is_small
        self.list = EdgeFold("list", _("Product list"), True, opens_list)
        self.side = EdgeFold("details", _("Details"), False, not is_small)

    def attach(self, product_list: QWidget, tabs: SideTabs, pages: QTabWidget) -> None:
        """Takes the panels, which are arranged after their folds."""
        self._product_list, self._tabs, self._pages = product_list, tabs, pages
        for signal in self.list.turned, self.side.turned, pages.currentChanged:
            signal.connect(self.show_panels)

    def show_panels(self) -> None:
        shows_rack = not isinstance(self._pages.currentWidget(), SheetPage)
        self._product_list.setVisible(self.list.is_open)
        self._tabs.setVisible(self.side.is_open and shows_rack)
        self.side.setVisible(shows_rack)

    def unfold_list(self) -> None:
        self._unfold(self.list, other=self.side)

    def unfold_side(self) -> None:
        self._unfold(self.side, other=self.list)

    def _unfold(self, fold: EdgeFold, other: EdgeFold) -> None:
        """Brings back a panel that is needed. A small screen has room for only one."""
        if self._is_small and not fold.is_open:
            other.make_way()
        fold.set_open(True)
