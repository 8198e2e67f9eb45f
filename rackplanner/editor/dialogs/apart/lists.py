"""Two lists to tick: the look-alikes that were found, and what is kept apart."""

from collections.abc import Mapping, Sequence

from PySide6.QtWidgets import QWidget

from rackplanner.editor.dialogs.apart.keeping import class_named, distances, how_far
from rackplanner.editor.widgets.ticks import TickDialog
from rackplanner.language import _, ngettext, pgettext
from rackplanner.model.editing import apart_edits
from rackplanner.model.plan import Plan, Product, is_set, title_of
from rackplanner.model.wording import listed, rounded
from rackplanner.rules.apart.look_alikes import MOST_PROPOSED, LookAlike


class LookAlikesDialog(TickDialog):
    def __init__(self, parent: QWidget, plan: Plan, pairs: Sequence[LookAlike]) -> None:
        likenesses = {
            "same": _("Same name"),
            "colour": _("Colour"),
            "size": _("Size"),
            "colour-size": _("Colour and size"),
            # Translators: all that the names of two products differ in.
            "name": _("One character"),
            "sku": _("Similar SKU"),
            "number": _("One character of the SKU"),
        }
        places = {"shelf": _("Close by"), "bay": _("Same bay"), "aisle": _("Same aisle")}
        placed = {at.sku for at in plan.placements}

        def now(pair: LookAlike) -> str:
            if pair.near:
                return places[pair.near]
            if not {pair.first.sku, pair.second.sku} <= placed:
                return _("Not both placed")
            return _("Different aisles") if plan.aisles else _("Different bays")

        rows = [
            [
                title_of(pair.first),
                title_of(pair.second),
                likenesses[pair.likeness],
                now(pair),
                rounded(pair.picks) if pair.picks else "",
            ]
            for pair in pairs
        ]
        headings = [_("Product"), _("Looks like"), _("Difference"), _("Now"), _("Picks a week")]
        super().__init__(parent, headings, rows, 2, _("Keep apart"))
        self.list.setColumnHidden(3, not any(pair.near for pair in pairs))
        self.list.setColumnHidden(4, not any(pair.picks for pair in pairs))
        self._pairs, self.within = pairs, how_far(plan)
        words = _(
            "Tick the pairs to keep apart. Those that are near each other and busy come first."
        )
        if len(pairs) == MOST_PROPOSED:
            words = ngettext(
                "Tick the pairs to keep apart. This is the {n:,} likeliest to be mispicked: those "
                "that are near each other and busy come first.",
                "Tick the pairs to keep apart. These are the {n:,} likeliest to be mispicked: "
                "those that are near each other and busy come first.",
                len(pairs),
            ).format(n=len(pairs))
        self.lay_out(_("Look-alikes"), words, self.within)

    def applied_to(self, plan: Plan) -> Plan:
        sets = [(self._pairs[n].first.sku, self._pairs[n].second.sku) for n in self.ticked]
        return apart_edits.keep_products_apart(plan, sets, self.within.currentData())


class KeptApartDialog(TickDialog):
    def __init__(self, parent: QWidget, plan: Plan) -> None:
        members, far = apart_edits.members_by_group(plan), distances()
        rows = [[*_sides(e.first, e.second, members), far[e.within]] for e in plan.apart]
        headings = [pgettext("keeping apart", "Keep"), _("Apart from"), _("How far")]
        super().__init__(parent, headings, rows, 2, _("Stop keeping apart"))
        self._entries = plan.apart
        self.lay_out(_("What is kept apart"), _("Tick whatever need no longer be kept apart."))

    def applied_to(self, plan: Plan) -> Plan:
        return apart_edits.stop_keeping_apart(plan, [self._entries[n] for n in self.ticked])


def _sides(first: str, second: str, members: Mapping[str, Sequence[Product]]) -> list[str]:
    def named(group: str) -> str:
        own = members.get(group, ())
        return listed(map(title_of, own)) if is_set(group) else class_named(group, len(own))

    if first != second:
        return [named(first), named(second)]
    if is_set(first) and len(members.get(first, ())) == 2:
        return [title_of(product) for product in members[first]]
    return [named(first), _("Each other")]
