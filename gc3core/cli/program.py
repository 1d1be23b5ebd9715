"""The `gc3` command: its arguments and exit codes. Each command's work is in `commands`."""

import argparse
import contextlib
import importlib
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from gc3core import __version__
from gc3core.errors import Gc3Error

BAD_INPUT = 2
INTERRUPTED = 130
_STORE_HELP = "the run store (default: GC3_STORE, or else your user data directory)"
_GRID_HELP = "a shipped grid, such as paper or quick, or a TOML file"


def build_parser() -> argparse.ArgumentParser:
    """The parser of all commands."""
    parser = argparse.ArgumentParser(
        prog="gc3", description="Graph coloring: solvers, experiments and their book."
    )
    parser.add_argument("--version", action="version", version=f"gc3core {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, summary: str, epilog: str | None = None) -> Any:
        description = f"{summary[0].upper()}{summary[1:]}."
        return commands.add_parser(name, help=summary, description=description, epilog=epilog)

    exits = "Exit status: 0 colored, 1 not found, 3 proved not colorable, 2 bad input or usage."
    solve = command("solve", "look for a coloring of a graph file", exits)
    option = solve.add_argument
    option("-k", type=_number, default=3, help="the number of colors (default: 3)")
    option(
        "--algorithm",
        "-a",
        default="auto",
        metavar="A",
        help="auto (default), bp-walk, sat, hsa-ea, saw-ea, tabucol, hea, moddsat, bkdsat, "
        "dsatur, dsatur-restarts, flat-classes, flat-beliefs, hsa-ea-tuned, hsa-ea-repaired, "
        "weighting, plain.NAME, or your own as FILE.py:FUNCTION or './PROGRAM {graph} {seed}'",
    )
    option("--budget", type=_number, metavar="B", help="the most evaluations to spend")
    option("--time-limit", type=float, metavar="SECONDS", help="the most time (auto: 60)")
    option(
        "--param",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="a parameter of the algorithm",
    )
    _add_graph_file(solve)

    exits = "Ctrl-C gives the best coloring so far. Exit status: 0, or 2 on bad input."
    minimize = command("minimize", "color a graph file with as few colors as possible", exits)
    option = minimize.add_argument
    option(
        "--time-limit",
        type=float,
        default=60,
        metavar="SECONDS",
        help="the most time (default: 60)",
    )
    _add_graph_file(minimize)

    option = command("generate", "write a random graph as DIMACS").add_argument
    option(
        "kind", metavar="KIND", help="uniform, equipartite, flat, or random (may have no coloring)"
    )
    option("-n", type=_number, required=True, help="the number of vertices")
    option("-p", type=float, required=True, help="the edge density between color classes")
    option("-k", type=_number, default=3, help="the number of classes (default: 3)")
    option("--seed", type=_number, default=0, metavar="S", help="the random seed (default: 0)")
    option("--variability", type=_number, default=0, metavar="D", help="for uniform: 0 to k-1")
    option("--flatness", type=_number, default=0, metavar="F", help="for flat: 0 or more")
    option("--output", "-o", default="-", metavar="F", help="the file (default: standard output)")

    option = command("run", "compute and store the runs that a grid lacks").add_argument
    option("grid", metavar="GRID", help=_GRID_HELP)
    option("--runs", type=_number, metavar="N", help="runs for each graph and algorithm")
    option("--workers", type=_number, metavar="N", help="processes (default: one for each core)")
    option("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler instead")
    option("--store", metavar="DIR", help=_STORE_HELP)
    option("--dry-run", action="store_true", help="only say what is missing, and for how long")

    option = command("export", "write a grid's stored runs to one file").add_argument
    option("grid", metavar="GRID", help=_GRID_HELP)
    option("output", metavar="F", help="F.parquet, which is itself a shard, or F.csv")
    option("--store", metavar="DIR", help=_STORE_HELP)

    option = command("graphs", "write a grid's graphs as DIMACS files, with an index").add_argument
    option("grid", metavar="GRID", help=_GRID_HELP)
    option("folder", metavar="DIR", help="a new folder")

    option = command("book", "execute the notebooks and build the book").add_argument
    option("--profile", default="paper", help="paper (default), quick, or a grid's TOML file")
    option(
        "--out", default="site", metavar="DIR", help="the site is DIR/index.html (default: site)"
    )
    option(
        "-p",
        "--parameter",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="set a parameter in every notebook that has it",
    )
    option("--notebooks", metavar="DIR", help="a folder with your copies, and chapters of your own")
    option("--pdf", action="store_true", help="also write DIR/gc3.pdf, with Chromium or Chrome")
    option(
        "--repository",
        metavar="ADDRESS",
        help="its GitHub address, for buttons that open a chapter on Binder and GitHub, or none "
        "(default: this checkout's origin, if that is on GitHub)",
    )

    option = command(
        "init", "copy the notebooks and the manual to a folder of your own"
    ).add_argument
    option("folder", metavar="DIR", help="where to put them; no existing file is overwritten")
    return parser


def _add_graph_file(command: argparse.ArgumentParser) -> None:
    """The options of a command that reads a graph and gives a coloring."""
    option = command.add_argument
    option("file", metavar="FILE", help="a graph file, or - for standard input")
    option("--seed", type=_number, default=0, metavar="S", help="the random seed (default: 0)")
    option("--json", action="store_true", help="print the result as JSON")
    option("--output", "-o", metavar="F", help="write the coloring as CSV, or all as F.json")
    option("--plot", metavar="F", help="draw the graph to F.png, F.svg or F.pdf")
    option = command.add_argument_group("when a file is ambiguous").add_argument
    option(
        "--format",
        help="adjlist, dimacs, dimacs-binary, edgelist, gal, gml, graph6, graphml, gwt, json, "
        "matrix, metis, mtx, pace, pajek, sif, sparse6 or stu",
    )
    option("--encoding", help="the text's encoding, such as cp1250")
    option("--delimiter", help="a table's separator: a character, tab or space")
    option(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="an edge list's first row is a header or its size",
    )
    option(
        "--columns",
        metavar="A,B",
        help="its two vertex columns, by name or number from 1. With --join, "
        "the students' column and then all that hold exams",
    )
    option(
        "--join",
        metavar="COLUMN",
        help="join the values of this column that share a value of the other, such as exams that "
        "share a student. If the exams have several columns, name any of them",
    )
    option(
        "--split",
        metavar="MARK",
        help="what separates the names in a cell: a character, space, newline or none",
    )
    option(
        "--fill-down",
        action=argparse.BooleanOptionalAction,
        help="an empty cell in the first column repeats the one above it",
    )
    option("--ignore-count", action="store_true", help="accept fewer edges than declared")
    option(
        "--index", type=_number, metavar="K", help="take graph K, from 1, of a graph6 or Pajek file"
    )


def _number(text: str) -> int | float:
    """300000, 300,000 or 3e5. The command says whether it needs a whole number."""
    digits = text.replace(",", "") if all(len(x) == 3 for x in text.split(",")[1:]) else text
    try:
        return int(digits) if digits.lstrip("-").replace("_", "").isdigit() else float(digits)
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a number, got {text!r}") from None


def _say(message: object) -> None:
    with contextlib.suppress(OSError):  # the terminal may be gone
        print(f"gc3: {message}", file=sys.stderr, flush=True)


def _interrupt_once(number: int, _frame: object) -> None:
    """A dropped connection signals twice, and the second must not cut the storing short."""
    signal.signal(number, signal.SIG_IGN)
    raise KeyboardInterrupt


def _warn(message: object, said: list[str]) -> None:
    said.append(str(message))
    _say(f"warning: {message}")


def help_as_markdown() -> str:
    """Each command's --help, so that the manual cannot drift from the program."""
    commands = next(a for a in build_parser()._actions if isinstance(a, argparse._SubParsersAction))
    sections = []
    for name, parser in commands.choices.items():
        parser.formatter_class = lambda prog: argparse.HelpFormatter(prog, width=84)
        sections.append(f"## gc3 {name}\n\n```text\n{parser.format_help()}```\n")
    return "\n".join(sections)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    options = build_parser().parse_args(arguments)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    previous = {signal.SIGTERM: signal.signal(signal.SIGTERM, signal.default_int_handler)}
    if sys.platform != "win32" and signal.getsignal(signal.SIGHUP) == signal.SIG_DFL:  # no nohup
        previous[signal.SIGHUP] = signal.signal(signal.SIGHUP, _interrupt_once)
    try:
        with warnings.catch_warnings():
            options.warnings = []  # for --json
            warnings.showwarning = lambda message, *_, **__: _warn(message, options.warnings)
            command = importlib.import_module(f"gc3core.cli.commands.{options.command}")
            status = command.main(options)
            sys.stdout.flush()
            return int(status or 0)
    except KeyboardInterrupt:
        stores_runs = options.command in ("run", "book")
        _say("interrupted; finished runs are stored" if stores_runs else "interrupted")
        if options.command in ("solve", "minimize", "generate"):
            os._exit(INTERRUPTED)  # a thread may be inside the compiler, which cannot be joined
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + 13
    except (Gc3Error, OSError) as error:
        _say(f"error: {error}")
    except MemoryError:
        _say("error: out of memory")
    except ModuleNotFoundError as error:
        extra = "plot" if options.command in ("solve", "minimize") else "book"
        _say(f"error: this needs {error.name}: install gc3core with its [{extra}] extra")
    except Exception as error:  # Python's own exit status, 1, would read as "not found"
        if sys.flags.dev_mode:
            raise
        _say(f"error: {type(error).__name__}: {error}. PYTHONDEVMODE=1 shows where")
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
    return BAD_INPUT
