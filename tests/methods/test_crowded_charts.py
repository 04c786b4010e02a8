"""Charts of a sheet with more lines than fit, long texts and many equal figures."""

from itertools import combinations

import pytest

import fmea_graph
from tests.methods.test_charts import CHARTS, drawn_texts
from tests.reading.lookalikes import long_and_crowded


@pytest.fixture(scope="module")
def crowded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("crowded")
    with fmea_graph.connect(folder / "fmea.db") as kb:
        kb.import_files(long_and_crowded(folder))
        yield kb.project()


@pytest.mark.parametrize("name", CHARTS)
def test_no_label_collides_or_is_cut_off(crowded, name):
    figure = fmea_graph.chart(CHARTS[name](crowded))
    texts, page = drawn_texts(figure), figure.bbox.padded(1)
    assert len(texts) > 20
    pairs = combinations(texts, 2)
    assert [(a, b) for (a, one), (b, other) in pairs if one.padded(-0.5).overlaps(other)] == []
    assert [text for text, box in texts if not all(page.contains(*c) for c in box.corners())] == []
