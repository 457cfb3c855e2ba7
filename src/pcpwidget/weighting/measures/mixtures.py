"""Separation and outliers: how much better than one normal a richer model fits a pair.

Every value is treated as blurred by a little noise, as wide as its column's resolution. This
variance floor enters both models, so ties and discrete values do not raise the weight.
"""

import math
from abc import abstractmethod
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from ...arrays import Array, Floats
from ...errors import whole_number
from ...progress import with_progress
from ...table import Column
from ..binning import CATEGORY_BINS, class_codes
from ..options import number_above
from .kernel import PREPARING, PairKernel
from .moments import Scatter, rows_of, scatter, standardized

#: The lowest variance floor, as a share of the column's variance.
MIN_NOISE = 0.01
#: Models are fitted to at most this many rows, and then evaluated on all.
FITTED_ROWS = 2000
_CHUNK = 20_000

#: Points have the shape (pairs, 3, rows): x, y and 1, or three zeros where a value is missing.
LogDensity = Callable[[Floats], Floats]


def _noise(scores: Floats) -> float:
    """Return a column's variance floor: that of rounding to its median gap between values."""
    gaps = np.diff(np.unique(scores[~np.isnan(scores)]))
    return max(float(np.median(gaps)) ** 2 / 12, MIN_NOISE) if len(gaps) else 1.0


def _inverse(matrices: Floats) -> tuple[Floats, Floats]:
    """Return the inverses of symmetric 2 x 2 matrices, and half their log determinants."""
    determinant = matrices[:, 0, 0] * matrices[:, 1, 1] - matrices[:, 0, 1] ** 2
    adjugate = matrices[:, ::-1, ::-1] * [[1, -1], [-1, 1]]
    return adjugate / determinant[:, None, None], np.log(determinant) / 2


def _covariance(sums: Floats, count: Floats) -> Floats:
    """Return 2 x 2 covariances from the 3 x 3 sums of products of (weighted) points."""
    totals = sums[:, :2, 2:]
    centred = sums[:, :2, :2] - totals * totals.mT / np.maximum(sums[:, 2:, 2:], 1e-300)
    return np.asarray(centred / np.maximum(count, 1)[:, None, None])


def _distances(points: Floats, centre: Floats, precision: Floats, noise: Floats) -> Floats:
    """Return each point's squared Mahalanobis distance, averaged over its noise."""
    offsets = points[:, :2] - centre
    blur = (precision * noise).sum(axis=(1, 2))[:, None]
    return np.asarray((offsets * (precision @ offsets)).sum(axis=1) + blur)


class _LikelihoodRatio(PairKernel):
    """The mean log-likelihood ratio of a model to one normal; 0 if it is no better."""

    fit_cost: float

    def prepare_scores(self, seed: int) -> None:
        """Standardise the columns, find their variance floors, and sample the rows to fit."""
        self.scores = self.stacked(standardized)
        each_column = with_progress(list(self.scores), PREPARING, self.monitor)
        self.noise = np.array([_noise(scores) for scores in each_column])
        self.random = np.random.default_rng(whole_number("seed", seed, 0))
        self.sample = self.scores
        if self.n_rows > FITTED_ROWS:
            rows = self.random.choice(self.n_rows, FITTED_ROWS, replace=False)
            self.sample = self.scores[:, rows]

    @classmethod
    def pair_cost(cls, n_rows: int, has_missing: bool, options: Mapping[str, Any]) -> float:
        if options.get("classes") is not None:
            return 2.0 * (n_rows + 100)
        return cls.row_cost * n_rows + cls.fit_cost * min(n_rows + 10, FITTED_ROWS)

    @abstractmethod
    def fit(self, points: Floats, noise: Floats) -> LogDensity:
        """Fit the model to each pair, and return its log density without the log(2 pi) term."""

    def pairs(self, first: Array, second: Array) -> Floats:
        """Return each pair's weight. A column paired with itself is fitted in one dimension."""
        if self.n_rows < 3:
            return np.zeros(len(first))
        noise = np.stack([self.noise[first], self.noise[second]], axis=1)[:, None] * np.eye(2)

        def points_of(scores: Floats) -> Floats:
            x, y = scores[first], scores[second] * (first != second)[:, None]
            points = np.stack([x, y, np.ones_like(x)], axis=1)
            return np.where(np.isnan(x + y)[:, None], 0.0, points) if self.has_missing else points

        log_density = self.fit(points_of(self.sample), noise)
        total, sums = np.zeros(len(first)), np.zeros((len(first), 3, 3))
        for start in range(0, self.n_rows, _CHUNK):
            self.monitor.check()
            points = points_of(self.scores[:, start : start + _CHUNK])
            total += np.einsum("ij,ij->i", log_density(points), points[:, 2])
            sums += points @ points.mT
        count = sums[:, 2, 2]
        normal = -1 - _inverse(_covariance(sums, count) + noise)[1]
        usable = self.varied[first] & self.varied[second] & (count > 2)
        return np.where(usable, np.maximum(total / np.maximum(count, 1) - normal, 0), 0.0)


class Outliers(_LikelihoodRatio):
    """How much better Student's t fits a pair than a normal does."""

    row_cost = 20.0
    fit_cost = 150.0

    def prepare(self, *, degrees_of_freedom: float = 4) -> None:
        self.freedom = number_above("degrees_of_freedom", degrees_of_freedom, 0)
        self.prepare_scores(seed=0)

    def fit(self, points: Floats, noise: Floats) -> LogDensity:
        present = points[:, 2]
        count = np.maximum(present.sum(axis=1), 1)
        row_weights = present
        for _ in range(12):
            sums = (points * row_weights[:, None]) @ points.mT
            # Dividing by the total weight, not the count, converges faster to the same fit.
            total_weight = np.maximum(sums[:, 2, 2], 1e-9 * count)
            centre = sums[:, :2, 2:] / total_weight[:, None, None]
            precision, half_log_det = _inverse(_covariance(sums, total_weight) + noise)
            distances = _distances(points, centre, precision, noise)
            row_weights = present * (self.freedom + 2) / (self.freedom + distances)

        def log_density(points: Floats) -> Floats:
            tails = np.log1p(_distances(points, centre, precision, noise) / self.freedom)
            return np.asarray(-(self.freedom / 2 + 1) * tails - half_log_det[:, None])

        return log_density


class _Mixture:
    """A Gaussian mixture with tied covariance: the M step of EM for responsibilities `shares`."""

    def __init__(self, points: Floats, products: Floats, shares: Floats, noise: Floats) -> None:
        sums = (shares @ points.mT).astype(np.float64)
        sizes = sums[:, :, 2:] + 1e-9
        count = sizes.sum(axis=1, keepdims=True)
        means = sums[:, :, :2] / sizes
        within = (products[:, :2, :2] - means.mT @ sums[:, :, :2]) / count
        self.noise = noise
        self.precision, self.half_log_det = _inverse(within + noise)
        slopes = means @ self.precision
        offsets = np.log(sizes / count) - (slopes * means).sum(axis=2, keepdims=True) / 2
        self.planes = np.concatenate([slopes, offsets], axis=2)

    def _likelihoods(self, points: Floats) -> tuple[Floats, Floats]:
        """Return each component's likelihood relative to the best one, and the best one's logit."""
        logits = self.planes.astype(points.dtype) @ points
        top = logits.max(axis=1, keepdims=True)
        logits -= top
        # The lower limit avoids exp's slow path for results that underflow.
        return np.exp(np.maximum(logits, -30, out=logits), out=logits), top

    def shares(self, points: Floats) -> Floats:
        """Return each component's responsibility for each point: the E step of EM."""
        masses = self._likelihoods(points)[0]
        masses *= 1 / masses.sum(axis=1, keepdims=True)
        return masses

    def log_density(self, points: Floats) -> Floats:
        masses, top = self._likelihoods(points)
        common = _distances(points, np.zeros(1), self.precision, self.noise) / 2
        log_mass = np.log(masses.sum(axis=1)) + top[:, 0]
        return np.asarray(log_mass - common - self.half_log_det[:, None])


class Separation(_LikelihoodRatio):
    """How much better a mixture of normals fits a pair than one normal does.

    The mixture has `k` components fitted by EM, or one for each of the given `classes`.
    """

    row_cost = 40.0
    fit_cost = 400.0
    takes_classes = True
    has_univariate = True

    @classmethod
    def wants_classes(cls, options: Mapping[str, Any]) -> bool:
        return "k" not in options and "classes" not in options

    def prepare(self, *, k: int = 5, classes: Column | None = None, seed: int = 0) -> None:
        self.k = whole_number("k", k, 2, CATEGORY_BINS)
        self.prepare_scores(seed)
        self.draws = self.random.random(self.k)
        self.class_rows: list[slice] | None = None
        if classes is not None:
            codes = class_codes(classes)
            by_class = np.argsort(codes, kind="stable")
            for scores in self.scores:
                self.monitor.check()
                scores[:] = scores[by_class]
            stops = np.cumsum(np.bincount(codes)).tolist()
            self.class_rows = [slice(*span) for span in pairwise([0, *stops])]

    def pairs_per_block(self) -> int:
        if self.class_rows is None:
            return max(1, super().pairs_per_block() * 5 // max(self.k, 5))
        return max(1, 30_000_000 // (self.n_rows + 100))

    def univariate(self) -> Floats:
        """Return the separation of each column by itself; -1 for a constant one."""
        count, size = len(self.columns), min(self.pairs_per_block(), 256)
        parts = []
        for part in np.array_split(np.arange(count), math.ceil(count / size)):
            self.monitor.step("Choosing the first axis", part[0] / count)
            by_class = self.class_rows is not None
            parts.append(self.block(part, part).diagonal() if by_class else self.pairs(part, part))
        return np.where(self.varied, np.concatenate(parts), -1.0)

    def block(self, left: Array, right: Array) -> Floats:
        if self.class_rows is None:
            return super().block(left, right)
        x, y = rows_of(self.scores, left), rows_of(self.scores, right)
        total = scatter(x, y)
        within = Scatter(*(np.zeros_like(total.xy) for _ in total))
        for rows in self.class_rows:
            within = Scatter(*map(np.add, within, scatter(x[:, rows], y[:, rows])))
        count = np.maximum(total.rows, 1)
        is_pair = left[:, None] != right

        def spread(of: Scatter) -> Floats:
            across = np.where(is_pair, of.yy / count + self.noise[right], 1)
            along = of.xx / count + self.noise[left, None]
            return np.asarray(along * across - (is_pair * of.xy / count) ** 2)

        gain = np.maximum(np.log(spread(total) / spread(within)) / 2, 0)
        usable = np.outer(self.varied[left], self.varied[right]) & (total.rows > 2)
        return np.where(usable, gain, 0.0)

    def fit(self, points: Floats, noise: Floats) -> LogDensity:
        """Run a few EM steps from three starts, and then some more from the best."""
        # float32 is enough for the fit, as the score is computed afterwards in full precision.
        products, points = points @ points.mT, points.astype(np.float32)

        def refined(shares: Floats, steps: int) -> _Mixture:
            mixture = _Mixture(points, products, shares, noise)
            for _ in range(steps):
                mixture = _Mixture(points, products, mixture.shares(points), noise)
            return mixture

        starts = [self._slice_labels(points, axis) for axis in (0, 1)]
        starts.append(self._seeded_labels(points))
        components = np.arange(self.k)[:, None]
        trials = [
            refined((labels[:, None] == components).astype(np.float32), 2) for labels in starts
        ]
        fits = [(trial.log_density(points) * points[:, 2]).sum(axis=1) for trial in trials]
        best = np.argmax(fits, axis=0), np.arange(len(points))
        trials[0].planes = np.array([trial.planes for trial in trials])[best]
        return refined(trials[0].shares(points), 8).log_density

    def _slice_labels(self, points: Floats, axis: int) -> Array:
        """Label points by k equal slices of one column, out to two standard deviations."""
        return np.asarray(np.clip(np.floor((points[:, axis] + 2) / 4 * self.k), 0, self.k - 1))

    def _seeded_labels(self, points: Floats) -> Array:
        """Label points by the nearest of k seeds, chosen as in k-means++."""
        labels = np.zeros(points[:, 2].shape, np.intp)
        masses, nearest = points[:, 2], np.full(labels.shape, np.inf)
        for label, draw in enumerate(self.draws):
            cumulative = masses.cumsum(axis=1)
            chosen = (cumulative >= draw * cumulative[:, -1:]).argmax(axis=1)
            seeds = points[np.arange(len(points)), :2, chosen]
            distances = ((points[:, :2] - seeds[:, :, None]) ** 2).sum(axis=1)
            labels[distances < nearest] = label
            nearest = np.minimum(nearest, distances)
            masses = nearest * points[:, 2]
        return labels
