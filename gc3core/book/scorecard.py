"""The paper's statements and their verdicts, as tables on a page."""

import inspect
from html import escape

import pandas as pd

from gc3core.analysis.checks import CHECKS
from gc3core.book.chapter import block, link_to

_LEFT = 'style="text-align: left"'  # JupyterLab aligns cells to the right


def show(findings: pd.DataFrame, link: bool = False) -> None:
    """A row for each statement in `findings`, from `judge`, with its comparisons folded.

    Each version of HSA-EA has a column. With `link`, each statement links to the chapter that
    has its figure. If the runs were a preview, a notice and every verdict say so.
    """
    if findings.empty:
        block("<p>The paper says nothing about these graphs.</p>")
        return
    mark = " in this preview" if notice_if_preview(findings) else ""
    if "version" not in findings:
        findings = findings.assign(version="")
    versions = findings["version"].unique()
    titles = [f"with {name}" for name in versions] if len(versions) > 1 else ["in our runs"]
    heads = "".join(f"<th>{escape(title)}</th>" for title in titles)
    head = f"<thead><tr><th {_LEFT}>the paper says</th>{heads}</tr></thead>"
    rows = [_row(parts, link, mark) for _, parts in findings.groupby("number")]
    block(f"<table>{head}<tbody>{''.join(rows)}</tbody></table>", "gc3-scorecard")


def notice_if_preview(findings: pd.DataFrame) -> bool:
    """If `findings` rest on other runs than the book's, say how they differ and return True."""
    if differences := findings.attrs.get("preview"):
        text = f"A preview, with {differences}. The book's verdicts may differ."
        block(f"<strong>{escape(text)}</strong>", "gc3-notice")
    return bool(differences)


def _row(parts: pd.DataFrame, link: bool, mark: str) -> str:
    said = parts.iloc[0]
    added = ' <em class="gc3-added">added later</em>' if said["added"] else ""
    source = f"Section {said['section']} of the paper." if said["section"] else "Its abstract."
    if link and said["page"] != "verdicts":
        source += f' <a href="{link_to(said["page"])}">See our figure</a>.'
    versions = dict(list(parts.groupby("version", sort=False)))
    lists = {name: _evidence(own) for name, own in versions.items()}
    distinct = set(lists.values())
    if len(distinct) == 1:
        evidence = distinct.pop()
    else:
        evidence = "".join(f"<p>With {escape(name)}:</p>{items}" for name, items in lists.items())
    details = f"<summary>{escape(said['says'])}{added}</summary><p>{source}</p>{evidence}"
    verdicts = [f"<td>{_badge(own['verdict'].iloc[0])}{mark}</td>" for own in versions.values()]
    return f"<tr><td {_LEFT}><details>{details}</details></td>{''.join(verdicts)}</tr>"


def _evidence(parts: pd.DataFrame) -> str:
    items = "".join(
        f"<li>{_badge(part.outcome)} {escape(part.comparison)} ({escape(part.graphs)})"
        f"{': ' if part.measured else ''}{escape(part.measured)}</li>"
        for part in parts.itertuples()
    )
    return f"<ul>{items}</ul>"


def _badge(word: str) -> str:
    return f'<span class="gc3-badge gc3-{word.replace(" ", "-")}">{word}</span>'


def rules() -> pd.DataFrame:
    """Each kind of check with its rule, in the words of its implementation."""
    texts = [" ".join((inspect.getdoc(check) or "").split()) for check in CHECKS.values()]
    return pd.DataFrame({"rule": texts}, list(CHECKS))
