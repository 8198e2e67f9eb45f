"""The real editor, editing, saving and solving until it is killed."""

import itertools
import json
import os
import random
import sys
from dataclasses import replace

from PySide6.QtCore import QTimer

from rackplanner.cli import main
from rackplanner.editor.state import recovery
from rackplanner.editor.workspace import Workspace


def tell(kind, number):
    os.write(sys.stdout.fileno(), f"{kind} {number}\n".encode())  # whole, as two threads tell


def write_and_tell(copy, data, *more, write=recovery.Copy.write):
    write(copy, data, *more)
    tell("copied", json.loads(data)["name"])


def keep_busy(workspace):
    window, numbers, seed = workspace.windows[0], itertools.count(1), int(sys.argv[2])
    chance, saves = random.Random(seed), (0, 0.02, 0.9)[seed % 3]
    document, optimiser = window.document, window.optimising.optimiser

    def step():
        QTimer.singleShot(5, step)
        if optimiser.running and document.plan is document.committed:
            return  # until the solver has a plan on show
        number = next(numbers)
        document.edit("Rename", lambda plan: replace(plan, name=str(number)))
        tell("edited", number)
        if chance.random() < saves and window.saving.save():
            tell("saved", number)
        if seed % 2 and chance.random() < 0.2:
            window.optimising.start()

    step()


if __name__ == "__main__":
    Workspace.offer_recovery, recovery.Copy.write = keep_busy, write_and_tell
    main(sys.argv[1:2])
