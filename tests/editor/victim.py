"""The real editor, editing, saving and solving until it is killed."""

import itertools
import random
import sys
import time
from dataclasses import replace

from PySide6.QtCore import QTimer

from rackplanner.cli import main
from rackplanner.editor.workspace import Workspace


def keep_busy(workspace):
    window, numbers, seed = workspace.windows[0], itertools.count(1), int(sys.argv[2])
    chance, saves = random.Random(seed), (0, 0.02, 0.9)[seed % 3]

    def step():
        number = next(numbers)
        window.document.edit("Rename", lambda plan: replace(plan, name=str(number)))
        print("edited", number, time.monotonic(), flush=True)
        if chance.random() < saves and window.saving.save():
            print("saved", number, time.monotonic(), flush=True)
        solves = seed % 2 and chance.random() < 0.2
        if solves:
            window.optimising.start()
        QTimer.singleShot(1200 if solves else 5, step)

    step()


if __name__ == "__main__":
    Workspace.offer_recovery = keep_busy
    main(sys.argv[1:2])
