"""Finds places for new products, as one undo step."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from rackplanner.editor.dialogs.newcomers.retiring import RetiringDialog
from rackplanner.editor.panels.banner import Banner
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets import prompts
from rackplanner.language import _, ngettext
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Plan
from rackplanner.model.wording import listed
from rackplanner.rules.newcomers.placing import newcomers, why_no_place, with_newcomers_placed
from rackplanner.rules.newcomers.retiring import Retirement, retirements, with_retired


class NewcomerCommands:
    def __init__(
        self, window: QWidget, document: Document, banner: Banner, show_left_out: Callable[[], None]
    ) -> None:
        self._window, self._document, self._banner = window, document, banner
        self._show_left_out = show_left_out

    def offer(self, before: Plan) -> None:
        """Adds the command to the message about an import. An empty rack is for Optimise.

        A product that the import took off the shelves is not a new one.
        """
        document, had_places = self._document, layout_of(before).by_sku
        waiting = [p for p in newcomers(document.layout) if p.sku not in had_places]
        if document.has_made_step and document.plan.placements and waiting:
            actions = {
                _("Find places for new products"): self.find_places,
                _("Undo"): document.undo,
            }
            self._banner.say(self._banner.words.text(), actions)

    def find_places(self) -> None:
        document = self._document
        document.interrupted.emit()
        before, waiting = document.plan, len(newcomers(document.layout))
        if not waiting:
            document.say_unchanged(_("Every product has a place, or is kept in the reserve."))
            return
        words = _("Finding places…")
        found = prompts.wait_for(self._window, words, partial(_filled_and_offers, before))
        if found is None:
            return
        (filled, offers), retired = found, list[str]()
        if offers:
            unplaced = len(newcomers(layout_of(filled)))
            dialog = RetiringDialog(self._window, document.layout, offers, unplaced)
            if not prompts.run_dialog(dialog):
                return
            retired = dialog.retired
        after: Plan | None = filled
        if retired:
            work = partial(with_retired, before, filled, retired)
            after = prompts.wait_for(self._window, words, work)
        if after is not None:
            self._apply(after, waiting, len(retired))

    def _apply(self, after: Plan, waiting: int, retired: int) -> None:
        document, before = self._document, self._document.plan
        if after is before:
            words = document.unchanged_because(_still_waiting(document.layout))
            self._banner.say(words, {_("Show them"): self._show_left_out})
            return
        if not document.edit(_("Find places for new products"), lambda _plan: after):
            return
        document.compare_with(before if before.standing is None else None)
        left = len(newcomers(document.layout))
        text = ngettext("Placed {n:,} new product.", "Placed {n:,} new products.", waiting - left)
        sentences = [text.format(n=waiting - left)]
        actions: dict[str, Callable[[], object]] = {}
        if retired:
            text = ngettext(
                "Retired {n:,} product to the reserve.",
                "Retired {n:,} products to the reserve.",
                retired,
            )
            sentences.append(text.format(n=retired))
        if document.has_work_order:
            sentences.append(_("The jobs are in the Work order."))
        if left:
            sentences.append(_still_waiting(document.layout))
            actions[_("Show them")] = self._show_left_out
        self._banner.say(" ".join(sentences), actions | {_("Undo"): document.undo})


def _filled_and_offers(plan: Plan) -> tuple[Plan, list[Retirement]]:
    filled = with_newcomers_placed(plan)
    return filled, retirements(plan, filled)


def _still_waiting(layout: Layout) -> str:
    """Who has no place, and why the busiest of them has none. The list says why for each."""
    waiting = newcomers(layout)
    text = ngettext(
        "{n:,} product still has no place: {skus}.",
        "{n:,} products still have no place: {skus}.",
        len(waiting),
    )
    who = text.format(n=len(waiting), skus=listed([product.sku for product in waiting], 3))
    return f"{who} {why_no_place(layout, waiting[0])}"
