"""Run coloringsolver and HEAD in processes of their own, on one core."""

import itertools
import math
import os
import re
import resource
import subprocess
from pathlib import Path

# coloringsolver's two weighting searches, by our names for them.
WEIGHTINGS = {
    "coloringsolver_edges": "local-search-row-weighting",
    "coloringsolver_vertices": "local-search-row-weighting-2",
}
# HEAD's cycle of ten generations, with shorter tabu searches than its default, to suit a minute.
_HEAD_OPTIONS = ("-w", "10", "-i", "8000")


def weighting_colors(program: str, algorithm: str, file: Path, seconds: float) -> int:
    """The fewest colors that coloringsolver finds. It keeps its own time limit."""
    command = [program, "-i", str(file), "-a", algorithm, "-t", str(seconds), "-v", "1"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return int(re.findall(r"Number of colors: +(\d+)", printed)[-1])


def _head(program: str, file: Path, k: int, seconds: float, *options: str) -> tuple[str, float]:
    """What HEAD prints, and its CPU seconds. One thread does the work of its two."""
    limit = math.ceil(seconds)
    before = os.times()
    finished = subprocess.run(
        [str(Path(program).resolve()), "-q", *options, file.name, str(k)],
        cwd=file.parent,
        env={**os.environ, "OMP_NUM_THREADS": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (limit, limit)),
        capture_output=True,
        text=True,
    )
    spent = sum(os.times()[2:4]) - sum(before[2:4])
    if finished.returncode and spent < seconds - 1:
        raise RuntimeError(f"HEAD failed: {finished.stderr}")
    return finished.stdout, spent


def head_colors(program: str, file: Path, k: int, seconds: float) -> bool:
    """Whether HEAD finds a coloring with k colors. When it gives up, it gets another seed."""
    for seed in itertools.count(1):
        printed, spent = _head(program, file, k, seconds, "-d", str(seed), *_HEAD_OPTIONS)
        seconds -= spent
        if "nb conflicted edges: 0\n" in printed or seconds < 1:
            break
    return "nb conflicted edges: 0\n" in printed


def head_iteration(program: str, file: Path, k: int, iterations: int, seed: int) -> float:
    """The seconds of one iteration of HEAD's Tabucol, without its reading of the file."""
    short, long = (
        _head(program, file, k, 3600, "-t", "-d", str(seed + 1), "-i", str(count))[1]
        for count in (1, iterations + 1)
    )
    return (long - short) / iterations
