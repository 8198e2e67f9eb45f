"""Asks what is to be kept apart, and how far."""

from collections.abc import Sequence

from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from rackplanner.editor.widgets.basics import choice, column, dialog_buttons, label
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.language import _, ngettext, pgettext
from rackplanner.model.editing import apart_edits
from rackplanner.model.plan import Plan, Within, is_set, title_of
from rackplanner.model.wording import listed, shortened


def distances() -> dict[Within, str]:
    return {
        "shelf": _("Not on the same or neighbouring shelves"),
        "bay": _("In different bays"),
        "aisle": _("In different aisles"),
    }


def how_far(plan: Plan) -> QComboBox:
    """Makes a list of the distances that this plan has room for."""
    has = {"shelf": True, "bay": len(plan.bays) > 1, "aisle": len(plan.aisles) > 1}
    return choice(_("How far"), {name: words for name, words in distances().items() if has[name]})


def class_named(name: str, size: int) -> str:
    words = ngettext("Class {name} ({n:,} product)", "Class {name} ({n:,} products)", size)
    return words.format(name=shortened(name), n=size)


def classes_in(plan: Plan) -> dict[str, str]:
    members = apart_edits.members_by_group(plan)
    return {g: class_named(g, len(members[g])) for g in sorted(members) if not is_set(g)}


class KeepApartDialog(Dialog):
    """Asks for two classes, or for products and a class, to keep apart.

    In its lists, None stands for the selected products, and for "each other".
    """

    def __init__(self, parent: QWidget, plan: Plan, skus: Sequence[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Keep apart"))
        self._skus, classes = skus, classes_in(plan)
        titles = [shortened(title_of(p)) for p in plan.products if p.sku in skus]
        selected = {None: listed(titles, 2)} if skus else {}
        # Translators: the labels of two lists, read as "Keep A apart from B".
        self.first = choice(pgettext("keeping apart", "Keep"), {**selected, **classes})
        self.second = choice(_("Apart from"), {None: _("Each other"), **classes})
        if len(skus) < 2:  # a class is the likelier wish
            self.second.setCurrentIndex(min(1 if skus else 2, len(classes)))
        self.within = how_far(plan)
        form = QFormLayout()
        for box in self.first, self.second, self.within:
            form.addRow(box.accessibleName(), box)
        hint = _(
            "To keep one kind of product from another, such as food from solvents, type the kind "
            "under Classes on the Products sheet."
        )
        buttons = dialog_buttons(self, _("Keep apart"))[0]
        self.setLayout(column(form, label(hint, "hint"), buttons, margin=12, spacing=10))

    def applied_to(self, plan: Plan) -> Plan:
        first, second = self.first.currentData(), self.second.currentData()
        within = self.within.currentData()
        if first is None:
            after = apart_edits.keep_products_apart(plan, [self._skus], within, second)
        else:
            after = apart_edits.keep_classes_apart(plan, first, second or first, within)
        apart_edits.refuse_split_clusters(after, set(after.apart) - set(plan.apart))
        return after
