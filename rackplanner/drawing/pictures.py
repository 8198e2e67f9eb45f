"""The whole rack, or the map of a floor, as one picture."""

from statistics import median

from PySide6.QtCore import QBuffer, QIODevice, QPointF, QRect, QRectF, QSize
from PySide6.QtGui import QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgGenerator

from rackplanner.drawing.floor.bay_colours import bay_colours, usual_scheme
from rackplanner.drawing.floor.floor_map import Ground
from rackplanner.drawing.paper.floor_pictures import paint_floor
from rackplanner.drawing.rack.header import gutter_width, header_height
from rackplanner.drawing.rack.marks import badge_legend, marks_of
from rackplanner.drawing.rack.rack_painter import RackPainter
from rackplanner.drawing.rack.scene import Frame, Scene
from rackplanner.drawing.style.colouring import colouring_of
from rackplanner.drawing.style.symbols import Legend
from rackplanner.drawing.style.text import start_qt, write_fitted
from rackplanner.drawing.style.theme import PAPER
from rackplanner.language import _, ngettext
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan
from rackplanner.model.wording import one_line
from rackplanner.model.work.changes import layout_beside
from rackplanner.rules.reslotting.work_order import steps_between
from rackplanner.rules.validator import check

_SIZE = 12
_MARGIN = 16
_TITLE = 36
_WIDEST, _WIDEST_WITH_BAYS = 5_000, 16_000  # pixels


class Picture:
    def __init__(self, plan: Plan, since: Plan | None = None, scheme: str = "category") -> None:
        start_qt()
        layout, report = layout_of(plan), check(plan)
        scene = Scene(layout)
        self.title = one_line(plan.name)
        if count := len(report.violations):
            words = ngettext(
                "{plan} (not valid: {n:,} problem)", "{plan} (not valid: {n:,} problems)", count
            )
            self.title = words.format(plan=self.title, n=count)
        old = None if since is None else layout_beside(since, plan)
        steps = steps_between(old.plan, plan) if old else []
        self.marks = marks_of(layout, report, old, steps)
        self.bay_colours = None
        if plan.aisles:
            self.bay_colours = bay_colours(
                layout, "changes" if old else usual_scheme(layout), report, old
            )
            self.layout, bounds = layout, layout.rack.once(Ground).bounds
            width = min(_WIDEST, max(1300, 30 * len(plan.aisles)))
            height = min(max(width * bounds.height() / bounds.width(), 500), 1400)
            self.size = QSize(width, int(height) + _TITLE)
            return
        self.colouring = colouring_of(layout, scheme)
        usual = median(bay.usual_width for bay in scene.bays.values())
        widest = _WIDEST_WITH_BAYS if scene.has_bays else _WIDEST
        scale = min(max(1300 / scene.extent, 40 / usual), widest / scene.extent)
        scale = min(scale, scene.scale_for_height(1400, 0))
        beam = scene.beam_at(scale, 20)
        left, top = _MARGIN + gutter_width(_SIZE), _MARGIN + _TITLE + header_height(_SIZE)
        self.frame = Frame(scene, scale, left, top + scene.height(scale, beam), beam, scene.lefts)
        width = max(600, int(left + scene.extent * scale) + 3 * _MARGIN)
        entries = self.colouring.legend + badge_legend(layout, self.marks)
        self.legend = Legend(entries, width - 2 * _MARGIN, _SIZE)
        self.size = QSize(width, int(self.frame.floor + self.legend.height) + 2 * _MARGIN)

    def _paint(self, painter: QPainter) -> None:
        whole = QRectF(0, 0, self.size.width(), self.size.height())
        painter.fillRect(whole, PAPER.background)
        write_fitted(
            painter,
            QRectF(_MARGIN, _MARGIN, whole.width() - 2 * _MARGIN, 24),
            self.title,
            20,
            PAPER.text,
            bold=True,
        )
        area = whole.adjusted(_MARGIN, _MARGIN + _TITLE, 0, 0)
        if self.bay_colours:
            box = area.adjusted(0, 0, -_MARGIN, -_MARGIN)
            paint_floor(painter, box, self.layout, self.bay_colours, _SIZE)
            return
        RackPainter(painter, self.frame, area, PAPER, self.colouring, self.marks, _SIZE).paint()
        self.legend.paint(painter, QPointF(_MARGIN, self.frame.floor + _MARGIN), PAPER)

    def image(self) -> QImage:
        sharpness = 2 if self.size.width() < 2500 else 1
        image = QImage(self.size * sharpness, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            painter.scale(sharpness, sharpness)
            self._paint(painter)
        return image

    def png(self) -> bytes:
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        QImageWriter(buffer, b"png").write(self.image())
        return bytes(buffer.data().data())

    def svg(self) -> bytes:
        buffer, generator = QBuffer(), QSvgGenerator()
        generator.setOutputDevice(buffer)
        generator.setSize(self.size)
        generator.setViewBox(QRect(0, 0, self.size.width(), self.size.height()))
        generator.setResolution(96)
        generator.setTitle(self.title or _("Rack"))
        generator.setDescription(_("A rack, drawn by Rackplanner"))
        with QPainter(generator) as painter:
            self._paint(painter)
        return bytes(buffer.data().data())
