"""One open plan: its panels, and the wires between them."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QSplitter, QTabWidget

from rackplanner.editor.canvas.canvas import Canvas
from rackplanner.editor.commands.health.reporting import HealthCommands
from rackplanner.editor.commands.layout import LayoutCommands
from rackplanner.editor.commands.newcomers.finding import NewcomerCommands
from rackplanner.editor.commands.optimising import Optimising
from rackplanner.editor.commands.output import Output
from rackplanner.editor.commands.placement_copy import PlacementCopy
from rackplanner.editor.commands.proving import Proving
from rackplanner.editor.commands.rack.apart import ApartCommands
from rackplanner.editor.commands.rack.bays import BayCommands
from rackplanner.editor.commands.rack.floor import FloorCommands
from rackplanner.editor.commands.rack.in_use import InUseCommands
from rackplanner.editor.commands.rack.lifting import LiftingCommands
from rackplanner.editor.commands.rack.notes import NoteCommands
from rackplanner.editor.commands.rack.overstock import OverstockCommands
from rackplanner.editor.commands.rack.pictures import PictureCommands
from rackplanner.editor.commands.rack.places import PlaceCommands
from rackplanner.editor.commands.rack.shelves import ShelfCommands
from rackplanner.editor.commands.saving import SaveCommands
from rackplanner.editor.commands.table import Desk
from rackplanner.editor.commands.transfer import TransferCommands
from rackplanner.editor.controls.controls import Controls
from rackplanner.editor.controls.folding import Notices
from rackplanner.editor.controls.sides import SideFolds, SideTabs
from rackplanner.editor.controls.sizes import remember_sizes, restore_sizes
from rackplanner.editor.panels.banner import Banner
from rackplanner.editor.panels.conflict import ConflictPanel
from rackplanner.editor.panels.details import Details
from rackplanner.editor.panels.floor import RackPage
from rackplanner.editor.panels.hours.panel import HoursPanel
from rackplanner.editor.panels.problems import Problems
from rackplanner.editor.panels.product_list import ProductList
from rackplanner.editor.panels.sheets.sheet import SheetPage
from rackplanner.editor.panels.work.changes import Changes
from rackplanner.editor.panels.work.work_order import WorkOrder
from rackplanner.editor.panels.zones.panel import ZonesPanel
from rackplanner.editor.state.describing import status_of
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.document.handover import hand_over
from rackplanner.editor.state.parts import PRODUCTS, SHEETS
from rackplanner.editor.state.recovery import Recovery
from rackplanner.editor.state.selection import Selection, of_keys
from rackplanner.editor.widgets.basics import holding, label, row
from rackplanner.editor.widgets.dialog import keep_on_screen, screen_room
from rackplanner.files.plan_file import SUFFIX
from rackplanner.language import _
from rackplanner.model.plan import Plan

_SMALL_SCREEN = 600  # pixels of height
_ROOM_FOR_A_MAP = 1500  # pixels of width, for list, map, rack and Details side by side


class Window(QMainWindow):
    def __init__(self, desk_for: Callable[["Window"], Desk], plan: Plan) -> None:
        super().__init__()
        self._is_built = self._is_replaced = False
        self.desk = desk_for(self)
        self.document = document = Document(plan, self)
        self.recovery = Recovery(document)
        self.canvas, self.banner = Canvas(document), Banner()
        self.product_list, self.problems = ProductList(document), Problems(document)
        self.conflict = ConflictPanel(document)
        self.layout_commands = LayoutCommands(document, self.canvas)
        self.saving = SaveCommands(self, document)
        self.bay_commands = BayCommands(self, document, self.canvas)
        self.lifting_commands = LiftingCommands(self, document, self.banner)
        self.floor_commands = FloorCommands(self, document, self.canvas)
        self.shelf_commands = ShelfCommands(document, self.canvas, self.banner)
        self.placement_copy = PlacementCopy(document, self.canvas, self.banner)
        self.place_commands = PlaceCommands(self, document)
        self.in_use_commands = InUseCommands(self, document)
        self.overstock_commands = OverstockCommands(document, self.canvas)
        self.note_commands = NoteCommands(self, document)
        self.pictures = PictureCommands(
            self, document, [self.canvas.viewport(), self.product_list.view.viewport()]
        )
        self.output = Output(
            self,
            document,
            self.banner,
            lambda: self.canvas.scheme,
            self.in_use_commands.offer_for_labels,
            lambda: self.pictures.shown,
        )
        self.optimising = Optimising(self, document, self.banner, self.conflict)
        self.apart_commands = ApartCommands(self, document, self.banner, self.optimising.reslot)
        self.newcomers = NewcomerCommands(
            self, document, self.banner, self.optimising.left_out_wanted.emit
        )
        self.transfer = TransferCommands(
            self, document, self.optimising.optimiser, self.desk.show_site, self.newcomers.offer
        )
        self.proving = Proving(self, document, self.optimising, self.transfer, self.output)
        self.health = HealthCommands(
            self, document, lambda panel, title: self.side.show_panel(panel, title)
        )
        self.controls = Controls(self)
        self.pictures.attach(self.controls.actions["show_pictures"])
        self.rack_page = RackPage(document, self.canvas, self.controls.actions)
        self.details = Details(document, self.canvas, self.controls.actions)
        self.changes = Changes(document, self.controls.actions)
        self.work_order = WorkOrder(document)
        self.sheets = {name: SheetPage(document, kind) for name, kind in SHEETS.items()}
        self.hours = HoursPanel(document)
        self.zones = ZonesPanel(document, self)
        self.status, self.cost = label(wraps=False), label(role="heading", wraps=False)
        self._arrange()
        self.controls.build()
        self._connect()
        restore_sizes(self, self._splitters)
        self._is_built = True
        self._show_status()
        self.folds.show_panels()
        self.notices.refresh()
        self.controls.update()
        self.canvas.setFocus()

    def _arrange(self) -> None:
        """Lays out the panels, outermost first, as Qt restyles a widget that gets a parent."""
        is_small = screen_room(self).height() < _SMALL_SCREEN
        needs_width = self.document.plan.aisles and screen_room(self).width() < _ROOM_FOR_A_MAP
        self.folds = SideFolds(is_small, opens_list=not needs_width)
        across = QSplitter(childrenCollapsible=False)
        self.setCentralWidget(holding(row(self.folds.list, across, self.folds.side, spacing=0)))
        down = QSplitter(Qt.Orientation.Vertical, across, childrenCollapsible=False)
        left = QSplitter(down, childrenCollapsible=False)
        left.addWidget(self.product_list)
        self.pages = QTabWidget(left, tabPosition=QTabWidget.TabPosition.South, documentMode=True)
        self.pages.setAccessibleName(_("The rack and its tables"))
        self.pages.addTab(self.rack_page, _("Rack"))
        for name, sheet in self.sheets.items():
            self.pages.addTab(sheet, _(name))
        self.notices = Notices(down, self.document, self.banner, self.problems, not is_small)
        self.side = SideTabs(
            across,
            self.document,
            self.details,
            self.hours,
            self.zones,
            self.changes,
            self.work_order,
        )
        # These get a tab only when needed. Without a parent, they would outlive the window.
        limits = self.optimising.limits
        for panel in self.hours, self.changes, self.work_order, self.conflict, limits:
            panel.setParent(self)
            panel.hide()
        for splitter in down, across:
            splitter.setStretchFactor(0, 1)
        left.setStretchFactor(1, 1)
        left.setSizes([200 if is_small else 245, 830])
        down.setSizes([520, 76 if is_small else 114])
        across.setSizes([1075, 250 if is_small else 275])
        self._splitters = {"list": left, "notices": down, "details": across}
        self.statusBar().addWidget(self.status)
        self.statusBar().addWidget(self.cost)
        self.statusBar().addPermanentWidget(self.notices.all_is_well)
        self.statusBar().addPermanentWidget(self.notices.fold)
        for part in self.statusBar(), self.status:
            part.setMinimumWidth(1)
        self.setAcceptDrops(True)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

    def _connect(self) -> None:
        document, optimiser, products = self.document, self.optimising.optimiser, self.product_list
        document.changed.connect(self._show_status)
        document.history.cleanChanged.connect(self._show_status)
        for signal in document.selection_changed, optimiser.started, optimiser.finished:
            signal.connect(self.controls.update)
        document.comparison_changed.connect(self.controls.update)
        document.history.indexChanged.connect(self._edited)
        optimiser.started.connect(self._show_rack)
        document.refused.connect(self._refuse)
        self.recovery.failed.connect(self._refuse)
        document.announced.connect(self._announce)
        document.told.connect(self.banner.say)
        document.hinted.connect(self.cost.setText)
        self.folds.attach(products, self.side, self.pages)
        for list_wanted in self.optimising.left_out_wanted, self.hours.unmeasured_wanted:
            list_wanted.connect(self.folds.unfold_list)
        self.optimising.left_out_wanted.connect(products.show_left_out)
        self.hours.unmeasured_wanted.connect(products.show_unmeasured)
        self.hours.replay_wanted.connect(self.controls.actions["replay"].trigger)
        self.optimising.trial_wanted.connect(self.proving.fair_trial)
        self.rack_page.map.drafted.connect(self.zones.show_loads)
        self.rack_page.map.home_pressed.connect(self.zones.choose_zone)
        self.side.rack_wanted.connect(lambda: self.pages.setCurrentIndex(0))
        self.side.wanted.connect(self.folds.unfold_side)
        products.jumped.connect(self.canvas.setFocus)
        document.comparison_changed.connect(self.side.show_comparison)
        self.optimising.side_wanted.connect(self.side.show_panel)
        for sheet in self.sheets.values():
            sheet.paste_wanted.connect(self.controls.actions["paste"].trigger)
            sheet.import_offered.connect(self._offer_import)
        self.pages.currentChanged.connect(self.controls.update)
        self.canvas.edit_wanted.connect(self.edit_selection)
        self.canvas.menu_wanted.connect(self.controls.show_context_menu)
        products.place_wanted.connect(self.controls.actions["place"].trigger)
        products.view.customContextMenuRequested.connect(
            lambda point: self.controls.show_context_menu(products.view.mapToGlobal(point), True)
        )
        for wanted, output in (
            (self.work_order.print_wanted, self.output.print_jobs),
            (self.work_order.labels_wanted, self.output.label_jobs),
            (self.work_order.moves_wanted, self.output.export_jobs),
        ):
            wanted.connect(lambda jobs, output=output: self.controls.run(partial(output, jobs)))
        self.health.panel.save_wanted.connect(lambda: self.controls.run(self.health.save))
        for panel in products, self.problems, self.changes, self.work_order, self.health.panel:
            panel.chosen.connect(self._show_rack)

    def _show_status(self) -> None:
        document = self.document
        self.setWindowTitle(f"{document.title.replace('[*]', '')}[*] – Rackplanner")
        self.setWindowModified(document.modified)
        self.status.setText(status_of(document))
        self.side.offer_tabs()
        # untranslated: keys of SHEETS
        for name, parts in ("Bays", document.plan.bays), ("Aisles", document.plan.aisles):
            self.pages.setTabVisible(self.pages.indexOf(self.sheets[name]), bool(parts))

    def share_floor(self) -> None:
        self._show_rack()
        self.side.show_zones()
        self.zones.pickers.setFocus()

    def _edited(self) -> None:
        """Clears what was said about the plan before this edit."""
        self.banner.hide()
        self.cost.setText("")
        self.optimising.forget()
        self.controls.update()

    def _announce(self, words: str) -> None:
        """Tells of an edit, and offers Undo only if that would take it back."""
        if self.document.has_made_step:
            self.banner.say(words, {_("Undo"): self.document.undo})
        else:
            self.banner.say(self.document.unchanged_because(words))

    def _refuse(self, words: str) -> None:
        self.banner.say(words, is_error=True)

    def _show_rack(self) -> None:
        self.pages.setCurrentIndex(0)
        self.canvas.reveal_selection()

    def toggle_panel(self, name: str) -> None:
        folds = {"list": self.folds.list, "details": self.folds.side, "problems": self.notices.fold}
        folds[name].toggle_by_choice()

    @property
    def widget(self) -> QMainWindow:
        return self

    @property
    def sheet(self) -> SheetPage | None:
        page = self.pages.currentWidget()
        return page if isinstance(page, SheetPage) else None

    def escape(self) -> None:
        if self.canvas.cancel() or self.rack_page.map.drop_draft():
            return
        if self.optimising.optimiser.running:
            self.optimising.optimiser.stop()
        else:
            self.document.select(Selection())

    def edit_selection(self) -> None:
        self.folds.unfold_side()
        self.details.begin_editing()

    def type_location(self) -> None:
        self._show_rack()
        self.folds.unfold_side()
        self.details.begin_typing_location()

    def cut(self) -> None:
        if self.sheet:
            self.sheet.cut()
        elif self.shelf_commands.has_selection:
            self.shelf_commands.copy(is_cut=True)
        elif self.document.selection.keys:
            self.layout_commands.cut()

    def copy(self) -> None:
        sheet = self.sheet
        if sheet and not (sheet.kind is PRODUCTS and sheet.view.selectionModel().selectedRows()):
            sheet.copy()
        elif not sheet and self.shelf_commands.has_selection:
            self.shelf_commands.copy()
        else:
            self.transfer.copy(self.placement_copy.remember())

    def paste(self) -> None:
        if self.sheet and not self.transfer.has_products():
            self.sheet.paste(QApplication.clipboard().text())
        elif self.shelf_commands.has_copy:
            self.shelf_commands.paste()
        elif self.layout_commands.cut_keys and not QApplication.clipboard().text():
            self.layout_commands.paste()
        elif not self.sheet and self.placement_copy.has_target:
            self.placement_copy.paste()
        else:
            self.transfer.paste()

    def _offer_import(self, reason: str) -> None:
        paste = partial(self.controls.run, self.transfer.paste)
        self.banner.say(reason, {_("Import these rows…"): paste}, is_error=True)

    def select_all(self) -> None:
        if self.sheet:
            self.sheet.view.selectAll()
        elif self.product_list.view.hasFocus():
            self.product_list.view.selectAll()
        else:
            self.document.select(of_keys(self.document.layout.by_key))

    def find_product(self) -> None:
        if self.sheet and self.sheet.kind is not PRODUCTS:
            self._show_rack()
        if not self.sheet:
            self.folds.unfold_list()
        search = (self.sheet or self.product_list).search
        search.setFocus()
        search.selectAll()

    def bring_forward(self) -> None:
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.raise_()
        self.activateWindow()

    def _remember_sizes(self) -> None:
        self.notices.take_usual_height()
        for panel in self.side, self.product_list, self.notices:
            panel.show()  # or its size is saved as nothing
        remember_sizes(self, self._splitters)

    def take_over_from(self, old: "Window") -> None:
        """Takes the place and the work of a window, and closes that without a question."""
        old._remember_sizes()
        restore_sizes(self, self._splitters)
        self.restoreGeometry(old.saveGeometry())
        hand_over(old.document, self.document)
        self.recovery.write()
        self.optimising.steering = old.optimising.steering
        self.pages.setCurrentIndex(old.pages.currentIndex())
        self.canvas.set_zoom(old.canvas.zoom)
        self.show()
        self.canvas.reveal_selection()
        old._is_replaced = True
        old.close()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        for path in (
            Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()
        ):
            is_plan = path.suffix.lower() == SUFFIX
            take = (
                partial(self.desk.open, path)
                if is_plan
                else partial(self.transfer.import_file, path)
            )
            # Later, or the program that it came from would hang until the dialog closes.
            QTimer.singleShot(0, self, partial(self.controls.run, take))

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            keep_on_screen(self)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._is_built:
            self.controls.fit_toolbar(self.width())

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._is_built:
            self.controls.draw_icons()
            self.banner.draw_icon()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.setFocus()  # takes in what is being typed
        if not (self._is_replaced or self.saving.may_close()):
            event.ignore()
            return
        if not self._is_replaced:
            self._remember_sizes()
        self.optimising.optimiser.close()
        self.zones.stop()
        self.recovery.close()
        self.pictures.close()
        self.desk.closed()
