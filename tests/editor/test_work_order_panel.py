from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from rackplanner.editor.state.document import comparison
from rackplanner.editor.state.selection import Selection, of_products
from rackplanner.files.plan_file import load
from rackplanner.model.editing.standing import standing_as_wanted
from rackplanner.model.plan import Spot
from rackplanner.rules.reslotting.pending import pending_products
from tests.makers import at, plan, product, shelf

PRODUCTS = [product("A", barcode="4001"), product("B"), product("C")]
STANDING = standing_as_wanted(
    plan(PRODUCTS, [at("A", 1), at("B", 1), at("C", 1)], [shelf(200), shelf(200), shelf(200)])
)


def move(user, sku, number):
    def change(own):
        moved = (
            replace(p, shelf=number, left=None, location=None) if p.sku == sku else p
            for p in own.placements
        )
        return replace(own, placements=tuple(moved))

    user.document.edit("Move", change)


@pytest.fixture
def crew(using):
    """A is wanted on shelf 2 and B on shelf 3: two jobs."""
    user = using(STANDING)
    move(user, "A", 2)
    move(user, "B", 3)
    user.window.side.setCurrentWidget(user.window.work_order)
    return user


def scan(user, code):
    search = user.window.work_order.search
    QTest.keyClicks(search, code)
    QTest.keyClick(search, Qt.Key.Key_Return)
    return [job.skus for job in user.window.work_order.jobs.rows]


def test_a_plan_is_put_in_use_and_taken_out(user, answers):
    window = user.window
    assert (window.side.indexOf(window.work_order), window.rack_page.now_switch.isVisible()) == (
        -1,
        False,
    )
    answers.answers = ["Yes", "Stop keeping it"]
    user.do("standing")
    assert (window.side.indexOf(window.work_order), "In use" in window.status.text()) == (1, True)
    user.do("out_of_use")
    assert (user.document.plan.standing, window.side.indexOf(window.work_order)) == (None, -1)


def test_pending_jobs_are_marked_as_done_only_if_the_user_agrees(crew, answers):
    answers.answers = ["Cancel", "Mark as done"]
    crew.do("standing")
    assert pending_products(crew.document.plan) == {"A", "B"}
    crew.do("standing")
    assert not crew.document.is_pending


def test_jobs_are_scanned_ticked_saved_and_finished(crew, answers, tmp_path):
    panel, document = crew.window.work_order, crew.document
    source, target = (
        STANDING.placements[1].location,
        document.layout.by_sku["B"][0].placement.location,
    )
    assert [scan(crew, code) for code in (source, "nothing", target, "4001")] == [
        [("B",)],
        [],
        [("B",)],
        [("A",)],
    ]
    panel.done_button.click()
    crew.wait(lambda: panel.progress.text() == "1 of 2 jobs done")
    answers.files = [path := tmp_path / "rack.rackplan"]
    crew.do("save")
    assert (pending_products(load(path)), load(path).jobs_done) == ({"B"}, 1)
    scan(crew, "b")
    panel.done_button.click()
    assert crew.message == "The work order is finished: 2 jobs done."
    document.undo()
    assert (panel.progress.text(), pending_products(document.plan)) == ("1 of 2 jobs done", {"B"})


def test_a_double_click_ticks_one_job(crew):
    jobs = crew.window.work_order.jobs
    first = jobs.visualItemRect(jobs.topLevelItem(0))
    jobs.setAttribute(Qt.WidgetAttribute.WA_UnderMouse)
    for _ in range(2):
        QTest.mouseClick(
            jobs.viewport(),
            Qt.MouseButton.LeftButton,
            pos=QPoint(first.left() + 9, first.center().y()),
        )
        crew.document.comparison.finish()
    assert (crew.document.plan.jobs_done, jobs.topLevelItemCount()) == (1, 2)
    jobs.pointer_left.emit()
    assert jobs.topLevelItemCount() == 1


def test_a_dropped_job_leaves_its_product_where_it_stands(crew):
    scan(crew, "A")
    crew.window.work_order.drop_button.click()
    assert crew.document.layout.spots_of("A") == [Spot(1, None)]
    assert pending_products(crew.document.plan) == {"B"}


def test_the_count_starts_again_when_an_edit_leaves_nothing_pending(crew):
    scan(crew, "A")
    crew.window.work_order.done_button.click()
    crew.document.edit("Back", lambda own: replace(own, placements=own.standing))
    assert crew.document.plan.jobs_done == 0


def test_now_is_only_for_looking(crew):
    document, canvas, wanted = crew.document, crew.window.canvas, crew.document.plan
    crew.do("now")
    assert {(key.sku, key.shelf) for key in canvas.marks.badges} == {("A", 1), ("B", 1)}
    crew.click(crew.rect("A").center())
    assert document.selection == of_products(document.layout, ["A"])
    crew.drag(crew.rect("A").center(), crew.spot(3, 100))
    assert (document.plan is wanted, "only for looking" in crew.message) == (True, True)
    crew.do("remove")
    assert (document.shows_now, document.plan.standing) == (False, STANDING.standing)
    assert "A" not in document.layout.by_sku


def test_some_jobs_are_exported_and_labelled_alone(crew, answers, tmp_path):
    job = next(each.job for each in crew.document.jobs if each.job.skus == ("B",))
    answers.files = [path := tmp_path / "moves.csv"]
    crew.window.work_order.moves_wanted.emit([job])
    rows = [line.split(",") for line in path.read_text().splitlines()]
    assert {cell for row in rows for cell in row} & {"A", "B"} == {"B"}
    counts = []
    answers.dialogs = [lambda dialog: (counts.append(dialog.summary.text()), dialog.reject())]
    crew.window.work_order.labels_wanted.emit([job])
    assert counts[0].startswith("There is 1 label.")


def test_deleting_what_stands_is_explained_or_asked_about(crew, answers):
    document = crew.document
    document.select(of_products(document.layout, ["C"]))
    crew.do("delete_product")
    assert "kept as a reserve product" in crew.message
    document.select(Selection(shelves=(Spot(1, None),)))
    answers.answers = ["Cancel"]
    crew.do("delete_shelf")
    assert (len(document.plan.shelves), answers.answers) == (3, [])


def test_the_staging_place_is_named_and_a_comparison_takes_the_panel_s_place(crew):
    window = crew.window
    crew.type_in(window.work_order.staging, "DOCK-1")
    assert crew.document.plan.staging == "DOCK-1"
    crew.document.compare_with(STANDING, is_asked_for=True)
    assert (window.side.indexOf(window.work_order), window.side.indexOf(window.changes)) == (-1, 1)
    crew.document.compare_with(None)
    assert (window.side.indexOf(window.work_order), window.side.indexOf(window.changes)) == (1, -1)


def test_what_optimise_changed_is_shown_as_the_work_order(crew):
    window, document = crew.window, crew.document
    window.side.setCurrentWidget(window.details)
    document.before_optimise = document.saved
    document.compare_with(document.before_optimise)
    assert window.side.currentWidget() is window.work_order
    crew.do("compare")
    assert window.side.currentWidget() is window.changes


def test_many_jobs_are_not_worked_out_for_a_tick(crew, monkeypatch):
    window = crew.window
    scan(crew, "A")
    with monkeypatch.context() as patch:
        monkeypatch.setattr(comparison, "_MOST_JOBS", 0)
        patch.setattr(comparison, "listing_jobs", None)
        window.work_order.done_button.click()
        crew.wait(lambda: window.work_order.progress.text() == "1 of 2 jobs done")
    move(crew, "C", 2)
    assert window.work_order.progress.text() == "1 of 3 jobs done"
