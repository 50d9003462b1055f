"""Bad input raises an ordinary exception that names the cause."""

import inspect
import itertools
import shutil

import numpy as np
import pytest

import kloosterman as kl

F, G, T = kl.Field(2, 8), kl.Field(2, 8, "conway"), kl.Field(3, 5)

REFUSALS = {
    ValueError: [
        ("must be 2 or 3, not 5", lambda: kl.known(kl.Field(5, 3))),
        ("from 1 to 1024, not -1", lambda: kl.Field(2, -1)),
        ("from 1 to 1024", lambda: kl.Field(2, 10**5000)),
        ("reducible", lambda: kl.Field(2, 8, "t^8 + 1")),
        ("degree 4", lambda: kl.Field(2, 8, "t^4 + t + 1")),
        ("Conway", lambda: kl.Field(2, 1000, "conway")),
        ("not below 2.8", lambda: F(256)),
        ("not below 2.8", lambda: F(2**200)),
        ("negative", lambda: F(-2)),
        ("negative", lambda: kl.is_zero(np.array([1, -7]), F)),
        ("read_as", lambda: F("1", "roman")),
        ("read_as='hex'", lambda: F("0083")),
        ("modulus='conway'", lambda: F("Z(2^8)")),
        ("count", lambda: kl.find(F, 0)),
        ("not an element", lambda: F(repr(G(3)))),
        ("Embedding", lambda: F(3) + G(3)),
        ("Embedding", lambda: F(3) < T(3)),
        ("Embedding", lambda: kl.is_zero([F(3), G(3)])),
        ("Embedding", lambda: kl.order([F(1), 0, 0, 0, G(3)])),
        ("digits or a residue", lambda: F(3) + 2),
        ("digits or a residue", lambda: kl.order([1, 2, 0, 0, F(3)])),
        ("0", lambda: kl.height(F(0))),
        ("is 0", lambda: kl.height([F(1), F(0)])),
        ("singular", lambda: kl.order([1, 0, 0, 0, F(0)])),
        ("not 2", lambda: kl.order([F(1), F(1)])),
        ("catalogue", lambda: kl.known(kl.Field(2, 200))),
        ("catalogue", lambda: kl.zeros(kl.Field(2, 200))),
        ("start at a zero", lambda: kl.zeros(F, start=0)),
        ("too large", lambda: kl.count(kl.Field(2, 200))),
        ("not both", lambda: kl.find(F, value=4, min_height=3)),
        ("height 50", lambda: kl.find(F, min_height=50)),
        ("threads", lambda: kl.find(F, threads=0)),
        ("seed", lambda: kl.find(F, seed=-1)),
        ("time_limit", lambda: kl.find(F, time_limit=float("nan"))),
        ("shard", lambda: kl.find(F, shard=(3, 3))),
        ("characteristics", lambda: kl.Embedding(F, T)),
        ("divide", lambda: kl.Embedding(F, kl.Field(2, 12))),
        ("K", lambda: kl.bent(F(1))),
        ("must be prime to", lambda: kl.bent(kl.known(F), r=257)),
        ("factor x.d of its own", lambda: kl.TraceFunction(F, "(x+1)*x^3")),
        ("'trace' or 'dot'", lambda: kl.TraceFunction(F, "x").walsh_spectrum("vector")),
        ("fewer than 2.31", lambda: kl.TraceFunction(kl.Field(2, 40), "x^3").nonlinearity()),
        ("GF.2.16.", lambda: kl.bent(kl.known(F), F)),
    ],
    TypeError: [
        ("integer, not float", lambda: kl.Field(2, 8.0)),
        ("not list", lambda: kl.Field(2, 2, [1, 1, 1])),
        ("not from float", lambda: F(1.0)),
        ("unsupported operand", lambda: F(1) + 1.0),
        ("third argument", lambda: pow(F(2), 2, 3)),
        ("needs its field", lambda: kl.is_zero(131)),
        ("need their field", lambda: kl.is_zero(np.arange(3))),
        ("not NoneType", lambda: kl.is_zero([F(1), None])),
        ("must be a pair", lambda: kl.TraceFunction(F, [3, 5])),
        ("exponent", lambda: kl.TraceFunction(F, [(1, 0.5)])),
        ("whole field", lambda: kl.is_zero(F)),
        ("finite field", lambda: kl.known(256)),
        ("progress", lambda: kl.find(F, progress="yes")),
    ],
    ZeroDivisionError: [
        ("no inverse", lambda: F(1) / F(0)),
        ("no inverse", lambda: 1 / T(0)),
        ("no inverse", lambda: F(0) ** -1),
    ],
    MemoryError: [
        ("needs .* of memory", lambda: kl.spectrum(kl.Field(2, 60))),
        ("needs .* of memory", lambda: kl.spectrum(kl.Field(3, 200))),
        ("memory", lambda: kl.bent(kl.known(kl.Field(2, 30))).values()),
        ("memory", lambda: kl.TraceFunction(kl.Field(3, 40), "x^2").values()),
        ("too long", lambda: kl.bent(kl.known(kl.Field(2, 30))).truth_table()),
    ],
}


@pytest.mark.parametrize(
    ("error", "cause", "call"), [(error, *row) for error, rows in REFUSALS.items() for row in rows]
)
def test_refusals(error, cause, call):
    with pytest.raises(error, match=cause):
        call()


def test_a_checkpoint_that_cannot_be_made(tmp_path):
    with pytest.raises(OSError, match="checkpoint"):
        kl.find(F, checkpoint=tmp_path / "missing" / "search.txt")


def test_a_checkpoint_that_cannot_be_saved_loses_no_result(tmp_path):
    (folder := tmp_path / "folder").mkdir()
    with pytest.warns(RuntimeWarning), pytest.raises(OSError, match="checkpoint") as caught:
        kl.find(
            kl.Field(2, 30),
            checkpoint=folder / "search.txt",
            progress=lambda _: shutil.rmtree(folder, ignore_errors=True),
        )
    assert kl.is_zero(caught.value.found) == [True]


def test_no_argument_causes_a_panic(tmp_path, monkeypatch):
    """Tries each odd value for each parameter. A panic is not an Exception, and so fails."""
    monkeypatch.chdir(tmp_path)
    odd = [None, -1, 0, 3, 2**64, 10**400, 1.5, "", "\ud800", "a\0", b"1", [], [[]], {}, (1, 2)]
    odd += [F, T, F(0), T(1), kl.Field(2, 1)(1), [F(1), T(1)], np.zeros((2, 0)), np.array(1), int]
    a = kl.known(F)
    good = {"a": a, "field": F, "curve": [1, 0, 0, 0, a], "small": F, "large": G, "p": 2, "n": 8}
    good |= {"rank": 3, "b": 1, "c": 20, "max": 4, "k": 3, "code": "melas"}
    good |= {"coefficients": [1, a], "coordinates": [], "order": 5, "terms": [(1, 3)]}
    functions = [getattr(kl, name) for name in kl.__all__ if name not in ("Element", "Progress")]
    refused = 0
    for function in functions:
        names = inspect.signature(function).parameters
        for name, value in itertools.product(names, odd):
            try:
                function(**{key: good[key] for key in names if key in good} | {name: value})
            except (ValueError, TypeError, OSError, MemoryError):
                refused += 1
    assert refused > 500
