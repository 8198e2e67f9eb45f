"""Reads every text that a window shows or paints, and finds those that do not fit."""

import html
import re
from collections import defaultdict

from PySide6.QtCore import QAbstractListModel, QEvent, QPoint, QRect, Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractScrollArea,
    QAbstractSpinBox,
    QApplication,
    QCheckBox,
    QComboBox,
    QGroupBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QMenuBar,
    QPlainTextEdit,
    QRadioButton,
    QStyle,
    QStyleOptionComboBox,
    QTabBar,
    QTableView,
    QTextBrowser,
    QTextEdit,
    QToolBar,
    QToolButton,
    QTreeView,
    QTreeWidget,
    QWidget,
)

from rackplanner.drawing.style import symbols, text
from rackplanner.editor.widgets.wrapping.button import WrappingButton
from rackplanner.editor.widgets.wrapping.choice import WrappingChoice
from tests.language.pseudo import has_our_words, readable

_ROLES = Qt.ItemDataRole
_SPOKEN_ROLES = _ROLES.DisplayRole, _ROLES.ToolTipRole, _ROLES.AccessibleTextRole
_ICON_ONLY = Qt.ToolButtonStyle.ToolButtonIconOnly
_ROWS_READ = 12  # of each list; those after them are made in the same way
_DEEPEST_LAYOUT = 12
_BUTTON_EDGES = 6  # pixels


class Findings:
    """All the texts that were looked at or painted, and a line for each that was clipped."""

    def __init__(self, monkeypatch):
        self.texts, self.clipped = set(), set()
        self._elided = text.elided
        for module in text, symbols:
            monkeypatch.setattr(module, "elided", self._note_painted)

    def _note_painted(self, whole, *room):
        """Stands in for `elided`, which every painted text goes through."""
        shown = self._elided(whole, *room)
        self.texts.add(whole)
        if has_our_words(whole[len(shown.removesuffix("…")) :]):
            self.clipped.add(f"painted: {readable(whole)}")
        return shown

    def look_at(self, window):
        QApplication.processEvents()
        for _round in range(_DEEPEST_LAYOUT):  # a layout's change reaches its parent in the next
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        QApplication.processEvents()
        for widget in window, *window.findChildren(QWidget):
            if widget.isVisible() and widget.window() is window.window():
                self.texts.update(map(_without_markup, filter(None, _texts_of(widget))))
                self.clipped.update(
                    f"{type(widget).__name__}: {readable(words)}" for words in _clipped_in(widget)
                )

    def read_menu(self, menu):
        """Takes the texts of a menu and its submenus. A menu is always as wide as they are."""
        for action in menu.actions():
            self.texts.update([action.text().replace("&", ""), _without_markup(action.toolTip())])
            if submenu := action.menu():
                submenu.aboutToShow.emit()
                self.read_menu(submenu)


def clashes_in(menu):
    """The texts of a menu's entries that have the same letter, a list for each such letter."""
    by_letter = defaultdict(list)
    for action in menu.actions():
        for letter in re.findall(r"&(\w)", action.text().replace("&&", "").lower()):
            by_letter[letter].append(action.text())
    return [texts for texts in by_letter.values() if len(texts) > 1]


def _without_markup(words):
    return html.unescape(re.sub(r"<[^>]*>", " ", words))


def _texts_of(widget):
    yield from (widget.toolTip(), widget.accessibleName(), widget.accessibleDescription())
    yield widget.windowTitle()
    if isinstance(widget, QLabel | QAbstractButton | QLineEdit):
        yield widget.text()
    if isinstance(widget, QLineEdit | QPlainTextEdit | QTextEdit | QComboBox):
        yield widget.placeholderText()
    if isinstance(widget, QPlainTextEdit | QTextEdit) and not _is_manual(widget):
        yield widget.toPlainText()
    if isinstance(widget, QGroupBox):
        yield widget.title()
    elif isinstance(widget, QAbstractSpinBox):
        yield widget.specialValueText()
    elif isinstance(widget, QTabBar):
        for tab in range(widget.count()):
            yield from (widget.tabText(tab), widget.tabToolTip(tab))
    elif isinstance(widget, QComboBox):
        yield from map(widget.itemText, range(widget.count()))
    elif isinstance(widget, QHeaderView):
        for section in _sections(widget):
            yield from (_heading(widget, section, role) for role in _SPOKEN_ROLES)
    elif isinstance(widget, QAbstractItemView) and widget.model():
        yield from _cells(widget, widget.rootIndex())


def _is_manual(widget):
    """Whether it shows a page of the manual, which is in English only."""
    return isinstance(widget, QTextBrowser) and not widget.source().isEmpty()


def _sections(header):
    is_across = header.orientation() == Qt.Orientation.Horizontal
    count = header.count() if is_across else min(header.count(), _ROWS_READ)
    return [section for section in range(count) if not header.isSectionHidden(section)]


def _heading(header, section, role=_ROLES.DisplayRole):
    return str(header.model().headerData(section, header.orientation(), role) or "")


def _cells(view, parent):
    model, is_tree = view.model(), isinstance(view, QTreeView)
    is_list = isinstance(model, QAbstractListModel)
    for row in range(min(model.rowCount(parent), _ROWS_READ)):
        for column in range(1 if is_list else model.columnCount(parent)):
            cell = model.index(row, column, parent)
            yield from (str(cell.data(role) or "") for role in _SPOKEN_ROLES)
        if is_tree and not is_list:
            yield from _cells(view, model.index(row, 0, parent))


def _clipped_in(widget):
    """Those of the widget's texts that it has no room for."""
    if isinstance(widget, QToolButton) and widget.toolButtonStyle() == _ICON_ONLY:
        return
    if isinstance(widget, QLabel | QAbstractButton) and widget.text():
        fits = _label_fits(widget) if isinstance(widget, QLabel) else _button_fits(widget)
        if not fits or _sticks_out(widget):
            yield widget.text()
    elif isinstance(widget, QComboBox):
        yield from _clipped_choices(widget)
    elif isinstance(widget, QLineEdit) and not widget.text():
        if _width_of(widget, widget.placeholderText()) > widget.width() - _BUTTON_EDGES:
            yield widget.placeholderText()
    elif isinstance(widget, QTabBar):
        tabs = [tab for tab in range(widget.count()) if widget.isTabVisible(tab)]
        has_arrows = any(arrow.isVisible() for arrow in widget.findChildren(QToolButton))
        space = widget.style().pixelMetric(QStyle.PixelMetric.PM_TabBarTabHSpace)
        needs = sum(_width_of(widget, widget.tabText(tab)) + space for tab in tabs)
        if has_arrows or needs > min(widget.width(), widget.sizeHint().width()):
            yield " | ".join(map(widget.tabText, tabs))
    elif isinstance(widget, QHeaderView) and widget.orientation() == Qt.Orientation.Horizontal:
        for section in _sections(widget):
            words = _heading(widget, section)
            if has_our_words(words) and _width_of(widget, words) + 4 > widget.sectionSize(section):
                yield words
    elif isinstance(widget, QTreeWidget):
        yield from _clipped_cells(widget)
    elif isinstance(widget, QToolBar):
        for action in widget.actions():
            if action.isVisible() and not widget.widgetForAction(action).isVisible():
                yield action.text()
    elif isinstance(widget, QMenuBar) and widget.sizeHint().width() > widget.width():
        yield " | ".join(action.text() for action in widget.actions())


def _clipped_cells(tree):
    """The cells of a tree's first column that do not fit, if other columns stand beside it."""
    rows = min(tree.topLevelItemCount(), _ROWS_READ) if tree.columnCount() > 1 else 0
    for cell in (tree.model().index(row, 0) for row in range(rows)):
        is_short = tree.sizeHintForIndex(cell).width() > tree.visualRect(cell).width()
        if is_short and has_our_words(cell.data() or ""):
            yield cell.data()


def _width_of(widget, words):
    return widget.fontMetrics().size(Qt.TextFlag.TextShowMnemonic, words).width()


def _label_fits(label):
    if not label.wordWrap():
        return label.size().expandedTo(label.sizeHint()) == label.size()
    is_high_enough = label.heightForWidth(label.width()) <= label.height()
    return is_high_enough and _widest_word(label, label.text()) <= label.width()


def _widest_word(widget, words):
    ours = filter(has_our_words, re.split(r"[ \n/-]", words))
    return max((_width_of(widget, word) for word in ours), default=0)


def _fits_wrapped(widget, words, room):
    height = widget.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, words).height()
    return height <= room.height() and _widest_word(widget, words) <= room.width()


def _button_fits(button):
    if isinstance(button, WrappingButton):
        return _fits_wrapped(button, button.text(), button.rect().adjusted(4, 0, -4, 0))
    needs = button.sizeHint().width()
    if not isinstance(button, QCheckBox | QRadioButton):  # others have a margin to spare
        icon = 0 if button.icon().isNull() else button.iconSize().width()
        needs = min(needs, _width_of(button, button.text()) + icon + _BUTTON_EDGES)
    height = button.fontMetrics().size(0, button.text()).height()
    return needs <= button.width() and height <= button.height()


def _clipped_choices(box):
    option = QStyleOptionComboBox()
    box.initStyleOption(option)
    parts = QStyle.ComplexControl.CC_ComboBox, option, QStyle.SubControl.SC_ComboBoxEditField
    room = QRect() if _sticks_out(box) else box.style().subControlRect(*parts, box)
    choices = filter(has_our_words, map(box.itemText, range(box.count())))
    if isinstance(box.parent().parent(), QAbstractItemView):  # its column follows the choice
        choices = [box.currentText()]
    if isinstance(box, WrappingChoice):
        return [words for words in choices if not _fits_wrapped(box, words, room)]
    return [words for words in choices if _width_of(box, words) > room.width()]


def _sticks_out(widget):
    """Whether a part of it is outside what holds it, where no scroll bar can bring it in."""
    holder, area = widget, widget.rect()
    while not holder.isWindow():
        area.translate(holder.pos())
        holder = holder.parentWidget()
        scroller = holder.parentWidget()
        if isinstance(scroller, QAbstractScrollArea) and scroller.viewport() is holder:
            bar = scroller.horizontalScrollBar()
            if bar.isVisible() or (isinstance(scroller, QTableView) and bar.maximum()):
                return False
            area = QRect(QPoint(area.left(), 0), QPoint(area.right(), 0))
        if not holder.rect().contains(area):
            return True
    return False
