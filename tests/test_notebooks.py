"""Every notebook runs, and reads well without running."""

import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

FOLDER = Path(__file__).parents[1] / "notebooks"
NOTEBOOKS = sorted(FOLDER.glob("*.ipynb"))
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def read(path):
    return nbformat.read(path, as_version=4)


def code(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def complaints(notebook):
    outputs = (output for cell in code(notebook) for output in cell.outputs)
    return [
        output for output in outputs if output["output_type"] == "error" or output.get("name") == "stderr"
    ]


def pictures(notebook):
    return [sum("image/png" in output.get("data", ()) for output in cell.outputs) for cell in code(notebook)]


def verdicts(notebook):
    """The prose leans on these, so a run must not come to others."""
    outputs = (output for cell in code(notebook) for output in cell.outputs)
    text = " ".join(output.get("text") or output.get("data", {}).get("text/plain", "") for output in outputs)
    return re.findall(r"\b(?:proved|checked|refuted|undecided|undefined)\b", text)


@each_notebook
def test_it_runs_and_shows_what_it_stores(path):
    fresh = NotebookClient(read(path), timeout=300, resources={"metadata": {"path": FOLDER}}).execute()
    assert complaints(fresh) == []
    assert pictures(fresh) == pictures(read(path))
    assert verdicts(fresh) == verdicts(read(path))


@each_notebook
def test_it_stores_one_clean_run(path):
    notebook, text = read(path), path.read_text(encoding="utf-8")
    assert [cell.execution_count for cell in code(notebook)] == list(range(1, len(code(notebook)) + 1))
    assert complaints(notebook) == []
    assert not re.search(r"""[\s"'](/(home|root|tmp|Users|work)/|[A-Z]:\\\\)""", text)
    assert len(text) < 1_000_000
    assert all((FOLDER / link).exists() for link in re.findall(r"\]\((?!http|#)([^)#\s]+\.\w+)", text))


def test_together_they_show_every_figure_of_the_paper():
    sources = "\n".join(cell.source for path in NOTEBOOKS for cell in code(read(path)))
    shown = set(map(int, re.findall(r"flexslew\.figure\((\d+)\)", sources)))
    assert shown >= set(range(1, 11))
