"""A selected pick face's min and max, and the cure if it is too small."""

from PySide6.QtWidgets import QWidget

from rackplanner.editor.state.describing import Fact
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets.basics import STRETCH, button, column, row
from rackplanner.editor.widgets.facts import Facts
from rackplanner.language import _, ngettext, pgettext
from rackplanner.model.editing.edits import set_facings
from rackplanner.model.plan import ZERO, weekly
from rackplanner.model.wording import exact, sentences
from rackplanner.model.work.levels import Levels, levels_of, levels_said
from rackplanner.rules.faces.too_small import Widening, widening_for


class RefillLevels(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._widening: Widening | None = None
        self.figures, self.cure = Facts(), button(_("Add facings"), self._widen)
        self.setLayout(column(self.figures, row(self.cure, STRETCH)))

    def refresh(self) -> None:
        """Shows the selected pick faces' levels, if they are of one product that has demand."""
        layout, selection = self._document.layout, self._document.selection
        faces: list[Levels] = []
        if len(selection.skus) == 1 and weekly(layout.products[selection.skus[0]])[1]:
            faces = levels_of(layout.holding(selection.skus[0]))
        chosen = [face for face in faces if any(s.key in selection.keys for s in face.stocks)]
        facts: list[Fact] = []
        self._widening = None
        for face in chosen:
            said = levels_said(face)
            if len(faces) > 1:
                said = ngettext(
                    "{levels} (bay {bay}, one of {n} pick face)",
                    "{levels} (bay {bay}, one of {n} pick faces)",
                    len(faces),
                ).format(levels=said, bay=face.stocks[0].key.bay, n=len(faces))
            facts += [
                (pgettext("before a min and a max", "Refill"), said),
                *_against_the_list(face),
            ]
            if face.is_too_small:
                widening = widening_for(layout, face)
                facts.append((_("Too small"), _shortfall(face, widening)))
                if widening.objection is None:
                    self._widening = widening
                    self.cure.setText(_cure(widening))
        self.figures.show_facts(facts)
        self.cure.setVisible(self._widening is not None)
        self.setVisible(bool(facts))

    def _widen(self) -> None:
        if widening := self._widening:
            facings = {widening.stock.key: widening.stock.placement.facings + widening.more}
            label = _("Widen {sku}").format(sku=widening.stock.key.sku)
            self._document.edit(label, lambda plan: set_facings(plan, facings), by_hand=True)


def _against_the_list(face: Levels) -> list[Fact]:
    facts, placements = [], [stock.placement for stock in face.stocks]
    for name, ours, listed in (
        (_("Listed min"), face.min, [at.listed_min for at in placements]),
        (_("Listed max"), face.max, [at.listed_max for at in placements]),
    ):
        if ours is not None and None not in listed:
            theirs = sum(filter(None, listed), ZERO)
            words = _("{listed}; ours is the same")
            if ours > theirs:
                words = _("{listed}; ours is {difference} higher")
            elif ours < theirs:
                words = _("{listed}; ours is {difference} lower")
            difference = exact(abs(ours - theirs))
            facts.append((name, words.format(listed=exact(theirs), difference=difference)))
    return facts


def _shortfall(face: Levels, widening: Widening) -> str:
    n = widening.more
    needs = ngettext("It needs {n:,} more facing.", "It needs {n:,} more facings.", n)
    if widening.stock.is_in_bins:
        needs = ngettext("It needs {n:,} more bin.", "It needs {n:,} more bins.", n)
    picked = ngettext(
        "{n:,} unit is picked before a refill comes.",
        "{n:,} units are picked before a refill comes.",
        face.needed,
    )
    objection = ""
    if widening.objection:
        objection = _("Not here: {objection}.").format(objection=widening.objection)
    return sentences(picked.format(n=face.needed), needs.format(n=n), objection)


def _cure(widening: Widening) -> str:
    n = widening.more
    if widening.stock.is_in_bins:
        return ngettext("Add {n} bin", "Add {n} bins", n).format(n=n)
    return ngettext("Add {n} facing", "Add {n} facings", n).format(n=n)
