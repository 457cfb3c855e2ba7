"""A file read with the wrong options is named as such."""

import io

import pandas as pd
import pytest
from support.tables import iris

import pcpwidget as pcp
from pcpwidget.table import read_table

IRIS = iris().iloc[::5].reset_index(drop=True)
HEADER, *LINES = IRIS.to_csv(index=False).splitlines()
TOTAL = ",".join(f"{total:.1f}" for total in IRIS.iloc[:, :4].sum())


def frame(*lines):
    return pd.read_csv(io.StringIO("\n".join(lines)))


def everything_said(table):
    try:
        return " ".join(pcp.ParallelCoordinates(table).notices)
    except pcp.InputError as error:
        return str(error)


@pytest.mark.parametrize(
    ("lines", "fix"),
    [
        ([IRIS.to_csv(index=False, sep=";")], 'sep=";"'),
        ([IRIS.to_csv(index=False, sep=";", decimal=",")], 'sep=";"'),
        ([IRIS.to_csv(index=False, sep="\t")], r'sep="\t"'),
        ([IRIS.to_csv(index=False, sep=" ")], r'sep=r"\s+"'),
        (["sep=;", IRIS.to_csv(index=False, sep=";")], 'skiprows=1 and sep=";"'),
        (["Irises,,,,", HEADER, *LINES], "skiprows="),
        (["Irises", HEADER, *LINES], "skiprows="),
        (LINES, "header=None"),
        ([IRIS.to_csv()], "index_col=0"),
        ([f"{line},," for line in (HEADER, *LINES)], "dropna(axis=1"),
        ([HEADER, *LINES, f"{TOTAL},"], "skipfooter=1"),
        ([HEADER, *LINES, "9,,,,Total"], "skipfooter=1"),
        ([HEADER, *LINES, f"{TOTAL},", ",,,,"], "skipfooter=1"),
        ([HEADER, ",,,,", *LINES, ",,,,"], "2 rows are empty"),
    ],
)
def test_the_likely_cause_is_named_with_the_readers_option(lines, fix):
    assert fix in everything_said(frame(*lines))


@pytest.mark.parametrize(
    ("lines", "row", "said"),
    [
        ([HEADER, "cm,cm,[cm],(cm),", *LINES], 0, "skiprows=[1]"),
        ([HEADER, "cm,-,,-,", *LINES], 0, "skiprows=[1]"),
        ([HEADER, *LINES[:9], HEADER, *LINES[9:]], 9, "header seems to be repeated"),
    ],
)
def test_a_row_of_units_or_names_leaves_numbers_numbers(lines, row, said):
    table = read_table(frame(*lines))
    assert said in table.notices[0]
    for name in IRIS.columns[:4]:
        column = table.columns[name]
        assert column.missing.nonzero()[0].tolist() == [row]
        assert column.present().tolist() == IRIS[name].tolist()


@pytest.mark.parametrize(
    "table",
    [
        frame(HEADER, *LINES),
        pd.DataFrame({"a": [1, 1, 2, 4, 8], "b": [5, 3, 2, 1, 9], "c": [3, 2, 4, 1, 2]}),
        pd.DataFrame({"kind": ["part", "total", "total"], "size, in mm": [1, 2, 3]}),
        IRIS.groupby(["species", "petal_width"], observed=True)[["sepal_length"]].mean(),
        IRIS.set_axis(["400.5", "401.5", "402.5", "403.5", "kind"], axis=1),
    ],
)
def test_a_sound_table_raises_no_suspicion(table):
    assert read_table(table).notices == []
