import pytest

from fmea_graph import NotFoundError

RATES = (
    "Severity class,Item failure rate (FPMH),Failure mode ratio (%),Failure effect probability,"
    "Operating time (h)"
)


def notes(frame):
    return " ".join(frame.attrs["notes"])


def filled(matrix):
    return {(cell.row, cell.column): cell.modes for cell in matrix.cells if cell.modes}


def test_the_power_store_and_the_battery(example):
    project = example("criticality")
    ranked = project.rank("criticality")
    assert list(ranked["mode"]) == ["Battery is flat", "Mechanical failure", "Open", "Short"]
    assert list(ranked.criticality) == pytest.approx(
        [8394.885, 0.340005, 0.136002, 0.034], abs=5e-7
    )
    assert list(ranked.item_criticality[1:]) == pytest.approx([0.476006, 0.476006, 0.034], abs=5e-7)
    battery = ranked.iloc[0]
    assert (battery.mode_rate, battery.probability_level) == (43.125, "C")
    assert battery.probability == pytest.approx(0.0104, abs=5e-5)
    assert "ratios of 1 item do not sum to 1: Car battery (0.75)" in notes(ranked)
    assert "effect probabilities of 4 modes do not sum to 1: Open (0.2)" in notes(ranked)
    assert filled(project.criticality_matrix()) == {("C", "III"): 1, ("E", "II"): 2, ("E", "I"): 1}
    assert list(project.single_points()["mode"]) == ["Short", "Open", "Mechanical failure"]


def test_several_effects_add_up_and_several_causes_count_once(sheet):
    ranked = sheet(
        f"No,Item,Failure mode,Effect,Cause,{RATES}",
        "A,Pump,Seizes,Fire,Dirt,II,10,60,0.25,100",
        "B,Pump,Seizes,Fire,Wear,II,10,60,0.25,100",
        "C,Pump,Seizes,Stop,Dirt,II,10,60,0.75,100",
        "D,Pump,Leaks,Drip,Seal,IV,10,40,,100",
    ).rank("criticality")
    assert ranked[["line", "criticality", "item_criticality"]].to_numpy().tolist() == [
        ["C", 450, 600],
        ["D", 400, 400],
        ["A", 150, 600],
        ["B", 150, 600],
    ]
    assert "leaves out 1 line" in notes(ranked)
    assert "do not sum" not in notes(ranked)


def test_mission_phases_have_their_own_hours(sheet):
    project = sheet(
        f"Item,Failure mode,Mission phase,{RATES}",
        "Valve,Stuck,Launch,I,1000,100,1,0.5",
        "Valve,Stuck,Orbit,I,1000,100,1,200",
    )
    ranked = project.rank("criticality")
    assert (list(ranked.probability_level), set(ranked.item_criticality)) == (["B", "E"], {200_500})
    assert "do not sum" not in notes(ranked)
    assert list(project.rank("criticality", phase="launch").item_criticality) == [500]
    assert filled(project.criticality_matrix(phase="Orbit")) == {("B", "I"): 1}
    with pytest.raises(NotFoundError, match="Launch"):
        project.rank("criticality", phase="Landing")


def test_without_rates_the_given_level_counts(sheet):
    project = sheet(
        "No,Item,Failure mode,Severity class,Probability level",
        "A,Pump,Leaks,III,A",
        "B,Pump,Seizes,I,D",
        "C,Pump,Bursts,I,B",
        "D,Pump,Hums,IV,",
    )
    ranked = project.rank("criticality")
    assert list(ranked.line) == ["C", "B", "A"]
    assert ranked.criticality.isna().all()
    assert "rates or a probability level (D)" in notes(ranked)
    assert filled(project.criticality_matrix()) == {("A", "III"): 1, ("D", "I"): 1, ("B", "I"): 1}


@pytest.mark.parametrize(
    ("header", "rate"),
    [("Failure rate (per hour)", 0.00002), ("Failure rate (FIT)", 20000), ("MTBF (h)", 50000)],
)
def test_rates_in_other_units(sheet, header, rate):
    columns = f"Item,Failure mode,Severity class,{header},Failure mode ratio,Operating time (h)"
    ranked = sheet(columns, f"Pump,Leaks,II,{rate:f},0.5,10").rank("criticality")
    assert ranked.criticality[0] == pytest.approx(100)


def test_revised_inputs_and_a_missing_one(sheet):
    project = sheet(
        f"No,Item,Failure mode,{RATES},Revised failure rate (FPMH),Revised severity class",
        "A,Pump,Leaks,II,10,100,1,100,2,III",
        "B,Fan,Stops,II,10,100,1,,,",
    )
    ranked = project.rank("criticality", before_after=True)
    line = ranked.iloc[0]
    assert (line.criticality_before, line.criticality, line.severity_class) == (1000, 200, "III")
    assert "Missing: hours (B)" in notes(ranked)
    assert list(project.single_points(revised=True).line) == ["B"]


def test_a_provision_on_an_upper_level_covers_what_lies_beneath(sheet):
    sheet(
        "No,Item,Failure mode,Effect,Cause,Severity class,Compensating provisions",
        "S1,Brakes,No pressure,Crash,Pump stops,I,Second circuit",
        "S2,Steering,Locks,Off the road,Rack jams,II,None",
        name="system.csv",
    )
    project = sheet(
        "No,Item,Failure mode,Effect,Cause,Severity class,Compensating provisions",
        "D1,Pump,Pump stops,Crash,Worn brush,I,",
        "D2,Rack,Rack jams,,Grit,,",
        "D3,Rack,Rack jams,,Ice,,Heater",
        name="design.csv",
    )
    found = project.single_points()[["line", "severity_class", "class_from"]]
    assert found.to_numpy().tolist() == [["S2", "II", "S2"], ["D2", "II", "S2"]]
