"""Rules of the source that import-linter does not hold."""

import ast
from pathlib import Path

import sumo_busband

PACKAGE = Path(sumo_busband.__file__).parent
TESTS = Path(__file__).parent
SOURCES = {path: path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py")}
VOCABULARY = {"errors", "network", "signals", "rules", "plan", "evaluation", "findings", "measures", "version"}
ACROSS_ROOMS = {"acceptance", "faults", "released"}
"""Folders of tests that go through the whole product."""


def nodes(tree, kinds):
    return [node for node in ast.walk(tree) if isinstance(node, kinds)]


def test_only_the_vocabulary_lies_loose_at_the_top():
    assert {path.stem for path in PACKAGE.glob("*.py")} - {"__init__", "__main__"} <= VOCABULARY


def test_the_folders_of_tests_mirror_the_rooms():
    folders = {path.parent.relative_to(TESTS) for path in TESTS.rglob("test_*.py")} - {Path()}
    strays = [folder for folder in folders if folder.name not in ACROSS_ROOMS and not (PACKAGE / folder).is_dir()]
    assert strays == []


def test_an_import_inside_a_function_says_why_it_is_there():
    unexplained = [
        f"{path.name}:{statement.lineno}"
        for path, text in SOURCES.items()
        for function in nodes(ast.parse(text), ast.FunctionDef)
        for statement in nodes(function, ast.Import | ast.ImportFrom)
        if not any(reason in text.splitlines()[statement.end_lineno - 1] for reason in ("# heavy: ", "# goes up: "))
    ]
    assert unexplained == []
