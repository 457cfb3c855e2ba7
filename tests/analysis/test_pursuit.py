"""Projection indices against their definitions, and the best projection against an oracle."""

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import eigh, orth, subspace_angles
from scipy.stats import ortho_group

import pcpwidget as pcp
from pcpwidget.geometry.steering import Geodesic, confined, rotate_column_to, rotate_towards


def standard(x):
    return (x - x.mean(axis=0)) / x.std(axis=0)


def within_and_between(y, classes):
    within = between = 0
    for label in set(classes):
        own = y[classes == label]
        within += (own - own.mean(axis=0)).T @ (own - own.mean(axis=0))
        shift = own.mean(axis=0) - y.mean(axis=0)
        between += len(own) * np.outer(shift, shift)
    return within, between


def penalised(matrix, n):
    return 0.8 * matrix + 0.2 * n * np.eye(len(matrix))


def labelled(random, n, p, count):
    classes = random.permutation(np.arange(n) % count)
    x = random.normal(size=(n, p)) + random.normal(size=(count, p))[classes] * random.random()
    return x @ random.normal(size=(p, p)) * 10.0 ** random.integers(-6, 7, p), classes


def lda_optimum(x, classes):
    within, between = within_and_between(orth(standard(x), 1e-9), classes)
    return 1 - np.prod(1 - eigh(between, within + between, eigvals_only=True)[-2:])


@pytest.mark.parametrize("d", [1, 2, 3])
def test_indices_follow_their_definitions(d):
    random = np.random.default_rng(d)
    classes = random.integers(0, 4, 60)
    y = random.normal(size=(60, d)) + 0.4 * classes[:, None]
    holes = (1 - np.mean([np.exp(-row @ row / 2) for row in y])) / (1 - np.exp(-d / 2))
    w, b = within_and_between(y, classes)
    expected = {
        "holes": holes,
        "cmass": 1 - holes,
        "lda": 1 - np.linalg.det(w) / np.linalg.det(w + b),
        "pda": 1 - np.linalg.det(penalised(w, 60)) / np.linalg.det(penalised(w + b, 60)),
    }
    for index, value in expected.items():
        assert pcp.projection_index(y, index, classes=classes) == pytest.approx(value)


@pytest.mark.filterwarnings("ignore:Left out")
@pytest.mark.parametrize("seed", range(40))
def test_lda_reaches_the_eigenvalue_optimum(seed):
    random = np.random.default_rng(seed)
    x, classes = labelled(random, random.integers(30, 200), random.integers(2, 12), 2 + seed % 5)
    if seed % 2:
        x = np.column_stack([x, standard(x)[:, :2] @ [2, -3], x[:, 0]])
    constants = np.full((len(x), seed % 3), 0.1)
    best = pcp.best_projection(np.column_stack([constants, x]), "lda", classes=classes)
    assert best.basis.T @ best.basis == pytest.approx(np.eye(2))
    assert not best.basis[: seed % 3].any()
    assert best.value == pytest.approx(lda_optimum(x, classes), abs=1e-7)
    y = standard(x) @ best.basis[seed % 3 :]
    assert pcp.projection_index(y, "lda", classes=classes) == pytest.approx(best.value)


def test_with_more_columns_than_rows_lda_points_to_pda():
    x, classes = labelled(np.random.default_rng(0), 20, 45, 3)
    with pytest.warns(UserWarning, match="degenerate.*'pda'"):
        assert pcp.best_projection(x, "lda", classes=classes).value == pytest.approx(1)
    w, b = within_and_between(standard(x), classes)
    optimum = 1 - eigh(penalised(w, 20), penalised(w + b, 20), eigvals_only=True)[:2].prod()
    assert pcp.best_projection(x, "pda", classes=classes).value == pytest.approx(optimum)


def planted(shape, random, n):
    if shape == "ring":
        angle = random.uniform(0, 2 * np.pi, n)
        return np.column_stack([np.cos(angle), np.sin(angle)]) + random.normal(0, 0.1, (n, 2))
    if shape == "clusters":
        return random.choice([-3, 3], (n, 1)) + random.normal(size=(n, 1))
    return random.normal(size=(n, 2)) * np.where(random.random((n, 1)) < 0.04, 10, 1)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("index", "shape"), [("holes", "ring"), ("holes", "clusters"), ("cmass", "outliers")]
)
def test_a_planted_shape_is_found_behind_a_rotation(index, shape, seed):
    random = np.random.default_rng(seed)
    signal, mixing = planted(shape, random, 1500), ortho_group.rvs(8, random_state=seed)
    d = signal.shape[1]
    x = standard(np.column_stack([signal, random.normal(size=(1500, 8 - d))])) @ mixing
    best = pcp.best_projection(x, index, seed=seed)
    assert subspace_angles(best.basis, mixing[:d].T).max() < 0.25
    assert best.value == pytest.approx(pcp.projection_index(standard(x) @ best.basis, index))
    assert best.value >= pcp.projection_index(standard(x) @ mixing[:2].T, index)
    assert (best.basis == pcp.best_projection(x, index, seed=seed).basis).all()


def test_a_long_table_is_sampled_and_scored_whole():
    x = np.random.default_rng(0).exponential(size=(30_000, 3))
    with pytest.warns(UserWarning, match="20,000 of 30,000 rows"):
        best = pcp.best_projection(x, "cmass")
    assert best.value == pytest.approx(pcp.projection_index(standard(x) @ best.basis, "cmass"))


def test_what_is_filled_in_or_left_out_is_said():
    x, classes = labelled(np.random.default_rng(1), 90, 3, 3)
    frame = pd.DataFrame(x, columns=["a", "b", "c"]).assign(
        town=list("xyz") * 30, kind=[None, *np.array(list("pqr"))[classes[1:]]]
    )
    frame.loc[3, "a"], frame.loc[4, "b"] = np.nan, np.inf
    with pytest.warns(UserWarning, match="."):
        best = pcp.best_projection(frame, "lda", classes="kind")
    assert best.columns == ["a", "b", "c", "town"]
    for words in ["Missing values of 'a'", "Infinities of 'b'", "'town' (categ", "no class: 1."]:
        assert words in " ".join(best.notices)
    x[3, 0], x[4, 1] = np.delete(x[:, 0], 3).mean(), np.delete(x[:, 1], 4).max()
    assert best.value == pytest.approx(lda_optimum(x[1:], classes[1:]))


@pytest.mark.parametrize("call", [pcp.projection_index, pcp.best_projection])
@pytest.mark.parametrize(
    ("index", "classes", "message"),
    [
        ("hole", None, "did you mean 'holes'"),
        ("lda", None, "there are none; pass classes="),
        ("pda", ["a"] * 30, "only one"),
        ("lda", [0, 1], "2 values but the table has 30"),
        ("lda", np.linspace(0, 1, 30), "too many different numbers"),
    ],
)
def test_bad_input_is_refused(call, index, classes, message):
    with pytest.raises(pcp.InputError, match=message):
        call(np.random.default_rng(0).normal(size=(30, 2)), index, classes=classes)


@pytest.mark.parametrize("seed", range(15))
def test_steering_keeps_a_rotation_and_takes_the_shortest_way(seed):
    p, random = 3 + seed % 5, np.random.default_rng(seed)
    start, other = ortho_group.rvs(p, 2, random_state=seed)
    if seed > 9:
        start, other = np.eye(p), np.eye(p)[:, ::-1]
    end = other[:, :2]
    angles = subspace_angles(start[:, :2], end)
    way = Geodesic(start[:, :2], end)
    assert way.length == pytest.approx(np.linalg.norm(angles))
    part = rotate_towards(start, end, way.length / 4)
    assert part[:, :2] == pytest.approx(way.basis_at(0.25))
    assert subspace_angles(part[:, :2], end) == pytest.approx(0.75 * angles, abs=1e-7)
    assert subspace_angles(rotate_towards(part, end, 9)[:, :2], end).max() < 1e-7
    x, y = random.uniform(-1, 1, 2)
    pointed = rotate_column_to(start, 0, x, y, p)
    assert pointed[0, :2] == pytest.approx(np.array([x, y]) / max(1, np.hypot(x, y)))
    kept = confined(start, np.arange(p) != 1)
    assert not kept[1, :-1].any()
    for rotation in (part, pointed, kept, rotate_column_to(np.eye(p), 0, -1, 0, p)):
        assert rotation @ rotation.T == pytest.approx(np.eye(p))
