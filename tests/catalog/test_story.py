"""Publish a part, use it in three projects, override, change, see the impact, update, undo."""

import json


def test_a_lesson_reaches_three_projects_and_can_be_taken_back(fmea, examples):
    def run(*arguments):
        result = fmea(*arguments)
        assert result.exit_code == 0, result.stderr
        return result

    def ask(*arguments):
        return json.loads(run(*arguments, "--format", "json").stdout)

    def figures(project):
        line = next(row for row in ask("lines", "-p", project) if row["line"] == "DL3")
        return line["severity"], line["occurrence"], line["rpn"], line["ap"]

    sheets = sorted((examples / "wheel-speed-sensor").glob("*.csv"))
    run("import", *sheets, "-p", "abs")
    run("catalog", "publish", "parts", "--from", "abs", "--item", "Inductive sensor")
    run("import", *sheets[:2], "-p", "car")
    for project in ("car", "truck", "bike"):
        run("catalog", "use", "parts", "-p", project, "--item", "Inductive sensor")
    upper = ("--cause", "Sensor does not detect metal", "--occurrence", 3, "--label", "B1")
    effect = ("--effect", "Trip distance is wrong", "--severity", 4)
    run("add", "line", "Odometer stops", "-p", "bike", "--item", "Display", *upper, *effect)
    run("set", "DL3", "-p", "truck", "--occurrence", 3)
    start = {"car": (10, 2, 40, "L"), "truck": (10, 3, 60, "L"), "bike": (4, 2, 16, "L")}
    assert {project: figures(project) for project in start} == start
    assert ask("catalog", "status") == []

    impact = ask("impact", "Cable cut", "-p", "parts", "--occurrence", 6)
    assert [(c["project"], c["before"]["rpn"], c["after"]["rpn"]) for c in impact["changed"]] == [
        ("parts", 40, 120),
        ("car", 40, 120),
        ("bike", 16, 48),
    ]
    assert {(r["project"], r["line"]) for r in impact["review"]} == {
        ("truck", "DL3"),
        ("car", "SL3"),
        ("car", "SL5"),
        ("bike", "B1"),
    }
    assert impact["effects"] == [
        "Velocity cannot be determined",
        "Wrong value of blocking status",
        "Trip distance is wrong",
    ]
    assert figures("parts") == (10, 2, 40, "L")

    run("set", "DL3", "-p", "parts", "--occurrence", 6, "-m", "Field returns")
    assert {project: figures(project) for project in start} == start
    pending = ask("impact", "Cable cut", "-p", "parts")
    assert pending == {**impact, "changed": impact["changed"][1:]}
    keys = ("project", "state", "rpn_after", "ap_before", "ap_after", "version", "latest")
    assert [tuple(row[key] for key in keys) for row in ask("catalog", "status")] == [
        ("car", "changed", 120, "L", "H", 1, 2),
        ("truck", "conflict", 60, "L", "L", 1, 2),
        ("bike", "changed", 48, "L", "M", 1, 2),
    ]

    assert "1 conflict" in run("catalog", "update", "-p", "truck").stderr
    run("catalog", "update", "-p", "bike")
    run("catalog", "update", "-p", "car")
    assert [figures(project)[2] for project in start] == [120, 60, 48]
    assert figures("abs") == (10, 2, 40, "L")

    run("undo")
    assert [figures(project)[2] for project in start] == [40, 60, 48]
    assert [row["state"] for row in ask("catalog", "status", "-p", "car")] == ["changed"]


def test_every_command_reads_well_in_80_columns(fmea, boat, parts, sheet):
    sheet("mill", "mill.csv", "Item,Failure mode,Cause\nFeed pump,Leaks,Casing cracked\n")
    parts.set("P1", occurrence=6, prevention_control="Replace the seal after 2,000 hours")
    expected = {
        ("status",): "84→168",
        ("update", "-p", "boat", "--dry-run"): "prevention control 'Service plan' →",
        ("starter",): "",
        ("list",): "Mechanical",
        ("search", "worn", "gasket"): "Seal worn",
        ("suggest", "-p", "mill"): "Impeller broken",
        ("use", "parts", "-p", "yacht"): "Added: No flow",
        ("publish", "parts", "--from", "plant", "--item", "Valve"): "Added: Sticks open",
    }
    for arguments, text in expected.items():
        result = fmea("catalog", *arguments)
        assert (result.exit_code, text in result.stdout) == (0, True), result.output
        assert max(map(len, result.output.splitlines())) <= 80
