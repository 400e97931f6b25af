import os

import nbclient
import nbformat

from tests.inputs import ROOT


def test_the_example_notebook_runs_in_a_kernel_and_ends_with_a_counterexample(tmp_path):
    notebook = nbformat.read(ROOT / "examples" / "from-formula-to-counterexample.ipynb", as_version=4)
    homes = dict.fromkeys(("IPYTHONDIR", "JUPYTER_RUNTIME_DIR"), str(tmp_path / "jupyter"))
    client = nbclient.NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}})
    client.execute(env=os.environ | homes | {"PYTHONPATH": str(ROOT)})
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    diagram, solution, _, run, event = (
        o.data["text/html"] for o in outputs if "text/html" in o.get("data", ())
    )
    assert "<svg" in diagram and "<table>" in solution and "ΔΓ" in event
    assert (run.count(">proved<"), run.count(">refuted<")) == (6, 1)
    d_hbar, d_gamma = (float(word) for word in outputs[-1].text.split() if word[-1].isdigit())
    assert d_gamma > 1000 * d_hbar
