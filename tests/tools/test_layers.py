"""Includes, calls and imports go only down the two pictures in architecture.md."""
import ast
import functools
import graphlib
import os
import re
import subprocess

from conftest import ROOT

from syncore_tool.build.builder import KERNEL, USER, Build
from syncore_tool.tree import project_files

TOOL = "tools/syncore_tool/"
FILES = project_files()


@functools.lru_cache(maxsize=None)
def picture(heading):
    """The paths that begin the rows of the first picture under it, with their heights."""
    page = (ROOT / "labcodes-docs/architecture.md").read_text(encoding="utf-8")
    rows = re.search(rf"^## {heading}\n.*?^```\n(.*?)^```", page, re.M | re.S)[1].splitlines()
    return {path: height for height, row in enumerate(reversed(rows))
            for path in row.strip().partition("  ")[0].split()}


def layer_of(name, heights):
    """A folder that is not drawn is part of the nearest one round it that is."""
    layers = [path for path in heights if name.startswith(path)]
    assert layers, f"{name} is in no layer of architecture.md"
    return max(layers, key=len)


def upward(uses, heights):
    """Those that go up, or sideways to another layer of the same row."""
    layers = [(user, used, layer_of(user, heights), layer_of(used, heights)) for user, used in uses]
    assert len(layers) > 100
    return [f"{user} -> {used}" for user, used, own, other in layers
            if own != other and heights[other] >= heights[own]]


def includes():
    """Under every #if alike, so that no flavour's are missed."""
    flags = Build().header_flags
    for name in FILES:
        if not re.fullmatch(r"(kern|libs|user)/.*\.(c|h|S|def)", name):
            continue
        sides = (USER, KERNEL) if name.startswith("user/") else (KERNEL, USER)
        folders = [flag[2:] for side in sides for flag in flags[side] if flag.startswith("-I")]
        text = (ROOT / name).read_text(encoding="utf-8")
        for quote, header in re.findall(r'^ *# *include *([<"])(.+?)[>"]', text, re.M):
            places = [os.path.normpath(f"{folder}/{header}")
                      for folder in [os.path.dirname(name)] * (quote == '"') + folders]
            yield from [(name, place) for place in places if (ROOT / place).is_file()][:1]


def test_includes_go_down():
    assert upward(includes(), picture("Layers")) == []


def test_user_programs_include_nothing_of_the_kernel():
    assert [(name, header) for name, header in includes()
            if name.startswith("user/") and header.startswith("kern/")] == []


def test_the_kernel_calls_upwards_only_through_its_hooks():
    """libs/ is left out: what it declares, each side supplies in its own way."""
    build = Build("explore")
    objects = {build.plan_object(source, KERNEL): source for source in build.sources("kern")}
    build.update()
    listing = subprocess.check_output([build.toolchain.tool("nm"), "-Ag", *objects], text=True)
    symbols = re.findall(r"^(.*):[0-9a-f ]{8} (\w) (\w+)$", listing, re.M)
    homes = {name: objects[path] for path, kind, name in symbols if kind != "U"}
    hooks = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("kern/hooks/*.h"))
    allowed = set(re.findall(r"(\w+)\(", hooks)) | {"fail"}  # which is how an assertion ends
    calls = [(objects[path], f"{homes[name]}: {name}") for path, kind, name in symbols
             if kind == "U" and name in homes and name not in allowed
             and not name.startswith("__tsan_")]
    assert upward(calls, picture("Layers")) == []


def test_no_detector_knows_of_another():
    assert [(name, header) for name, header in includes()
            if name.startswith("kern/explore/detect/") and header.startswith("kern/explore/detect/")
            and name[:-2] != header[:-2]] == []


def test_only_the_runtime_and_the_oldest_tokens_can_change_a_run():
    assert {name for name, header in includes() if header.endswith("/inside.h")
            and not name.startswith("kern/explore/runtime/")} == {"kern/explore/report/format1.c"}


def imports():
    """Among the tool's own modules, those inside functions included."""
    modules = [name.removeprefix(TOOL) for name in FILES
               if name.startswith(TOOL) and name.endswith(".py")]
    for name in modules:
        for node in ast.walk(ast.parse((ROOT / TOOL / name).read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = name.split("/")[:-node.level] + re.findall(r"\w+", node.module or "")
                for each in node.names:
                    places = ["/".join(parts) + ".py" for parts in (
                        [*base, each.name], [*base, each.name, "__init__"], base,
                        [*base, "__init__"])]
                    yield name, next(place for place in places if place in modules)


def test_imports_go_down():
    assert upward(imports(), picture("The host tool")) == []


def test_no_modules_import_each_other_in_a_ring():
    order = graphlib.TopologicalSorter()
    for name, imported in imports():
        order.add(name, imported)
    assert len(list(order.static_order())) > 50  # raises CycleError, naming the ring
