"""Setting the limits for lifting, and saying so when they keep products off the shelves."""

from decimal import Decimal

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QMainWindow, QSizePolicy, QToolBar

from rackplanner.editor.dialogs.floor.lifting_choice import LiftingChoice
from rackplanner.editor.dialogs.question import Question
from rackplanner.editor.panels.banner import Banner
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.selection import of_products
from rackplanner.editor.widgets import prompts
from rackplanner.editor.widgets.basics import column, holding
from rackplanner.language import _, ngettext
from rackplanner.model.bay_layout import BayLayout
from rackplanner.model.editing.racking.lifting_limits import limited_shelves, without_lifting_limits
from rackplanner.model.layout import Layout
from rackplanner.model.places.rack import Rack
from rackplanner.model.plan import Key, bay_names
from rackplanner.model.wording import bays_named

_ROOM_FOR_TWO = 600  # pixels of height
_MOST_NAMED = 20


class _NoticeBar(QToolBar):
    """Holds a banner along the foot of the window, and takes room only while that shows.

    A low window has room for one banner, so there it waits until the other message has gone.
    """

    def __init__(self, window: QMainWindow, notice: Banner, message: Banner) -> None:
        super().__init__(_("Limits for lifting"), window, movable=False)
        self.setObjectName("lifting_notice")
        self.toggleViewAction().setVisible(False)
        holder = holding(column(notice))
        holder.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        notice.words.setWordWrap(False)
        self.addWidget(holder)
        self.hide()
        self._window, self._notice, self._message = window, notice, message
        for banner in notice, message:
            banner.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.ShowToParent, QEvent.Type.HideToParent):
            waits = self._window.height() < _ROOM_FOR_TWO and not self._message.isHidden()
            self.setVisible(not self._notice.isHidden() and not waits)
        return False


class LiftingCommands:
    """Sets the limits for lifting, and tells of products that are over them.

    `notice` is a banner of its own, so that no other message takes its place.
    """

    def __init__(self, window: QMainWindow, document: Document, message: Banner) -> None:
        self._window, self._document = window, document
        self.notice = Banner()
        window.addToolBar(
            Qt.ToolBarArea.BottomToolBarArea, _NoticeBar(window, self.notice, message)
        )
        self._count_said = 0
        document.changed.connect(self._show_notice)
        self._show_notice()

    def choose(self) -> None:
        document, lifting = self._document, LiftingChoice()
        names = [*document.selection.bays]
        lifting.show_limits_of(document.plan)
        lifting.is_on.setChecked(True)
        about = _("Sets the heaviest item on every shelf by its height.")
        if names:
            about = _("Sets the heaviest item on each shelf of {bays} by its height.")
        about = about.format(bays=bays_named(names) if names else "")
        title = _("Limit weights for lifting by hand")
        if prompts.run_dialog(Question(self._window, title, about, _("Apply"), lifting=lifting)):
            document.edit(_("Limit weights"), lambda plan: lifting.applied_to(plan, names))

    def switch_off(self) -> None:
        self._document.edit(
            _("Switch the lifting limits off"),
            lambda plan: without_lifting_limits(plan, bay_names(plan)),
        )

    def name_products(self) -> None:
        """Selects the products that are too heavy, and names them, the heaviest first."""
        layout = self._document.layout
        skus = sorted(
            too_heavy_to_lift(layout), key=lambda s: (-(layout.products[s].weight or 0), s)
        )
        self._document.select(of_products(layout, skus))
        words, more = _("Too heavy, and now selected: {skus}."), len(skus) - _MOST_NAMED
        if more > 0:
            words = ngettext(
                "Too heavy, and now selected: {skus} and {n:,} more.",
                "Too heavy, and now selected: {skus} and {n:,} more.",
                more,
            )
        named = ", ".join(skus[:_MOST_NAMED])
        self._document.told.emit(words.format(skus=named, n=more))

    def _show_notice(self) -> None:
        """Says how many products are too heavy. Once closed, it comes back only for more."""
        count = len(too_heavy_to_lift(self._document.layout))
        if not count:
            self.notice.hide()
        elif count > self._count_said or (count < self._count_said and not self.notice.isHidden()):
            words = ngettext(
                "{n:,} product is over the weight limits for lifting by hand (UK HSE guideline).",
                "{n:,} products are over the weight limits for lifting by hand (UK HSE guideline).",
                count,
            )
            actions = {
                _("Which?"): self.name_products,
                _("Switch limits off"): self.switch_off,
                _("Change…"): self.choose,
            }
            self.notice.say(words.format(n=count), actions)
        self._count_said = count


def too_heavy_to_lift(layout: Layout) -> set[str]:
    """The SKUs that stand on a shelf whose lifting limit they break, or that no shelf takes."""
    limited = layout.rack.once(limited_shelves)
    if not limited:
        return set()
    overweight = (key for bay in layout.bays.values() for key in bay.once(_overweight))
    skus = {key.sku for key in overweight if key.spot in limited}
    if (most := layout.rack.once(_highest_limit)) is not None:
        skus.update(own.sku for own in layout.plan.products if own.weight and own.weight > most)
    return skus


def _overweight(bay: BayLayout) -> list[Key]:
    return [
        stock.key
        for stock in bay.stocks
        if (limit := bay.shelves[stock.key.shelf].max_item_weight) is not None
        and (stock.product.weight or 0) > limit
    ]


def _highest_limit(rack: Rack) -> Decimal | None:
    """The heaviest item that any shelf takes; None if some shelf takes any weight."""
    limits = [shelf.max_item_weight for shelf in rack.shelves.values()]
    return None if None in limits else max(limit for limit in limits if limit is not None)
