"""Makes Qt's PDF text searchable in every reader.

Qt sets each letter on its own, which Chrome and Edge can take for vertical writing, and it tells
readers that this font's space is a tab.
"""

import io
import re
from typing import Any

_RUN = re.compile(
    rb"(/F\d+)( [\d.]+ Tf 1 0 0 -1 0 0 Tm\n[-\d.]+ [-\d.]+ Td <[0-9A-F]{4})"
    rb"((?:> Tj\n[\d.]*[1-9][\d.]* 0 Td <[0-9A-F]{4})+)(?=> Tj\nET)"
)
_STEP = re.compile(rb"> Tj\n[\d.]+ 0 Td <")


def searchable(pdf: bytes, family: str) -> bytes:
    """Joins a PDF's letters into words, and mends its spaces.

    Only text in `family` is joined, as its letters are known to stand at their own widths.
    """
    from pypdf import PdfWriter

    writer: Any = PdfWriter(clone_from=io.BytesIO(pdf))
    own: dict[bytes, Any] = {}

    def joined(run: re.Match[bytes]) -> bytes:
        return run[1] + run[2] + _STEP.sub(b"", run[3]) if run[1] in own else run[0]

    for page in writer.pages:
        for name, font in page["/Resources"]["/Font"].items():
            if family.replace(" ", "") in font["/BaseFont"]:
                own[name.encode()] = font["/ToUnicode"]
        page["/Contents"].set_data(_RUN.sub(joined, page["/Contents"].get_data()))
    for letters in own.values():
        head, bracket, codes = letters.get_data().partition(b"[")
        letters.set_data(head + bracket + codes.replace(b"<0009>", b"<0020>"))
    mended = io.BytesIO()
    writer.write(mended)
    return mended.getvalue()
