"""gc3 init."""

from argparse import Namespace
from pathlib import Path

from gc3core.book.builder import working_copy
from gc3core.cli.program import help_as_markdown
from gc3core.errors import InputError


def main(options: Namespace) -> None:
    """Copy the notebooks, the examples and the manual. A file that is there stays as it is."""
    folder = Path(options.folder).expanduser()
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file: give a folder")
    files = working_copy.files(help_as_markdown())
    kept = []
    for name, text in sorted(files.items()):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        try:
            with (folder / name).open("xb") as target:
                target.write(text.encode())
        except FileExistsError:
            kept.append(name.as_posix())
    print(f"wrote {len(files) - len(kept)} files to {folder}")
    if kept:
        print(f"kept your own {', '.join(kept)}")
