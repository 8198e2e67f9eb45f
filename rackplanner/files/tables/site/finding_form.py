"""Decides which form a list's codes have, and says how a code is read by it."""

import shlex
from collections import Counter
from collections.abc import Mapping

from rackplanner.files.tables.questions import Answer, QuestionError
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.site.codes.guessing import fitted_form, guess_form
from rackplanner.files.tables.site.forms import BinAddress, CodeForm
from rackplanner.files.tables.site.records import Record
from rackplanner.language import N_, _
from rackplanner.model.wording import shortened

_PARTS_SAID = {
    "zone": N_("area {name}"),
    "aisle": N_("aisle {name}"),
    "side": N_("side {name}"),
    "bay": N_("bay {name}"),
    "level": N_("level {name}"),
    "position": N_("position {name}"),
}


class FormNeededError(QuestionError):
    examples: list[str]


def form_of_list(
    table: Table, records: list[Record], known: Mapping[str, BinAddress] | None
) -> CodeForm | None:
    """The form of the list's codes, or None if it needs none. Asks if that is not sure."""
    has_parts = "location" not in table.columns or {"aisle", "bay", "level"} <= table.columns.keys()
    if has_parts and not table.form:
        return None
    codes = list(dict.fromkeys(filter(None, (record.code for record in records))))
    said = known or {
        r.code: r.place
        for r in records
        if r.code and (r.place.aisle or r.place.bay or r.place.level)
    }
    if table.form:
        return fitted_form(table.form, codes, said)
    forms, is_sure = guess_form([*codes, *(known or ())], said)
    if is_sure:
        return fitted_form(forms[0], codes, said)
    if known is not None or not codes or (not forms and "bay" in table.columns):
        return None
    raise _form_needed([fitted_form(form, codes, said) for form in forms or ["A-B-L-P"]], codes)


def _form_needed(forms: list[CodeForm], codes: list[str]) -> FormNeededError:
    example = next(filter(forms[0].place_of, codes), codes[0])
    answers = [
        Answer(parts_said(form, example), f"--code {shlex.quote(form.text)}", {"form": form.text})
        for form in forms
    ]
    question = _("Which part of a code such as {code} is which?").format(code=shortened(example))
    error = FormNeededError(question, answers)
    error.examples = examples_of(codes)
    return error


def examples_of(codes: list[str]) -> list[str]:
    """Chooses a few codes of the usual length, from all over the list."""
    usual = Counter(map(len, codes)).most_common(1)[0][0]
    codes = [code for code in codes if len(code) == usual]
    return list(dict.fromkeys(codes[n * (len(codes) - 1) // 5] for n in (1, 3, 5)))


def parts_said(form: CodeForm, code: str) -> str:
    place = form.place_of(code) or BinAddress()
    parts = [_(_PARTS_SAID[part]).format(name=own) for part, own in place._asdict().items() if own]
    return ", ".join(parts) or _("aisle, bay, level and position, or your own form")
