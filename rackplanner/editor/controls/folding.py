"""Panels that fold away, so that the rack has the room."""

from PySide6.QtCore import QEvent, QObject, QSize, Qt, Signal
from PySide6.QtGui import QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QScrollArea,
    QSizePolicy,
    QSplitter,
    QStyle,
    QStyleOptionToolButton,
    QStylePainter,
    QToolButton,
)

from rackplanner.editor.panels.banner import Banner
from rackplanner.editor.panels.problems import Problems
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets.basics import column, holding, label, literal, restyle
from rackplanner.editor.widgets.look import icon
from rackplanner.files import settings
from rackplanner.language import _

_ICON, _MARGIN, _LEAST_NOTICES, _ROOM_FOR_PROBLEMS = 16, 8, 30, 76  # pixels
_ONE_PROBLEM = 66  # pixels, for a sentence of two lines and its fix
_USUAL_MESSAGE = 48  # pixels, for two lines. A longer one scrolls, and leaves the rack alone.


class Fold(QToolButton):
    """A button that folds a panel away and brings it back. What the user chooses is remembered."""

    turned = Signal()

    def __init__(self, name: str, starts_open: bool) -> None:
        super().__init__(autoRaise=True)
        self._setting = f"shows_{name}"
        self.is_open = settings.recall(self._setting, starts_open)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.clicked.connect(self.toggle_by_choice)

    def toggle_by_choice(self) -> None:
        self.set_open(not self.is_open)
        settings.remember(**{self._setting: self.is_open})

    def set_open(self, is_open: bool) -> None:
        if is_open != self.is_open:
            self.is_open = is_open
            self.turned.emit()

    def make_way(self) -> None:
        """Folds the panel, unless the user has chosen to have it open."""
        if not settings.recall(self._setting, False):
            self.set_open(False)


class EdgeFold(Fold):
    """A strip down the window's edge, with the panel's name and an arrow."""

    def __init__(self, name: str, title: str, is_left: bool, starts_open: bool) -> None:
        super().__init__(name, starts_open)
        self._is_left = is_left
        self.setText(title)
        self.setAccessibleName(title)
        self.setToolTip(_("Click to fold this panel away, or to bring it back."))
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Expanding)
        self.turned.connect(self.update)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().height() + 4, 4 * _ICON)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        option = QStyleOptionToolButton()
        self.initStyleOption(option)
        option.text = ""
        if not self.is_open:
            option.state &= ~QStyle.StateFlag.State_AutoRaise
            option.state |= QStyle.StateFlag.State_Raised
        painter = QStylePainter(self)
        with painter:
            painter.drawComplexControl(QStyle.ComplexControl.CC_ToolButton, option)
            arrow = icon("left" if self.is_open == self._is_left else "right")
            arrow.paint(painter, 0, _MARGIN, self.width(), _ICON)
            painter.translate(self.width(), _ICON + 2 * _MARGIN)
            painter.rotate(90)
            words = _("Hide") if self.is_open else self.text()
            painter.drawText(
                0, 0, self.height(), self.width(), Qt.AlignmentFlag.AlignVCenter, words
            )


class Notices(QScrollArea):
    """The message and the problems, under the rack. It takes no room while it has neither.

    While problems are on show its height is fixed, so that a message does not move the rack,
    unless the two would not fit.
    """

    def __init__(
        self,
        splitter: QSplitter,
        document: Document,
        banner: Banner,
        problems: Problems,
        starts_open: bool,
    ) -> None:
        super().__init__(widgetResizable=True)
        self._document, self._banner, self._problems = document, banner, problems
        self._splitter, self._errors = splitter, 0
        self._usual_height = 0  # to go back to, while it is only as high as a message
        self.setMinimumHeight(_LEAST_NOTICES)
        splitter.addWidget(self)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setWidget(holding(column(banner, problems, spacing=0)))
        # These two are for the status bar.
        self.fold, self.all_is_well = Fold("problems", starts_open), label("", "hint", False)
        self.fold.setAutoRaise(False)
        self.fold.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.fold.turned.connect(self.refresh)
        banner.installEventFilter(self)
        banner.said.connect(self._show_message)
        document.changed.connect(self.refresh)

    def refresh(self) -> None:
        """Brings the problems up to date, except during a drag. A new error unfolds them."""
        document, fold = self._document, self.fold
        if document.plan is not document.committed:
            return
        violations, errors_before = document.report.violations, self._errors
        self._errors = sum(violation.severity == "error" for violation in violations)
        if self._errors > errors_before:
            fold.set_open(True)
        summary = self._problems.heading.text()
        self.all_is_well.setText(summary)
        self.all_is_well.setVisible(not violations)
        fold.setVisible(bool(violations))
        fold.setText(_("Hide problems") if fold.is_open else literal(summary))
        fold.setAccessibleName(fold.text())
        fold.setIcon(icon("down" if fold.is_open else "up"))
        restyle(fold, "role", "error" if self._errors and not fold.is_open else "")
        self._problems.setVisible(bool(violations) and fold.is_open)
        self._fit()

    def _show_message(self) -> None:
        self.verticalScrollBar().setValue(0)
        self._fit()

    def _fit(self) -> None:
        has_problems, has_message = not self._problems.isHidden(), not self._banner.isHidden()
        self.setVisible(has_problems or has_message)
        self._problems.heading.setVisible(not has_message)
        if has_message and not has_problems:
            self._usual_height = self._usual_height or max(
                _ROOM_FOR_PROBLEMS, self._splitter.sizes()[1]
            )
            wanted = self._banner.heightForWidth(self.width())
            self._take_height(min(wanted, self.window().height() // 3))
        elif has_message:
            self._usual_height = self._usual_height or self._splitter.sizes()[1]
            wanted = min(self._banner.heightForWidth(self.width()), _USUAL_MESSAGE) + _ONE_PROBLEM
            self._take_height(max(self._usual_height, min(wanted, self.window().height() // 2)))
        elif has_problems:
            self.take_usual_height()

    def take_usual_height(self) -> None:
        if usual := self._usual_height:
            self._usual_height = 0
            self._take_height(usual)

    def _take_height(self, height: int) -> None:
        self._splitter.setSizes([max(1, sum(self._splitter.sizes()) - height), height])

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.HideToParent, QEvent.Type.Resize) and isinstance(
            watched, Banner
        ):
            self._fit()
        return super().eventFilter(watched, event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()
