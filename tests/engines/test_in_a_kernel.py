"""Under Jupyter, DuckDB displays a query's plan in place of returning it."""

import nbformat
from nbclient import NotebookClient

CELL = """
import duckdb, pcpwidget as pcp

rows = "select range a, range % 7 b from range(3000)"
for query in (rows, f"select a, count(*) n from ({rows}) group by a limit 99"):
    print(pcp.ParallelCoordinates(duckdb.sql(query), pushdown=True).notices)
"""


def test_a_plan_is_read_and_never_shown():
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CELL)])
    outputs = NotebookClient(notebook).execute().cells[0].outputs
    assert {output.output_type for output in outputs} == {"stream"}
    plain, limited = "".join(output.text for output in outputs).splitlines()
    assert plain == "[]" and "in no fixed order" in limited
