"""RPN, AP and criticality as formulas, so that they follow a rating that is changed in Excel."""

import re

from xlsxwriter.utility import xl_col_to_name

from fmea_graph.model.profile import RATINGS
from fmea_graph.writing.worksheet.page import Page

AP_NAME = "AP_TABLE"
_ARITHMETIC = re.compile(r"(?!.*(?:\*\*|//))[SOD0-9.+\-*/() ]+")


def ap_constant(table: str) -> str:
    """A text inside a formula may have 255 characters."""
    return "=" + "&".join(f'"{table[at : at + 250]}"' for at in range(0, len(table), 250))


def formulas(page: Page) -> dict[str, str]:
    """By field, with `{0}` for the row's number."""
    cell = {h.field: xl_col_to_name(at) + "{0}" for at, h in enumerate(page.headings)}
    found: dict[str, str] = {}
    if all(name in cell for name in RATINGS):
        first = [cell[name] for name in RATINGS]
        found |= _scores(page, "", first, [f"ISNUMBER({rating})" for rating in first], [])
        if again := [cell[name] for name in cell if name.removeprefix("revised_") in RATINGS][3:]:
            pairs = [(cell.get(f"revised_{name}"), cell[name]) for name in RATINGS]
            latest = [f"IF(ISNUMBER({new}),{new},{old})" if new else old for new, old in pairs]
            known = [f"COUNT({new},{old})>0" if new else f"ISNUMBER({old})" for new, old in pairs]
            found |= _scores(page, "revised_", latest, known, [f"COUNT({','.join(again)})>0"])
    factors = [cell.get(name) for name in ("mode_ratio", "failure_rate", "hours")]
    if None not in factors:
        beta = cell.get("effect_probability")
        product = "*".join(map(str, factors)) + (f"*IF(ISNUMBER({beta}),{beta},1)" if beta else "")
        found["criticality"] = f'=IF(COUNT({",".join(map(str, factors))})=3,{product},"")'
    return found


def _scores(
    page: Page, prefix: str, ratings: list[str], known: list[str], also: list[str]
) -> dict[str, str]:
    """A profile's formula that is more than arithmetic stays a plain figure."""
    found, profile = {}, page.profile
    rule = profile.rpn or "S*O*D"
    if _ARITHMETIC.fullmatch(rule):
        needed = [test for letter, test in zip("SOD", known, strict=True) if letter in rule]
        value = re.sub(
            "[SOD]", lambda letter: ratings["SOD".index(letter[0])], rule.replace(" ", "")
        )
        found[f"{prefix}rpn"] = f'=IF(AND({",".join(also + needed or ["TRUE"])}),{value},"")'
    if page.ap_table:
        place = "0"
        for name, rating in zip(RATINGS, ratings, strict=True):
            scale = profile.values(name)
            shift = "" if place == "0" else f"({place})*{len(scale)}+"
            place = f"{shift}{rating}-{scale.start}"
        names = (
            level.replace('"', '""').replace("{", "{{").replace("}", "}}")
            for level in profile.ap_levels
        )
        levels = ",".join(f'"{name}"' for name in names)
        level = f"CHOOSE(VALUE(MID({AP_NAME},{place}+1,1)),{levels})"
        found[f"{prefix}ap"] = f'=IF(AND({",".join(also + known)}),{level},"")'
    return found
