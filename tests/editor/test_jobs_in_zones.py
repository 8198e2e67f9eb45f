"""With two equally busy zones, a job in just one of them leaves the waiting as it was."""

from dataclasses import replace

from rackplanner.model.plan import Zone
from rackplanner.rules.reslotting.pending import pending_jobs
from tests.makers import at, product, row_of_bays, shelf


def twins(shelf_of_p, shelf_of_q):
    """P and Q stand on the slow shelf 2 of their zones' bays, and are wanted on those shelves."""
    products = [product(sku, picks=360) for sku in "PQ"]
    wanted = [at("P", shelf_of_p, bay="A"), at("Q", shelf_of_q, bay="B")]
    row = row_of_bays(products, wanted, [shelf(reach=reach) for reach in (1, 11, 21)], "AB")
    return replace(
        row,
        objective="labour",
        bays=tuple(replace(bay, zone=bay.name, distance=row.gap) for bay in row.bays),
        zones=(Zone(name="A"), Zone(name="B")),
        standing=(at("P", 2, bay="A"), at("Q", 2, bay="B")),
    )


def test_jobs_that_pay_only_together_say_so():
    jobs = pending_jobs(twins(1, 1))
    assert [(job.saves, job.gain) for job in jobs] == [(0, "pays together with the other jobs")] * 2


def test_a_job_that_never_pays_is_said_to_cost():
    gains = {job.name: job.gain for job in pending_jobs(twins(1, 3))}
    assert gains == {"P": "saves 0 s a week", "Q": "costs 2 h a week"}


def test_dropping_one_says_that_the_other_no_longer_pays(using):
    user = using(twins(1, 1))
    assert "after the jobs" in user.window.status.text()
    panel = user.window.work_order
    user.window.side.setCurrentWidget(panel)
    panel.search.setText("P")
    panel.search.returnPressed.emit()
    panel.drop_button.click()
    assert user.message.endswith("The other jobs now save nothing, so re-slot again (Ctrl+F5).")
