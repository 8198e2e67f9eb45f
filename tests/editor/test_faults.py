"""A fault in what follows an edit is told, and harms neither the program nor the history."""

import subprocess
import sys
from dataclasses import replace

import pytest

from rackplanner import load, save
from rackplanner.editor.application import log_file
from rackplanner.editor.state import document as documents
from rackplanner.editor.state.document import comparison
from rackplanner.editor.state.selection import Selection, of_keys
from rackplanner.model.editing import edits
from rackplanner.model.editing.racking import bin_edits
from rackplanner.model.plan import Key, Spot
from tests.editor.faulty import FAULTS
from tests.makers import ROOT, at, filled, plan, product, shelf


def fail(*arguments):
    raise RuntimeError("planted")


def widen(user, facings):
    key = Key("A", 1, None)
    return user.document.edit(
        f"Give A {facings}", lambda own: edits.set_facings(own, {key: facings}), of_keys([key])
    )


@pytest.mark.parametrize("where", ["changed", "selection_changed", "comparison", "selection"])
def test_an_edit_stands_and_can_be_undone_whatever_fails_after_it(user, qtbot, monkeypatch, where):
    document, rows, heard = user.document, [], []
    document.compare_with(document.plan)
    with qtbot.captureExceptions() as caught, monkeypatch.context() as patch:
        if where == "comparison":
            patch.setattr(comparison, "writing_work_order", fail)
        elif where == "selection":
            patch.setattr(Selection, "carried", fail)
        else:
            getattr(document, where).connect(fail)
        document.changed.connect(lambda: heard.append(user.rows[1]))
        for step in lambda: widen(user, 3), lambda: widen(user, 4), document.undo, document.redo:
            step()
            rows.append(user.rows[1])
    assert rows == heard == ["A3 B1", "A4 B1", "A3 B1", "A4 B1"]
    assert (document.history.count(), document.history.index()) == (2, 2)
    assert {str(error) for _, error, _ in caught} == {"planted"}


def test_the_history_stays_where_it_is_if_the_validator_fails(user, qtbot, monkeypatch):
    document = user.document
    widen(user, 3)
    widen(user, 4)
    document.undo()
    with qtbot.captureExceptions() as caught, monkeypatch.context() as patch:
        patch.setattr(documents, "check", fail)
        assert not widen(user, 5)
        document.undo()
        document.redo()
    assert len(caught) == 3
    assert (user.rows[1], document.history.count(), document.history.index()) == ("A3 B1", 2, 1)
    document.redo()
    assert (user.rows[1], document.plan) == ("A4 B1", document.committed)


@pytest.mark.parametrize("is_long", [False, True])
def test_a_comparison_that_fails_shows_no_steps(user, qtbot, monkeypatch, is_long):
    document, summary = user.document, user.window.changes.summary
    document.compare_with(document.plan)
    widen(user, 3)
    with qtbot.captureExceptions() as caught, monkeypatch.context() as patch:
        patch.setattr(comparison, "writing_work_order", fail)
        patch.setattr(comparison, "_MOST_STEPS", 0 if is_long else 30)
        widen(user, 4)
        user.wait(lambda: caught)
    assert (document.comparison.steps, "cannot be listed" in summary.text()) == ([], True)
    widen(user, 5)
    assert summary.text().startswith("1 step")


def test_bins_can_be_opened_while_comparing(using):
    user = using(plan([product("A")], [at("A")], [shelf(60, bin_width=30)]))
    user.document.compare_with(user.document.plan)
    user.document.edit("Open the bins", lambda own: bin_edits.divide(own, [Spot(1, None)]))
    widen(user, 2)
    assert "divided differently" in user.window.changes.steps.item(0).text()


def test_the_real_editor_outlives_every_fault_and_logs_it(tmp_path):
    path = tmp_path / "rack.rackplan"
    save(replace(filled(), name="start"), path)
    words = [sys.executable, "-m", "tests.editor.faulty", path]
    ended = subprocess.run(words, cwd=ROOT, capture_output=True, text=True, timeout=300)
    assert ended.returncode == 0, ended.stderr
    assert all(f": in {name}\n" in log_file().read_text() for name in FAULTS)
    assert ended.stdout.count("Something went wrong") >= len(FAULTS)
    assert load(path).name == "start"
