"""The library as a guest in the interpreter: its lock, signals, fork, floating-point mode and memory."""

import platform
import sys
import threading
import time
from collections.abc import Callable

import numpy as np
import pytest

import dualfit
from dualfit import _library

Python = Callable[[str], str]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it uses fork, signals or /proc")


def endless_solve(progress: Callable[[dualfit.Progress], object]) -> dualfit.Result:
    """No machine proves the optimum of random costs of this size."""
    costs = np.random.default_rng(0).random((400, 400), np.float32)
    return dualfit.solve(costs, 20, metric="precomputed", objective="median", effort="exact", threads=1, progress=progress)


def test_other_threads_run_while_the_library_waits(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(_library, "_WAIT", 600)  # so that the waiting thread does not come back to Python by itself
    costs = np.random.default_rng(0).random((400, 400), np.float32)
    request = {"input": {"input": "matrix"}, "options": {"k": 20, "objective": "median", "effort": "exact", "time_limit_ns": 500 * 10**9}}
    with _library.Call("solve", request, {"data": costs}) as call:
        threading.Timer(0.3, call.stop).start()
        call.wait()
        assert call.reply()["result"]["stop"] == "cancelled"


def test_progress_comes_on_the_callers_thread_and_can_stop_the_solve() -> None:
    heard = []

    def listen(progress: dualfit.Progress) -> None:
        heard.append((threading.current_thread(), progress))
        if progress.nodes:
            raise LookupError

    with pytest.raises(LookupError):
        endless_solve(listen)
    assert {thread for thread, _ in heard} == {threading.current_thread()}
    assert 0 < heard[-1][1].lower_bound < heard[-1][1].cost


def test_progress_shows_a_line(points: np.ndarray, capsys: pytest.CaptureFixture[str]) -> None:
    dualfit.solve(points, 3, progress=True)
    assert " s: " in capsys.readouterr().err


@on_linux
def test_ctrl_c_gives_the_best_answer_so_far(fresh_python: Python) -> None:
    script = """
        import os, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job ignores it
        dualfit._library._GRACE = 600  # so that a busy machine gives an answer too
        costs = np.random.default_rng(0).random((400, 400), np.float32)
        press = threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT))
        try:
            dualfit.solve(costs, 20, metric="precomputed", objective="median", effort="exact",
                          progress=lambda progress: press.ident or press.start())
        except KeyboardInterrupt as interrupt:
            dualfit.verify(costs, interrupt.result)
            print(interrupt.result.stop, dualfit.solve([0, 1, 2], 1).cost)
    """
    assert fresh_python(script) == "cancelled 2.0"


def test_ctrl_c_does_not_wait_for_a_slow_answer(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(_library, "_GRACE", 0)

    def press(_: dualfit.Progress) -> None:
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as interrupt:
        endless_solve(press)
    assert not isinstance(interrupt.value, dualfit.Interrupted)
    for thread in threading.enumerate():
        if thread.name == "dualfit-free":
            thread.join(600)
            assert not thread.is_alive()


@on_linux
def test_fork(fresh_python: Python) -> None:
    script = """
        import multiprocessing, os

        def solve():
            try:
                print(dualfit.solve([0, 1, 2], 1).cost, flush=True)
            except dualfit.ForkError as error:
                print("spawn" in str(error), flush=True)

        def in_child(method):
            child = multiprocessing.get_context(method).Process(target=solve)
            child.start()
            child.join()

        if __name__ == "__main__":
            in_child("fork")
            problem = dualfit.Problem([0, 1, 2])
            in_child("fork")
            in_child("spawn")
            if os.fork() == 0:
                del problem  # whose finalizer must not wait for Go
                os._exit(0)
            print(os.wait()[1], dualfit.solve(problem, 1).cost)
    """
    assert fresh_python(script).split() == ["2.0", "True", "2.0", "0", "2.0"]


@on_linux
@pytest.mark.skipif(platform.machine() != "x86_64", reason="it sets the mode through x86-64's fenv_t")
@pytest.mark.parametrize("loaded_first", [False, True])
def test_flush_to_zero_changes_nothing(fresh_python: Python, loaded_first: bool) -> None:
    script = """
        import ctypes, hashlib
        random = np.random.default_rng(0)
        tiny = (random.random((500, 500)) * 1e-39).astype(np.float32)  # all subnormal
        mixed = np.where(random.random((500, 500)) < 0.5, tiny, np.float32(1e-30))
        points = (random.random((600, 20)) * 1e-38).astype(np.float32)
        if {loaded_first}:
            dualfit.solve([0], 1)
        libm, mode = ctypes.CDLL("libm.so.6"), (ctypes.c_uint32 * 8)()
        libm.fegetenv(mode)
        mode[7] |= {bits}
        libm.fesetenv(mode)

        for data, metric in ((tiny, "precomputed"), (mixed, "precomputed"), (points, "manhattan")):
            result = dualfit.solve(data, 5, metric=metric, objective="median", threads=4, effort="fast")
            dualfit.verify(data, result)
            assert result.lower_bound > 0
            print(result.cost, result.lower_bound, hashlib.sha256(result.dual).hexdigest())
        assert (tiny.astype(np.float64).max() == 0) == bool({bits}), "the host's mode has changed"
    """
    flush_to_zero_and_denormals_are_zero = 0x8040
    flushed = fresh_python(script.format(loaded_first=loaded_first, bits=flush_to_zero_and_denormals_are_zero))
    assert flushed == fresh_python(script.format(loaded_first=loaded_first, bits=0))


def resident_mebibytes() -> float:
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("RssAnon")) / 1024


@on_linux
def test_repeated_solves_keep_no_memory() -> None:
    # Each call copies 8 MiB of points, so keeping any one kind of call would take 240 MiB.
    rows = np.random.default_rng(0).random((64, 16384))

    def use_everything() -> None:
        result = dualfit.solve(rows, 2, effort="fast", metric="manhattan")
        dualfit.assign(rows, result)
        dualfit.Problem(rows)
        with pytest.raises(ValueError, match="k: "):
            dualfit.solve(rows, 65)

    use_everything()
    before = resident_mebibytes()
    for _ in range(30):
        use_everything()
    for _ in range(600):  # the library returns its garbage once it is idle
        if resident_mebibytes() < before + 30:
            break
        time.sleep(0.1)
    assert resident_mebibytes() < before + 30


def test_importing_loads_neither_the_library_nor_scikit_learn(fresh_python: Python) -> None:
    assert fresh_python("import sys; print('sklearn' in sys.modules, dualfit._library._loading_process)") == "False None"
