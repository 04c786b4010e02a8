"""A project's rating profile: its scales, formulas, tables, thresholds and colours.

A profile is stored with its defaults left out, so the defaults here must never change.
"""

from typing import Literal

import msgspec

from fmea_graph.model.values import Record

RATINGS = ("severity", "occurrence", "detection")
STANDARD_SCALE = (1, 10)

Span = tuple[int, int]
"""The lowest and the highest of a run of ratings."""


class Scale(Record, frozen=True):
    span: Span = STANDARD_SCALE
    descriptions: tuple[str, ...] = ()
    """One for each rating, lowest first. Without them, those of `Profile.scales` count."""


class Rule(Record, frozen=True):
    """One entry of a table over the ratings. A rating that it leaves out may have any value."""

    level: str
    severity: Span | None = None
    occurrence: Span | None = None
    detection: Span | None = None


class Band(Record, frozen=True):
    """A named run of figures. It starts above the band before it, and holds its own bound."""

    name: str
    up_to: float | None = None
    """None in the last band, which has no end."""


class Thresholds(Record, frozen=True):
    """A line at or above the `rpn` or a rating given here has high priority."""

    rpn: float | None = None
    severity: int | None = None
    occurrence: int | None = None
    detection: int | None = None
    sensitivity: float = 0.75
    """A line whose K_S is above this is critical."""
    critical_rpn: float = 100.0
    """The company's figure in the RF index."""


class Profile(Record, frozen=True):
    name: str = "design"
    severity_rule: Literal["own-effect", "worst-effect"] = "own-effect"
    description: str | None = None
    scales: str | None = "design"
    """The built-in set of scale descriptions that it uses."""
    severity: Scale = Scale()
    occurrence: Scale = Scale()
    detection: Scale = Scale()
    rpn: str | None = None
    """A formula in S, O and D. None is their product."""
    methods: dict[str, str] = msgspec.field(default_factory=dict)
    """Further figures to rank by, each a formula in S, O, D and RPN."""
    ap_levels: tuple[str, ...] = ("H", "M", "L")
    """The most urgent first."""
    ap_table: tuple[Rule, ...] = ()
    """Without one, the table of AIAG & VDA counts, on scales of 1 to 10 only."""
    safety_bounds: tuple[float, ...] = ()
    """The highest RPN of each safety level but the last. Without them, the published ones."""
    categories: tuple[Band, ...] = ()
    """Named risk categories, the mildest first: bands of the figure in `category_by`."""
    category_by: str = "RPN"
    category_table: tuple[Rule, ...] = ()
    """Gives the categories instead of their bounds."""
    matrix_zones: tuple[Band, ...] = ()
    """Bands of the product of a risk matrix's two ratings, the mildest first."""
    colours: dict[str, str] = msgspec.field(default_factory=dict)
    """`#rrggbb` by the name of an AP level, a category or a zone."""
    thresholds: Thresholds = Thresholds()

    def limits(self, rating: str) -> tuple[int, int]:
        """The lowest and highest value of `severity`, `occurrence` or `detection`."""
        scale: Scale = getattr(self, rating.removeprefix("revised_"))
        return scale.span

    def values(self, rating: str) -> range:
        lowest, highest = self.limits(rating)
        return range(lowest, highest + 1)

    @property
    def has_standard_scales(self) -> bool:
        return all(self.limits(rating) == STANDARD_SCALE for rating in RATINGS)
