"""In Pyodide numpy's usual integer has 32 bits, and a product of two counts overflows it.

Its scipy and highspy are on no package index, so this is the mathematics that needs neither.
"""

import json
import subprocess
import sysconfig

import pytest
from support.environments import ROOT, uv

PYODIDE = "pyodide@314.0.8"
NUMPY = ("numpy==2.6.0rc1", "--python-version=3.14", "--python-platform=wasm32-pyemscripten_2026_0")
RESULTS = """
import numpy as np
import pcpwidget as pcp

def table(rows):
    a, b, c = np.random.default_rng(0).random((3, rows))
    kind = np.array(["low", "high", "middle"])[(2 * a + c).astype(int)]
    return {"a": a, "b": np.where(c < 0.1, np.nan, a + b), "c": c.round(1), "kind": kind}

small, large = table(300), table(200_000)
order = pcp.find_order(large, method="table", sort_categories=True)
results = {
    **{name: pcp.weights(small, measure=name).values.ravel().tolist() for name in pcp.measures()},
    "importance": list(pcp.importance(small, "b").values()),
    "share crossing": pcp.weights(large, "crossings", columns=["b", "c"]).values.ravel().tolist(),
    "crossing": pcp.crossings(large, ["a", "b", "c"]).counts.tolist(),
    "categories": [["low", "middle", "high"].index(kind) for kind in order.categories["kind"]],
    "best": pcp.find_order(small).score,
}
"""
RUNNER = """
import { loadPyodide } from "pyodide";
const [code, ...folders] = process.argv.slice(1);
const python = await loadPyodide();
python.runPython("import json, sys; sys.dont_write_bytecode = True");
for (const [number, folder] of folders.entries()) {
  python.mountNodeFS(`/${number}`, folder);
  python.runPython(`sys.path.append("/${number}")`);
}
python.runPython(`${code}\\nprint(json.dumps([np.dtype(int).itemsize, results]))`);
"""


@pytest.mark.slow
def test_the_mathematics_gives_the_same_results(tmp_path):
    subprocess.run(["npm", "install", "--silent", "--prefix", tmp_path, PYODIDE], check=True)
    uv("pip", "install", "--target", tmp_path / "wasm", "--only-binary=:all:", *NUMPY)

    folders = [tmp_path / "wasm", ROOT / "src", sysconfig.get_path("purelib")]
    command = ["node", "--input-type=module", "--eval", RUNNER, RESULTS, *folders]
    width, found = json.loads(subprocess.check_output(command, cwd=tmp_path, timeout=300))
    assert width == 4
    exec(RESULTS, here := {})
    assert found == {name: pytest.approx(each, 1e-3) for name, each in here["results"].items()}
