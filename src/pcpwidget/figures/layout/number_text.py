"""Numbers as text, rounded as the page rounds them. Twin: js/src/util.ts.

Python's `round` and `format` send a tie to the even digit, and JavaScript's functions do not.
"""

import math
from decimal import ROUND_HALF_UP, Context, Decimal

_COMPACT_UNITS = ((10**12, "T"), (10**9, "B"), (10**6, "M"))


def round_half_up(value: float) -> int:
    """Round as `Math.round` does: a tie goes towards positive infinity."""
    whole = math.floor(value)
    return whole + int(value - whole >= 0.5)


def round_significant(value: float, digits: int) -> Decimal:
    """Round to significant digits, with ties away from zero."""
    return Context(digits, ROUND_HALF_UP).create_decimal_from_float(float(value))


def to_fixed(value: float, decimals: int) -> str:
    """Format as JavaScript's `toFixed` does: a tie goes away from zero."""
    if not math.isfinite(value):
        return _non_finite_text(value)
    # The precision holds any float's whole part.
    context = Context(309 + decimals, ROUND_HALF_UP)
    rounded = context.quantize(Decimal.from_float(abs(float(value))), Decimal(f"1e-{decimals}"))
    return f"{'-' if value < 0 else ''}{rounded:f}"


def to_precision(value: float, digits: int) -> str:
    """Format as JavaScript's `toPrecision` does, for values that it writes with no exponent."""
    rounded = round_significant(value, digits)
    return f"{rounded:.{max(0, digits - 1 - rounded.adjusted())}f}"


def score_text(score: float, digits: int = 3) -> str:
    """Format a score or a weight to `digits` significant digits, or as a whole number if larger."""
    size = abs(score)
    if size < 1e-12:
        return "0"
    if not math.isfinite(score):
        text = _non_finite_text(score)
    elif size >= 1e6 or size < 1e-4:
        text = f"{round_significant(score, digits):.{digits - 1}e}"
    elif size >= 10 ** (digits - 1):
        text = f"{round_half_up(score):,}"
    else:
        text = to_precision(score, digits)
    # Only the number's own sign is a typographic minus, not its exponent's.
    return f"−{text[1:]}" if score < 0 else text


def bar_text(weight: float, largest: float) -> str:
    """Format the weight under a gap. Twin: `barText` in js/src/widgets/plot/weightBars.ts.

    Beside the `largest`, a tiny weight is "0.00": as "1.1e-7" it would look the greater.
    """
    if math.isnan(weight):
        return ""
    size = abs(weight)
    if size >= 1 or (size < 0.01 and largest < 0.1):
        return score_text(weight, 2)
    return ("−" if weight <= -0.005 else "") + to_fixed(size, 2)


def share_text(share: float) -> str:
    """Format a share as a whole percentage. Twin: `shareText` in js/src/model/shares.ts."""
    return f"{round_half_up(100 * share)}%"


def estimate_text(count: int) -> str:
    """Format a count that is estimated from a sample, to three significant digits."""
    return f"{int(round_significant(count, 3)):,}"


def compact_count_text(count: int) -> str:
    """Format a count, from a million up in the compact notation of `Intl`, such as "1.25M"."""
    if count < 10**6:
        return f"{count:,}"
    rounded = int(round_significant(count, 3))
    unit, letter = next(each for each in _COMPACT_UNITS if rounded >= each[0])
    number = rounded / unit
    return f"{number:g}{letter}" if number < 10_000 else f"{number:,.0f}{letter}"


def _non_finite_text(value: float) -> str:
    return "NaN" if math.isnan(value) else "Infinity" if value > 0 else "-Infinity"
