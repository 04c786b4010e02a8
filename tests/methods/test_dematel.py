import numpy as np
import openpyxl
import pytest

from fmea_graph import InputError

D = [0, 6.2727, 7.0606, 7.6667, 3.125]
R = [0.125, 8, 8, 8, 0]
T = [
    [0, 0, 0, 0, 0],
    [0, 1.9091, 2.1818, 2.1818, 0],
    [0, 2.4242, 2.1515, 2.4848, 0],
    [0, 2.6667, 2.6667, 2.3333, 0],
    [0.125, 1, 1, 1, 0],
]
CHAIN = ("No,Failure mode,Effect,S,Cause,O,D", "A,Leak,Fire,9,Crack,5,2")


def figures(result, key):
    return {factor.name: getattr(factor, key) for factor in result.factors}


@pytest.mark.parametrize("source", ["file", "file with project", "stored"])
def test_the_process_of_the_paper(kb, example, examples, source):
    process, file = example("process-costs"), examples / "process-influence.csv"
    result = (kb if source == "file" else process).dematel([] if source == "stored" else file)
    assert [factor.name for factor in result.factors] == ["F1", "F2", "F3", "F4", "F5"]
    assert [factor.d for factor in result.factors] == pytest.approx(D, abs=5e-5)
    assert [factor.r for factor in result.factors] == pytest.approx(R, abs=5e-5)
    assert np.array(result.total) == pytest.approx(np.array(T), abs=5e-5)
    assert result.threshold == pytest.approx(24.125 / 25)
    assert [factor.group for factor in result.factors] == ["effect"] * 4 + ["cause"]
    first, *_, fourth, fifth = result.factors
    assert (first.prominence, fourth.relation) == pytest.approx((0.125, -1 / 3))
    assert (first.quadrant, fourth.quadrant, fifth.quadrant) == (
        "independent",
        "driven",
        "independent driver",
    )
    assert {(a.source, a.target) for a in result.arrows} == {
        (source, target) for source in (1, 2, 3, 4) for target in (1, 2, 3) if source != target
    }
    assert (first.rpn, fifth.rpn) == ((None, None) if source == "file" else (90, 90))


@pytest.mark.parametrize("seed", range(3))
def test_a_random_file_agrees_with_the_series(kb, file, seed):
    matrix = np.random.default_rng(seed).integers(0, 5, (8, 8)) * (1 - np.eye(8, dtype=int))
    rows = [f"f{n}," + ",".join(map(str, row)) for n, row in enumerate(matrix)]
    result = kb.dematel(file("," + ",".join(f"f{n}" for n in range(8)), *rows))
    step = matrix / matrix.sum(axis=1).max()
    series = sum(np.linalg.matrix_power(step, power) for power in range(1, 500))
    assert np.array(result.total) == pytest.approx(series)


def test_files_and_sheets_are_averaged_by_name(kb, file, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Quality's view"], [], [None, "b", "a"], ["A.", 1, "x"], ["B", "-", 3]):
        book.active.append(row)
    book.save(tmp_path / "second.xlsx")
    result = kb.dematel([file(";a;b", "a;0;4", "b;0,0;0"), tmp_path / "second.xlsx"])
    # The mean is [[0, 2.5], [1.5, 0]], so N is [[0, 1], [0.6, 0]].
    assert np.array(result.total) == pytest.approx(np.array([[1.5, 2.5], [1.5, 1.5]]))


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([",a,b", "a,0,1", "b,1,0"], "group 'a', 'b'.*--damping"),
        ([",a,b,c", "a,0,1,2", "b,2,0,1", "c,1,2,0"], "diverges"),
        ([",a,b", "a,0,0", "b,0,0"], "holds only 0"),
        ([",a,b"], "empty"),
        ([",,", ",,"], "empty"),
        ([",a,b,c", "a,0,1,2", "b,2,0,1"], "not square: it has 2 rows and 3 columns"),
        ([",a,b", "a,0,1,2", "b,2,0,1"], "D1: these values have no factor's name"),
        ([",a,b,c", "a,0,1", "b,2,0,1", "c,1,1,0"], "row 2: the row has too few values"),
        ([",a,b", "a,0,1", "c,2,0"], "A3: the row 'c' has no column"),
        ([",a,a", "a,0,1", "a,2,0"], "C1: the factor 'a' is named twice"),
        (["0,1,2", "2,0,1", "1,1,0"], "no names"),
        ([",a,b", "a,0,high", "b,2,0"], "C2: 'high' is not an influence"),
        ([",a,b", "a,0,33", "b,-1,0"], "(?s)C2: '33'.*B3: '-1'"),
    ],
)
def test_a_bad_matrix_is_told_why(kb, file, lines, message):
    with pytest.raises(InputError, match=message):
        kb.dematel(file(*lines))


def test_matrices_of_other_factors_are_not_averaged(kb, file):
    files = file(",a,b", "a,0,1", "b,2,0"), file(",a,c", "a,0,1", "c,2,0", name="other.csv")
    with pytest.raises(InputError, match=r"other.csv: against sheet.csv, it lacks 'b'"):
        kb.dematel(files)


def test_the_net_stands_in_for_a_questionnaire(sheet):
    result = sheet(*CHAIN).dematel()
    # Crack -> Leak is 4 x 5/10 and Leak -> Fire 4, so N has 0.5 and 1.
    assert figures(result, "d") == {"Crack": 1, "Leak": 1, "Fire": 0}
    assert figures(result, "r") == {"Crack": 0, "Leak": 0.5, "Fire": 1.5}
    assert set(figures(result, "rpn").values()) == {90}


def test_a_link_without_an_occurrence_is_owned_up_to(example):
    assert "is used for 5 links" in " ".join(example("wheel-speed-sensor").dematel().notes)


def test_judgements_override_the_net(sheet):
    project = sheet(*CHAIN)
    project.set_influence("Crack", "A", 4)
    assert figures(project.dematel(), "d") == {"Crack": 1, "Leak": 0}
    assert figures(project.dematel(net=True), "d") == {"Crack": 2, "Leak": 1, "Fire": 0}
    project.set_influence("Crack", "Leak", 0)
    assert figures(project.dematel(net=True), "d")["Crack"] == 0
    project.set_influence("Crack", "Leak", None)
    assert project.influences().empty
    for arguments in [("Crack", "Leak", 5), ("Leak", "A", 1), ("Crack", "Leak", None)]:
        with pytest.raises(InputError):
            project.set_influence(*arguments)


def test_a_stored_matrix_keeps_its_zeros_where_they_matter(sheet, file):
    project = sheet(*CHAIN, "B,Hum,Noise,2,Fan,1,1")
    matrix = file(",Crack,Leak,Hum", "Crack,0,0,0", "Leak,2,0,0", "Hum,0,0,0", name="m.csv")
    project.import_influences(matrix)
    assert figures(project.dematel(), "d") == {"Crack": 0, "Leak": 1, "Hum": 0}
    assert figures(project.dematel(net=True), "d")["Crack"] == 0
    with pytest.raises(InputError, match="'Lea' is neither a failure's text"):
        project.import_influences(file(",Crack,Lea", "Crack,0,1", "Lea,0,0", name="m.csv"))


def test_a_few_factors_keep_their_figures_from_the_whole(example):
    sensor = example("wheel-speed-sensor")
    whole, part = sensor.dematel(), sensor.dematel(top=4)
    assert (part.factors, part.threshold) == (whole.factors, whole.threshold)
    assert np.array(part.total) == pytest.approx(
        np.array(whole.total)[np.ix_(part.shown, part.shown)]
    )
    assert sorted(part.factors[n].group for n in part.shown) == ["cause"] * 2 + ["effect"] * 2
