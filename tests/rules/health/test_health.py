"""The health of a site: its findings, their hours, and its files."""

from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner.drawing.health.export import export_health
from rackplanner.drawing.health.pages import health_pages
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Overstock
from rackplanner.model.work.labour import hours_of
from rackplanner.rules.health.survey import abc_classes, health_of
from rackplanner.rules.health.words import why_unchecked
from tests.makers import at, plan, product, shelf


def rack(*placements):
    """Shelf 1 is 10 s a pick quicker than shelf 2. Each has three bins."""
    shelves = [shelf(30, bin_width=10, reach=reach) for reach in (1, 11)]
    products = [
        product("=busy", picks=360, demand=70, bin_holds=5),
        product("middling", picks=60, bin_holds=99),
        product("slow", picks=18, bin_holds=99),
        product("idle", picks=0),
    ]
    usual = [at("slow", 1), at("idle", 1), at("=busy", 2), at("middling", 2)]
    own = plan(products, placements or usual, shelves)
    return replace(own, overstock=(Overstock(sku="idle", shelf=2, bin=3),))


def found(own, kind):
    return [(line.place.sku, round(line.hours, 4)) for line in health_of(own).lines[kind]]


def test_equal_picks_share_a_class():
    picks = {"a": 70, "b": 10, "c": 10, "d": 6, "e": 4, "f": 0}
    classes = abc_classes({sku: Decimal(n) for sku, n in picks.items()})
    assert list(classes.values()) == ["A", "B", "B", "B", "C", ""]


@pytest.mark.parametrize(
    ("picks", "wanted"),
    [([83] + [1] * 17, "A" + "C" * 17), ([80, 8] + [1] * 12, "AB" + "C" * 12), ([3, 3], "AA")],
)
def test_a_long_tie_of_the_slowest_is_class_c_unless_it_is_the_bulk(picks, wanted):
    classes = abc_classes({str(sku): Decimal(n) for sku, n in enumerate(picks)})
    assert "".join(classes.values()) == wanted


def test_each_kind_has_the_hours_worked_out_by_hand():
    own = rack()
    assert found(own, "busy") == [("=busy", 1)]
    assert found(own, "idle") == [("idle", 1), ("idle", 0)]
    assert found(own, "empty") == [(None, 1)]  # the bin of overstock is not empty
    assert found(own, "small") == [("=busy", round((70 / 5 - 70 / 11) / 12, 4))]


def test_a_slow_products_hours_are_what_the_swap_saves():
    own, swapped = rack(), rack(at("=busy", 1), at("idle", 1), at("slow", 2), at("middling", 2))
    saved = hours_of(layout_of(own)).total - hours_of(layout_of(swapped)).total
    assert found(own, "slow") == [("slow", round(saved, 4))]
    assert found(swapped, "busy") == found(swapped, "slow") == []
    assert found(replace(swapped, standing=own.placements), "busy") == [("=busy", 1)]


def test_files_have_text_as_text_and_a_wrong_ending_is_refused(tmp_path, qapp):
    export_health(rack(), tmp_path / "health.csv")
    assert ",'=busy," in (tmp_path / "health.csv").read_text(encoding="utf-8-sig")
    assert health_pages(health_of(rack())).pdf().startswith(b"%PDF")
    with pytest.raises(PlanError, match=r"\.pdf, \.xlsx or \.csv"):
        export_health(rack(), tmp_path / "health.png")


def test_a_plan_with_no_picks_is_refused():
    with pytest.raises(PlanError, match="No product has picks or demand"):
        health_of(plan([product("a")], [at("a")]))


def test_the_busiest_is_listed_in_the_worst_of_the_best_places():
    """All three are class A, so every shelf counts as one of the best."""
    shelves = [shelf(10, bin_width=10, reach=reach) for reach in (1, 2, 11)]
    products = [product("top", picks=360), product("b", picks=350), product("c", picks=350)]
    own = plan(products, [at("b", 1), at("c", 2), at("top", 3)], shelves)
    assert set(health_of(own).classes.values()) == {"A"}
    assert found(own, "busy") == [("top", 1)]


def test_pick_faces_of_unknown_size_are_said_to_be_unchecked():
    assert why_unchecked(health_of(rack()), "small") == ""
    unsized = replace(product("A", picks=9), width=None, depth=None)
    health = health_of(plan([unsized], [at("A")], [shelf(30, bin_width=10)]))
    assert "not checked" in why_unchecked(health, "small")
    assert why_unchecked(health, "busy") == ""
