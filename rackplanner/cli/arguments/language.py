"""The flag --language. It is read before all others, as their help and refusals follow it."""

from rackplanner.language import _
from rackplanner.language.languages import Language, language_codes, language_for
from rackplanner.model.errors import PlanError
from rackplanner.model.wording import either, quoted

FLAG = "--language"


def split_off_language(words: list[str]) -> tuple[Language | None, list[str]]:
    """The language that the command line asks for, if any, and its other words."""
    for index, word in enumerate(words):
        if word == "--":
            break
        if word == FLAG:
            code = "".join(words[index + 1 : index + 2])
            return _known_language(code), words[:index] + words[index + 2 :]
        if word.startswith(f"{FLAG}="):
            return _known_language(word.partition("=")[2]), words[:index] + words[index + 1 :]
    return None, words


def _known_language(code: str) -> Language:
    if language := language_for(code):
        return language
    words = _("There is no language {code}. After --language, give {codes}.")
    raise PlanError(words.format(code=quoted(code), codes=either(language_codes())))
