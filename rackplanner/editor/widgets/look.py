"""Light and dark, and the icons."""

from functools import cache

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QFont, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from rackplanner.drawing.style.text import family
from rackplanner.drawing.style.theme import DARK, LIGHT, Theme
from rackplanner.files import settings

APPEARANCES = ("system", "light", "dark")
# Strokes on a grid of 20 by 20.
_ICONS = {
    "new": "M5 2.5h7l4 4v11H5zM12 2.5v4h4",
    "open": "M2.5 16V4h5l2 2h7v2.5M2.5 16l2.5-7.5h13.5L16 16z",
    "save": "M3.5 3.5h10l3 3v10h-13zM6.5 3.5v4h6v-4M6.5 16.5v-5h7v5",
    "undo": "M7 4L3 8l4 4M3 8h9.5a4 4 0 010 8H8",
    "redo": "M13 4l4 4-4 4M17 8H7.5a4 4 0 000 8H12",
    "import": "M10 2.5v10M6 8.5l4 4 4-4M3 12.5v4.5h14v-4.5",
    "optimise": "M11.5 2L4 11.5h5L8.5 18 16 8.5h-5z",
    "stop": "M5 5h10v10H5z",
    "colour": "M10 2.5c3 4 5.5 6.5 5.5 9.5a5.5 5.5 0 01-11 0c0-3 2.5-5.5 5.5-9.5z",
    "print": "M6 7V3h8v4M6 14H3V7h14v7h-3M6 11h8v6H6z",
    "turn": "M16 10a6 6 0 11-2-4.5M15 2v4h-4",
    "lock": "M5 9h10v8H5zM7 9V6a3 3 0 016 0v3",
    "remove": "M4 6h12M8 6V3.5h4V6M5.5 6l.7 11h7.6l.7-11",
    "more": "M10 4v12M4 10h12",
    "fewer": "M4 10h12",
    "zoom_in": "M14 8.5a5.5 5.5 0 11-11 0 5.5 5.5 0 0111 0zM12.5 12.5l5 5M6 8.5h5M8.5 6v5",
    "zoom_out": "M14 8.5a5.5 5.5 0 11-11 0 5.5 5.5 0 0111 0zM12.5 12.5l5 5M6 8.5h5",
    "fit": "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4",
    "down": "M6 8l4 4 4-4",
    "up": "M6 12l4-4 4 4",
    "left": "M12 6l-4 4 4 4",
    "right": "M8 6l4 4-4 4",
    "filter": "M3 4h14l-5.5 6.5V16l-3-1.5v-4z",
    "close": "M5 5l10 10M15 5L5 15",
    "error": "M10 2.5l8 14.5H2zM10 8v4.5M10 14.7v.1",
    "todo": "M4 4h12v12H4z",
}
# untranslated: a style sheet
_STYLE = """
QToolBar {{ border: 0; border-bottom: 1px solid {line}; padding: 2px 4px; spacing: 2px; }}
QToolBar QToolButton {{ padding: 3px 5px; }}
QToolBar QToolButton#optimise, QToolBar QToolButton#arrow {{ background: {accent};
  color: {on_accent}; font-weight: bold; border: 0; border-radius: 4px; padding: 4px 8px; }}
QToolBar QToolButton#arrow {{ padding: 4px 0; }}
QToolBar QToolButton::menu-indicator {{ image: none; }}
QPushButton[role="switch"]:checked {{ background: {accent}; color: {on_accent};
  font-weight: bold; border: 0; border-radius: 3px; padding: 4px 14px; }}
QLabel[role="heading"] {{ font-weight: bold; }}
QLabel[role="title"] {{ font-weight: bold; font-size: 12pt; }}
QLabel[role="hint"] {{ color: {faint}; }}
QLabel[role="caution"] {{ color: {caution}; font-weight: bold; }}
QLabel[role="error"], QToolButton[role="error"] {{ color: {error}; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QLineEdit[refused="true"], QComboBox[refused="true"] {{ border: 2px solid {error}; }}
QFrame#banner {{ background: {banner}; border-top: 1px solid {line}; }}
QStatusBar::item {{ border: 0; }}
"""


_theme = LIGHT


def theme() -> Theme:
    return _theme


def apply_look() -> None:
    global _theme
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    choice = settings.recall_one_of("appearance", APPEARANCES)
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    is_dark = choice == "dark" or (choice == "system" and system_is_dark)
    _theme = look = DARK if is_dark else LIGHT
    role = QPalette.ColorRole
    window = QColor("#363e49" if is_dark else "#f3f5f8")
    palette = QPalette(QColor("#465060" if is_dark else "#f7f8fa"), window)
    colours = {
        look.text.name(): (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        (look.background if is_dark else look.bay).name(): (role.Base, role.ToolTipBase),
        (look.bay if is_dark else look.background).name(): (role.AlternateBase,),
        look.faint.name(): (role.PlaceholderText,),
        look.accent.name(): (role.Link, role.Accent),
        "#2c6cb8": (role.Highlight,),
    }
    for colour, roles in colours.items():
        for each in roles:
            palette.setColor(each, QColor(colour))
    palette.setColor(role.HighlightedText, QColor("white"))
    for each in role.WindowText, role.Text, role.ButtonText:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor("#8790a0"))
    if not application.styleSheet():
        application.setStyle("Fusion")  # untranslated: the name of a style
        application.setFont(QFont(family(), 10))
    application.setPalette(palette)
    application.setStyleSheet(
        _STYLE.format(
            line=look.beam.name(),
            accent="#0a62c9",
            on_accent="white",
            faint=look.faint.name(),
            caution=look.caution.name(),
            error=look.error.name(),
            banner="#22374f" if is_dark else "#e3eefb",
        )
    )


def icon(name: str, colour: QColor | None = None) -> QIcon:
    return _icon(name, (colour or theme().text).name())


@cache
def _icon(name: str, colour: str) -> QIcon:
    # untranslated: markup
    renderer = QSvgRenderer(
        QByteArray(
            f'<svg viewBox="0 0 20 20"><path d="{_ICONS[name]}" fill="none" stroke="{colour}" '
            'stroke-width="1.6" stroke-linecap="round" stroke-linejoin="round"/></svg>'.encode()
        )
    )
    made = QIcon()
    for size in 16, 20, 40, 60:
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            renderer.render(painter)
        made.addPixmap(pixmap)
    return made
