import re

import nbformat
import pytest
from nbclient import NotebookClient

from pidlab.support.folders import lessons_folder

NOTEBOOKS = sorted(lessons_folder().glob("*.ipynb"))
LESSONS = [path for path in NOTEBOOKS if path.name[0].isdigit()]


def prose(path):
    cells = nbformat.read(path, as_version=4).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_it_is_stored_without_outputs_and_every_cell_shows_something(path):
    notebook = nbformat.read(path, as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in code)
    NotebookClient(notebook, timeout=120, store_widget_state=False).execute()
    assert [[output.output_type for output in cell.outputs] for cell in code] == [
        ["execute_result"]
    ] * len(code)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_links_and_pictures_exist(path):
    targets = re.findall(r"\]\(([^)]+)\)", prose(path))
    assert targets or path.stem == "workbench"
    headings = {"#" + title.replace(" ", "-") for title in re.findall(r"## (.*)", prose(path))}
    assert [x for x in targets if x not in headings and not (path.parent / x).is_file()] == []


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_is_a_short_chapter_linked_to_its_neighbours(path):
    text, position = prose(path), LESSONS.index(path)
    assert 900 <= len(re.sub(r"\$\$.*?\$\$", "", text).split()) <= 2100
    assert path.name in prose(lessons_folder() / "index.ipynb")
    for neighbour in LESSONS[max(position - 1, 0) : position + 2]:
        assert neighbour == path or neighbour.name in text


def main_path(path):
    """The cells that are not folded."""
    is_folded = False
    for cell in nbformat.read(path, as_version=4).cells:
        if cell.cell_type == "markdown" and cell.source.startswith("#"):
            is_folded = cell.metadata.get("jp-MarkdownHeadingCollapsed", False)
        if not is_folded:
            yield cell.source


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_the_main_path_has_few_formulas_between_pictures_and_no_audit(path):
    text = "\n".join(main_path(path))
    stretches = re.split(r"panels\.[A-Z]|!\[", text)
    assert max(stretch.count("$$") // 2 for stretch in stretches) <= 2
    assert not re.search(r"misprint|[Ee]quation \d|Table [IV\d]|panels\.tables", text)
    assert "## To remember" in text
