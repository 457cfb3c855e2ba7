"""Pyodide cannot start a thread. The solver's stages must run all the same."""

import numpy as np
import pytest

import pcpwidget as pcp
from pcpwidget.ordering.optimal import relaxation


def test_a_wide_table_is_solved(monkeypatch):
    refused = []

    def refuse(thread):
        refused.append(thread)
        raise RuntimeError("can't start new thread")

    table = np.random.default_rng(0).normal(size=(40, 30))
    expected = pcp.find_order(table, measure="pearson", time_limit=None)
    # With no cuts the relaxation proves too little, so the integer program is needed.
    monkeypatch.setattr(relaxation, "violated_cuts", lambda *_: [])
    monkeypatch.setattr("threading.Thread.start", refuse)
    found = pcp.find_order(table, measure="pearson", time_limit=None)
    assert refused
    assert found.is_optimal
    assert found.score == pytest.approx(expected.score)
