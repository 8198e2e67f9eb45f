"""Windows and dialogs open whole on the screen, however small it is."""

from PySide6.QtCore import QRect
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QWidget

_TITLE_BAR, _FRAME = 30, 4  # pixels; their true sizes are not known until the window is on show


def screen_room(widget: QWidget) -> QRect:
    """The part of the screen that a window may cover, less its title bar and frame."""
    return widget.screen().availableGeometry().adjusted(_FRAME, _TITLE_BAR, -_FRAME, -_FRAME)


def keep_on_screen(window: QWidget) -> None:
    room, inside = screen_room(window), window.geometry()
    if not (room.contains(inside) or window.isMaximized() or window.isFullScreen()):
        inside.setSize(inside.size().boundedTo(room.size()).expandedTo(window.minimumSize()))
        inside.moveLeft(max(room.left(), min(inside.left(), room.right() + 1 - inside.width())))
        inside.moveTop(max(room.top(), min(inside.top(), room.bottom() + 1 - inside.height())))
        window.setGeometry(inside)


class Dialog(QDialog):
    """A dialog that opens whole on the screen.

    Its contents must be able to shrink to 900 by 440: a laptop at 150%.
    """

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        keep_on_screen(self)
