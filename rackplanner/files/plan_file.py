"""The .rackplan file."""

import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, replace
from decimal import Decimal
from functools import cache
from operator import attrgetter
from typing import Any

from rackplanner.files.disk import PathLike, read_file, refusal_of, write_file
from rackplanner.language import N_, _
from rackplanner.model import fields as tables
from rackplanner.model.editing.edits import with_placements
from rackplanner.model.errors import MAX_FILE_BYTES, PlanError
from rackplanner.model.fields import Field
from rackplanner.model.integrity import check_count, checked
from rackplanner.model.places.settling import with_addresses
from rackplanner.model.plan import (
    Aisle,
    Apart,
    Bay,
    Category,
    Labour,
    LocationCodes,
    Overstock,
    Placement,
    Plan,
    Product,
    Shelf,
    Tag,
    Zone,
    with_only,
)
from rackplanner.model.wording import plain, shortened

VERSION = 4
SUFFIX = ".rackplan"
# For each list: how a message names one of its entries, their class and their fields.
_LISTS: dict[str, tuple[str, type, Mapping[str, Field]]] = {
    "tags": (N_("Tag {number}"), Tag, tables.TAG_FIELDS),
    "aisles": (N_("Aisle {number}"), Aisle, tables.AISLE_FIELDS),
    "zones": (N_("Zone {number}"), Zone, tables.ZONE_FIELDS),
    "bays": (N_("Bay {number}"), Bay, tables.BAY_FIELDS),
    "shelves": (N_("Shelf {number}"), Shelf, tables.SHELF_FIELDS),
    "categories": (N_("Category {number}"), Category, tables.CATEGORY_FIELDS),
    "products": (N_("Product {number}"), Product, tables.PRODUCT_FIELDS),
    "apart": (N_('Entry {number} of "apart"'), Apart, tables.APART_FIELDS),
    "placements": (N_('Entry {number} of "placements"'), Placement, tables.PLACEMENT_FIELDS),
    "standing": (N_('Entry {number} of "standing"'), Placement, tables.PLACEMENT_FIELDS),
    "overstock": (N_("Overstock {number}"), Overstock, tables.OVERSTOCK_FIELDS),
}
_OBJECTS: dict[str, tuple[type, Mapping[str, Field]]] = {
    "location_codes": (LocationCodes, tables.LOCATION_FIELDS),
    "labour": (Labour, tables.LABOUR_FIELDS),
}
# The version that brought each later part.
_SINCE = {
    "bays": 2,
    "labour": 2,
    "aisles": 3,
    "standing": 4,
    "apart": 4,
    "overstock": 4,
    "zones": 4,
}
_WRITTEN_EVEN_IF_DEFAULT = {"value", "orientation"}


def load(path: PathLike) -> Plan:
    """Reads a plan. Raises PlanError, saying where and why, if the file is not a good one."""
    return decode(read_file(path), str(path))


def save(plan: Plan, path: PathLike) -> None:
    """Writes a plan, atomically. Raises PlanError and leaves the old file whole if it cannot."""
    write_file(path, encode_checked(plan))


def decode(data: bytes, source: str) -> Plan:
    try:
        return _read_plan(_parse(data))
    except RecursionError:
        raise refusal_of(source, _("The file is nested too deeply to be a plan.")) from None
    except PlanError as error:
        raise refusal_of(source, error) from None


def version_of(plan: Plan) -> int:
    """The oldest version of the file's format that holds the plan."""
    version = max([1, *(since for name, since in _SINCE.items() if _has_part(plan, name))])
    if any(product.width is None for product in plan.products):
        version = max(version, 3)
    parts = [
        ([plan], tables.PLAN_FIELDS),
        *(([getattr(plan, name)], table) for name, (_kind, table) in _OBJECTS.items()),
        *((getattr(plan, name), listing[2]) for name, listing in _LISTS.items()),
    ]
    for members, table in parts:
        for name, field in table.items():
            if members and field.version > version:
                kind: type = type(members[0])
                is_used = set(map(attrgetter(name), members)) != {_defaults(kind)[name]}
                version = field.version if is_used else version
    return version


def _has_part(plan: Plan, name: str) -> bool:
    return bool(getattr(plan, name) != _defaults(Plan)[name])


def encode(plan: Plan) -> bytes:
    return b"".join(spelling_out(plan))


def spelling_out(plan: Plan) -> Iterator[bytes]:
    """The file, in pieces that are each quick to make."""
    return (text.encode("utf-8", "backslashreplace") for text in _texts(plan))


def _texts(plan: Plan) -> Iterator[str]:
    version = version_of(plan)
    lines = ['"format": "rackplan"', f'"version": {version}', f'"name": {_json(plan.name)}']
    members = _members(plan, tables.PLAN_FIELDS, version, _SINCE)
    lines += [line for line in members if not line.startswith('"name"')]
    for name, (kind, table) in _OBJECTS.items():
        if getattr(plan, name) != kind():
            lines.append(f'"{name}": {_object(getattr(plan, name), table, version)}')
    yield "{\n " + ",\n ".join(lines)
    for name, (_entry, _kind, table) in _LISTS.items():
        if name not in _SINCE or _has_part(plan, name):
            parts = getattr(plan, name)
            yield f',\n "{name}": ['
            for index, part in enumerate(parts):
                comma = "," if index else ""
                yield f"{comma}\n  {_object(part, table, version)}"
            yield "\n ]" if parts else "]"
    yield "\n}\n"


def encode_checked(plan: Plan) -> bytes:
    """The plan as a file's bytes. Refuses a plan that could not be opened again."""
    data = encode(plan)
    if len(data) > MAX_FILE_BYTES:
        words = _("The plan is too large: the limit is {limit} MB a file.")
        raise PlanError(words.format(limit=MAX_FILE_BYTES >> 20))
    decode(data, _("The plan cannot be saved"))
    return data


def _parse(data: bytes) -> Any:
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        words = _("Line {line} is not UTF-8 text, so this is not a plan file.")
        raise PlanError(words.format(line=line)) from None
    if not text.strip():
        raise PlanError(_("The file is empty."))
    try:
        return json.loads(
            text,
            parse_float=Decimal,
            parse_int=Decimal,
            parse_constant=Decimal,
            object_pairs_hook=_without_repeats,
        )
    except ArithmeticError:
        raise PlanError(_("The file holds a number that is far too large.")) from None
    except json.JSONDecodeError as error:
        if not text.lstrip().startswith("{"):
            words = _("This is not a plan file, which is JSON and starts with {bracket}.")
            raise PlanError(words.format(bracket="{")) from None
        if text.rstrip().endswith("\n}"):
            words = _("The file is broken at line {line}, column {column} (JSON: {cause}).")
        else:
            words = _(
                "The file is broken or cut short at line {line}, column {column} (JSON: {cause})."
            )
        raise PlanError(
            words.format(line=error.lineno, column=error.colno, cause=error.msg)
        ) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        names = [name for name, _value in pairs]
        twice = next(a for a, b in zip(names, [*found, None], strict=False) if a != b)
        if "sku" in found:
            words = _('The field "{field}" is given twice for "{sku}".')
        else:
            words = _('The field "{field}" is given twice.')
        raise PlanError(words.format(field=shortened(twice), sku=shortened(str(found.get("sku")))))
    return found


def _read_plan(raw: Any) -> Plan:
    if not isinstance(raw, dict) or raw.pop("format", None) != "rackplan":
        raise PlanError(_('This is not a plan file: it lacks "format": "rackplan".'))
    version = raw.pop("version", None)
    if isinstance(version, Decimal) and version.is_finite() and version > VERSION:
        words = _(
            "This is a version {version} file, from a newer Rackplanner. "
            "This one reads up to version {latest}; please update it."
        )
        raise PlanError(words.format(version=shortened(str(version)), latest=VERSION))
    if not isinstance(version, Decimal) or not version.is_finite() or version not in (1, 2, 3, 4):
        raise PlanError(_('"version" must be the number 1, 2, 3 or 4.'))
    version = int(version)
    unknown = [name for name, since in _SINCE.items() if since > version]
    parts: dict[str, Any] = {"shelves": ()}
    for name in _LISTS:
        if name not in unknown and (given := raw.pop(name, None)) is not None:
            parts[name] = _read_list(name, given, version)
    for name, (kind, table) in _OBJECTS.items():
        if name not in unknown and (given := raw.pop(name, None)) is not None:
            parts[name] = kind(**_read_fields(given, _known(table, version), name))
    table = _known(tables.PLAN_FIELDS, version)
    plan = checked(Plan(**_read_fields(raw, table, _("The plan")), **parts))
    plan = with_placements(plan, plan.placements)
    if plan.standing is None:
        return plan
    # Another program may leave out bins and codes, which jobs rely on.
    now = with_addresses(with_placements(with_only(plan, ()), plan.standing))
    plan = with_addresses(plan)
    # What stands as wanted is one object in both lists, which makes them quick to compare.
    wanted = {at: at for at in plan.placements}
    return replace(plan, standing=tuple(wanted.get(at, at) for at in now.placements))


def _known(table: Mapping[str, Field], version: int) -> Mapping[str, Field]:
    known = {name: field for name, field in table.items() if field.version <= version}
    if table is tables.PRODUCT_FIELDS and version < 3:
        known |= {name: replace(table[name], required=True) for name in ("width", "depth")}
    return known


def _read_list(name: str, raw: Any, version: int) -> tuple[Any, ...]:
    if not isinstance(raw, list):
        raise PlanError(_('"{field}" must be a list.').format(field=name))
    check_count(name, len(raw))
    entry, kind, table = _LISTS[name]
    entry, table = _(entry), _known(table, version)
    return tuple(
        kind(**_read_fields(row, table, entry.format(number=n))) for n, row in enumerate(raw, 1)
    )


def _read_fields(raw: Any, table: Mapping[str, Field], owner: str) -> dict[str, Any]:
    if not isinstance(raw, dict):
        raise refusal_of(owner, _("This must be an object in {brackets}.").format(brackets="{ }"))
    values = {}
    for name, field in table.items():
        try:
            if (value := raw.get(name)) is not None:
                values[name] = field.accept(value)
            elif field.required:
                raise PlanError(_("This is missing."))
        except PlanError as error:
            known_as = raw.get("sku", raw.get("name"))
            owner += f' ("{shortened(known_as)}")' if isinstance(known_as, str) else ""
            raise refusal_of(f"{owner}, {name}", error) from None
    if len(values) < len(raw):
        values["extra"] = tuple((k, _json(v, str)) for k, v in raw.items() if k not in table)
    return values


def _json(value: Any, spell: Callable[[Decimal], str] = plain) -> str:
    if isinstance(value, str):
        return _encode_scalar(value)
    if isinstance(value, Decimal):
        return spell(value)
    if type(value) is int:  # not a bool; the encoder is slow to start on a number
        return str(value)
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_json(k)}: {_json(v, spell)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(_json(item, spell) for item in value) + "]"
    return _encode_scalar(value)


_encode_scalar = json.JSONEncoder(ensure_ascii=False).encode


@cache
def _defaults(kind: type) -> dict[str, Any]:
    return {f.name: f.default for f in fields(kind) if f.name not in _WRITTEN_EVEN_IF_DEFAULT}


def _members(
    part: Any, table: Mapping[str, Field], version: int, others: Mapping[str, int] = {}
) -> list[str]:
    """The JSON members for the fields of `part` that differ from their defaults.

    An unknown field of an older version, that this one has a meaning for, gets another name.
    """
    kind: type = type(part)
    defaults = _defaults(kind)
    members = [
        f'"{name}": {_json(value)}'
        for name in table
        if (value := getattr(part, name)) is not (default := defaults.get(name))
        and value != default
    ]
    for name, text in part.extra:
        since = table[name].version if name in table else others.get(name, VERSION + 1)
        if since <= version:
            name += f"_v{since - 1}"
            while name in dict(part.extra):
                name += "_"
        members.append(f"{_json(name)}: {text}")
    return members


def _object(part: Any, table: Mapping[str, Field], version: int) -> str:
    return "{" + ", ".join(_members(part, table, version)) + "}"
