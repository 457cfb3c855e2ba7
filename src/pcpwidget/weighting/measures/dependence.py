"""Dependence between binned columns: the general information of Tilouche and others, and NCC."""

import math
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from ...arrays import Array, Floats
from ...errors import InputError, unknown
from ...progress import with_progress
from ..binning import CATEGORY_BINS, MAX_BINS, bin_column, check_binning, default_bins, even_sizes
from ..chance import expected_terms, normal_scores
from ..options import switch
from ..overlap import too_few
from .contingency import BinnedColumns, JointTables
from .kernel import PREPARING, SHARED_ROWS, Kernel
from .statistics import STATISTICS, Statistic, custom_statistic

#: The values of the option `missing`, each with the start of its notice.
MISSING_RULES = {"shared": SHARED_ROWS, "bin": "Blanks are weighed as a value of their own in"}
_BLOCK_CELLS = 100_000
_INFORMATION = STATISTICS["mutual_information"]


class Binned(Kernel):
    """Base of the measures that are computed from the joint table of two binned columns."""

    ignores_category_order = True
    row_cost = 2.0
    statistic = _INFORMATION
    #: Gives the default number of bins for a number of rows.
    usual_bins = staticmethod(default_bins)

    @classmethod
    def pair_cost(cls, n_rows: int, has_missing: bool, options: Mapping[str, Any]) -> float:
        check_binning(options.get("bins"), "frequency")
        bins = min(int(options.get("bins") or cls.usual_bins(n_rows)), n_rows)
        return super().pair_cost(n_rows, has_missing, options) + 10 * bins**2

    @classmethod
    def depends_on_scale(cls, options: Mapping[str, Any]) -> bool:
        return options.get("binning") == "width"

    def bin(self, bins: int | None, binning: str, adjust: bool, missing: str) -> None:
        """Check the options that all binned measures share, and bin every column."""
        if not isinstance(missing, str) or missing not in MISSING_RULES:
            raise unknown("missing", missing, MISSING_RULES)
        self.adjust, self.missing = switch("adjust", adjust), missing
        self.bins = int(bins or self.usual_bins(self.n_rows))
        if missing == "bin":
            self.overlap = None  # Every row counts in every pair.
        skips = [missing == "shared" and column.missing is not None for column in self.columns]
        self.binned = self.binned_columns(binning, np.array(skips, bool))

    def binned_columns(self, binning: str, skips_missing: Array) -> BinnedColumns:
        columns = with_progress(self.columns, PREPARING, self.monitor)
        return BinnedColumns([bin_column(c, self.bins, binning) for c in columns], skips_missing)

    def assumptions(self, index: int) -> list[str]:
        column, assumed = self.columns[index], []
        levels = self.binned.bins[index]
        if column.missing is not None:
            levels -= 1
            assumed.append(MISSING_RULES[self.missing])
        many = column.is_category and len(column.categories) > CATEGORY_BINS
        if many and np.count_nonzero(np.bincount(column.present())) > levels:
            assumed.append("The rarest categories are weighed as one in")
        return assumed

    def pairs_per_block(self) -> int:
        bins = self.binned.bins
        cells = max(1.0, float(np.mean(bins)) ** 2) if len(bins) else 1.0
        # Blocks of at least 4 x 4 let `joint_counts` take columns two at a time.
        return max(1, min(max(super().pairs_per_block(), 16), int(_BLOCK_CELLS / cells)))

    def block(self, left: Array, right: Array) -> Floats:
        """Return the general information of each pair's shared rows, times their share of all.

        With `adjust`, a column with more levels than `bins` loses what the extra ones add by
        chance.
        """
        if not self.n_rows:
            return np.zeros((len(left), len(right)))
        tables = JointTables(self.binned, left, right)
        plain = tables.divergence(self.statistic)
        if not np.isfinite(plain).all():
            raise InputError("g gave NaN or infinity; it must be finite for every u above 0")
        # Rounding error can make the value for independent columns slightly negative.
        plain[(plain < 0) & (plain > -1e-12 * self.n_rows)] = 0
        if self.records is not None:
            self._record_test(tables, plain, left, right)
        levels = self.binned.levels
        many = np.logical_or.outer(levels[left] > self.bins, levels[right] > self.bins)
        if not (self.adjust and many.any()):
            return plain / self.n_rows
        excess = tables.chance_divergence(self.statistic) - self._baseline_divergence
        discount = np.maximum(np.minimum(excess, plain), 0) * many
        self.record("discount", left, right, discount / self.n_rows)
        return np.asarray((plain - discount) / self.n_rows)

    @cached_property
    def _baseline_divergence(self) -> float:
        """The divergence expected by chance of two complete numeric columns without ties."""
        sizes = even_sizes(self.n_rows, self.bins).astype(float)
        cells = expected_terms(self.statistic, sizes[:, None], sizes, sizes.sum())
        return float(cells.sum()) / self.statistic.curvature

    def _record_test(self, tables: JointTables, plain: Floats, left: Array, right: Array) -> None:
        """Record each pair's z-score in a likelihood-ratio test of independence.

        Every measure uses this test, as the others give too many false positives on sparse tables.
        """
        ratios = 2 * (plain if self.statistic is _INFORMATION else tables.divergence(_INFORMATION))
        # Low counts raise the mean a little above chi-square's. Very low ones need the exact mean.
        means = tables.freedom * (1 + np.minimum(tables.freedom / (3 * tables.rows + 1), 0.2))
        sparse = (tables.freedom > 16) & (tables.rows < 5 * tables.freedom)
        if sparse.any():
            means = np.where(sparse, 2 * tables.chance_divergence(_INFORMATION), means)
        scores = normal_scores(ratios, means)
        if self.overlap is not None:
            self.record("freedom", left, right, tables.freedom.astype(np.int32))
            scores[too_few(tables.rows, self.n_rows)] = 0
        self.record("normal_scores", left, right, scores)


class Dependence(Binned):
    """The general information between a pair's joint table and the product of its margins."""

    def prepare(
        self,
        statistic: Statistic,
        *,
        bins: int | None = None,
        binning: str = "frequency",
        g: Callable[..., Any] | None = None,
        adjust: bool = True,
        missing: str = "shared",
    ) -> None:
        check_binning(bins, binning)
        self.statistic = statistic if g is None else custom_statistic(g)
        self.bin(bins, binning, adjust, missing)
        self.levels = self.binned.levels


class NonlinearCorrelation(Binned):
    """The nonlinear correlation coefficient (NCC) of Lu, Wang and Tan.

    It is the mutual information in base `bins`.
    """

    @staticmethod
    def usual_bins(n_rows: int) -> int:
        return min(round(1.87 * math.pow(max(n_rows - 1, 1), 0.4)), MAX_BINS)

    def prepare(
        self,
        *,
        bins: int | None = None,
        assume_uniform: bool = False,
        adjust: bool = True,
        missing: str = "shared",
    ) -> None:
        check_binning(bins, "frequency")
        self.assume_uniform = switch("assume_uniform", assume_uniform)
        self.bin(bins, "lowest_rank" if self.assume_uniform else "frequency", adjust, missing)
        self.adjust &= not self.assume_uniform

    def block(self, left: Array, right: Array) -> Floats:
        if not (self.assume_uniform and self.n_rows):
            return super().block(left, right) / math.log(self.bins)
        tables = JointTables(self.binned, left, right)
        values = (2 - tables.joint_entropy() / math.log(self.bins)) * tables.rows / self.n_rows
        return np.where(tables.freedom > 0, values, 0.0)
