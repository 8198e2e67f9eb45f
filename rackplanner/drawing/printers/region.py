"""The paper and the label sheet that are usual where the user is."""

import os
import re

from PySide6.QtCore import QLocale

_LETTER = {"US", "CA", "MX", "PR", "PH", "CL", "CO", "VE", "CR", "GT", "PA", "DO", "SV", "NI", "BZ"}


def _uses_letter() -> bool:
    territory = QLocale.territoryToCode(QLocale.system().territory())
    # Unix has a setting of its own for paper.
    named = re.match(
        r"[a-z]+_([A-Z]{2})", os.environ.get("LC_ALL") or os.environ.get("LC_PAPER", "")
    )
    return (named[1] if named else territory) in _LETTER


def usual_paper() -> str:
    return "Letter" if _uses_letter() else "A4"  # untranslated: a key of PAPERS


def usual_stationery() -> str:
    return "5160" if _uses_letter() else "L7163"
