"""A closed window gives its memory back."""

import gc
import weakref
from dataclasses import replace
from decimal import Decimal

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication
from shiboken6 import Shiboken

from rackplanner.editor.application import release_clipboard
from rackplanner.editor.state.selection import of_keys
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan, key_of
from tests.editor.test_rows import stocked
from tests.editor.user import User
from tests.makers import filled


def use_and_close(workspace, qtbot, plan):
    """Returns weak references to the window and its document."""
    user = User(workspace.show(plan), qtbot)
    user.select(of_keys([key_of(plan.placements[0])]))
    user.do("remove")
    user.document.compare_with(plan)
    user.sees(user.canvas)
    user.document.compare_with(None)
    user.do("undo")
    assert user.window.close()
    return [weakref.ref(user.window), weakref.ref(user.document)]


@pytest.mark.usefixtures("compiled")
@pytest.mark.parametrize("made", [filled, stocked])
def test_a_closed_window_and_its_plans_are_freed(workspace, qtbot, made):
    name = "To be freed"
    references = use_and_close(workspace, qtbot, replace(made(), name=name))
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    for number in range(8):  # the last few layouts are remembered, whichever window asked
        layout_of(replace(made(), gap=Decimal(number)))
    gc.collect()
    assert [reference() for reference in references] == [None, None]
    assert not [plan for plan in gc.get_objects() if type(plan) is Plan and plan.name == name]


@pytest.mark.parametrize("made", [filled, stocked])
def test_a_closed_window_leaves_no_widget_behind(workspace, made):
    others = QApplication.allWidgets()
    window = workspace.show(made())
    assert window.close()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert [widget for widget in QApplication.topLevelWidgets() if widget not in others] == []


def test_what_was_copied_is_left_as_plain_text_at_the_end(user):
    user.select(of_keys([key_of(user.document.plan.placements[0])]))
    user.do("copy")
    clipboard = QApplication.clipboard()
    rows = clipboard.text()
    release_clipboard()
    assert rows
    assert (clipboard.text(), Shiboken.createdByPython(clipboard.mimeData())) == (rows, False)
