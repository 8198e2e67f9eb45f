"""Remembers the size of the window, and of its panels, between runs."""

from collections.abc import Mapping

from PySide6.QtCore import QByteArray
from PySide6.QtWidgets import QSplitter, QWidget

from rackplanner.editor.widgets.dialog import screen_room
from rackplanner.files import settings


def remember_sizes(window: QWidget, splitters: Mapping[str, QSplitter]) -> None:
    states = {name: splitter.saveState() for name, splitter in splitters.items()}
    states["window"] = window.saveGeometry()
    settings.remember(
        **{name: bytes(state.toBase64().data()).decode() for name, state in states.items()}
    )


def restore_sizes(window: QWidget, splitters: Mapping[str, QSplitter]) -> None:
    if not window.restoreGeometry(_recalled("window")):
        room = screen_room(window)
        window.resize(min(1500, room.width()), min(900, room.height()))
    for name, splitter in splitters.items():
        splitter.restoreState(_recalled(name))


def _recalled(name: str) -> QByteArray:
    return QByteArray.fromBase64(settings.recall(name, "").encode(errors="replace"))
