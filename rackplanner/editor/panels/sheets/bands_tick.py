"""The tick that makes bands of the categories, or lets them only colour."""

from functools import partial

from PySide6.QtWidgets import QCheckBox

from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets.basics import tooltip
from rackplanner.language import _
from rackplanner.model.editing.setup_edits import set_bands
from rackplanner.model.fields import PLAN_FIELDS
from rackplanner.model.plan import key_of


class BandsTick(QCheckBox):
    def __init__(self, document: Document) -> None:
        super().__init__(PLAN_FIELDS["bands"].label)
        self._document = document
        self.setToolTip(tooltip(PLAN_FIELDS["bands"].help))
        self.clicked.connect(self._set_bands)
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.setChecked(self._document.plan.bands)

    def _set_bands(self, bands: bool) -> None:
        document = self._document
        document.interrupted.emit()  # a running solve lands first, so its moves are not told of
        before = document.plan
        step = _("Turn bands on") if bands else _("Turn bands off")
        document.edit(step, partial(set_bands, bands=bands))
        self._refresh()
        news = []
        if [*map(key_of, before.placements)] != [*map(key_of, document.plan.placements)]:
            news.append(_("The products on each shelf were sorted into bands."))
        if before.bands_span_bays != document.plan.bands_span_bays:
            news.append(_("So that no product changes its bay, each bay has its own bands."))
        if news:
            document.announced.emit(" ".join(news))
