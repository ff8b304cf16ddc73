"""Makes each old path in `aliases.py` importable. Nothing is loaded until a program asks for it."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

from app.released.aliases import ALIASES


def present_path(released: str) -> str:
    """Where a released module, or a name in one, is now."""
    if released in ALIASES:
        return ALIASES[released]
    module, colon, name = released.partition(":")
    return ALIASES.get(module, module) + colon + name


def _old_names_by_module() -> dict[str, dict[str, str]]:
    """For each present module, the old names that it answers to and where each leads.

    A package answers to the modules that were once in it. `Class.member` uses the class's present name.
    """
    found: dict[str, dict[str, str]] = {}
    for released, target in ALIASES.items():
        module, _, name = released.partition(":")
        if not name:
            module, _, name = released.rpartition(".")
        elif "." in name:
            owner, _, member = released.rpartition(".")
            module, _, class_name = present_path(owner).partition(":")
            name = f"{class_name}.{member}"
        else:
            module = present_path(module)
        found.setdefault(module, {})[name] = target
    return found


OLD_NAMES = _old_names_by_module()


def _add_old_names(module: ModuleType) -> None:
    targets = OLD_NAMES[module.__name__]
    old_names = [name for name in targets if "." not in name]

    def look_up(name: str) -> Any:
        if name in old_names:
            return resolve_name(targets[name])
        if name == "__all__" and not hasattr(module, "__path__"):  # For `from module import *`.
            return [each for each in vars(module) if not each.startswith("_")] + old_names
        raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

    vars(module)["__getattr__"] = look_up
    for name, target in targets.items():
        if "." in name:
            class_name, member = name.split(".")
            setattr(getattr(module, class_name), member, resolve_name(target))


class _MovedModuleLoader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        """Python gives the importer whatever is in `sys.modules` after this, so `module` is thrown away."""
        sys.modules[module.__name__] = import_module(ALIASES[module.__name__])


class _OldNamesLoader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _add_old_names(module)


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name in ALIASES:
            return ModuleSpec(name, _MovedModuleLoader(name, __file__))
        spec = PathFinder.find_spec(name, path) if name in OLD_NAMES else None
        if spec and spec.origin:
            spec.loader = _OldNamesLoader(name, spec.origin)
        return spec


def install() -> None:
    """Called once, while `app` itself is being imported."""
    sys.meta_path.insert(0, _Finder())
    _add_old_names(sys.modules["app"])
