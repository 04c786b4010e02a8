"""Rating profiles as TOML, and the ones that ship with us.

Whether a profile's formulas and tables hold is checked in `analysis/profile_check.py`.
"""

import re
import tomllib
from functools import cache
from typing import Any, Literal

import msgspec
from msgspec.structs import replace

from fmea_graph.model.errors import InputError, NotFoundError, Problem
from fmea_graph.model.profile import RATINGS, Band, Profile, Rule, Scale, Span, Thresholds
from fmea_graph.model.resources import resource

_SPAN = re.compile(r"\s*([0-9]{1,4})\s*(?:[-–]\s*([0-9]{1,4})\s*)?")
_Run = int | str | None
"""A rating such as 7, or a run such as "7-10"."""


class _Part(msgspec.Struct, forbid_unknown_fields=True):
    """What a file leaves out is None, and stays as its base has it."""


class _Scale(_Part):
    scale: _Run = None
    descriptions: dict[str, str] | None = None


class _Rule(_Part):
    level: str
    severity: _Run = None
    occurrence: _Run = None
    detection: _Run = None


class _Band(_Part):
    name: str
    up_to: float | None = None


class _Ap(_Part):
    table: list[_Rule]
    levels: tuple[str, ...] = ("H", "M", "L")


class _Categories(_Part):
    bands: list[_Band] = []
    by: str = "RPN"
    levels: list[str] = []
    table: list[_Rule] = []


class _Matrix(_Part):
    zones: list[_Band]


class _Thresholds(Thresholds, frozen=True, forbid_unknown_fields=True):
    pass


class _File(_Part):
    name: str | None = None
    description: str | None = None
    base: str | None = None
    severity_rule: Literal["own-effect", "worst-effect"] | None = None
    scale: _Run = None
    rpn: str | None = None
    safety_bounds: tuple[float, ...] | None = None
    severity: _Scale | None = None
    occurrence: _Scale | None = None
    detection: _Scale | None = None
    methods: dict[str, str] | None = None
    ap: _Ap | None = None
    categories: _Categories | None = None
    matrix: _Matrix | None = None
    colours: dict[str, str] | None = None
    thresholds: _Thresholds | None = None


def parse_profile(text: str, file: str) -> Profile:
    """`file` names the place of a fault, and the profile if it gives no name."""
    try:
        raw = tomllib.loads(text)
        if not raw:
            raise ValueError("it sets nothing")
        return _build(msgspec.convert(raw, _File), file.removesuffix(".toml"))
    except (ValueError, msgspec.ValidationError, NotFoundError) as error:
        reason = str(error).replace("`$.", "`").replace("Object contains unknown field", "no key")
        raise InputError("The profile cannot be read.", [Problem(file, reason)]) from error


def built_in_names() -> list[str]:
    return sorted(path.stem for path in resource("profiles").glob("*.toml"))


def built_in(name: str) -> Profile:
    """Its scale descriptions go by name, which keeps a stored project small."""
    profile = _shipped(name)
    if not profile.severity.descriptions:
        return profile
    bare: dict[str, Any] = {rating: Scale(profile.limits(rating)) for rating in RATINGS}
    return replace(profile, scales=name, **bare)


def descriptions(profile: Profile, rating: str) -> dict[int, str]:
    """What each value of a rating means. Empty where the profile does not say."""
    scale: Scale = getattr(profile, rating)
    if not scale.descriptions and profile.scales in built_in_names():
        shipped: Scale = getattr(_shipped(profile.scales), rating)
        scale = shipped if shipped.span == scale.span else scale
    return dict(zip(profile.values(rating), scale.descriptions, strict=False))


def profile_settings(profile: Profile) -> dict[str, Any]:
    """The keys and values of a file that gives this profile, with no base."""
    keys = ("name", "description", "severity_rule", "rpn", "safety_bounds", "methods", "colours")
    settings = {key: getattr(profile, key) for key in keys}
    for rating in RATINGS:
        texts = {str(value): text for value, text in descriptions(profile, rating).items()}
        settings[rating] = _filled({"scale": _run(profile.limits(rating)), "descriptions": texts})
    if profile.ap_table:
        settings["ap"] = {"levels": profile.ap_levels, "table": _rows(profile.ap_table)}
    if profile.category_table:
        levels = [band.name for band in reversed(profile.categories)]
        settings["categories"] = {"levels": levels, "table": _rows(profile.category_table)}
    elif profile.categories:
        settings["categories"] = {"by": profile.category_by, "bands": profile.categories}
    settings["matrix"] = _filled({"zones": profile.matrix_zones})
    settings["thresholds"] = _filled(msgspec.structs.asdict(profile.thresholds))
    return dict(msgspec.json.decode(msgspec.json.encode(_filled(settings))))


@cache
def _shipped(name: str) -> Profile:
    if name not in built_in_names():
        known = ", ".join(built_in_names())
        raise NotFoundError(f"There is no built-in profile '{name}'. There are: {known}.")
    file = f"{name}.toml"
    return parse_profile((resource("profiles") / file).read_text(encoding="utf-8"), file)


def _build(file: _File, name: str) -> Profile:
    base = built_in(file.base) if file.base else Profile()
    plain = ("severity_rule", "rpn", "safety_bounds", "methods")
    changes = {key: getattr(file, key) for key in plain if getattr(file, key) is not None}
    for rating in RATINGS:
        changes[rating] = _scale(getattr(file, rating) or _Scale(), file.scale, base, rating)
    if file.ap:
        changes |= {"ap_levels": file.ap.levels, "ap_table": _rules(file.ap.table)}
    if file.categories:
        changes |= _categories(file.categories)
    if file.matrix:
        changes["matrix_zones"] = _bands(file.matrix.zones)
    if file.colours:
        changes["colours"] = base.colours | file.colours
    if file.thresholds:
        changes["thresholds"] = replace(base.thresholds, **msgspec.to_builtins(file.thresholds))
    return replace(base, name=file.name or name, description=file.description, **changes)


def _scale(given: _Scale, for_all: _Run, base: Profile, rating: str) -> Scale:
    lowest, highest = _span(given.scale) or _span(for_all) or base.limits(rating)
    if given.descriptions is None:
        return Scale((lowest, highest))
    texts: dict[int, str] = {}
    for run, text in given.descriptions.items():
        first, last = _span(run) or (0, 0)
        for value in range(first, last + 1):
            if value in texts or not lowest <= value <= highest:
                fault = "twice" if value in texts else f"though its scale is {lowest}-{highest}"
                raise ValueError(f"{rating} {value} is described {fault}")
            texts[value] = text
    if missing := [str(value) for value in range(lowest, highest + 1) if value not in texts]:
        raise ValueError(f"{rating} has no description for {', '.join(missing)}")
    return Scale((lowest, highest), tuple(texts[value] for value in sorted(texts)))


def _categories(given: _Categories) -> dict[str, Any]:
    if bool(given.table) != bool(given.levels) or (given.table and given.bands):
        raise ValueError("[categories] takes either `bands`, or `levels` and a `table`")
    # A table's levels are listed like those of [ap], the most urgent first.
    return {
        "categories": _bands(given.bands) or tuple(map(Band, reversed(given.levels))),
        "category_by": given.by,
        "category_table": _rules(given.table),
    }


def _bands(bands: list[_Band]) -> tuple[Band, ...]:
    return tuple(Band(band.name, band.up_to) for band in bands)


def _rules(rules: list[_Rule]) -> tuple[Rule, ...]:
    return tuple(
        Rule(rule.level, _span(rule.severity), _span(rule.occurrence), _span(rule.detection))
        for rule in rules
    )


def _span(run: _Run) -> Span | None:
    if run is None:
        return None
    match = _SPAN.fullmatch(str(run))
    if not match or int(match[1]) > int(match[2] or match[1]):
        raise ValueError(f'"{run}" is neither a rating nor a run of them such as "7-10"')
    return int(match[1]), int(match[2] or match[1])


def _run(span: Span | None) -> _Run:
    return span and (span[0] if span[0] == span[1] else f"{span[0]}-{span[1]}")


def _rows(table: tuple[Rule, ...]) -> list[dict[str, Any]]:
    return [
        _filled({rating: _run(getattr(rule, rating)) for rating in RATINGS} | {"level": rule.level})
        for rule in table
    ]


def _filled(settings: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in settings.items() if value not in (None, (), {})}
