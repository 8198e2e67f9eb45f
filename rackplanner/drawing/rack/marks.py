"""What is marked on a drawing: errors, and changes from an older plan."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from rackplanner.drawing.rack.scene import Scene
from rackplanner.drawing.style.symbols import MEANINGS
from rackplanner.model.editing.setup_edits import convert_units
from rackplanner.model.layout import Layout
from rackplanner.model.plan import Key, Plan, key_of
from rackplanner.model.work.changes import Change
from rackplanner.rules.violation import Report

_WHOLE_SHELF = ("shelf-length", "shelf-load")


@dataclass(frozen=True)
class Marks:
    errors: Collection[Key]
    error_shelves: Collection[int]
    badges: Mapping[Key, str]  # the kind of change
    gone: Mapping[int, list[float]]  # by shelf: where along it something used to stand


def marks_of(
    layout: Layout, report: Report, since: Plan | None = None, changes: Sequence[Change] = ()
) -> Marks:
    errors: set[Key] = set()
    shelves: set[int] = set()
    for violation in (v for v in report.violations if v.severity == "error"):
        if violation.rule in _WHOLE_SHELF:
            shelves.update(violation.shelves)
        else:
            errors.update((sku, n) for sku in violation.skus for n in violation.shelves)
    badges = {key_of(at): change.kind for change in reversed(changes) for at, _ in change.put}
    gone: dict[int, list[float]] = {}
    if since is not None and changes:
        old = Scene(Layout(convert_units(since, layout.plan.unit, layout.plan.weight_unit)))
        for key, box in old.boxes.items():
            if key not in layout.by_key:
                gone.setdefault(key[1], []).append(box.left + box.width / 2)
    placed = {key for key in errors if key[1] in layout.shelves_of(key[0])}
    return Marks(placed, shelves, badges, gone)


def badge_legend(layout: Layout, marks: Marks) -> list[tuple[str, str]]:
    used = set(marks.badges.values())
    others = {
        "error": marks.errors or marks.error_shelves,
        "removed": marks.gone,
        "side": any(at.orientation == "side" for at in layout.plan.placements),
        "locked": any(at.locked for at in layout.plan.placements),
    }
    return [(kind, words) for kind, words in MEANINGS.items() if kind in used or others.get(kind)]
