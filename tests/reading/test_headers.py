"""Which column is taken for what. All headers here are model-written."""

import pytest

CELLS = {
    "label": ("F1", "F2", "F3"),
    "item": ("Gearbox", "Gearbox", "Brake"),
    "function": ("Pass on torque", "Pass on torque", "Hold the load"),
    "mode": ("Tooth breaks", "Oil leaks", "Brake slips"),
    "effect": ("Hoist stops", "Floor is soiled", "Load falls"),
    "local_effect": ("Shaft spins", "Level drops", "Drum turns"),
    "next_effect": ("No drive", "Gears run dry", "Rope runs out"),
    "cause": ("Overload", "Worn seal", "Oil on the lining"),
    "severity": ("7", "3", "10"),
    "occurrence": ("2", "5", "3"),
    "detection": ("4", "2", "6"),
    "rpn": ("56", "30", "180"),
    "revised_severity": ("7", "3", "9"),
    "revised_occurrence": ("1", "2", "2"),
    "revised_detection": ("3", "2", "4"),
    "revised_rpn": ("21", "12", "72"),
    "prevention_control": ("Slip clutch", "Double lip", "Drip guard"),
    "detection_control": ("Load test", "Daily look round", "Holding test"),
    "action": ("Harden the teeth", "Change the seal", "Fit a second brake"),
    "owner": ("Design", "Service", "Design"),
    "due": ("2027-01-05", "2027-02-06", "2027-03-07"),
    "status": ("Open", "Done", "Open"),
    "ap": ("L", "L", "M"),
    "-": ("Seen once on site", "Ask the supplier", "See the report"),
    "small": ("10", "9", "8"),
    "number": ("14", "70", "30"),
}
SHORT = {
    "i": "item", "f": "function", "m": "mode", "e": "effect", "c": "cause", "#": "label",
    "S": "severity", "O": "occurrence", "D": "detection", "R": "rpn", "a": "action",
    "S2": "revised_severity", "O2": "revised_occurrence", "D2": "revised_detection",
    "R2": "revised_rpn", "pc": "prevention_control", "dc": "detection_control",
    "le": "local_effect", "ne": "next_effect",
}  # fmt: skip

LAYOUTS = [
    # English
    "Failure mode=m|Effect=e|SEV=S|OCC=O|DET=D|RPN=R|Action=a|pSEV=S2|pOCC=O2|pDET=D2|pRPN=R2",
    "Failure mode=m|Effect=e|Si=S|Oi=O|Di=D|RPNi=R|Action=a|Sf=S2|Of=O2|Df=D2|RPNf=R2",
    "Failure mode=m|Result of failure=e|Origin=c|S value=S|O index=O|D factor=D",
    "Part=i|How it fails=m|What happens=e|Why it happens=c|Po=O|Pd=D|S=S|RPN=R",
    "S. No.=#|Failure mode=m|Effect=e|S=S|O=O|D=D",
    "Part=i|Description=m|Impact on the patient=e|Cause=c|Severity=S|Occurrence=O",
    "Failure and cause=m|Local effect=le|System effect=e|Severity=S",
    "Risk=m|Consequence=e|RPN=R|Action=a",
    "Failure mode=m|Severity of resulting effect=S|Occurrence in new design=O"
    "|Detection at final test=D|RPN=R|Action=a|Severity=S2|Occurrence=O2|Detection=D2",
    "Failure mode=m|Effect=e|Final severity=S|Final occurrence=O|Final detection=D|Final RPN=R",
    "Process Step/Input=i|Potential Failure Mode=m|Potential Failure Effects=e|SEVERITY (1 - 10)=S"
    "|Potential Causes=c|OCCURRENCE (1 - 10)=O|Current Controls=dc|DETECTION (1 - 10)=D|RPN=R"
    "|Action Recommended=a|Resp.=owner|SEV=S2|OCC=O2|DET=D2|RPN=R2",
    "fmea_id=#|component_name=i|failure_mode=m|failure_effect=e|failure_cause=c|severity_score=S"
    "|occurrence_score=O|detection_score=D|rpn_value=R|created_at=-",
    "Compnent=i|Failure Mdoe=m|Efects=e|Severty=S|Cuases=c|Occurance=O|Detectibility=D",
    "Component=i|Failure mode=m|Cause=c|Effect on System=e|Likelihood=O|Impact=S|Detection=D",
    "#=#|Failure=m|Impact=e|Why=c|S=S|L=O|D=D|Risk=R|Mitigation (built)=a",
    "Item=#|Part name=i|Failure modes=m|Local effect=le|Next higher effect=ne|End effect=e|Sev.=S",
    "Failure mode=m|Effect=le|System effect=e|Severity=S|Severity rationale=-|Probability=O",
    "Failure mode=m|Effect=e|Initial S=S|Initial O=O|Initial D=D|Action=a|Final S=S2|Final O=O2"
    "|Final D=D2|Final RPN=R2",
    "Failure mode=m|Cause=c|S=S|O=O|D=D|RPN=R|S'=S2|O'=O2|D'=D2|RPN'=R2",
    "Failure mode=m|Cause=c|Severity before=S|Severity after=S2|Occurrence before=O"
    "|Occurrence after=O2|Detection before=D|Detection after=D2",
    "Failure mode=m|Cause=c|Residual severity=S2|Severity=S|Occurrence=O|Detection=dc|Detection=D",
    "Failure mode ID=#|Failure mode description=m|Failure mode category=-|Root cause=c"
    "|Cause category=-|Severity of effect=S|Probability of cause=O|Chance of detection=D",
    "Component=i|Functional failure=-|Failure mode=m|Effect=e|Criticality=number|S=S|O=O|D=D",
    "Step=i|What could go wrong?=m|What is the effect on the customer?=e|How severe is it?=S"
    "|What causes it?=c|How often does it occur?=O|How well can we detect it?=D",
    "Failure mode¶(how it fails)=m|Effects¶What the user sees=e|Sev¶1-10=S|Occ¶1-10=O|Det¶1-10=D",
    "Failure mode=m|Effects=e|S¶E¶V=S|Causes=c|O¶C¶C=O|D¶E¶T=D|R¶P¶N=R",
    "Failure mode=m|Effect=e|S=S|Cause=c|\u041e=O|\u200bD=D|S x O x D=R",
    "Risk ID=#|Failure Mode=m|Effect=e|Current Control=dc|Sev=S|Occ=O|Det=D|Action Priority=ap",
    "Failure mode=m|Effect=e|Severity=S|Occurrence=O|Stealth=D|Score=R",
    "Failure mode=m|Effect=e|Harshness=S|Cause=c|Oftenness=O|Controls=dc|Stealth=D|RPN=R",
    "Failure mode / Fehlerart=m|Effect / Fehlerfolge=e|Severity / Bedeutung=S"
    "|Cause / Ursache=c|Occurrence / Auftreten=O|Detection / Entdeckung=D",
    "FMEA Mode=m|Consequences=e|Severity Index=S|Occurrence Index=O|Detection Index=D|Due=due",
    "Item=i|Function=f|Failure mode=m|Effect=e|S=S|Cause=c|Prevention=pc|O=O|Detection=dc|D=D"
    "|Action owner=owner|Action due date=due|Action status=status|Recommended actions=a",
    "Failure mode=m|Severity No.=S|Occurrence Rate=O|Probability of not detecting it=D",
    "Failure mode=m|Description of effect=e|Consequence=S|Likelihood=O|Risk=number",
    "Failure mode=m|Effect=e|Severity category=S|Probability of effect=O|Detection method=D",
    "Failure mode=m|Effect=e|S=S|O=O|D=D|RPN=R|Severity=small|Meaning=-",
    "Function=f|Functional Failure=-|Failure Mode (cause of failure)=m|Effect (what happens)=e",
    "Next higher level=i|Focus element=i|Focus element function=f|Failure effect (FE)=e|S=S"
    "|Failure mode (FM)=m|Failure cause (FC)=c|PC=pc|O=O|DC=dc|D=D|AP=ap",
    "Failure mode / cause=m|Effect=e|Probability¶Data source=-|Severity=S",
    "Board=i|Failure mode=m|Effect of the failure mode=e|Cause of the failure mode=c",
    "Failure number=#|Component=i|Part number=number|Component function=f|Failure mode=m|Effect=e",
    "Process function=i|Requirements=f|Failure mode=m|Effect=e",
    "Failure mode=m|Effect=e|Severity of effect=S|Cause of occurrence=c|Occurrence of cause=O",
    # German
    "2. Fehlerart (FA) des Fokuselements=m|3. Fehlerursache (FU) der nächstniedrigeren Ebene=c"
    "|Vorhandene Vermeidungsmaßnahme (VM) für FU=pc|Auftreten (A) der FU=O"
    "|Entdeckung (E) der FU/FA=D|DFMEA-AP=ap|DFMEA-Vermeidungsmaßnahme=prevention_action",
    "Lfd. Nr.=#|Prozessschritt=i|Potenzieller Fehler=m|Potenzielle Folgen des Fehlers=e"
    "|Potenzielle Fehlerursachen=c|Derzeitige Prüfmaßnahmen=dc|A=O|B=S|E=D|RPZ=R"
    "|Empfohlene Abstellmaßnahmen=a|Verantwortlich=owner|A=O2|B=S2|E=D2|RPZ=R2",
    "Bauteil=i|Fehlerart=m|Auswirkung=e|Ursache=c|Bedeutung (B)=S|Auftretens-¶wahrscheinlichkeit=O"
    "|Entdeckungs-wahrscheinlichkeit=D|Massnahmen=a|B neu=S2|A neu=O2|E neu=D2",
    "Fehlermodus=m|Fehlerfolge=e|B=S|Fehlerursache=c|A=O|Aktuelle Massnahme=dc|E=D|RPZ=R",
    "Moegliche Fehler=m|Moegliche Folgen=e|Bedeutung=S|Haeufigkeit=O|Entdeckung=D",
    # French
    "Organe=i|Modes de défaillance potentiels=m|Causes possibles=c|Effets sur le système=e"
    "|Moyens de détection=dc|F=O|G=S|D=D|IPR=R|Actions correctives=correction_action",
    "Etape du processus=i|Defaillance=m|Effets=e|Gravite=S|Occurence=O|Non detection=D|Criticite=R",
    "Équipement=i|Mode de défaillance=m|Effet=e|O=O|G=S|ND=D|C=R|Délai=due|O'=O2|G'=S2|ND'=D2",
    # Spanish
    "Operación=i|Modos potenciales de fallo=m|Efectos=e|Causas del modo de fallo=c|F=O|G=S|D=D"
    "|IPR=R|Acción correctora=correction_action|Responsable=owner",
    "Función del proceso=f|Modo de Falla=m|Efecto(s) de la falla=e|SEV=S|Causa(s) / Mecanismo(s)=c"
    "|OCU=O|Controles actuales de prevención=pc|Controles actuales de detección=dc|DET=D|N.P.R.=R",
    # Portuguese
    "Equipamento=i|Função=f|Modo de Falha Potencial=m|Efeito(s) Potencial(is) da Falha=e"
    "|Severidade=S|Causa(s) e Mecanismo(s) Potencial(is) da Falha=c|Ocorrência=O"
    "|Controles Atuais do Processo Prevenção=pc|Detecção=D|NPR=R|Ações Recomendadas=a|Prazo=due",
    # Italian
    "Fase=i|Modo di guasto potenziale=m|Effetti del guasto=e|Cause del guasto=c"
    "|Controlli attuali=dc|P=O|G=S|R=D|IPR=R|Azioni raccomandate=a",
    # Polish
    "Wada=m|Skutki=e|LPW=O|LPZ=S|LPO=D|LPR=R|Działania=a|LPW=O2|LPZ=S2|LPO=D2|LPR=R2",
    "Lp.=#|Operacja=i|Potencjalna wada=m|Potencjalne skutki wady=e|Przyczyny wady=c|R=O|Z=S|W=D"
    "|WPR=R|Zalecane działania=a",
    "Element=i|Rodzaj wady=m|Skutek=e|Z=S|Przyczyna=c|W=O|O=D|LPR=R",
    "Komponent=i|Tryb awarii=m|Skutek=e|Znaczenie=S|Występowanie=O|Wykrywalność=D|Akcja=a",
    # Russian
    "№ п/п=#|Наименование элемента=i|Вид потенциального отказа=m|Последствия отказа=e"
    "|Балл S=S|Потенциальная причина=c|Балл О=O|Меры по обнаружению=dc|Балл D=D|ПЧР=R",
    "Операция=i|Потенциальный дефект=m|Последствие дефекта=e|З=S|Причина дефекта=c|В=O|О=D",
    # Chinese
    "序号=#|过程功能/要求=i|潜在失效模式=m|潜在失效后果=e|严重度S=S"
    "|潜在失效起因/机理=c|频度O=O"
    "|现行过程控制预防=pc|现行过程控制探测=dc|探测度D=D|风险顺序数RPN=R|建议的措施=a|S=S2|O=O2|D=D2",
    "零件名稱=i|潛在失效模式=m|潛在失效效應=e|嚴重度=S|潛在失效原因=c|發生度=O|難檢度=D",
    "故障模式=m|故障原因=c|局部影响=le|高一层次影响=ne|最终影响=e|故障检测方法=dc",
    "失效模式¶Failure Mode=m|失效后果¶Effect=e"
    "|严重度¶Severity=S|频度¶Occurrence=O|探测度¶Detection=D",
    # Japanese
    "No.=#|部品名=i|機能=f|故障モード=m|故障の影響=e|故障の原因=c"
    "|発生頻度=O|影響度=S|検出難易度=D"
    "|重要度=R|対策内容=a|担当=owner|対策後の影響度=S2",
    "工程=i|潜在的故障モード=m|潜在的故障影響=e|厳しさ=S|潜在的故障原因=c"
    "|発生度=O|現行の管理 検出=dc"
    "|検出度=D|ＲＰＮ=R",
]


def _table(header_rows, roles):
    cells = [CELLS["action" if role.endswith("_action") else role] for role in roles]
    return "\n".join([*header_rows, *map("|".join, zip(*cells, strict=True))])


def _known(roles):
    return [None if role in ("-", "number", "small") else role for role in roles]


@pytest.mark.parametrize("layout", LAYOUTS, ids=range(len(LAYOUTS)))
def test_one_row_of_headers(read, layout):
    headers, short = zip(*(column.rsplit("=", 1) for column in layout.split("|")), strict=True)
    roles = [SHORT.get(role, role) for role in short]
    sheet = read(_table(["|".join(headers)], roles))
    assert [column.role for column in sheet.columns] == _known(roles)
    assert [row.said.mode for row in sheet.rows] == list(CELLS["mode"])


STACKED = [
    (
        ["Function and Failure||||Risk|", "Item|Function|Failure Mode|Effect|Cause|Severity"],
        "i f m e c S",
        ["A1:D1", "E1:F1"],
    ),
    (
        [
            "Item|Failure mode|Failure effects|||Rating|||Action results||",
            "||Local|Next higher level|End|S|O|D|S|O|D",
        ],
        "i m le ne e S O D S2 O2 D2",
        ["A1:A2", "B1:B2", "C1:E1", "F1:H1", "I1:K1"],
    ),
    (
        [
            "Failure mode|Effect|Severity||Occurrence||Current controls|",
            "||Before|After|Before|After|Prevention|Detection",
        ],
        "m e S S2 O O2 pc dc",
        ["A1:A2", "B1:B2", "C1:D1", "E1:F1", "G1:H1"],
    ),
    (
        [
            "Failure|||Detection||Severity|Occurrence",
            "Mode|Cause|Effect|Method|Rating||",
        ],
        "m c e dc D S O",
        ["A1:C1", "D1:E1", "F1:F2", "G1:G2"],
    ),
    (
        [
            "Risikoanalyse|||Derzeitiger Zustand||||Verbesserter Zustand|||",
            "Fehler|Folge|Ursache|A|B|E|RPZ|A|B|E|RPZ",
            "1|2|3|4|5|6|7|8|9|10|11",
        ],
        "m e c O S D R O2 S2 D2 R2",
        ["A1:C1", "D1:G1", "H1:K1"],
    ),
    (
        [
            "Potential|Potential|S|Potential|O|D",
            "Failure|Effect(s)|e|Cause(s)|c|e",
            "Mode|of Failure|v|of Failure|c|t",
        ],
        "m e S c O D",
        [],
    ),
    (
        [
            "失效模式|失效后果|严重度|失效原因|频度|探测度",
            "Failure mode|Effect|Severity|Cause|Occurrence|Detection",
        ],
        "m e S c O D",
        [],
    ),
    (
        [
            "Fallos potenciales|||Estado actual|||Acción correctora|Situación de mejora||",
            "Modos de fallo|Efectos|Causas|F|G|D||F|G|D",
        ],
        "m e c O S D correction_action O2 S2 D2",
        ["A1:C1", "D1:F1", "G1:G2", "H1:J1"],
    ),
    (
        [
            "Item|Function|Failure mode|Effect|Severity|Cause|Occurrence|Detection",
            "Name of the part|What it must do|Way in which it fails|Impact on the customer|1 to 10"
            "|Reason for the failure|1 to 10|1 to 10",
        ],
        "i f m e S c O D",
        [],
    ),
]


@pytest.mark.parametrize("merged", [True, False])
@pytest.mark.parametrize(("rows", "short", "merges"), STACKED, ids=range(len(STACKED)))
def test_headers_over_several_rows(read, as_xlsx, rows, short, merges, merged):
    roles = [SHORT.get(role, role) for role in short.split()]
    table = _table(rows, roles)
    sheet = read(as_xlsx(table, merges=merges) if merged else table)
    assert [column.role for column in sheet.columns] == roles
    assert [row.said.mode for row in sheet.rows] == list(CELLS["mode"])


def test_a_first_line_made_of_our_own_terms_is_no_header(said):
    table = """
        Item|Failure mode|Cause|Effect|Remark
        Control|Failure|Process|System failure|Action
        Valve|Sticks|Dirt|No flow|
    """
    assert said(table, "mode") == ["Failure", "Sticks"]


def test_lines_made_of_letters_are_no_header(said):
    table = """
        No|Item|Failure mode|Severity class|Probability level
        A|Pump|Leaks|III|A
        B|Pump|Seizes|I|D
        C|Pump|Bursts|I|B
    """
    assert said(table, "label probability_level") == [("A", "A"), ("B", "D"), ("C", "B")]


@pytest.mark.parametrize(
    "controls",
    [
        ("1. Visual check", "1. Gauge"),
        ("1 - Visual check", "1 - Gauge it"),
        ("Low level alarm", "High flow"),
    ],
)
def test_controls_that_look_a_little_like_ratings(said, controls):
    table = "Failure mode|Severity|Detection\nLeaks|7|{}\nRubs|3|{}".format(*controls)
    assert said(table, "detection detection_control") == [(None, text) for text in controls]


def test_a_letter_that_heads_the_risk_is_no_rating(said):
    table = "Failure mode|S|P|R\nLeaks|2|3|6\nRubs|4|2|8\nHums|1|5|5\nJams|3|3|9"
    assert said(table, "detection rpn") == [(None, 6), (None, 8), (None, 5), (None, 9)]


def test_a_rating_split_into_number_and_word(read, as_xlsx):
    table = """
        Failure mode|Severity||Occurrence||Effect
        Leaks|High|8|2|Rare|Fire
        Sticks|Low|3|6|Often|Noise
    """
    sheet = read(as_xlsx(table, merges=["B1:C1", "D1:E1"]))
    assert [(r.said.severity, r.said.occurrence) for r in sheet.rows] == [(8, 2), (3, 6)]
    assert sorted(sheet.rows[0].said.extra.values()) == ["High", "Rare"]


def test_two_severities_get_a_question_unless_the_rpn_tells(refusal, said):
    table = """
        Failure mode|Severity (safety)|Severity (cost)|Occurrence|Detection|{}
        Leaks|8|3|2|2|12
        Sticks|2|5|3|4|60
    """
    assert '--map "severity=Severity (safety)"' in str(
        refusal(table.format("Weeks") + "Bent|1|2|3|4|5")
    )
    assert said(table.format("RPN"), "severity") == [3, 5]


def test_three_unknown_factors_get_a_question(refusal, said):
    table = """
        Failure mode|Effect|Cause|X|Y|Q|RPN
        Leaks|Fire|Wear|8|3|2|48
        Sticks|Noise|Dirt|2|5|3|30
    """
    assert "--map severity=HEADER" in str(refusal(table))
    stated = {"severity": "Q", "occurrence": "X"}
    assert said(table, "severity occurrence detection", mapping=stated) == [(2, 8, 3), (3, 2, 5)]


def test_item_columns_are_a_tree_from_the_top_down(said):
    table = "Component|Subsystem|System|Failure mode|Effect\nSeal|Pump|Cooler|Leaks|Wet"
    assert said(table, "item_path") == [("Cooler", "Pump", "Seal")]


def test_unknown_columns_are_kept_under_headers_of_their_own(read):
    sheet = read("Failure mode|Effect|Note|Note||Drawing\nLeaks|Wet|one|two|three|")
    assert sheet.extra_columns == ("Note", "Note (2)", "Column E", "Drawing")
    assert sheet.rows[0].said.extra == {"Note": "one", "Note (2)": "two", "Column E": "three"}


def test_columns_of_our_own_exports_get_no_role(read):
    sheet = read("Failure mode|Effect|fmea:severity|fmea:id\nLeaks|Wet|7|L1")
    assert sheet.rows[0].said.severity is None
    assert sheet.rows[0].said.extra == {"fmea:severity": "7", "fmea:id": "L1"}


def test_an_empty_column_without_a_header_can_be_given_a_role(said):
    table = "Failure mode|Effect||O|RPN\nLeaks|Wet||2|4"
    assert said(table, "severity occurrence", mapping={"severity": "C"}) == [(None, 2)]


def test_the_title_block(read):
    sheet = read("""
        Hoist FMEA|||
        Product: Chain hoist||Prepared by|Quality
        Subsystem:|Brake|Customer:|Docks
        Revision:||Date (Rev.):|14.03.2027

        Failure mode|Effect|Severity|Cause
        Slips|Load falls|10|Oil
    """)
    assert sheet.header == {
        "product": "Chain hoist",
        "prepared_by": "Quality",
        "subsystem": "Brake",
        "Customer": "Docks",
        "revision_date": "2027-03-14",
    }
