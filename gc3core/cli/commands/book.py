"""gc3 book."""

from argparse import Namespace
from pathlib import Path

from gc3core import paths
from gc3core.book.builder.build import build_book
from gc3core.book.builder.repository import find_repository
from gc3core.cli.program import help_as_markdown
from gc3core.support.values import parse_pairs


def main(options: Namespace) -> None:
    """Build the book, and print the path of its front page."""
    values = {"profile": options.profile, **parse_pairs(options.parameter)}
    notebooks = Path(options.notebooks).expanduser() if options.notebooks else paths.NOTEBOOKS
    repository = find_repository(options.repository)
    out = Path(options.out).expanduser()
    print(build_book(out, values, help_as_markdown(), notebooks, repository, options.pdf))
