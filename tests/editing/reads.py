"""Short ways to read a project back."""


def rows(project):
    return {row["line"]: row for row in project.lines(details=True).records()}


def severities(project, *labels):
    found = rows(project)
    return [found[label]["severity"] for label in labels]


def paths(project):
    return [" / ".join(row["path"] or ()) for row in project.structure().records()]


def rewrite(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")
