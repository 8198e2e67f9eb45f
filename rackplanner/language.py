"""Texts for users pass through here, as whole sentences with named blanks, to be translated.

_("{sku} has no place.").format(sku=sku)
ngettext("{n} product has no place.", "{n} products have no place.", n).format(n=n)
"""

from gettext import NullTranslations

_catalogue = NullTranslations()


def _(text: str) -> str:
    """The text in the user's language."""
    return _catalogue.gettext(text)


def ngettext(singular: str, plural: str, count: int) -> str:
    """The form of a text that suits `count`, in the user's language."""
    return _catalogue.ngettext(singular, plural, count)
