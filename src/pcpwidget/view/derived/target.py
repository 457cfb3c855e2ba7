"""A scene's target, and the share of it that each axis explains."""

from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from ...errors import InputError
from ...weighting.importance import explained_by_column, ranked
from ..scene import Scene
from .search import weighs_selection
from .selected_weights import selection_cache

SELECTED_ROWS = "the selected rows"


class Shares(NamedTuple):
    """The share of a target column that each axis explains."""

    target: str
    #: The shares by column, best first. Empty if the target does not vary among the rows.
    by_name: dict[str, float]
    #: Which rows were weighed, in words; empty for all of them.
    rows: str

    def is_order(self, order: Sequence[str]) -> bool:
        """Return whether `order` ends with the target, and the shares rise towards it."""
        values = [self.by_name.get(name, 0) for name in order[:-1]]
        return order[-1] == self.target and all(a <= b for a, b in pairwise(values))

    def payload(self) -> dict[str, Any]:
        listed = [list(entry) for entry in self.by_name.items()]
        return {"target": self.target, "shares": listed, "rows": self.rows}


def displayed_shares(scene: Scene, axes: Collection[str]) -> Shares | None:
    """Return the shares to label the axes with, or None if there is no target.

    Like the bars, they are of the selection after a search of it. Shares that an engine has not
    counted yet are estimated from the sample.
    """
    target = scene.settings.get("target")
    if target is None:
        return None
    is_selection = weighs_selection(scene)
    cache = selection_cache(scene) if is_selection else scene.weight_cache
    names = scene.in_table_order(set(axes) - {target})
    rows = SELECTED_ROWS if is_selection else ""
    if cache.population and any((target, name) not in cache.explained for name in names):
        if cache.table.n_rows < cache.population.n_rows:
            rows = f"a sample of {cache.table.n_rows:,} {'selected ' if rows else ''}rows"
        cache = cache.of_sample()
    try:
        return Shares(target, ranked(explained_by_column(cache, target, names)), rows)
    except InputError:
        # The user may keep a single class, which leaves nothing to explain.
        return Shares(target, {}, rows)


def shares_payload(scene: Scene, axes: Collection[str]) -> dict[str, Any] | None:
    shares = displayed_shares(scene, axes)
    return None if shares is None else shares.payload()
