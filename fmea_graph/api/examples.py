"""The examples that ship with us: what each shows, whom it credits, and how to load it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fmea_graph.api.knowledge_base import KnowledgeBase
from fmea_graph.model.resources import resource


@dataclass(frozen=True)
class Example:
    name: str
    """Also that of its project."""
    summary: str
    credit: str
    worksheets: tuple[str, ...]
    """Like the other files, relative to `example_folder`."""
    commands: tuple[tuple[str, ...], ...]
    """What to try: the words after `fmea`, without `--db` and `-p`."""
    profile: str | None = None
    matrix: str | None = None
    influences: str | None = None

    @property
    def files(self) -> tuple[str, ...]:
        return (*self.worksheets, *filter(None, (self.matrix, self.influences)))

    def load(self, kb: KnowledgeBase[Any], folder: Path | None = None) -> None:
        """Makes its project, from the shipped files or from their copies in `folder`."""
        folder = folder or example_folder()
        if self.profile:
            kb.set_profile(self.profile, self.name)
        if self.matrix:
            kb.design_import(folder / self.matrix, self.name)
        kb.import_files([folder / file for file in self.worksheets], self.name)
        if self.influences:
            kb.project(self.name).import_influences(folder / self.influences)


def example_folder() -> Path:
    return resource("examples")


EXAMPLES = (
    Example(
        "wheel-speed-sensor",
        "Four levels of an ABS sensor: inherited severity, traces and sensitivity",
        "Ványi and Pokorádi",
        tuple(
            f"wheel-speed-sensor/{level}.csv"
            for level in ("1-effect", "2-system", "3-design", "4-cause")
        ),
        (
            ("rank", "--by", "sensitivity"),
            ("trace", "up", "Cable cut"),
            ("impact", "Cable cut", "--occurrence", "6"),
            ("compare",),
            ("fixes",),
        ),
    ),
    Example(
        "ballpoint-pen",
        "The plain RPN and the risk matrix",
        "Huber",
        ("ballpoint-pen.csv",),
        (("rank",), ("matrix",)),
    ),
    Example(
        "car-battery",
        "Action Priority before and after an action",
        "Relyence",
        ("car-battery.csv",),
        (("rank", "--by", "ap", "--before-after"),),
    ),
    Example(
        "seaport",
        "The five safety levels of a technical system",
        "Tchórzewska-Cieślak, Pietrucha-Urbanik and Szpak",
        ("seaport.csv",),
        (("rank",), ("profile", "scales")),
        profile="technical-safety",
    ),
    Example(
        "process-costs",
        "The cost-based RPN and DEMATEL on a process",
        "Bujna and Kangalov",
        ("process-costs.csv",),
        (("rank", "--by", "erpn"), ("dematel",), ("compare",)),
        profile="process",
        influences="process-influence.csv",
    ),
    Example(
        "criticality",
        "Criticality and single-point failures after MIL-STD-1629A",
        "Huber; Relyence",
        ("criticality.csv",),
        (("rank", "--by", "criticality"), ("matrix", "--criticality"), ("single-points",)),
    ),
    Example(
        "sliding-door",
        "Axiomatic design: the correlation matrix, coupling and the RF index",
        "Arcidiacono and others, in Huber",
        ("sliding-door-causes.csv",),
        (("rank", "--by", "rf"), ("design", "matrix"), ("design", "coupling")),
        matrix="sliding-door-matrix.csv",
    ),
)
