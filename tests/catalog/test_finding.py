"""Search, suggestions and the starter catalogue."""

import pytest

from fmea_graph import InputError
from fmea_graph.services.catalog import suggesting
from tests.catalog.sheets import column, records, version

QUERIES = {
    "brokn wire": "Cable broken by bending or pulling",
    "loose screws": "Bolt loosened by vibration",
    "rust": "Corrosion from moisture or salt",
    "corosion galvanic": "Galvanic corrosion between unlike metals",
    "cracking of solder joints": "Solder joint cracked by thermal cycling",
    "dedlock": "Deadlock between tasks",
    "stuck bearing": "Bearing seized",
    "tool wear": "Tool worn or broken",
    "electrost": "Damage by electrostatic discharge",
    "SOFTWARE leak": "Memory leak",
    "incorrect material": "Wrong part or material picked",
}


@pytest.mark.long
def test_search_finds_causes_despite_wording_and_typos(kb):
    kb.catalog_starter()
    assert {query: kb.catalog_search(query)["name"][0] for query in QUERIES} == QUERIES
    assert kb.catalog_search("xylophone").empty
    assert len(kb.catalog_search("part", top=2)) == 2


def test_search_covers_catalogues_unless_a_project_is_named(kb, parts):
    found = records(kb.catalog_search("impeler"))
    keys = ("catalog", "kind", "entry", "lines", "severity", "occurrence")
    assert [tuple(r[k] for k in keys) for r in found] == [("parts", "cause", "Pump", ["P2"], 9, 2)]
    assert kb.catalog_search("scale").empty
    assert list(kb.catalog_search("scale", "plant")["name"]) == ["Scale"]
    with pytest.raises(InputError, match="at least one word"):
        kb.catalog_search(" ?")


def test_search_reads_chinese_and_compound_words(kb, sheet):
    rows = "Item,Failure mode\nA,密封圈老化泄漏\nA,轴承磨损\nA,Kabelbruch am Stecker\n"
    sheet("c", "c.csv", rows, kind="catalog")
    assert list(kb.catalog_search("密封泄漏")["name"]) == ["密封圈老化泄漏"]
    assert list(kb.catalog_search("Bruch")["name"]) == ["Kabelbruch am Stecker"]


def test_the_starter_has_four_disciplines_no_ratings_and_loads_once(kb):
    kb.catalog_starter()
    assert kb.projects()["header"][0] == {"prepared_by": "Model-written"}
    starter = kb.project("starter")
    assert list(kb.catalog_list()["entry"]) == ["Mechanical", "Electronic", "Software", "Process"]
    assert starter.lines()[["severity", "occurrence", "detection"]].isna().all(axis=None)
    assert all(column(starter, "prevention_control").values())
    assert all(column(starter, "detection_control").values())
    assert not kb.catalog_starter().changed
    assert version(kb, "starter") == 1


def test_an_empty_database_says_how_to_get_a_catalogue(kb):
    for table in (kb.catalog_list(), kb.catalog_search("leak")):
        assert table.empty
        assert "fmea catalog starter" in table.attrs["notes"][0]


def suggested(project, **options):
    rows = records(project.catalog_suggest(**options))
    return [(r["item"], r["kind"], r["mode"], r["cause"], r["source"]) for r in rows]


def test_suggestions_are_what_similar_items_have_and_this_one_lacks(parts, sheet):
    rows = "Feed pump,Leakage,Casing cracked\nValves,Stuck open,scale.\nLamp,Leaks,Rain\n"
    mill = sheet("mill", "mill.csv", "Item,Failure mode,Cause\n" + rows)
    assert suggested(mill) == [
        ("Feed pump", "cause", "Leaks", "Seal worn", "parts"),
        ("Feed pump", "mode", "No flow", "Impeller broken", "parts"),
    ]
    assert len(suggested(mill, top=1)) == 1
    assert suggested(mill, item="Lamp") == []


def test_items_are_similar_by_function_or_by_their_modes(plant, sheet):
    rows = "Screw,Move water,Bent,\nBlower,Move air,Leaks,Seal worn\nBlower,Move air,No flow,Ice\n"
    mill = sheet("mill", "mill.csv", "Item,Function,Failure mode,Cause\n" + rows)
    found = {(r["item"], r["cause"], r["reason"]) for r in records(mill.catalog_suggest())}
    assert found == {
        ("Screw", "Seal worn", "same function"),
        ("Screw", "Impeller broken", "same function"),
        ("Blower", "Impeller broken", "2 modes in common"),
    }


def test_a_line_that_was_removed_from_a_copy_is_not_suggested_again(kb, boat):
    kb.remove_project("plant")
    boat.remove("P2")
    assert suggested(boat) == []


def test_the_comparisons_grow_with_the_items_not_with_their_pairs(sheet, monkeypatch):
    rows = "".join(f"Pump {n},Leaks,Cause {n}\n" for n in range(300))
    mill = sheet("mill", "mill.csv", "Item,Failure mode,Cause\n" + rows)
    pairs, similarity = [], suggesting._similarity
    monkeypatch.setattr(suggesting, "_similarity", lambda *p: pairs.append(p) or similarity(*p))
    assert mill.catalog_suggest()["item"].nunique() == 300
    assert len(pairs) < 300 * 20
