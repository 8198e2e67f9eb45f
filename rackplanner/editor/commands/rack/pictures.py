"""Naming the folder of pictures, and showing its pictures in a window."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFileDialog, QWidget

from rackplanner.drawing.products.library import Library
from rackplanner.drawing.products.painting import show_pictures_on
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets import prompts
from rackplanner.files import settings
from rackplanner.language import _

_REPAINT_MS = 100  # pictures that come in within this time share one repaint


class PictureCommands(QObject):
    _news = Signal()

    def __init__(self, window: QWidget, document: Document, views: Sequence[QWidget]) -> None:
        super().__init__(window)
        self._window, self._document, self._views = window, document, views
        self._folder: str | None = None
        self._library: Library | None = None
        self._is_on = settings.recall("pictures", True)
        self._switch: QAction | None = None
        self._soon = QTimer(self, singleShot=True, interval=_REPAINT_MS)
        self._soon.timeout.connect(self._show_news)
        self._news.connect(self._show_news_soon)
        document.changed.connect(self._follow_plan)

    @property
    def shown(self) -> Library | None:
        """The pictures, unless the plan has none or they are switched off."""
        return self._library if self._is_on else None

    def attach(self, switch: QAction) -> None:
        """Takes the menu's switch, to keep its tick right."""
        self._switch = switch
        switch.setCheckable(True)
        self._follow_plan()
        self._show()

    def choose_folder(self) -> None:
        document = self._document
        if self._folder:
            other, none, cancel = _("Choose a folder…"), _("Use no pictures"), _("Cancel")
            words = _("The pictures come from {folder}.").format(folder=self._folder)
            answer = prompts.ask(self._window, words, "", other, none, cancel)
            if answer == none:
                document.edit(none, lambda plan: replace(plan, pictures=None))
            if answer != other:
                return
        start = self._folder or str(document.path.parent if document.path else Path.home())
        title = _("The folder of pictures, each named by its SKU or barcode")
        if chosen := QFileDialog.getExistingDirectory(self._window, title, start):
            self.use_folder(Path(chosen))

    def use_folder(self, folder: Path) -> None:
        """Takes the plan's pictures from a folder. Naming the same one again reads it afresh."""
        document, name = self._document, str(folder.resolve())
        self._folder, self._is_on = None, True
        settings.remember(pictures=True)
        if name != document.plan.pictures:
            document.edit(
                _("Choose the folder of pictures"), lambda plan: replace(plan, pictures=name)
            )
        self._follow_plan()
        if library := self._library:
            library.wait_for_listing()
            products = document.plan.products
            found = sum(map(library.has_readable, products))
            words = _(
                "Products with a picture: {found:,} of {all:,}. "
                "A picture is named by its SKU or barcode, such as A-100.jpg."
            )
            count = words.format(found=found, all=len(products))
            document.told.emit(" ".join([*library.new_faults(), count]))

    def switch(self) -> None:
        self._is_on = not self._is_on
        settings.remember(pictures=self._is_on)
        self._show()

    def _follow_plan(self) -> None:
        if (folder := self._document.plan.pictures) == self._folder:
            return
        self.close()
        self._folder = folder
        self._library = Library(folder, self._announce_news) if folder else None
        self._show()

    def close(self) -> None:
        if self._library:
            self._library.close()
        self._library = None
        for view in self._views:
            show_pictures_on(view, None)

    def _show(self) -> None:
        if self._switch:
            self._switch.setChecked(self._is_on)
        for view in self._views:
            show_pictures_on(view, self.shown)
            view.update()
        self._show_news_soon()

    def _announce_news(self) -> None:
        """Signals that pictures came in. It runs on a thread that may outlive the window."""
        with suppress(RuntimeError):
            self._news.emit()

    def _show_news_soon(self) -> None:
        if self._library and not self._soon.isActive():
            self._soon.start()

    def _show_news(self) -> None:
        for view in self._views:
            view.update()
        if (library := self.shown) and library.is_busy:  # so that faults are told together
            self._soon.start()
        elif library and (faults := library.new_faults()):
            self._document.told.emit(" ".join(faults))
