"""Programs behind a shell script, as real solvers are."""

import os
import re
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import pyarrow as pa
import pytest

import gc3core as gc
from gc3core import paths
from gc3core.book.study import Study
from gc3core.experiments.store import write_shard
from gc3core.solving.user_code import programs
from tests.helpers import GC3, complete, has_ended

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform == "win32", reason="these need a POSIX shell"),
    pytest.mark.filterwarnings("error::UserWarning"),
]
GRAPHS = 'graphs = { kind = "flat", n = 4, p = 0, seeds = [1, 2] }\n'


@pytest.fixture(autouse=True)
def in_a_folder_with_its_bin_on_the_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}:{os.environ['PATH']}")


def script(name, text):
    path = Path(name)
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)


def grid(command="./wrap {graph}", top=""):
    Path("grid.toml").write_text(f"{top}\n{GRAPHS}algorithms = [{{ algorithm = {command!r} }}]")
    return gc.load_grid("grid.toml")


def run(*arguments, workers=1):
    return gc.run_grid(grid(*arguments), workers=workers, progress=False)


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.parametrize("shell", ["sh", "bash"])
@pytest.mark.parametrize("inner", ["./inner", "inner", "./unbuilt"])
def test_a_program_that_cannot_start_in_a_pipe_is_an_error(shell, inner):
    Path("unbuilt").touch()
    script("wrap", f'{inner} "$1" | tail -n 1')
    with pytest.raises(gc.Gc3Error, match=f"(?s)could not start a program.*{inner}"):
        gc.solve(gc.generate("flat", 4, 0), f"{shell} wrap {{graph}}")


def test_standard_error_is_shown_if_nothing_else_was_printed():
    script("wrap", "echo no licence >&2")
    for _ in ("computed", "stored"):
        with pytest.warns(
            UserWarning, match="in 2 failed runs, wrap printed no colors.*no licence"
        ):
            run()
    script("wrap", "echo gave up >&2; echo c no coloring")
    assert set(run()["detail"]) == {""}


@pytest.mark.parametrize(
    ("wrapper", "words"),
    [
        ('inner "$1" | tail -n 1; echo evaluations 5', "inner: not found"),
        ('echo c starting; timeout 5 inner "$1" | tail -n 1', "inner.*No such file"),
        ("echo c starting; echo 'ValueError: bad' >&2", "ValueError: bad"),
        ("no-such-module load gcc; echo gave up >&2", "no-such-module: not found"),
    ],
)
def test_a_sign_of_a_fault_is_shown_whatever_else_was_printed(wrapper, words):
    script("wrap", wrapper)
    with pytest.warns(UserWarning, match=f"in 2 failed runs, wrap .*{words}"):
        run()
    script("wrap", f"{wrapper}; echo 1 1 1 1")
    assert set(run()["detail"]) == {""}


@pytest.mark.parametrize(
    "wrapper",
    [
        "python3 -S walk.py | tail -n 1",
        'python3 -S \\\n  "$(dirname "$0")/walk.py"',
        ". ./walk.sh",
        "sh walk.sh",
    ],
)
def test_an_edited_source_file_behind_a_wrapper_gets_new_runs(wrapper):
    script("wrap", wrapper)
    for colors in ("", "1 1 1 1"):
        Path("walk.py").write_text(f"print({colors!r})")
        Path("walk.sh").write_text(f"echo {colors}")
        assert set(run()["solved"]) == {bool(colors)}


@pytest.mark.parametrize(
    "wrapper",
    [
        "[ -x built ] || cp /bin/true built; ./built",
        'echo "echo c $1" > "./job.sh"; chmod +x ./job.sh; ./job.sh',
    ],
)
def test_a_wrapper_may_make_the_program_that_it_starts(wrapper):
    script("wrap", wrapper)
    with pytest.warns(UserWarning, match="may not notice"):
        assert len(run()) == 2


def test_a_program_that_is_rebuilt_during_a_grid_is_refused():
    script("walk", "echo '# changed' | tee -a walk")
    script("wrap", "./walk")
    with pytest.raises(gc.Gc3Error, match="has changed since the grid started"):
        run()


def test_utilities_and_interpreters_leave_the_hash_of_version_0_4_as_it_is():
    Path("walk.py").touch()
    script("wrap", 'python3 "$2" "$1" | tail -n 1 | awk 1')
    assert gc.external("./wrap {graph} walk.py --order sort").earlier_revisions == []


def test_a_file_with_a_space_in_its_name_leaves_no_doubt():
    Path("my walk.py").touch()
    assert len(run([sys.executable, "my walk.py", "{graph}"])) == 2


def test_a_worker_may_have_another_build_of_a_systems_program(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "defpath", f"{os.defpath}:{tmp_path / 'bin'}")
    script("wrap", "packaged")
    script("bin/packaged", "true")
    program = gc.external("./wrap {graph}")
    script("bin/packaged", "false")
    program.check_unchanged()
    assert program.as_it_is_now().revision != program.revision


@pytest.mark.parametrize(
    ("command", "wrapper", "program"),
    [
        (["timeout", "10", "walk", "{graph}"], "", "bin/walk"),
        (["sh", "-c", "walk {graph} | tail -n 1"], "", "bin/walk"),
        (["sh", "-c", "$HOME/build/walk {graph}"], "", "build/walk"),
        (["sh", "-c", "~/build/walk {graph}"], "", "build/walk"),
        (["./sub/wrap", "{graph}"], './walk "$1" | tail -n 1', "walk"),
        (["./sub/wrap", "{graph}"], 'exec "$(dirname "$0")/walk" "$1"', "sub/walk"),
        (["./sub/wrap", "{graph}"], 'here=$(dirname "$0")\n"$here/walk" "$1"', "sub/walk"),
        (["./sub/wrap", "{graph}"], "walk \"$1\" | awk '($1 > 0) {print}; /a/'", "bin/walk"),
    ],
)
def test_a_rebuilt_program_gets_new_runs(command, wrapper, program, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    script("sub/wrap", wrapper)
    script(program, "true")
    assert not run(command)["solved"].any()
    script(program, "echo 1 1 1 1")
    assert run(command)["solved"].all()


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (["sh", "-c", "cd build && ./walk {graph}"], "cannot find what ./walk starts"),
        (["sh", "-c", 'for x in build/*; do "$x" {graph}; done'], r"what \$x starts"),
        ([sys.executable, "-m", "walk", "{graph}"], "names no file for python"),
        (["./wrap", "{graph}"], "names no file for python3"),
        ([sys.executable, "walk.py", "{graph}"], "walk.py uses subprocess"),
    ],
)
def test_a_hash_that_may_miss_the_program_warns(command, words):
    script("build/walk", "true")
    script("wrap", "build/walk | python3 -m walk")
    Path("walk.py").write_text("import subprocess")
    for _ in ("computed", "stored"):
        with pytest.warns(UserWarning, match=f"may not notice .*{words}"):
            run(command)
    gc.external([*command, "build/walk"]).warn_if_unsure()


def test_runs_under_the_hash_of_version_0_4_still_load(store):
    script("wrap", "./walk")
    script("walk", "true")
    runs = run()
    (shard,) = store.iterdir()
    released = runs.replace(runs["revision"][0], "6aadd3170755cc3d", regex=True)
    write_shard(pa.Table.from_pandas(released), shard)
    with pytest.warns(UserWarning, match="2 of these runs are from an earlier revision"):
        assert len(gc.load_runs(grid())) == 2


def test_a_collision_on_a_fixed_file_name_is_pointed_out():
    both_have_written = 'until [ "$(wc -l < solution.txt)" -eq 2 ]; do sleep 0.1; done'
    script("wrap", f"echo 1 1 1 1 >> solution.txt; {both_have_written}; cat solution.txt")
    with pytest.raises(gc.Gc3Error, match=r"solution\.txt changed meanwhile. With several workers"):
        run(workers=2)
    script("wrap", "cat solution.txt")
    for path in [Path(), *Path().iterdir()]:
        os.utime(path, (0, 0))
    with pytest.raises(gc.Gc3Error, match=r"8 numbers for 4 vertices\. Its standard error"):
        gc.solve(gc.generate("flat", 4, 0), "./wrap {graph}")


def test_each_run_may_write_beside_its_graph():
    script("wrap", 'cd "$(dirname "$1")"; mkdir new && echo 1 1 1 1 > out.txt; cat out.txt')
    assert run(workers=2)["solved"].all()


CADICAL = """
import sys
from pysat.formula import CNF
from pysat.solvers import Cadical153
solver = Cadical153(CNF(sys.argv[-1]).clauses)
if solver.solve():
    print("s SATISFIABLE\\nv", *solver.get_model(), 0)
sys.exit(10 if solver.get_status() else 20)
"""


def test_the_manuals_wrapper():
    page = (paths.BOOK / "compare.md").read_text("utf-8")
    script("sat.sh", "")
    Path("sat.sh").write_text(re.search(r"```bash\n(.*?)```", page, re.S)[1])
    script("bin/cadical", f'exec {shlex.join([sys.executable, "-c", CADICAL])} "$@"')
    sat = gc.external("./sat.sh {graph}", name="CaDiCaL")
    sat.warn_if_unsure()
    assert Path("bin/cadical").absolute() in sat.files()
    assert gc.solve(gc.generate("flat", 60, 0.1), sat).solved
    assert gc.solve(complete(4), sat).status == "not_found"


def test_doubled_braces_reach_awk():
    command = "echo 1 1 1 1 | awk '{print}' - ; : {graph}"
    with pytest.raises(gc.InputError, match=r"doubled as in \{\{print\}\}"):
        gc.external(["sh", "-c", command])
    assert run(["sh", "-c", command.replace("{print}", "{{print}}")])["solved"].all()


def test_a_budget_that_the_command_cannot_be_told_warns():
    script("wrap", "true")
    with pytest.warns(UserWarning, match=r"wrap has no \{budget\}"):
        run("./wrap {graph}", "budget = 5")
    with pytest.warns(UserWarning, match=r"wrap has no \{budget\}"):
        gc.run_grid(grid("dsatur").using(["dsatur", "./wrap {graph}"]), workers=1)
    run("./wrap {graph} {budget}", "budget = 5")


def test_an_extra_is_not_dropped_for_its_name():
    script("wrap", "true")
    assert len(Study(grid(), extra="./wrap {graph}").grid.solvers) == 1
    with pytest.raises(gc.InputError, match="two algorithms are called 'wrap'"):
        Study(grid(), extra="./wrap {graph} --fast")


def test_ctrl_c_while_the_workers_load_shows_no_traceback():
    script("wrap", "sleep 200")
    grid()
    command = [*GC3, "run", "grid.toml", "--workers", "2"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True) as parent:
        assert b"runs are missing" in parent.stderr.readline()
        time.sleep(0.3)
        os.killpg(parent.pid, signal.SIGINT)
        assert b"Traceback" not in parent.stderr.read()
    assert parent.returncode == 130


@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
@pytest.mark.parametrize("workers", [1, 2])
def test_no_helper_and_no_folder_outlives_an_interruption(how, workers, tmp_path):
    script("wrap", "(sleep 200 & echo $! >> helpers); sleep 200")
    grid()
    (temporary := tmp_path / "tmp").mkdir()
    (helpers := tmp_path / "helpers").touch()
    command = [*GC3, "run", "grid.toml", "--workers", str(workers)]
    with subprocess.Popen(command, env={**os.environ, "TMPDIR": str(temporary)}) as parent:
        try:
            wait_until(lambda: len(helpers.read_text().split()) == workers)
            assert len(list(temporary.glob("gc3-*"))) == workers
        finally:
            parent.send_signal(signal.Signals[how])
    assert all(has_ended(int(pid)) for pid in helpers.read_text().split())
    wait_until(lambda: not list(temporary.glob("gc3-*")))


def test_the_scripts_are_read_again_only_if_a_file_is_not_as_it_was(monkeypatch):
    script("wrap", "solver")
    script("bin/solver", "true")
    program = gc.external("./wrap {graph}")
    with monkeypatch.context() as patch:
        patch.setattr(programs, "reached_files", lambda *_: pytest.fail("they were read"))
        program.check_unchanged()
    Path("bin").rename("elsewhere")  # as another machine may have it
    with pytest.raises(gc.Gc3Error, match="has changed"):
        program.check_unchanged()
    monkeypatch.setenv("PATH", f"{Path('elsewhere').absolute()}:{os.environ['PATH']}")
    program.check_unchanged()
