"""Chooses the language of what is printed or exported, as the crew's may not be the window's."""

from PySide6.QtWidgets import QComboBox

from rackplanner.editor.widgets.basics import choice
from rackplanner.files import settings
from rackplanner.language import _, current_language
from rackplanner.language.languages import Language, language_codes, language_for

_AS_WINDOW = ""


def paper_language() -> Language:
    """The language that was chosen for paper, or else the window's."""
    of_window, chosen = current_language(), language_for(_chosen_code())
    # In the window's own language, paper also keeps the numbers and dates of its region.
    return of_window if chosen is None or chosen.code == of_window.code else chosen


def _chosen_code() -> str:
    return settings.recall("paper_language", _AS_WINDOW)


def language_choice() -> QComboBox:
    """A box that sets `paper_language` at once, so that it holds for exports without a print."""
    names = {_AS_WINDOW: _("Same as the window")}
    names |= {each.code: each.own_name for each in map(language_for, language_codes()) if each}
    box = choice(_("Language"), names, _chosen_code())
    box.setToolTip(_("The language of printouts, labels, reports and exported pictures."))
    box.currentIndexChanged.connect(lambda: settings.remember(paper_language=box.currentData()))
    return box
