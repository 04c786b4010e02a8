import pytest

from fmea_graph.services.checking.wording import alike

SAME = [
    ("Dirt build-up", "Dirt buildup"),
    ("Dirt build up", "dirt build-up."),
    ("Physical impact", "Physical impacts"),
    ("Seal leaks", "Seal leaking"),
    ("Worn seal", "The seal is worn"),
    ("Fuel loss, fire", "Fire; fuel loss"),
    ("Engine won't start", "Engine wont start"),
    ("Bearing corrosion", "Bearing corosion"),
    ("Separator tears", "Seperator tears"),
    ("Cylinder scored", "Cylidner scored"),
    ("Pressure 5 bar", "Pressure 5bar"),
    ("电池的电压过低", "电池电压过低"),
    ("漏电，起火", "起火、漏电"),
]
DIFFERENT = [
    ("Sensor 1 fails", "Sensor 2 fails"),
    ("Sensor 1 fails", "Sensor 11 fails"),
    ("Sensor A fails", "Sensor B fails"),
    ("Phase A open", "Phase open"),
    ("Pin 1 2 shorted", "Pin 12 shorted"),
    ("Pressure too high", "Pressure too low"),
    ("Supply at 1.5 V", "Supply at 15 V"),
    ("Supply at -5 V", "Supply at 5 V"),
    ("Gap < 2 mm", "Gap > 2 mm"),
    ("CAN+ open", "CAN- open"),
    ("Valve opens", "Valve does not open"),
    ("Flow increases", "Flow decreases"),
    ("Wheel locked", "Wheel blocked"),
    ("Wheel locked", "Wheel unlocked"),
    ("Inlet blocked", "Outlet blocked"),
    ("Filter cracked", "Filler cracked"),
    ("Oil in water", "Water in oil"),
    ("Wheel read as rolling while blocked", "Wheel read as blocked while rolling"),
    ("电压过高", "电压过低"),
    ("电机不转", "电机转"),
    ("पानी कम", "पीना कम"),
    ("???", "!!!"),
]


@pytest.mark.parametrize("texts", SAME)
def test_other_spellings_are_alike(texts):
    assert alike(texts) == alike(texts[::-1]) == [0, 0]


@pytest.mark.parametrize("texts", DIFFERENT)
def test_other_meanings_are_not(texts):
    assert alike(texts) == alike(texts[::-1]) == [0, 1]


def test_a_word_that_is_used_twice_is_no_typo():
    texts = ["Contact lost", "Contract lost", "Contact worn", "Contract late"]
    assert alike(texts) == [0, 1, 2, 3]


def test_numbered_texts_stay_apart_at_any_size():
    texts = [f"Sensor {number} fails" for number in range(20_000)]
    assert alike(texts) == list(range(20_000))
