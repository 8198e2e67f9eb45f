"""Where a plan's folder of pictures is, and which pictures are in it."""

import os
from dataclasses import replace
from pathlib import Path

from rackplanner.files.disk import PathLike
from rackplanner.model.plan import Plan

ENDINGS = (".png", ".jpg", ".jpeg", ".webp", ".bmp", ".gif")  # of two with one name, the first wins


def with_pictures_located(plan: Plan, plan_file: PathLike | None) -> Plan:
    """The plan with its folder in full, so that it stays right wherever the plan is saved."""
    if not plan.pictures or plan_file is None or _is_full(plan.pictures):
        return plan
    return replace(plan, pictures=os.path.abspath(Path(plan_file).parent / plan.pictures))


def with_pictures_stored(plan: Plan, plan_file: Path) -> Plan:
    """The plan as that file holds it: a folder beside or under the file is relative to it."""
    if not plan.pictures or not Path(plan.pictures).is_relative_to(plan_file.parent):
        return plan
    return replace(plan, pictures=Path(plan.pictures).relative_to(plan_file.parent).as_posix())


def _is_full(folder: str) -> bool:
    """Whether it is a full path on any system, as a plan may come from another."""
    return folder.startswith(("/", "\\")) or folder[1:2] == ":"


def is_inside(path: Path, folder: Path) -> bool:
    """Whether it is an ordinary file in the folder, once links are followed."""
    return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder)) and path.is_file()


def pictures_in(folder: Path) -> dict[str, Path]:
    """The pictures by name, in lower case and without the ending. Raises what listing raises.

    A SKU is only ever looked up here, and never made into a path.
    """
    paths = [path for path in folder.iterdir() if path.suffix.lower() in ENDINGS]
    paths.sort(key=lambda path: (ENDINGS.index(path.suffix.lower()), path.name), reverse=True)
    return {path.stem.casefold(): path for path in paths}
