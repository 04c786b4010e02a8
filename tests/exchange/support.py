"""Edits files as people do, and describes a project without its ids."""

import csv
import shutil
import subprocess

import openpyxl
import pytest

RETURNING = ["xlsx", "csv", "xml", "yaml"]
_DERIVED_IDS = ["id", "mode_id", "cause_id", "effect_ids", "feeds", "severity_from_id"]


def records(frame, without=()):
    frame = frame.drop(columns=list(without), errors="ignore").astype(object)
    return frame.where(frame.notna(), None).to_dict("records")


def lines(project):
    """By label."""
    return {line["line"]: line for line in records(project.lines(details=True), _DERIVED_IDS)}


def actions(project):
    return [
        (a["line"], a["text"], a["owner"], a["due"], a["status"])
        for a in records(project.actions())
    ]


def reached(project, name):
    return {failure.name for failure in project.trace_up(name).failures}


def changes(before, after):
    """The stated cells that differ between two results of `lines`."""
    derived = {
        "rpn",
        "ap",
        "safety_level",
        "stated_severity",
        "own_severity",
        "inherited",
        "severity_from",
    }
    return {
        (label, key): after[label][key]
        for label in before.keys() & after.keys()
        for key in before[label].keys() - derived
        if before[label][key] != after[label][key]
    }


def graph(project, folder):
    """Every node and relationship, named by what it is."""
    import networkx as nx

    net = nx.read_graphml(project.export(folder / "graph.graphml"), force_multigraph=True)

    def name(node):
        data = net.nodes[node]
        own = data["project"] == project.name
        return str(sorted((k, v) for k, v in data.items() if k != "project" or not own))

    edges = [(name(a), name(b), str(sorted(data.items()))) for a, b, data in net.edges(data=True)]
    return sorted(map(name, net)), sorted(edges)


class Table:
    """An exported workbook or CSV file, open for editing. A part of a header names a column."""

    def __init__(self, path):
        self.path = path
        if path.suffix == ".csv":
            self.book = openpyxl.Workbook()
            with path.open(encoding="utf-8-sig", newline="") as stream:
                for row in csv.reader(stream):
                    self.book.active.append(row)
        else:
            self.book = openpyxl.load_workbook(path)
        self.sheet = self.book.worksheets[0]
        first = (
            row[0].row
            for row in self.sheet.iter_rows()
            if row[0].value in ("No.", "Identification Number")
        )
        self.top = next(first, 1)

    def column(self, title):
        headers = [str(cell.value).lower() for cell in self.sheet[self.top]]
        exact = [at for at, text in enumerate(headers, 1) if text == title.lower()]
        return (
            exact[0]
            if exact
            else next(at for at, text in enumerate(headers, 1) if title.lower() in text)
        )

    def row(self, label):
        return (
            label
            if isinstance(label, int)
            else next(c.row for c in self.sheet["A"] if c.value == label)
        )

    def cell(self, label, title):
        return self.sheet.cell(self.row(label), self.column(title))

    def set(self, label, **cells):
        row = self.row(label)
        for title, value in cells.items():
            self.cell(row, title.replace("_", " ")).value = value
        return self

    def insert(self, below, copy=False, **cells):
        row = self.row(below)
        self.sheet.insert_rows(row + 1)
        for cell in self.sheet[row] if copy else ():
            self.sheet.cell(row + 1, cell.column, cell.value)
        return self.set(row + 1, **cells)

    def delete(self, label):
        self.sheet.delete_rows(self.row(label))
        return self

    def reverse(self, with_ids=True):
        width = self.sheet.max_column - (not with_ids)
        rows = list(self.sheet.iter_rows(min_row=self.top + 1, max_col=width))
        values = [[cell.value for cell in row] for row in rows]
        for row, own in zip(rows, reversed(values), strict=True):
            for cell, value in zip(row, own, strict=True):
                cell.value = value
        return self

    def save(self, path=None):
        path = path or self.path
        if path.suffix == ".csv":
            with path.open("w", encoding="utf-8-sig", newline="") as stream:
                csv.writer(stream).writerows(self.sheet.values)
        else:
            self.book.save(path)
        return path


def rewrite(path, old, new, count=1):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, count), encoding="utf-8")
    return path


def resaved(path, ending, *options):
    """The file as LibreOffice saves it."""
    program = shutil.which("soffice")
    if program is None:
        pytest.skip("LibreOffice is not installed")
    folder = path.parent / "resaved"
    profile = f"-env:UserInstallation={(path.parent / 'office').as_uri()}"
    command = [
        program,
        profile,
        "--headless",
        *options,
        "--convert-to",
        ending,
        "--outdir",
        folder,
        path,
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return folder / f"{path.stem}.{ending.partition(':')[0]}"
