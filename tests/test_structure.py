"""Rules of the source that import-linter does not hold."""

import ast
from collections import Counter
from pathlib import Path

import sumo_busband

SOURCES = {path: path.read_text(encoding="utf-8") for path in Path(sumo_busband.__file__).parent.rglob("*.py")}


def nodes(tree, kinds):
    return [node for node in ast.walk(tree) if isinstance(node, kinds)]


def test_no_class_name_is_used_twice():
    names = Counter(node.name for text in SOURCES.values() for node in nodes(ast.parse(text), ast.ClassDef))
    assert [name for name, times in names.items() if times > 1] == []


def test_an_import_inside_a_function_names_the_heavy_library_that_it_keeps_out():
    unexplained = [
        f"{path.name}:{statement.lineno}"
        for path, text in SOURCES.items()
        for function in nodes(ast.parse(text), ast.FunctionDef)
        for statement in nodes(function, ast.Import | ast.ImportFrom)
        if "# heavy: " not in text.splitlines()[statement.end_lineno - 1]
    ]
    assert unexplained == []
