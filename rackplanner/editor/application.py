"""Starts the editor, and meets an unexpected error calmly."""

import logging
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QTimer, QUrl
from PySide6.QtGui import QDesktopServices, QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication
from shiboken6 import Shiboken

from rackplanner.drawing.style.text import ON_WINDOWS
from rackplanner.editor.controls.language import language_of, saved_choice, use_language
from rackplanner.editor.widgets import prompts
from rackplanner.editor.widgets.look import apply_look
from rackplanner.editor.workspace import Workspace
from rackplanner.files.folders import shipped, user_folder
from rackplanner.language import _
from rackplanner.language.languages import Language, language_for
from rackplanner.model.errors import PlanError
from rackplanner.version import VERSION

_log = logging.getLogger("rackplanner")


def log_file() -> Path:
    return user_folder() / "rackplanner.log"


def start_log() -> logging.Handler | None:
    with suppress(OSError):
        user_folder().mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_file(), maxBytes=500_000, backupCount=1, encoding="utf-8")
        handler.setFormatter(logging.Formatter(f"%(asctime)s {VERSION} %(message)s"))
        _log.addHandler(handler)
        return handler
    return None


class ErrorGuard:
    """Logs an unexpected error, keeps recovery copies and tells the user. It is `sys.excepthook`.

    A fault in painting repeats, so each error is told of once.
    """

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._told: set[str] = set()

    def __call__(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        _log.error("Unexpected error", exc_info=(kind, error, trace))
        for window in self._workspace.windows:
            window.recovery.write()
        if repr(error) not in self._told:
            self._told.add(repr(error))
            QTimer.singleShot(0, self._tell)

    def _tell(self) -> None:
        details = _("Your plan is still open, and you can save it. The details are in {path}")
        show_log = _("Show the log")
        answer = prompts.ask(
            QApplication.activeWindow(),
            _("Something went wrong in Rackplanner, and the last action may not have finished."),
            details.format(path=log_file()),
            _("Carry on"),
            show_log,
            _("Close"),
        )
        if answer == show_log:
            QDesktopServices.openUrl(QUrl.fromLocalFile(log_file()))


class _Application(QApplication):
    workspace: Workspace

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):  # how macOS passes a double-clicked file
            try:
                self.workspace.open(event.file())
            except PlanError as error:
                prompts.tell(None, str(error))
        return super().event(event)


def release_clipboard() -> None:
    """Leaves only the text of our own copy. Qt may free it after Python has ended, and crash."""
    clipboard = QApplication.clipboard()
    data = clipboard.mimeData()
    if data is not None and Shiboken.createdByPython(data):
        clipboard.setText(data.text())


def run(paths: Sequence[str], language: Language | None = None) -> int:
    """Runs the editor until it quits. A `language` is for this run alone, and is not saved."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    platform = [] if "QT_QPA_PLATFORM" in os.environ else ON_WINDOWS
    application = _Application(["rackplanner", *platform])
    choice = language.code if language else saved_choice()
    if language is None or language == language_for(choice):  # no region was asked for
        language = language_of(choice)
    use_language(language)
    application.setApplicationName("Rackplanner")  # untranslated: the program's name
    application.setDesktopFileName("rackplanner")
    application.setWindowIcon(QIcon(str(shipped("resources") / "icon.svg")))
    application.styleHints().colorSchemeChanged.connect(apply_look)
    apply_look()
    application.aboutToQuit.connect(release_clipboard)
    start_log()
    workspace = application.workspace = Workspace(choice)
    sys.excepthook = ErrorGuard(workspace)
    workspace.start(paths)
    first = workspace.windows[0]
    QTimer.singleShot(50, first, workspace.offer_recovery)
    QTimer.singleShot(300, first, first.optimising.optimiser.warm_up)
    return application.exec()
