"""Ids have room for more than ten kinds, and those of format 1 are what they were."""

from itertools import pairwise

import pytest

from fmea_graph import InputError
from fmea_graph.model import ids
from fmea_graph.model.nodes import Project, Removal, Source
from fmea_graph.model.values import LineValues
from fmea_graph.services.graph.draft import Draft
from tests.store.graphs import uid, write


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("project-2-2", 2),
        ("line-2-12", 25_000_000_012),
        ("action-31-999999999", 316_999_999_999),
        ("removal-2-12", 29_000_000_012),
    ],
)
def test_public_ids(text, number):
    assert (ids.parse(text), ids.public(number)) == (number, text)


def test_a_serial_too_high_for_its_kind_is_no_id():
    assert ids.parse("removal-2-10000000") is None


def test_the_kinds_of_a_project_follow_one_another_without_overlap():
    bases = [ids.base(project, kind) for project in (1, 2) for kind in range(1, 109)]
    assert all(ids.end(low) <= high for low, high in pairwise(bases))
    for index, base in enumerate(bases):
        for node_id in (base + 1, ids.end(base) - 1):
            parts = ids.project_of(node_id), ids.kind_of(node_id), ids.base_of(node_id)
            assert parts == (1 + index // 108, 1 + index % 108, base)


def test_a_kind_that_has_used_up_its_serials_is_refused(store):
    source = Source(uid(Source.KIND, 1), "pump.csv")
    last = Removal(uid(Removal.KIND, 9_999_999), source.id, LineValues("Leak"))
    write(store, [Project(1, "pump"), source, last])
    with store.read() as reader:
        assert reader.all(1, Removal) == [last]
        with pytest.raises(InputError, match="used up its ids"):
            Draft(reader).new_id(1, Removal)
