"""Trace functions, against Sage and the definitions, and the notebook."""

import cmath
import json
import pickle
from pathlib import Path

import numpy as np
import pytest
from passagemath_schemes import GF, latex
from sage.crypto.boolean_function import BooleanFunction

import kloosterman as kl


@pytest.mark.parametrize("n", [3, 6, 9])
def test_sage_agrees_on_the_spectrum_by_the_dot_product(n):
    K = GF(2**n)
    g = K.gen()
    for terms in [(g, 3)], [(g**2, -1), (K(1), 7), (g, 0)], [(g + 1, 2**100 + 5)]:
        f = kl.TraceFunction(K, terms)

        def value(x, terms=terms):
            return int(sum(c * (x**d if x or not d else 0) for c, d in terms).trace())

        judge = BooleanFunction([value(K.from_integer(i)) for i in range(2**n)])
        assert BooleanFunction(f.truth_table()) == BooleanFunction(f.truth_table_hex()) == judge
        spectrum = list(judge.walsh_hadamard_transform())
        assert f.walsh_spectrum("dot").tolist() == spectrum
        assert f.walsh_coefficient(K.from_integer(5), "dot") == spectrum[5]
        assert f.walsh_histogram() == {w: spectrum.count(w) for w in spectrum}
        assert f.nonlinearity() == judge.nonlinearity()
        assert (f.is_bent(), f.is_balanced()) == (judge.is_bent(), judge.is_balanced())
        assert f.terms == terms and f.domain is K and f(g) == value(g)
        assert f.walsh_spectrum()[2] == sum((-1) ** (value(x) + int((g * x).trace())) for x in K)


def test_a_ternary_spectrum_is_that_of_the_definition():
    F, w = kl.Field(3, 3), cmath.exp(2j * cmath.pi / 3)
    f, elements = kl.TraceFunction(F, "t*x^2 + x^-1"), [F(i) for i in range(27)]
    values = [(F.t * x * x + x**25).trace() for x in elements]
    expected = [sum(w ** (values[int(x)] - (b * x).trace()) for x in elements) for b in elements]
    assert f.values().tolist() == values
    assert np.allclose(f.walsh_spectrum() @ [1, w], expected)
    assert f.walsh_coefficient(4) == tuple(f.walsh_spectrum()[4])
    assert f.walsh_coefficient(4) in f.walsh_histogram() and f.degree() == 5


def test_the_normal_form_of_the_trace_is_linear():
    F = kl.Field(2, 8)
    form = kl.TraceFunction(F, [(1, 2)]).algebraic_normal_form()
    assert form.nonzero()[0].tolist() == [2**i for i in range(8) if (F.t**i).trace()]


def test_bent_functions_are_trace_functions():
    dillon = kl.bent(kl.known(GF(2**5)), r=5)
    assert dillon.trace_function().domain is dillon.domain
    assert dillon.trace_function().is_hyper_bent() and dillon != kl.bent(kl.known(GF(2**5)))
    assert pickle.loads(pickle.dumps(dillon.dual())).dual() == dillon

    f = kl.bent(kl.find(kl.Field(2, 6), value=4, seed=1)[0])
    spectrum = f.trace_function().walsh_spectrum()
    assert (spectrum == 64 - 128 * f.dual().values().astype(int)).all()
    assert f.dual()(77) == (spectrum[77] < 0)
    with pytest.raises(ValueError, match="no formula"):
        f.dual().trace_function()
    with pytest.raises(ValueError, match="limit of 24"):
        kl.bent(kl.find(kl.Field(2, 26), value=4, seed=1)[0]).dual()


def test_functions_are_values_that_show_as_latex():
    f = kl.TraceFunction(kl.Field(2, 8), "(t + 1)*x^-1 + x^10")
    assert len({f, pickle.loads(pickle.dumps(f)), kl.TraceFunction(f.domain, str(f))}) == 1
    assert latex(f) == r"\operatorname{Tr}\left(\left(t + 1\right) x^{-1} + x^{10}\right)"
    dillon = kl.bent(kl.Field(2, 4)(1))
    assert dillon._repr_latex_() == r"$\operatorname{Tr}\left(x^{2^{4} - 1}\right)$"


def test_the_notebook(monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "Agg")
    notebook = json.loads((Path(__file__).parents[1] / "bent.ipynb").read_text("utf-8"))
    names = {}
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    names["figure"].canvas.draw()
    assert set(names["spectrum"]) == {-1024, 1024} and len(names["axes"].patches) > 20
