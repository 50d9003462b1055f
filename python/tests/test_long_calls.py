"""Ctrl-C, the GIL and memory. What could disturb pytest runs in a process of its own."""

import os
import subprocess
import sys
import threading
import time

import pytest
from passagemath_schemes import GF

import kloosterman as kl
from kloosterman._field import View

# The alarm comes from a Python thread, which can run only if the call has released the GIL.
INTERRUPTED = """
import os, signal, threading, time
import numpy
import kloosterman as kl
signal.signal(signal.SIGINT, signal.default_int_handler)
{before}
def interrupt():
    global sent
    sent = time.monotonic()
    os.kill(os.getpid(), signal.SIGINT)
threading.Timer(0.3, interrupt).start()
try:
    {call}
    raise SystemExit("the call ended by itself")
except KeyboardInterrupt as error:
    assert time.monotonic() - sent < {patience}, time.monotonic() - sent
    {after}
"""


def run(script, folder):
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=folder, capture_output=True, text=True, timeout=200
    )
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


def interrupt(folder, call, before="", after=""):
    """Uninterrupted, each call would take far longer than a busy machine is allowed here."""
    run(INTERRUPTED.format(call=call, before=before, after=after, patience=5), folder)


@pytest.mark.parametrize(
    ("before", "call"),
    [
        ("", "kl.spectrum(kl.Field(3, 17))"),
        ("", "kl.histogram(kl.Field(2, 48))"),
        ("", "kl.moments(kl.Field(2, 1024), 400)"),
        ("", "kl.l_polynomial(kl.Field(2, 20), 400)"),
        ("", "kl.weights('melas', kl.Field(2, 15))"),
        ("", "kl.heights(kl.Field(2, 56))"),
        ("a = kl.Field(3, 700).random()", "kl.kloosterman_sum([a] * 1000)"),
        ("a = numpy.full(10**8, 77, 'uint8')", "kl.height(a, kl.Field(3, 100))"),
        ("", "kl.is_zero(range(10**10), kl.Field(2, 75))"),
        ("import itertools", "kl.is_zero(itertools.repeat(1), kl.Field(2, 75))"),
        ("", "kl.log(range(1, 10**4), kl.Field(2, 49, 'conway'))"),
        ("P = kl.Weierstrass(kl.Field(3, 500).t).random_point()", "P * 7**10**6"),
        ("x = kl.Polynomial.x(kl.Field(3, 200))", "(x**500 + x + x.field.t).factors()"),
        ("", "list(kl.Field(2, 75))"),
        ("", "list(kl.zeros(kl.Field(2, 75)))"),
        ("from passagemath_schemes import GF; K = GF(2**127)", "kl.find(K)"),
    ],
)
def test_ctrl_c(tmp_path, before, call):
    interrupt(tmp_path, call, before)


def test_ctrl_c_saves_the_checkpoint_and_keeps_the_results(tmp_path):
    search = "kl.find(kl.Field(2, 100), {}, min_height=20, checkpoint='c', {})"
    interrupt(
        tmp_path,
        search.format(10**9, "progress=lambda p: p.found and not timer.ident and timer.start()"),
        # Sends the signal only once there is a result.
        before="timer = threading.Timer(0, lambda: interrupt())\n"
        "threading.Timer = lambda *_: threading.Thread()",
        after=f"assert error.found == {search.format('len(error.found)', 'time_limit=30')} != []",
    )


def test_a_walk_goes_on_after_an_interrupt(tmp_path):
    interrupt(
        tmp_path,
        "taken.extend(walk)",
        before="F = kl.Field(2, 75); walk, taken = kl.zeros(F), []",
        after="taken.append(next(walk)); assert all(a == b for a, b in zip(taken, kl.zeros(F)))",
    )


def test_a_walk_in_sages_field_loses_nothing_while_it_converts(monkeypatch):
    field, export, failures = GF(2**10), View.export, [KeyboardInterrupt]

    def interrupted(self, a):
        if failures:
            raise failures.pop()
        return export(self, a)

    monkeypatch.setattr(View, "export", interrupted)
    walk = kl.zeros(field)
    with pytest.raises(KeyboardInterrupt):
        next(walk)
    assert len(set(walk)) == kl.count(field)


@pytest.mark.parametrize("delay", [0.002, 0.01, 0.05])
@pytest.mark.parametrize(
    "call", ["kl.find(F)", "kl.kloosterman_sum(F.t)", "kl.Embedding(kl.Field(3, 500), F)"]
)
def test_a_fork_after_an_interrupt_can_use_the_field(tmp_path, call, delay):
    """The interrupted call may be building the field's tables in the background at that moment."""
    script = f"""
import os, signal
import kloosterman as kl
F = kl.Field(3, 1000)
signal.signal(signal.SIGALRM, signal.default_int_handler)
try:
    signal.setitimer(signal.ITIMER_REAL, {delay})
    while True:
        {call}
except KeyboardInterrupt:
    if not os.fork():
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(60)
        a = F.t + 1
        os._exit(a / a != 1 or a.frobenius(-1) ** 3 != a)
print(os.wait()[1])
"""
    assert run(f"import warnings; warnings.simplefilter('ignore'){script}", tmp_path) == "0\n"


def test_threads_share_iterators(tmp_path):
    """It has its own process, since PARI crashes if another thread collects Sage's garbage."""
    script = """
from concurrent.futures import ThreadPoolExecutor
import kloosterman as kl
field = kl.Field(2, 16)
for make in kl.zeros, iter:
    with ThreadPoolExecutor(4) as pool:
        parts = list(pool.map(list, [make(field)] * 4))
    assert sorted(a for part in parts for a in part) == sorted(make(field))
"""
    run(script, tmp_path)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("use", ["str(a)", "repr(a)", "int(a)", "a.coefficients()", "a**-5"])
def test_filling_the_memory_raises_memory_error(tmp_path, use):
    script = f"""
import resource
import kloosterman as kl
a = kl.Field(3, 200).t ** -1
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 3 * 10**6,) * 2)
try:
    [{use} for _ in range(10**9)]
except MemoryError:
    print("refused")
"""
    assert run(script, tmp_path) == "refused\n"


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(
    "call",
    [
        "kl.kloosterman_sum(kl.Field(3, 500).t)",
        "kl.order([1, 0, 0, 0, kl.Field(2, 700).t])",
        "1 / (kl.Field(3, 1024).t + 1)",
        "kl.find(kl.Field(2, 32), seed=1)",
        "kl.Field(2, 31)(5).log()",
        "(kl.Polynomial.x(kl.Field(3, 3)) ** 5000 + 1) % kl.Polynomial(kl.Field(3, 3), [5, 1])",
        "kl.height(range(1, 20_000), kl.Field(2, 200))",
        "len(list(kl.zeros(kl.Field(2, 26))))",
        "kl.bent(kl.known(kl.Field(2, 10))).truth_table_hex()",
    ],
)
def test_under_any_cap_a_call_finishes_or_raises_memory_error(tmp_path, call):
    script = f"""
import resource
import kloosterman as kl
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
_, hard = resource.getrlimit(resource.RLIMIT_AS)
for refusals in range(200):
    resource.setrlimit(resource.RLIMIT_AS, (used + refusals * 10**6, hard))
    try:
        result = {call}
        break
    except MemoryError:
        pass
resource.setrlimit(resource.RLIMIT_AS, (hard, hard))
assert refusals and result == {call}
"""
    run(script, tmp_path)


def test_an_exception_in_the_callback_ends_the_search():
    with pytest.raises(ZeroDivisionError):
        kl.find(kl.Field(2, 127), progress=lambda _: 1 / 0)


def test_searches_run_side_by_side():
    field, results = kl.Field(3, 18), []
    threads = [
        threading.Thread(target=lambda: results.append(kl.find(field, 2, seed=1))) for _ in range(3)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert results == [kl.find(field, 2, seed=1)] * 3


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_dropped_walk_ends_its_thread():
    def threads():
        return len(os.listdir("/proc/self/task"))

    before, deadline = threads(), time.monotonic() + 30
    for _ in range(10):
        next(kl.zeros(kl.Field(2, 40)))
    while threads() > before:
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_dropped_fields_are_freed(tmp_path):
    """Each field's tables take over 50 kB, so a leak would show as 25 MB."""
    script = """
import kloosterman as kl
base = kl.Field(2, 127)
def use(rounds):
    for _ in range(rounds):
        a = kl.Field(2, 127, base.random().minimal_polynomial()).random()
        kl.height(1 / a), kl.height([a]), kl.kloosterman_sum(a)
    return int(open("/proc/self/statm").read().split()[1]) * 4096
print(-use(50) + use(500))
"""
    assert int(run(script, tmp_path)) < 5e6


def test_nothing_heavy_is_imported(tmp_path):
    script = """
import sys
import kloosterman as kl
kl.is_zero([kl.bent(kl.known(kl.Field(2, 8))).domain.t])
print({"sage", "galois", "numpy"} & sys.modules.keys())
"""
    assert run(script, tmp_path) == "set()\n"
