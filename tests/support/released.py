"""Lists what a program can import from this checkout, with each signature.

At a release, `python -m tests.support.released > tests/released/COMMIT.txt` records it for good.
"""

import ast
import inspect
from importlib import import_module
from pathlib import Path

import app

MARKS = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}


def parameters(thing):
    """`name` is required and `name=` is optional. `name:` or `name:=` must be passed by keyword."""
    if not (inspect.isfunction(thing) or inspect.ismethod(thing) or inspect.isclass(thing)):
        return None
    try:
        found = inspect.signature(thing).parameters.values()
    except ValueError:  # An exception, or another class that is written in C.
        return None
    return [
        MARKS[each.kind] + each.name
        if each.kind in MARKS
        else each.name + ":" * (each.kind is each.KEYWORD_ONLY) + "=" * (each.default is not each.empty)
        for each in found
    ]


def _defined_in(body):
    for node in body:
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                yield from (each.id for each in ast.walk(target) if isinstance(each, ast.Name))


def _members(owner):
    """What the project's own classes give it, however far up they are."""
    for parent in owner.__mro__:
        if parent.__module__.startswith("app."):
            yield from (name for name, value in vars(parent).items() if _is_member(owner, name, value))


def _is_member(owner, name, value):
    return not name.startswith(("_", "model_")) and hasattr(value, "__get__") and hasattr(owner, name)


def _line(path, thing):
    found = parameters(thing)
    return path if found is None else f"{path}({', '.join(found)})"


def public_interface():
    root = Path(app.__file__).parent
    for file in sorted(root.rglob("*.py")):
        parts = file.relative_to(root.parent).with_suffix("").parts
        module = import_module(".".join(part for part in parts if part != "__init__"))
        yield module.__name__
        names = {*_defined_in(ast.parse(file.read_bytes()).body), *vars(module).get("__all__", ())}
        for name in sorted(each for each in names if not each.startswith("_")):
            thing = getattr(module, name)
            if type(thing).__name__ in ("TypeVar", "ParamSpec"):
                continue
            yield _line(f"{module.__name__}:{name}", thing)
            if inspect.isclass(thing) and thing.__module__ == module.__name__:
                for member in sorted(set(_members(thing))):
                    yield _line(f"{module.__name__}:{name}.{member}", getattr(thing, member))


if __name__ == "__main__":
    print("\n".join(public_interface()))
