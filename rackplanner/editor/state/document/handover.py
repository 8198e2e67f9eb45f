"""Hands an open plan to another document, as when its window is made again."""

from PySide6.QtCore import QSignalBlocker

from rackplanner.editor.state.document import Document, _UndoStep


def hand_over(old: Document, new: Document) -> None:
    """Gives `new` the plan, file, undo history, selection, orders and comparison of `old`."""
    with QSignalBlocker(new), QSignalBlocker(new.history):  # no panel need show each step
        _repeat_history(old, new)
    new.path, new.on_disk, new.saved = old.path, old.on_disk, old.saved
    new.before_optimise, new.selection = old.before_optimise, old.selection
    new.changed.emit()
    new.selection_changed.emit()
    new.keep_orders(old.orders)
    new.compare_with(old.compared_with, is_asked_for=True)
    new.show_now(old.shows_now)


def _repeat_history(old: Document, new: Document) -> None:
    """Makes each undo step again, and goes back to where `old` stands among them."""
    commands = map(old.history.command, range(old.history.count()))
    steps = [command for command in commands if isinstance(command, _UndoStep)]
    new.reset(steps[0].before if steps else old.committed)
    if old.history.cleanIndex() != 0:
        new.history.resetClean()
    for number, step in enumerate(steps, start=1):
        if again := new.push(step.text(), step.after):
            again.selections = step.selections
        if number == old.history.cleanIndex():
            new.history.setClean()
    new.history.setIndex(old.history.index())
