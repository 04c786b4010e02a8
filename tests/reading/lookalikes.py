"""Invented worksheets, laid out like real ones that are not ours to ship. All are model-written.

Each function writes one file into a folder and gives its path. Stray spaces are meant.
"""

import csv
from itertools import product

import xlsxwriter

TREE_HEADER = (
    "Subsystem,Component,Sub-Component,Potential Failure Mode,Potential Effect(s) of Failure,"
    "Severity,Potential Cause(s) of Failure,Occurrence,Current Controls,Detection,RPN,"
    "Recommended Action"
)


def _text_file(path, *lines, encoding="utf-8", newline="\n"):
    path.write_text("\n".join(lines) + "\n", encoding=encoding, newline=newline)
    return path


def _write_rows(sheet, rows, merges=()):
    """`rows` has the values of each row under the address of its first cell."""
    for cells in merges:
        sheet.merge_range(cells, "")
    for start, values in rows.items():
        sheet.write_row(start, values)


def three_item_columns(folder):
    """A chair lift, saved by Excel as CSV. Blanks mean "as above"; row 7 states an RPN of 0."""
    return _text_file(
        folder / "three-item-columns.csv",
        TREE_HEADER,
        'Drive,Gearbox,Input shaft,Cracked,"Lift stops, riders wait",4,Fatigue,1,Dye test,2,8,'
        "Shot-peen the shoulder. ",
        ",,,,,4,Hard emergency stops,2,Dye test,2,16,",
        ',, Oil pump,Low  flow,Gears run hot,3,"Cold oil, clogged strainer ",2,No current controls,'
        "3,18,Fit a heater",
        ",,,Seized,,3,,1,Flow switch,2,6,Fit a heater",
        ",,,Noisy,,2,Air in the oil,2,Morning round,1,4,",
        ",Brake,Pad,Glazed,Chairs roll back,5,Dragging,2,Weekly stop test,3,0,",
        "Line,Tower,Sheave,Cracked,Rope leaves the groove,5,Ice,1,Morning round,4,20,",
        encoding="utf-8-sig",
        newline="\r\n",
    )


def long_and_crowded(folder):
    """The chair lift at length: 60 parts with 3 lines each, long texts, and many equal figures.

    The parts have severity 2, 3 and 4 in turn, and share 10 effects in turn. So each effect has
    several severities. O x D is 2, 4 and 6 in each part. The last row states an RPN of 0.
    """
    places = ["Valley station with the drive", "Mountain station with the return wheel", "Garage"]
    units = ["Tyre conveyor", "Grip opening rail", "Hydraulic Tensioning Unit (HTU)", "Gate"]
    parts = ["position switch and its wiring", "bearing", "mounting bracket", "cover", "spring"]
    harms = ["Chairs bunch up", "Rope slips", "Grip stays open", "Guard trips", "Oil drips"]
    results = ["the lift stops until a fitter has climbed up", "riders are taken down by rope"]
    effects = [f"{harm}, and {result}" for harm, result in product(harms, results)]
    rows = []
    for number, (place, unit, part) in enumerate(product(places, units, parts)):
        items = [place * (number % 20 == 0), unit * (number % 5 == 0), f"{unit} {part}"]
        effect, severity = effects[number % 10], 2 + number % 3
        ice = f"Melt water runs into the {part} of the {unit.lower()} and freezes there overnight"
        for texts, cause, occurrence, control, detection in [
            ([*items, "Jammed or slow to move", effect], ice, 2, "Morning round", 1),
            ([""] * 5, "Hit by a ski", 2, "No current controls", 2),
            (["", "", "", "Rusted through", ""], "", 2, "Stripped down each summer", 3),
        ]:
            rpn = severity * occurrence * detection
            rows.append([*texts, severity, cause, occurrence, control, detection, rpn, ""])
    rows[-1][10] = 0
    path = folder / "long-and-crowded.csv"
    with path.open("w", encoding="utf-8-sig", newline="") as stream:
        csv.writer(stream).writerows([TREE_HEADER.split(","), *rows])
    return path


def typed_by_many_hands(folder):
    """The chair lift's seats. Texts are reworded or mistyped, and row 4 repeats row 3."""
    return _text_file(
        folder / "typed-by-many-hands.csv",
        "Component,Failure Mode,Effect,Severity,Cause,Occurrence,Detection",
        'Seat,Torn,"Wet clothes, complaints",2,Careless boarding,3,2',
        'Bar,Bent,"Wet clothes, complaints",2,Careless boarding,2,2',
        ',Bent,"Wet clothes, complaints",2,Careless boarding,2,2',
        'Hood,Split,"Complaints, wet clothes",2,Careless baording,2,3',
        "Footrest,Loose,Rattle,1,Missing washer,2,1",
        "Hanger,Scratched,Bent,3,Missing wascher,1,4",
        "Grip,Stiff,Jolt,3,Frozen lubricant,2,4",
        "Damper,Stiff,Sway,2,Frozen lubricent,2,3",
    )


def sorted_by_rpn(folder):
    """A bakery. Headers have no spaces, and the RPN and each rating stand before their texts."""
    return _text_file(
        folder / "sorted-by-rpn.csv",
        "ID;ProcessStep;RPN;FailureMode;S;FailureEffect;O;FailureCause;D;FailureMeasure;"
        "DetectionMeasure",
        "12;Baking;70;Core underbaked;7;Loaf is returned;5;Oven door left open;2;Fit a door alarm;"
        "Core probe",
        "3;Kneading;48;Dough too warm;4;Coarse crumb;3;Water not chilled;4;Add flake ice;Hand test",
        "7;Slicing;18;Slices uneven;2;Bag does not close;3;Blunt blade;3;Change blades;Gauge",
    )


def chinese_with_padded_items(folder):
    """A rice cooker. Spaces centre the items, a cell lists causes, and rows 4 and 5 miscount."""
    return _text_file(
        folder / "chinese-with-padded-items.csv",
        "设计项目,潜在的失效模式,潜在的失效后果,严重度,潜在的失效原因/机理,频度数,"
        "现行预防性设计控制,现行探测性设计控制,探测度数,RPN,临时采取的措施",
        "内锅      ,涂层脱落,米饭粘锅   ,5,1、喷砂不足 2、烧结偏冷 3、用钢勺刮锅,4,规定粗糙度,,3,"
        "60,附送木勺",
        ",锅底变形,米饭夹生,6,板材太薄,2,,跌落试验,4,48,",
        "    蒸汽阀     ,阀口堵塞,烫伤手指,9,米汤结垢；阀孔太小,3,,,5,27,加大阀孔",
        ",阀盖弹出,烫伤手指,9,卡扣老化,1,改用尼龙,开合试验,2,20,",
    )


def chinese_with_codes(folder):
    """The rice cooker from a database: codes, letters after the headers, and empty columns."""
    return _text_file(
        folder / "chinese-with-codes.csv",
        "FMEA编号,产品,分析层级,项目/功能,潜在失效模式,潜在失效后果,严酷度(S),潜在失效原因/机理,"
        "发生度(O),现行预防控制,现行探测控制,可探测度(D),风险优先数(RPN),措施优先级(AP),建议措施,"
        "措施状态,措施结果,备注",
        'K-40-1.1,电饭煲,K-40-1,内锅,涂层脱落,米饭粘锅,5,"喷砂不足, 烧结偏冷",4,规定粗糙度,目视,3,'
        '60,,附送木勺,,,"材料=铝；容量=四升。"',
        'K-40-1.2,电饭煲,K-40-1,内锅,锅底变形,米饭夹生,6,板材太薄,2,,目视,4,48,,,,,"材料=铝"',
        "K-40-2.1,电饭煲,K-40-2,蒸汽阀,阀口堵塞,烫伤手指,9,米汤结垢,3,,目视,5,135,,加大阀孔,,,",
    )


def french_with_template_and_side_table(folder):
    """A coffee roaster, after its blank template. "Criticité" stands over both sets of ratings.

    The labels have no header, the products are formulas, and the scales are beside the lines.
    """
    head = {
        "B2": ["Moyen de production étudié :"],
        "B3": ["Elément étudié :"],
        "B4": ["Fonction :"],
        "B5": ["AMDEC Machine", "", "", "", "Criticité", "", "", "", "", "", "Criticité"],
        "B6": [
            *("5M / Fonctions techniques / Composants", "Mode de défaillance"),
            *("Cause possible d'une défaillance", "Effet", *"GFDC"),
            *("Action préventive", "Action corrective", *"GFDC"),
        ],
    }
    merges = ["B2:E2", "F2:O2", "B3:E3", "F3:O3", "B4:E4", "F4:O4", "B5:E5", "F5:I5", "L5:O5"]
    lines = [
        ("Matière ", "Grains\ntrop humides", "Sacs laissés dehors", "Goût d'herbe", 3, 2, 2),
        ("Méthodes\u200b", "Chauffe trop longue", "Minuteur oublié", "Lot brûlé", 4, 3, 1),
        ("Méthodes", "Tambour trop plein", "Pesée omise :\nbalance prêtée", "Lot inégal", 2, 3, 4),
        ("Milieu", "Cheminée bouchée", "Pellicules accumulées", "Feu de conduit\n", 5, 2, 3),
        ("Main d’œuvre", "Trappe ouverte tôt", "Voyant mal compris", "Grains au sol", 1, 4, 2),
        ("Matériel", "Courroie rompue", "Poulie désaxée", "Tambour immobile", 4, 1, 5),
    ]
    after = [
        ("Bâcher les sacs", "Sécher le lot", 3, 1, 2),
        ("Poser une sonnerie", "Jeter le lot", 4, 1, 1),
        ("Fixer la balance", "Trier les grains", 2, 2, 3),
        ("Ramoner chaque mois", "Fermer le clapet", 4, 1, 2),
        ("Étiqueter le voyant", "Balayer", 1, 2, 2),
        ("Aligner la poulie", "Changer la courroie", 3, 1, 4),
    ]
    scales = {
        "R8": ["Barème de l'atelier"],
        "R9": ["Gravité (G)", "Fréquence (F)", "Détection (D)", "Criticité (C)"],
        "R10": ["Notes de 1 à 5", "", "", "C = G × F × D"],
        "R11": ["Gravité"],
        "R12": ["Gravité = 1 : Un coup de balai\nGravité = 5 : Atelier en danger"],
    }
    path = folder / "french-with-template-and-side-table.xlsx"
    with xlsxwriter.Workbook(path) as book:
        template, sheet = book.add_worksheet("Modèle vierge"), book.add_worksheet("AMDEC")
        _write_rows(template, head | {"I7": ["=F7*G7*H7"], "O7": ["=L7*M7*N7"]}, merges)
        filled = head | scales | {"B3": ["Brûlerie du port"], "B4": ["Équipe du matin "]}
        filled["B2"] = ["Moyen de production étudié :\nTorréfacteur"]
        _write_rows(sheet, filled, [*merges, "R10:T10", "R11:U11", "R12:U12"])
        for row, (line, later) in enumerate(zip(lines, after, strict=True), 7):
            sheet.write_row(f"A{row}", [f"T{row - 6}", *line, "", *later])
            for cell, factors, (g, f, d) in [("I", "FGH", line[-3:]), ("O", "LMN", later[-3:])]:
                formula = "*".join(f"{letter}{row}" for letter in factors)
                sheet.write_formula(f"{cell}{row}", f"={formula}", None, g * f * d)
    return path


def unrated_with_merged_remarks(folder):
    """A greenhouse, with no ratings and no causes. One French header is among the English ones."""
    rows = {
        "A1": [
            *("Component", "Fonction", "Failure mode", "Local effect", "Global effect"),
            *("Failure detection", "remark"),
        ],
        "A2": [
            *("Weather mast ", "Sense wind", "No signal", "Gusts go unseen", "Panes break"),
            *("Flat curve in the log ", "A second mast is planned"),
        ],
        "C3": ["Reads too high ", "Vents stay shut", "Seedlings wilt", "Compared with the airport"],
        "B4": ["Sense rain", "No signal", "Vents stay open", "Beds are flooded", "Wet floor"],
        "A5": [
            *("Vent motor", "Move the vents", "Too slow", "Vents lag", "Seedlings wilt"),
            *("Travel time alarm", "Can be cranked by hand"),
        ],
        "C6": ["Overruns", "Rack jumps off", "Panes break"],
        "A7": ["Mist line", "Damp the air", "Blocked", "No mist", "Seedlings wilt"],
    }
    path = folder / "unrated-with-merged-remarks.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Feuil1")
        _write_rows(sheet, rows, ["G2:G4", "F5:F6", "G5:G6"])
        sheet.write_blank("T7", None, book.add_format({"border": 1}))
    return path


def headers_spelt_downwards(folder, *lines):
    """The AIAG design form as it was typed for print: a letter a row in each narrow column."""
    rows = {
        "B1": ["System", "", "", "", "", "POTENTIAL"],
        "G2": ["FAILURE MODE AND EFFECTS ANALYSIS"],
        "B3": ["Subsystem", "", "", "", "", "(DESIGN FMEA)", "", "", "", "", "FMEA Number:"],
        "B5": ["Component", "", "", "", "Design Responsibility:", *[""] * 5, "Prepared by:"],
        "A7": ["Core Team:", "", "", "", "", "Key Date", *[""] * 5, "Date (Orig.)"],
    }
    columns = {
        "A9": ["Item / \nFunction"],
        "B9": ["Potential \nFailure \nMode"],
        "C9": ["Potential \nEffect(s) \nof Failure"],
        "D10": "Sev",
        "E9": "Class",
        "F9": ["Potential \nCause(s)/ \nMechanism(s) \nof Failure"],
        "G9": "Occur",
        "H9": ["Current", "Design", "Controls", "   -Prevention", "   -Detection"],
        "I9": "Detec",
        "J10": ["R.", "P.", "N."],
        "K9": ["Recommended \nAction(s)"],
        "L9": ["Responsibility \n& Target \nCompletion \nDate"],
        "M9": ["Action Results", "", "Actions \nTaken"],
        "N11": "Sev",
        "O11": "Occ",
        "P11": "Det",
        "Q11": ["R.", "P.", "N."],
    }
    merges = [*(f"{letter}9:{letter}13" for letter in "ABCFKL"), "M9:Q10", "M11:M13", "M3:P3"]
    path = folder / "headers-spelt-downwards.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet, ruled = book.add_worksheet("DFMEA"), book.add_format({"border": 1})
        for row in range(14, 30):
            sheet.write_row(f"A{row}", [""] * 17, ruled)
        _write_rows(sheet, rows | {f"A{row}": line for row, line in enumerate(lines, 14)}, merges)
        for start, texts in columns.items():
            sheet.write_column(start, list(texts))
    return path


def pasted_from_several_tables(folder):
    """A laundry. Rows 2, 3, 7 and 13 fit their headers; row 12 heads a second table."""
    return _text_file(
        folder / "pasted-from-several-tables.csv",
        "Component ID,Component,Failure Mode,Cause,Effect,Maintenance Strategy,Severity,"
        "Occurrence,Detection,RPN",
        "W1,Drum,Out of balance,One heavy rug,Washer walks,Weigh each load,6,4,2,48",
        'W2,Door,Drips,"Lint, hair",Wet floor,Wipe the gasket,3,5,2,30',
        "W3,Drain,Blocked,Coins, buttons,Water stays in,Empty the trap,4,6,3,72",
        "W4,Heater,Furred,Hard water, no softener,Cold wash, stains stay,Descale,5,N/A,N/A,90",
        "W5,Belt,Slips,Stretched,No spin,4,3,5,60",
        "W6,Valve,Sticks,Grit,Tub overflows,Flush the sieve,7,2,4,56",
        'W7,Mangle,"Roller stalls",140,"Fit a torque limiter",35',
        'W8,Dryer,"Overheats","Lint mat","Scorched sheets",8,3,4,96,"Brush the screen daily."',
        "W9,Press,Leaks steam,Split hose,Scalded hand,9,2,3,54",
        "W10,Folder,Jams,Damp towels,Creases,Dry for longer,2,7,1,14,3",
        "Component ID,Function,Potential Failure,Potential Effect,Severity,Cause,Occurrence,"
        "Detection,Preventive/Detective Action,RPN",
        'C1,Carry the bags,Bag drops,Linen is soiled,5,"Worn hook",N/A,N/A,N/A,N/A',
        'C2,Rail sags,"Bags pile up",4,"Anchor pulls out",2,"D: Sight line, P: Longer bolts",3',
        'C3,Sort the bags,Wrong lane,Colours run,6,"Tag unread",2,"D: Camera, P: New tags",3',
        'C4,Gate sticks,2,"D: Timer, P: Grease",3',
    )
