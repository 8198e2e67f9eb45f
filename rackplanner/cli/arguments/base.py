"""A parser whose own words are in the user's language, and whose refusals are PlanErrors."""

import argparse
from typing import NoReturn

from rackplanner.language import N_, _
from rackplanner.model.errors import PlanError

# The texts of argparse that our users can meet. They are named here so that Babel extracts them.
_TEXTS_OF_ARGPARSE = (
    N_("usage:"),
    N_("positional arguments"),
    N_("options"),
    N_("show this help message and exit"),
    N_("the following arguments are required: %s"),
    N_("unrecognized arguments: %s"),
    N_("argument %(argument_name)s: %(message)s"),
    N_("expected one argument"),
    N_("ignored explicit argument %r"),
    N_("not allowed with argument %s"),
    N_("invalid choice: %(value)r (choose from %(choices)s)"),
)


def _translate_for_argparse(text: str) -> str:
    words = text and text.rstrip()
    return _(words) + text[len(words) :] if words in _TEXTS_OF_ARGPARSE else text


def translate_argparse() -> None:
    """Has argparse look its texts up in our catalogue, as Python ships none for it."""
    vars(argparse)["_"] = _translate_for_argparse


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        words = _("{problem}. See: {command} --help")
        raise PlanError(words.format(problem=message.rstrip("."), command=self.prog))
