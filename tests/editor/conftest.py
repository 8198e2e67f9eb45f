from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from rackplanner.editor.state.optimiser import Optimiser
from rackplanner.editor.widgets import prompts
from rackplanner.editor.widgets.look import apply_look
from rackplanner.editor.workspace import Workspace
from rackplanner.language import _
from tests.editor.user import User
from tests.makers import at, category, plan, product


class Answers:
    """Stands in for the user wherever a prompt would wait."""

    def __init__(self):
        self.asked, self.answers, self.files, self.dialogs = [], [], [], []

    def ask(self, parent, question, details, *options):
        self.asked.append(f"{question} {details}")
        assert self.answers[0] in options
        return self.answers.pop(0)

    def run_dialog(self, dialog):
        dialog.show()
        self.dialogs.pop(0)(dialog)
        assert not dialog.isVisible()
        dialog.deleteLater()
        return bool(dialog.result())


@pytest.fixture
def answers(monkeypatch):
    own = Answers()
    monkeypatch.setattr(prompts, "ask", own.ask)
    monkeypatch.setattr(prompts, "run_dialog", own.run_dialog)
    for name in "file_to_open", "file_to_save":
        monkeypatch.setattr(prompts, name, lambda *_asked: own.files.pop(0))
    return own


@pytest.fixture
def by_steps(monkeypatch):
    """Counts the solver's steps and not its seconds, of which a busy machine leaves it few."""
    order = Optimiser._order

    def counted(self, task, request, *more):
        steps = 3 if request.is_published else 100_000
        return order(self, task, replace(request, iterations=steps), *more)

    monkeypatch.setattr(Optimiser, "_order", counted)


def delete_leftover_widgets():
    """Widgets that a test made without a parent outlive it. Each later test would restyle them."""
    for widget in QApplication.topLevelWidgets():
        if widget.parent() is None:
            widget.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def workspace(qtbot, answers):
    apply_look()
    own = Workspace()
    yield own
    answers.answers = [_("Don't save")] * len(own.windows)
    own.quit()
    assert not own.windows
    delete_leftover_widgets()


@pytest.fixture
def using(workspace, qtbot):
    return lambda own: User(workspace.show(own), qtbot)


@pytest.fixture
def user(using):
    products = [
        product("A", category="x", max_facings=6, can_turn=True, height=15),
        product("B", category="x", height=15, value=2),
        product("C", category="y", height=15),
        product("DEEP", 20, 42, can_turn=True, category="y", name="<b>Deep</b> & wide"),
    ]
    return using(
        plan(
            products,
            [at("A", 1, 2), at("B", 1), at("C", 2)],
            categories=[category("x"), category("y")],
        )
    )
