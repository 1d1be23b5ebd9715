import errno
import pickle
import types
from pathlib import Path

import pytest
from numba.core import caching

from gc3core.kernels import jit

SOURCE = """
from gc3core.kernels.jit import kernel, step
LIMIT, UNUSED = {limit}, {unused}
@step
def callee(): return {callee}
@kernel
def entry(more=()): return callee() + LIMIT + len(more)
"""


@pytest.fixture
def define(tmp_path):
    """The file on disk stays as it is, as after an edit that was reverted."""
    (path := tmp_path / "kernel.py").touch()

    def define(**changes):
        source = SOURCE.format(**{"limit": 1, "unused": 1, "callee": 1, **changes})
        exec(compile(source, str(path), "exec"), names := {"__name__": "gc3core.kernels"})
        return names["entry"]

    return define


def test_the_cache_follows_the_code_in_memory(define):
    assert [define()(), define(callee=2)(), define(limit=5)()] == [2, 3, 6]
    unaffected = define(unused=9)
    assert (unaffected(), sum(unaffected.stats.cache_hits.values())) == (2, 1)


def test_the_cache_follows_a_callee_that_is_reached_through_its_module(tmp_path):
    (path := tmp_path / "kernel.py").touch()
    results = []
    for value in (1, 2):
        module = types.ModuleType("gc3core.kernels.other")
        exec(SOURCE.format(limit=0, unused=0, callee=value).partition("@kernel")[0], vars(module))
        names = {"__name__": "gc3core.kernels", "other": module, "kernel": jit.kernel}
        exec(compile("@kernel\ndef entry(): return other.callee()", str(path), "exec"), names)
        results.append(names["entry"]())
    assert results == [1, 2]


def test_without_a_folder_for_the_cache_it_still_compiles(define, monkeypatch, capsys):
    monkeypatch.setattr(caching.CacheImpl, "_locator_classes", [])
    assert define()() == 2
    assert jit._NO_CACHE in capsys.readouterr().err


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("content", [b"", b"\x80\x05junk"])
def test_a_damaged_cache_file_is_replaced(define, tmp_path, capsys, ending, content):
    jit._say_once.cache_clear()
    (first := define())()
    (path,) = Path(first.stats.cache_path).glob(f"*.{ending}")
    path.write_bytes(content)
    assert [define()(), (later := define())()] == [2, 2]
    assert sum(later.stats.cache_hits.values()) == 1
    assert capsys.readouterr().err.count("is damaged") == 1


@pytest.mark.parametrize("size", [1, 4096])
def test_damaged_machine_code_is_compiled_again(define, capsys, size):
    jit._say_once.cache_clear()
    (first := define())()
    (path,) = Path(first.stats.cache_path).glob("*.nbc")
    content = path.read_bytes()
    machine_code = pickle.loads(content)[0][2][0]
    start = content.index(machine_code[:64])
    size = min(size, len(machine_code))
    path.write_bytes(content[:start] + bytes(size) + content[start + size :])
    pickle.loads(path.read_bytes())  # so that only the checksum can notice
    assert [define()(), (later := define())()] == [2, 2]
    assert sum(later.stats.cache_hits.values()) == 1
    assert capsys.readouterr().err.count("is damaged") == 1


def test_a_cache_file_for_other_arguments_is_replaced(define):
    first = define()
    assert [first((0,)), first((0, 0))] == [3, 4]
    one, other = sorted(Path(first.stats.cache_path).glob("*.nbc"))
    other.write_bytes(one.read_bytes())
    assert [define()((0, 0)), (later := define())((0, 0))] == [4, 4]
    assert sum(later.stats.cache_hits.values()) == 1


def test_a_full_disk_only_costs_the_cache(define, monkeypatch, capsys):
    def refuse(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    jit._say_once.cache_clear()
    monkeypatch.setattr(caching.IndexDataCacheFile, "_open_for_write", refuse)
    assert [define()(), define(callee=2)()] == [2, 3]
    assert capsys.readouterr().err.count("cannot write the compile cache") == 1


def test_a_routine_is_cached_and_a_kernel_builds_on_its_cached_form(tmp_path, capsys):
    (path := tmp_path / "kernel.py").touch()

    def define(**values):
        source = SOURCE.replace("step", "routine").format(unused=0, **values)
        exec(compile(source, str(path), "exec"), names := {"__name__": "gc3core.kernels"})
        return names["callee"], names["entry"]

    assert define(limit=0, callee=1)[0]() == 1
    assert capsys.readouterr().err == ""  # only an entry point is announced
    callee, entry = define(limit=10, callee=1)
    assert (entry(), sum(callee.stats.cache_hits.values())) == (11, 1)
    assert define(limit=10, callee=2)[1]() == 12


def test_the_cache_follows_code_outside_the_package_too(tmp_path):
    (path := tmp_path / "kernel.py").touch()
    for value in (1, 2):
        source = SOURCE.format(limit=0, unused=0, callee=value)
        exec(compile(source, str(path), "exec"), names := {"__name__": __name__})
        assert names["entry"]() == value
