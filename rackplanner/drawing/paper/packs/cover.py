"""The first page of a zone's pack: its crew, its load, and where its bays are."""

from collections.abc import Sequence
from functools import partial

from rackplanner.drawing.floor.bay_colours import BayColours
from rackplanner.drawing.paper.floor_pictures import paint_floor
from rackplanner.drawing.paper.flow import Column, Flow, PrintedTable
from rackplanner.language import _
from rackplanner.model.layout import Layout
from rackplanner.model.wording import hours_said, listed, one_line, shortened, whole
from rackplanner.model.work.labour import has_work
from rackplanner.model.work.zone_hours import zone_work

_OWN, _OTHER = "#0a62c9", "#ffffff"
_MOST_NAMED = 60  # bays of a row, which has no map


def add_cover(flow: Flow, layout: Layout, zone: str, bays: Sequence[str]) -> None:
    work = next(work for work in zone_work(layout) if work.zone.name == zone)
    skus = {stock.key.sku for name in bays for stock in layout.bays[name].stocks}
    cells = [
        (_("Pickers"), whole(work.zone.pickers)),
        (_("Bays"), whole(len(bays))),
        (_("First bay"), shortened(one_line(bays[0]))),
        (_("Last bay"), shortened(one_line(bays[-1]))),
        (_("Products"), whole(len(skus))),
    ]
    if has_work(layout.plan):
        cells.append((_("Each picker's work in a week"), hours_said(work.load)))
    titles, row = zip(*cells, strict=True)
    flow.tables([*map(Column, titles)], [PrintedTable("", "", [row])], ticks=False)
    if layout.plan.aisles:
        own = set(bays)
        each = [_OWN if name in own else _OTHER for name in layout.bays]
        colours = BayColours(_("Bays"), each, [(_OWN, _("this zone")), (_OTHER, _("other zones"))])
        flow.add(flow.room, partial(paint_floor, layout=layout, colours=colours, size=9))
    else:
        names = listed(map(one_line, bays), _MOST_NAMED)
        rows = [[names]]
        column = Column(_("Its bays, in walking order"), stretches=True)
        flow.tables([column], [PrintedTable("", "", rows)], ticks=False)
