"""The window's language: which one the user gets, and how Qt is told of it."""

from functools import cache
from typing import Any

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from rackplanner.files import settings
from rackplanner.language import _, current_language, set_language
from rackplanner.language.languages import ENGLISH, Language, language_codes, language_for

SYSTEM = "system"  # a choice is this, or the code of a language


def saved_choice() -> str:
    """The user's choice of language. A damaged or unknown one means the system's."""
    return settings.recall_one_of("language", (SYSTEM, *language_codes()))


def language_choices() -> dict[str, str]:
    """Each choice, with its words in the menu."""
    names = {code: (language_for(code) or ENGLISH).own_name for code in language_codes()}
    # Translators: a choice of language.
    return {SYSTEM: _("As the system")} | names


def language_menu_title() -> str:
    """The menu's title, with the English word too, for someone lost in a strange language."""
    title = _("&Language")
    # untranslated: it must be the same in every language
    return title if current_language().code == ENGLISH.code else f"{title} (Language)"


def language_of(choice: str) -> Language:
    """The language for a choice. The system's own writes numbers and dates as the system does."""
    system_code = _system_code()
    if choice in (SYSTEM, system_code):
        return _with_system_formats(language_for(system_code or ENGLISH.code) or ENGLISH)
    return language_for(choice) or ENGLISH


def _system_code() -> str | None:
    """The first of the system's languages that Rackplanner speaks, if there is one."""
    wanted = (name.partition("-")[0] for name in QLocale.system().uiLanguages())
    spoken = language_codes()
    return next((code for code in wanted if code in spoken), None)


def _with_system_formats(language: Language) -> Language:
    """Takes the marks from the system, which knows the user's own, and dates from its region."""
    system = QLocale.system()
    regional = f"{language.code}_{QLocale.territoryToCode(system.territory())}"
    in_region = language_for(regional)
    if in_region and in_region.locale == regional:
        language = in_region
    decimal_mark, thousands_mark = system.decimalPoint(), system.groupSeparator()
    if thousands_mark == decimal_mark:  # or 1,284 could be read either way
        thousands_mark = ""
    return language._replace(decimal_mark=decimal_mark, thousands_mark=thousands_mark)


def use_language(language: Language) -> None:
    """Sets the language of our texts, and of Qt's own dialogs, buttons and number boxes."""
    set_language(language)
    is_as_system = language == _with_system_formats(language)
    QLocale.setDefault(QLocale.system() if is_as_system else QLocale(language.locale))
    translator = _qt_translator()
    QCoreApplication.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if language.code != ENGLISH.code and translator.load(f"qtbase_{language.code}", folder):
        QCoreApplication.installTranslator(translator)


class _QtTexts(QTranslator):
    """Qt's catalogue. The Polish one has "Look in:" and others from before they had a letter."""

    def translate(self, context: str, text: str, hint: str | None = None, n: int = -1) -> Any:
        found = super().translate(context, text, hint, n)
        return found or super().translate(context, text.replace("&", ""), hint, n) or None


@cache
def _qt_translator() -> QTranslator:
    return _QtTexts(QCoreApplication.instance())
