"""Writes MSR FMEA XML as other programs do."""


def name(text, language=""):
    return f'<LONG-NAME><L-4 L="{language}">{text}</L-4></LONG-NAME>'


def refs(kind, keys):
    return "".join(f'<{kind}-REF ID-REF="{key}" F-ID-CLASS="{kind}"/>' for key in keys.split())


def element(key, text, children="", functions=""):
    return (
        f'<FM-STRUCTURE-ELEMENT ID="{key}" F-ID-CLASS="FM-STRUCTURE-ELEMENT">{name(text)}'
        f"<FM-SE-DECOMPOSITION>{refs('FM-STRUCTURE-ELEMENT', children)}</FM-SE-DECOMPOSITION>"
        f"<FM-SE-FUNCTIONS>{refs('FM-FUNCTION', functions)}</FM-SE-FUNCTIONS>"
        "</FM-STRUCTURE-ELEMENT>"
    )


def function(key, text, faults="", needs=""):
    return (
        f'<FM-FUNCTION ID="{key}" F-ID-CLASS="FM-FUNCTION">{name(text)}'
        f"<FM-PREREQUISITES>{refs('FM-FUNCTION', needs)}</FM-PREREQUISITES>"
        f"<FM-FAULT-REFS>{refs('FM-FAULT', faults)}</FM-FAULT-REFS></FM-FUNCTION>"
    )


def state(occurrence, detection, prevention="", detecting=""):
    def tasks(kind, rating, keys):
        factor = f"<RISK-PRIORITY-FACTOR>{rating}</RISK-PRIORITY-FACTOR>"
        return f"<FM-{kind}-TASKS>{factor}{refs('FM-ACTION', keys)}</FM-{kind}-TASKS>"

    both = tasks("OCCURRENCE", occurrence, prevention) + tasks("DETECTION", detection, detecting)
    date = "<DATE-1>2022.08.02 20:13:03</DATE-1>"
    return f"<FM-TASK-SETS>{date}<FM-TASK-SET>{both}</FM-TASK-SET></FM-TASK-SETS>"


def fault(key, text, causes="", severity=1, states=""):
    return (
        f'<FM-FAULT ID="{key}" F-ID-CLASS="FM-FAULT">{name(text)}'
        f"<FM-CAUSES>{refs('FM-FAULT', causes)}</FM-CAUSES>"
        f"<FM-SIGNIFICANCE><RISK-PRIORITY-FACTOR>{severity}</RISK-PRIORITY-FACTOR></FM-SIGNIFICANCE>"
        f"<FM-TASK-HISTORY>{states}</FM-TASK-HISTORY></FM-FAULT>"
    )


def action(key, text, due="", status="", member=""):
    return (
        f'<FM-ACTION ID="{key}" F-ID-CLASS="FM-ACTION">{name(text)}<CATEGORY>PREVENTION</CATEGORY>'
        f"<FM-TASK-SCHEDULE><DATE-1>{due}</DATE-1></FM-TASK-SCHEDULE>"
        f"<FM-ACTION-STATE>{status}</FM-ACTION-STATE>{refs('TEAM-MEMBER', member)}</FM-ACTION>"
    )


def document(elements=(), functions=(), faults=(), actions=()):
    lists = {
        "STRUCTURE-ELEMENTS": elements,
        "FUNCTIONS": functions,
        "FAULTS": faults,
        "ACTIONS": actions,
    }
    return (
        '<?xml version="1.0" encoding="ISO-8859-1"?>\n'
        '<!DOCTYPE MSRFMEA SYSTEM "msrfmea.dtd">\n<MSRFMEA>'
        + "".join(f"<FM-{tag}>{''.join(parts)}</FM-{tag}>\n" for tag, parts in lists.items())
        + f'<TEAM-MEMBERS><TEAM-MEMBER ID="t1">{name("Qualität")}</TEAM-MEMBER>'
        + "</TEAM-MEMBERS></MSRFMEA>"
    )


WINDOW = document(
    [
        element("car", "Door", "lift", "f-car"),
        element("lift", "Window lift", "motor cable", "f-lift f-lift2"),
        element("motor", "Motor", functions="f-motor"),
        element("cable", "Cable", functions="f-cable"),
    ],
    [
        function("f-car", "Protect", "trapped open", needs="f-lift"),
        function("f-lift", "Close the window", "stuck slow", needs="f-motor f-cable"),
        function("f-lift2", "Open the window", "stuck"),
        function("f-motor", "Give torque", "brush hot"),
        function("f-cable", "Pull the pane", "snap"),
    ],
    [
        fault("trapped", "Passenger is trapped", "stuck", 9),
        fault("open", "Rain gets in", "stuck slow", 4),
        fault("stuck", "Window is stuck", "brush snap"),
        fault("slow", "Window is slow", "hot"),
        fault(
            "brush",
            "Bürste verschleißt",
            states=state(5, 6, "a1", "a2") + state(2, 6, "a1 a3", "a4"),
        ),
        fault("snap", "Cable snaps", states=state(2, 3)),
        fault("hot", "Motor &uuml;berhitzt"),
    ],
    [
        action("a1", "Proven brush grade"),
        action("a2", "Endurance test"),
        action("a3", "Harder brush", "2022.08.02 20:13:03", "COMPLETED", "t1"),
        action("a4", "Longer test", "2023-01-05T08:00:00+01:00", "IN-PROGRESS"),
    ],
)
