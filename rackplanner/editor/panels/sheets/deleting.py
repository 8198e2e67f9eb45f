"""Deletes products, shelves and other parts of a plan, and says what went with them."""

from collections import Counter
from collections.abc import Callable

from PySide6.QtWidgets import QApplication

from rackplanner.editor.state.document import Document
from rackplanner.editor.state.parts import SheetKind
from rackplanner.editor.state.selection import Selection
from rackplanner.editor.widgets import prompts
from rackplanner.language import _, ngettext
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan


def delete_parts(document: Document, kind: SheetKind, identities: list[object]) -> None:
    chosen = dict.fromkeys(identities)

    def delete(plan: Plan) -> Plan:
        return kind.delete(plan, chosen)

    words = kind.deletion(document.plan, chosen)
    if not (chosen and may_lose_standing(document.plan, delete)):
        return
    if document.edit(_(kind.texts.delete), delete, Selection()):
        document.announced.emit(words)


def may_lose_standing(plan: Plan, change: Callable[[Plan], Plan]) -> bool:
    """Asks first if the change takes away racking that stock stands on now."""
    if not plan.standing:
        return True
    try:
        left = Counter(at.sku for at in change(plan).standing or ())
    except PlanError:
        return True  # the edit itself will say why it is refused
    lost = Counter(at.sku for at in plan.standing) - left
    if not lost:
        return True
    question = ngettext(
        "{n:,} product stands there now. Go ahead?",
        "{n:,} products stand there now. Go ahead?",
        len(lost),
    ).format(n=len(lost))
    details = _(
        "The plan would forget those products, and no job would tell the crew to take them off. "
        "To get such jobs, move the products first, and tick those jobs as done."
    )
    answers = _("Go ahead"), _("Cancel")
    return prompts.ask(QApplication.activeWindow(), question, details, *answers) == answers[0]
