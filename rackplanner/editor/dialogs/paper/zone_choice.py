"""Chooses the zones that are printed, each as its own pack."""

from collections.abc import Sequence

from PySide6.QtWidgets import QComboBox

from rackplanner.drawing.paper.packs.zones import zone_title
from rackplanner.language import _
from rackplanner.model.plan import Zone
from rackplanner.model.wording import shortened


class ZoneChoice(QComboBox):
    def __init__(self, zones: Sequence[Zone]) -> None:
        super().__init__()
        names = [zone.name for zone in zones]
        self._choices = [[], names, *([name] for name in names)]
        self.addItems([_("All zones together"), _("Every zone as its own pack")])
        self.addItems([shortened(zone_title(name)) for name in names])
        self.setAccessibleName(_("Zones to print"))

    @property
    def zones(self) -> list[str]:
        """The zones to print as packs; none for the whole plan."""
        return self._choices[self.currentIndex()]
