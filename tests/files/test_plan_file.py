import errno
import json
import os
import random
from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import PlanError, check, load, save
from rackplanner.files import settings
from rackplanner.files.folders import user_folder
from rackplanner.files.plan_file import decode, encode
from rackplanner.model import fields
from rackplanner.model.places.settling import settled
from tests.makers import (
    DATA,
    SAMPLE,
    random_bins,
    random_floor,
    random_layout,
    random_plan,
    random_row,
)

VERSION_1 = DATA / "version-1.rackplan"  # never edit it: every release must open it whole


def test_a_version_1_file_opens_whole():
    own = load(VERSION_1)
    drum = own.products[0]
    assert (own.name, drum.sku, drum.width, own.placements[0].locked) == (
        "Regał Ω-1",
        "0017",
        Decimal("12.125"),
        True,
    )
    assert own.value == Decimal("22.75")
    assert json.loads(encode(own)) == json.loads(VERSION_1.read_bytes())


@pytest.mark.parametrize("version", [1, 2, 3, 4])
def test_each_versions_file_uses_all_its_fields_and_saves_as_it_is(version):
    path = DATA / f"version-{version}.rackplan"
    raw = json.loads(path.read_bytes())
    tables = {
        "shelves": fields.SHELF_FIELDS,
        "categories": fields.CATEGORY_FIELDS,
        "products": fields.PRODUCT_FIELDS,
        "placements": fields.PLACEMENT_FIELDS,
        "tags": fields.TAG_FIELDS,
    }
    parts = [(raw[name][0], table) for name, table in tables.items()]
    parts += [(raw, fields.PLAN_FIELDS), (raw["location_codes"], fields.LOCATION_FIELDS)]
    if version >= 4:
        parts += [(raw["zones"][0], fields.ZONE_FIELDS), (raw["apart"][0], fields.APART_FIELDS)]
        parts += [(raw["overstock"][0], fields.OVERSTOCK_FIELDS)]
        parts += [(raw["standing"][0], fields.PLACEMENT_FIELDS)]
    if version >= 3:
        parts += [(raw["aisles"][0], fields.AISLE_FIELDS)]
    if version >= 2:
        parts += [(raw["bays"][0], fields.BAY_FIELDS), (raw["labour"], fields.LABOUR_FIELDS)]
    for part, table in parts:
        assert {name for name, own in table.items() if own.version <= version} <= set(part)
    assert json.loads(encode(load(path))) == raw


def test_the_version_2_file_opens_whole():
    own = load(DATA / "version-2.rackplan")
    first = own.placements[0]
    assert (first.bay, first.left, first.location) == ("Ω1", Decimal("2.5"), "W/7")
    assert (own.objective, own.bays[0].distance, own.labour.refill) == ("labour", 450, 240)


def test_a_version_1_files_unknown_fields_keep_no_meaning_in_version_2():
    own = decode(spoilt('"width": 4,', '"width": 4, "picks": "many",'), "")
    assert own.products[1].picks is None
    again = decode(encode(replace(own, objective="labour")), "")
    assert again.products[1].picks is None
    assert b'"many"' in encode(again)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"orientation": "front", "bay": "B"', '"orientation": "front", "bay": "Q"', '"Q"'),
        ('"front", "bay": "B"', '" front ", "bay": "B"', 'not "front" with extra spaces'),
        ('{"name": "B"}', '{"name": "B"}, {"name": "C"}', "has no shelf"),
        (
            '{"name": "B"}',
            ", ".join(f'{{"name": "{n}"}}' for n in range(5000)),
            r"too many bays \(5,001\); the limit is 5,000",
        ),
        ('"speed": 1.2', '"speed": 0', "speed: This must be above 0"),
        ('"picks_per_trip": 3', '"picks_per_trip": 0.5', "1 or more"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_bad_version_2_file_is_refused(old, new, cause):
    text = (DATA / "version-2.rackplan").read_text(encoding="utf-8")
    assert old in text
    with pytest.raises(PlanError, match=cause):
        decode(text.replace(old, new).encode(), "the file")


def test_the_version_3_file_opens_whole():
    own = load(DATA / "version-3.rackplan")
    assert (own.start, own.crossings, own.aisles[0].across) == (40.5, (300, 150.25), 12.5)
    assert (own.bays[0].aisle, own.bays[0].side, own.bays[0].along) == ("Ä", "right", 60.5)
    assert (own.placements[0].bins, own.shelves[0].codes[4]) == ((1, 2, 5), "007")
    assert (own.products[2].width, own.labour.trip_sizes) == (None, (1, 2.5, 5.5))
    assert check(own).labour == pytest.approx(0.08317417)


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_plan_without_bands_needs_version_4(version):
    own = load(DATA / f"version-{version}.rackplan")
    data = encode(replace(own, bands=False))
    assert (json.loads(data)["version"], json.loads(data)["bands"]) == (4, False)
    assert decode(data, "") == replace(own, bands=False)
    assert encode(replace(decode(data, ""), bands=True)) == encode(own)
    with pytest.raises(PlanError, match="bands: This must be true or false"):
        decode(data.replace(b'"bands": false', b'"bands": "no"'), "")


def test_the_first_version_4_file_opens_whole_and_saves_as_it_is():
    path = DATA / "version-4-bands.rackplan"
    assert load(path) == replace(load(DATA / "version-3.rackplan"), bands=False)
    assert encode(load(path)) == path.read_bytes()


@pytest.mark.parametrize("value", [False, "my own"])
def test_bands_is_an_unknown_field_in_a_version_3_file(value):
    raw = json.loads((DATA / "version-3.rackplan").read_bytes()) | {"bands": value}
    own = decode(json.dumps(raw).encode(), "")
    assert own.bands is True
    assert json.loads(encode(own)) == raw
    upgraded = json.loads(encode(replace(own, bands=False)))
    assert upgraded["bands"] is False
    assert [upgraded[name] for name in upgraded.keys() - raw.keys()] == [value]


@pytest.mark.parametrize("version", [1, 2])
def test_older_files_may_use_the_names_of_version_3_for_their_own_ends(version):
    raw = json.loads((DATA / f"version-{version}.rackplan").read_bytes())
    parts = {
        "aisles crossings start": raw,
        "bin_width codes": raw["shelves"][0],
        "bin_holds": raw["products"][0],
        "bins": raw["placements"][0],
    }
    if version == 2:
        parts |= {"aisle side along": raw["bays"][0], "trip_sizes orders_per_trip": raw["labour"]}
    names = " ".join(parts).split()
    for own_names, part in parts.items():
        part |= {name: f"my {name}" for name in own_names.split()}
    own = decode(json.dumps(raw).encode(), "")
    assert json.loads(encode(own)) == raw
    upgraded = replace(
        own, shelves=(replace(own.shelves[0], bin_width=Decimal(9)), *own.shelves[1:])
    )
    again = encode(decode(encode(upgraded), ""))
    assert [name for name in names if f'"my {name}"'.encode() not in again] == []


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("[1, 2, 5]", "[1, 2, 6]", "fills bin 6 of shelf 1 of bay Ω1, which has 5 bins"),
        ("[1, 2, 5]", "[1, 2, 2]", "listed twice"),
        ("[1, 2, 5]", "[1, 2]", "Bins: 2. Facings: 3."),
        ("[1, 2, 5]", '"1"', "bins: This must be a list"),
        ('"bin_width": 16', '"bin_width": 20', r"codes \(5\): there is room for 4 bins"),
        ('"bin_width": 16, ', "", "codes, but no bin width"),
        ('"bin_width": 20}', '"bin_width": 0.1}', "too many bins .* limit is 500"),
        ('"sku": "N", "value"', '"sku": "N", "width": 3, "value"', "both a width and a depth"),
        ('"aisle": "2"', '"aisle": "9"', 'names the aisle "9", which does not exist'),
        (', "along": 220', "", 'For bay "B", fill in Along'),
        ('"side": "left"', '"side": "up"', "must be left or right"),
        ('"name": "2"', '"name": "Ä"', 'More than one aisle is named "Ä"'),
        ('"across": 140', '"across": -1', "across: This must be 0 or more"),
        ("[300, 150.25]", str([*range(21)]), "too many cross aisles .* limit is 20"),
        ("[1, 2.5, 5.5]", "[0.5]", "trip_sizes: This must be 1 or more"),
        ("[1, 2.5, 5.5]", str([2] * 21), "too many trip sizes .* limit is 20"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_bad_version_3_file_is_refused(old, new, cause):
    text = (DATA / "version-3.rackplan").read_text(encoding="utf-8")
    assert old in text
    with pytest.raises(PlanError, match=cause):
        decode(text.replace(old, new).encode(), "the file")


def test_saving_and_loading_gives_the_same_plan_and_bytes():
    for seed in range(200):
        own = random_layout(
            (random_plan, random_row, random_bins, random_floor)[seed // 2 % 4](seed, 5), seed
        )
        own = settled(own) if seed % 2 else own
        again = decode(encode(own), "")
        assert again == own
        assert encode(again) == encode(own)


def spoilt(old, new):
    text = VERSION_1.read_text(encoding="utf-8")
    assert old in text
    return text.replace(old, new, 1).encode()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"SKU,Name", "not a plan file"),
        (VERSION_1.read_bytes()[:500], "cut short at line"),
        (spoilt('"version": 1', '"version": 5'), "version 5 file, from a newer"),
        (
            spoilt('"sku": "T", "shelf": 2', '"sku": "U", "shelf": 2'),
            'Entry 2 of "placements" names the product "U"',
        ),
        (spoilt('"sku": "T", "shelf": 2', '"sku": "T", "shelf": 3'), "shelf 3, but the rack has 2"),
        (spoilt('"category": "Tape"', '"category": "Glue"'), 'category "Glue"'),
        (spoilt('"category": "Tape"', '"category": "Tape "'), '"Tape" with extra spaces, which'),
        (spoilt('"sku": "T", "shelf": 2', '"sku": " T", "shelf": 2'), '"T" with extra spaces'),
        (spoilt('"width": 4,', '"width": 0,'), r'Product 2 \("T"\), width: This must be above 0'),
        (spoilt('"width": 4,', '"width": NaN,'), "must be a number"),
        (spoilt('"width": 4,', '"width": 4.00001,'), "four decimal places"),
        (spoilt('"facings": 3', '"facings": 10001'), "limit is 10,000"),
        (spoilt('"min_facings": 2', '"min_facings": 6'), "above Max facings"),
        (
            spoilt('"shelves": [', '"shelves": [' + '{"length": 1, "depth": 1},' * 49),
            "too many shelves .* limit is 50",
        ),
        (b"[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_where_and_why(data, cause):
    with pytest.raises(PlanError, match=f"^the file: .*{cause}"):
        decode(data, "the file")


def test_a_file_past_the_size_limit_is_refused(tmp_path):
    with open(tmp_path / "big", "wb") as file:
        file.truncate(50 * 1024 * 1024 + 1)
    with pytest.raises(PlanError, match="50 MB"):
        load(tmp_path / "big")


def test_a_mutated_file_opens_or_is_refused():
    odd = [None, True, -1, 0, 1e300, 2.5, "", "T", "\ud800", [], [1], {}, [{}], 10**30]
    outcomes = set()
    for seed in range(1500):
        chance, raw = random.Random(seed), json.loads(VERSION_1.read_bytes())
        parts = [
            raw,
            raw["location_codes"],
            *raw["products"],
            *raw["shelves"],
            *raw["placements"],
            *raw["categories"],
            *raw["tags"],
        ]
        part = chance.choice(parts)
        part[chance.choice(list(part))] = chance.choice(odd)
        data = bytearray(json.dumps(raw).encode())
        if seed % 4 == 0:
            data[chance.randrange(len(data))] = chance.randrange(256)
        try:
            own = decode(bytes(data), "")
        except PlanError:
            outcomes.add("refused")
        else:
            outcomes.add("opened")
            assert check(decode(encode(own), "")) == check(own)
    assert outcomes == {"opened", "refused"}


@pytest.mark.parametrize(
    ("call", "number", "cause"),
    [
        ("fsync", errno.ENOSPC, "disk is full"),
        ("fsync", errno.EROFS, "read-only"),
        ("replace", errno.EACCES, "open in another program"),
    ],
)
def test_a_failed_write_says_why_and_leaves_the_old_file(
    tmp_path, monkeypatch, call, number, cause
):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    (path := tmp_path / "old.rackplan").write_bytes(b"old")
    monkeypatch.setattr(os, call, fail)
    with pytest.raises(PlanError, match=cause):
        save(load(SAMPLE), path)
    assert [(own.name, own.read_bytes()) for own in tmp_path.iterdir()] == [
        ("old.rackplan", b"old")
    ]


@pytest.mark.parametrize(
    "damage",
    [b"\xff\x00", b"[]", b'{"recent": [1, null], "paper": 7}', b"[" * 100_000],
    ids=range(4),
)
def test_damaged_settings_are_only_forgotten(damage):
    user_folder().mkdir()
    (user_folder() / "settings.json").write_bytes(damage)
    assert (settings.recent_files(), settings.recall_one_of("paper", ("A4", "A3"))) == ([], "A4")
    settings.add_recent_file("x")
    assert settings.recent_files() == ["x"]
