"""A scene's settings, typed by the traits that declare them."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ...widgets.settings import ComparisonTraits, Plot3DTraits, PlotTraits, TourTraits

    class _Attributes(PlotTraits, ComparisonTraits, Plot3DTraits, TourTraits):
        """What type checkers see: an attribute for each setting of any widget."""

else:

    class _Attributes:
        def __getattr__(self, name: str) -> Any:
            try:
                return self[name]
            except KeyError:
                raise AttributeError(f"this widget has no setting {name!r}") from None


class SettingValues(_Attributes, dict[str, Any]):
    """Checked settings by name. Read one as an attribute, `settings.order`, to get its type.

    Subscripts and `get` are for names that vary, and for settings that only some widgets have.
    """

    if TYPE_CHECKING:

        def __init__(self, by_name: dict[str, Any]) -> None: ...
