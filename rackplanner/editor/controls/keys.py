"""The keys of each command in the table. The first is the one that its menu shows."""

from PySide6.QtGui import QKeySequence

_Key = QKeySequence.StandardKey

# untranslated: these are Qt's portable names for keys, and Qt shows them in the user's language
KEYS: dict[str, tuple[str | _Key, ...]] = {
    "new": (_Key.New,),
    "site": ("Ctrl+Shift+N",),
    "open": (_Key.Open,),
    "save": (_Key.Save,),
    "save_as": ("Ctrl+Shift+S",),
    "import": ("Ctrl+I",),
    "export": ("Ctrl+E",),
    "print": (_Key.Print,),
    "print_bays": ("Ctrl+Shift+P",),
    "labels": ("Ctrl+L",),
    "close": ("Ctrl+W",),
    "quit": ("Ctrl+Q",),
    "undo": (_Key.Undo,),
    "redo": (_Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z"),
    "cut": (_Key.Cut,),
    "copy": (_Key.Copy,),
    "paste": (_Key.Paste,),
    "picture": ("Ctrl+Shift+C",),
    "all": (_Key.SelectAll,),
    "find": (_Key.Find,),
    "place": ("Ctrl+B",),
    "move_to": ("Ctrl+M",),
    "more": ("+", "="),
    "fewer": ("-",),
    "turn": ("R",),
    "lock": ("L",),
    "remove": ("Del", "Backspace"),
    "left": ("Left",),
    "right": ("Right",),
    "up": ("Up",),
    "down": ("Down",),
    "bay_before": ("Shift+Left",),
    "bay_after": ("Shift+Right",),
    "extend_up": ("Shift+Up",),
    "extend_down": ("Shift+Down",),
    "next_left": ("Ctrl+Left",),
    "next_right": ("Ctrl+Right",),
    "next_up": ("Ctrl+Up",),
    "next_down": ("Ctrl+Down",),
    "swap": ("X",),
    "edit": ("F2",),
    "shelf": ("S",),
    "beam_up": ("Alt+Up",),
    "beam_down": ("Alt+Down",),
    "cluster": ("Ctrl+G",),
    "opposite": ("O",),
    "previous_aisle": ("Ctrl+PgUp",),
    "next_aisle": ("Ctrl+PgDown",),
    "previous_bay": ("PgUp",),
    "next_bay": ("PgDown",),
    "first_bay": ("Home",),
    "last_bay": ("End",),
    "more_bays_left": ("Shift+PgUp",),
    "more_bays_right": ("Shift+PgDown",),
    "tidy": ("Ctrl+T",),
    "now": ("F9",),
    "note": ("Shift+F2",),
    "compare": ("Ctrl+D",),
    "optimise": ("F5",),
    "rebuild": ("Shift+F5",),
    "reslot": ("Ctrl+F5",),
    "optimise_bays": ("Ctrl+Shift+F5",),
    "limits": ("F6",),
    "replay": ("F7",),
    "trial": ("F8",),
    "stop": ("Esc",),
    "zoom_in": ("Ctrl++", "Ctrl+="),
    "zoom_out": ("Ctrl+-",),
    "fit": ("Ctrl+0",),
    "list_panel": ("Ctrl+1",),
    "details_panel": ("Ctrl+2",),
    "problems_panel": ("Ctrl+3",),
    "manual": ("F1",),
    "keys": ("Ctrl+/",),
}


def shortcuts_of(name: str) -> list[QKeySequence]:
    """The key sequences of the command with that name, each once."""
    sequences: list[QKeySequence] = []
    for key in KEYS.get(name, ()):
        if isinstance(key, str):
            sequences.append(QKeySequence(key, QKeySequence.SequenceFormat.PortableText))
        else:
            sequences += QKeySequence.keyBindings(key)
    return list({sequence.toString(): sequence for sequence in sequences}.values())
