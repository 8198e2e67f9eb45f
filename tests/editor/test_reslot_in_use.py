"""Re-slot's dialog and Optimise's settings, for a plan in use with jobs pending."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QObject, Qt, Signal

from rackplanner import check
from rackplanner.editor.dialogs.optimise_settings import OptimiseSettings
from rackplanner.editor.dialogs.payback import PaybackDialog
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.rules.reslotting.pending import pending_products
from rackplanner.solver.request import Request, Result
from tests.solver.test_in_use import PLACES, in_use, row
from tests.solver.test_narrower_bins import far_from_the_start


class Idle(QObject):
    """An optimiser whose answers the test gives."""

    point_found, idle = Signal(int, object), Signal()
    explore = interrupt = lambda *_: None


def test_the_jobs_replace_the_pending_ones_but_for_a_lock(qtbot):
    own, (a1, a2, b1, b2, c1, c2) = row([1, 2, 3_000, 4_000], True), PLACES
    pending = in_use(own, [a1, b1, c1, c2], [b2, a1, c1, c2], "P")
    proposal = in_use(own, [a1, b1, c1, c2], [b2, b1, c1, a2], "P")
    dialog = PaybackDialog(None, optimiser := Idle(), Request(plan=pending, payback=8), print)
    qtbot.addWidget(dialog)
    assert "replaces the 1 pending job" in dialog.replacing.text()
    optimiser.point_found.emit(2, Result(plan=proposal, status="optimal", bound=None, seconds=0))
    saving = check(as_it_stands(pending)).labour - check(proposal).labour
    assert dialog.chart.gains[2] == pytest.approx(saving)
    assert dialog.plan == proposal
    rows = {job.skus: item for job, item in dialog.list.rows.items()}
    assert not rows["P",].flags() & Qt.ItemFlag.ItemIsUserCheckable
    rows["S",].setCheckState(0, Qt.CheckState.Unchecked)
    assert (pending_products(dialog.plan), dialog.plan.standing) == ({"P"}, pending.standing)


@pytest.mark.parametrize(("width", "is_shown"), [(None, True), (9, False)])
def test_the_choice_of_narrower_bins_shows_only_where_it_can_matter(qtbot, width, is_shown):
    request = Request(plan=far_from_the_start(width), no_narrower_bins=True)
    qtbot.addWidget(dialog := OptimiseSettings(None, request, "auto", 0))
    assert dialog.isAncestorOf(dialog.no_narrower) == is_shown
    dialog.no_narrower.setChecked(False)
    dialog.accept()
    assert dialog.request == replace(request, no_narrower_bins=False)
