"""The rules of docs/architecture.rst that a program can check."""

import ast
import importlib
import inspect
import pkgutil
import sys
from pathlib import Path

import pytest

import astro_positional as ap

ROOT = Path(ap.__file__).parent
LAYERS = [
    {"_warnings", "_extras", "_worksheet"},
    {"formulas"},
    {"theories"},
    {"engine"},
    {"_boundary", "_stars", "_fitting", "_measurements", "_lazy"},
    {
        "frames",
        "time",
        "almanac",
        "reduction",
        "arrays",
        "sphere",
        "earth",
        "motion",
        "meridian",
        "plates",
        "navigation",
    },
    {"catalogs", "validation", "plots"},
    {"cli"},
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}
SOURCES = sorted(p for p in ROOT.rglob("*.py") if p.parent != ROOT or not p.stem.startswith("__"))


def imports(path):
    """The dotted name of everything that a file imports, anywhere in it."""
    package = ["astro_positional", *path.relative_to(ROOT).parts[:-1]]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else []
            base += node.module.split(".") if node.module else []
            yield from ([*base, alias.name] for alias in node.names)


def test_imports_point_down_only():
    upward = [
        (str(path.relative_to(ROOT)), ".".join(name))
        for path in SOURCES
        for name in imports(path)
        if name[0] == "astro_positional"
        and name[1] != "__version__"
        and LEVEL[name[1]] > LEVEL[path.relative_to(ROOT).parts[0].removesuffix(".py")]
    ]
    assert not upward


def test_formulas_need_numpy_alone():
    found = {name[0] for path in (ROOT / "formulas").glob("*.py") for name in imports(path)}
    assert found - sys.stdlib_module_names == {"astro_positional", "numpy"}


def test_nothing_private_is_imported_from_astropy():
    names = [name for path in SOURCES for name in imports(path) if name[0] == "astropy"]
    assert names
    assert not [name for name in names if any(part.startswith("_") for part in name)]


def public_modules():
    for found in pkgutil.walk_packages(ap.__path__, "astro_positional."):
        parts = found.name.split(".")[1:]
        if parts[0] not in ("engine", "theories") and not any(p.startswith("_") for p in parts):
            yield importlib.import_module(found.name)


@pytest.mark.parametrize("module", [ap, *public_modules()], ids=lambda module: module.__name__)
def test_public_names_are_declared_and_have_an_example(module):
    for name in module.__all__:
        value = getattr(module, name)
        if inspect.isfunction(value) or inspect.isclass(value):
            assert ">>>" in value.__doc__, name


def test_the_package_exports_what_its_parts_do_and_the_manual_lists_it():
    parts = (ap.frames, ap.time, ap.reduction, ap.almanac, ap.catalogs, ap.validation)
    assert {name for part in parts for name in part.__all__} <= set(ap.__all__)
    files = {path.stem for path in (ROOT / "formulas").glob("[a-z]*.py")}
    assert files == set(ap.formulas.__all__)
    docs = Path(__file__).parents[1] / "docs"
    pages = " ".join((docs / f"{page}.rst").read_text() for page in ("api", "modules", "formulas"))
    names = {name for name in ap.__all__ if not inspect.ismodule(getattr(ap, name))}
    modules = (
        ap.arrays,
        ap.sphere,
        ap.earth,
        ap.motion,
        ap.meridian,
        ap.plates,
        ap.navigation,
        ap.plots,
    )
    names |= {name for module in modules for name in module.__all__}
    assert names | files <= set(pages.split())
