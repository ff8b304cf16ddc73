"""Joins a JavaScript module and all that it imports into one file, so that a page asks once.

Each module becomes a function that gives its exports. They are kept by address in the page's `mciModules`,
so a module runs once, however many joined files hold it.
"""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from urllib.parse import urljoin

import tree_sitter_javascript
from tree_sitter import Language, Node, Parser

_JAVASCRIPT = Language(tree_sitter_javascript.language())
_FUNCTIONS = ("function_declaration", "function_expression", "arrow_function", "method_definition")


class NotJoinable(Exception):
    """The module would not do the same once it was joined."""


@dataclass
class Module:
    address: str
    #: By address, the names that it takes from each module, in the order in which those must run.
    imports: dict[str, list[str]] = field(default_factory=dict)
    #: What it asks for with `import()`.
    later: list[str] = field(default_factory=list)
    #: By name, the expression for each export.
    exports: dict[str, str] = field(default_factory=dict)
    code: str = ""

    def refuse(self, what: str) -> NotJoinable:
        return NotJoinable(f"{self.address} cannot be joined to other modules, because it {what}.")


def _text(node: Node | None) -> str:
    return node.text.decode() if node and node.text else ""


def _kept(address: str) -> str:
    return f"mciModules[{json.dumps(address)}]"


def _within(node: Node, *kinds: str) -> Iterator[Node]:
    for child in node.named_children:
        yield from [child] if child.type in kinds else _within(child, *kinds)


def _pairs(statement: Node) -> list[tuple[str, str]]:
    """Each `name as alias` between its braces."""
    specifiers = _within(statement, "import_specifier", "export_specifier")
    named = [(each.child_by_field_name("name"), each.child_by_field_name("alias")) for each in specifiers]
    return [(_text(name), _text(alias or name)) for name, alias in named]


def _import(module: Module, statement: Node) -> str:
    """Notes the module that the statement names, and gives the expression for its exports."""
    address = urljoin(module.address, _text(statement.child_by_field_name("source"))[1:-1])
    module.imports.setdefault(address, []).extend(name for name, _ in _pairs(statement))
    return _kept(address)


def _bindings(module: Module, statement: Node) -> str:
    source, lines = _import(module, statement), []
    for part in (each for clause in _within(statement, "import_clause") for each in clause.named_children):
        if part.type == "namespace_import":
            lines.append(f"const {_text(part.named_children[0])} = {source};")
        elif part.type == "named_imports":
            names = ", ".join(name if name == alias else f"{name}: {alias}" for name, alias in _pairs(part))
            lines.append(f"const {{{names}}} = {source};")
        else:
            raise module.refuse("imports a default export. Use a name")
    return "".join(lines)


def _export(module: Module, statement: Node) -> Node | None:
    """Notes what the statement exports, and gives the declaration in it, if there is one."""
    if {"default", "*", "namespace_export"} & {each.type for each in statement.children}:
        raise module.refuse("exports `default` or `*`. Use names")
    declaration = statement.child_by_field_name("declaration")
    if declaration is None:
        source = f"{_import(module, statement)}." if statement.child_by_field_name("source") else ""
        module.exports |= {alias: source + name for name, alias in _pairs(statement)}
    else:
        module.exports |= {name: name for name in _declared(declaration)}
    return declaration


def _declared(node: Node) -> Iterator[str]:
    if node.type in ("identifier", "shorthand_property_identifier_pattern"):
        yield _text(node)
    elif part := next(filter(None, map(node.child_by_field_name, ("name", "left", "value"))), None):
        yield from _declared(part)
    else:
        for child in node.named_children:
            yield from _declared(child)


def _words(module: Module, node: Node, *, on_top: bool = True) -> Iterator[str]:
    """The node's text, without its comments and the spaces that begin its lines."""
    if node.type == "comment":
        return
    if node.type == "await" and on_top:
        raise module.refuse("uses `await` outside a function")
    if node.type == "meta_property" and _text(node) == "import.meta":
        raise module.refuse("uses `import.meta`")
    if node.type == "call_expression" and node.children[0].type == "import":
        named = node.children[1].named_children[0]
        if named.type != "string":
            raise module.refuse("gives `import()` something other than a plain string")
        module.later.append(urljoin(module.address, _text(named)[1:-1]))
        yield f"import({json.dumps(module.later[-1])})"
    elif node.type in ("string", "template_string", "regex") or not node.children:
        yield _text(node)
    else:
        before = node.children[0]
        for child in node.children:
            if child.start_byte > before.end_byte:
                yield "\n" if child.start_point[0] > before.end_point[0] else " "
            yield from _words(module, child, on_top=on_top and node.type not in _FUNCTIONS)
            before = child


def read(address: str, source: bytes) -> Module:
    module, tree = Module(address), Parser(_JAVASCRIPT).parse(source)
    if tree.root_node.has_error:
        raise module.refuse("has a syntax error")
    bindings, statements, changeable = [], [], set[str]()
    for statement in tree.root_node.named_children:
        if statement.type == "import_statement":
            bindings.append(_bindings(module, statement))
        elif node := _export(module, statement) if statement.type == "export_statement" else statement:
            statements.append("".join(_words(module, node)))
            if node.children and node.children[0].type in ("let", "var"):
                changeable.update(_declared(node))
    if changing := changeable.intersection(module.exports.values()):
        raise module.refuse(f"exports the variable `{min(changing)}`. Export a function that gives it")
    exports = (name if name == value else f"{name}: {value}" for name, value in module.exports.items())
    lines = [*bindings, *statements, f"return {{{', '.join(exports)}}};"]
    module.code = "\n".join([f"{_kept(address)} ??= (() => {{", *filter(None, lines), "})();"])
    return module


def in_order(modules: Mapping[str, Module], address: str) -> list[str]:
    """The module and all that it imports, in the order in which a browser would run them."""
    done: list[str] = []

    def visit(module: Module, importers: tuple[str, ...]) -> None:
        if module.address in importers:
            raise module.refuse(f"is imported in a circle, by {importers[-1]}")
        for each, names in module.imports.items():
            if each not in modules:
                raise module.refuse(f"imports {each}, which is not there")
            if missing := set(names) - set(modules[each].exports):
                raise module.refuse(f"imports `{min(missing)}`, which {each} does not export")
            if each not in done:
                visit(modules[each], (*importers, module.address))
        done.append(module.address)

    visit(modules[address], ())
    return done


def joined(modules: Mapping[str, Module], address: str, main: str) -> str:
    """Every page has `main`. So another module imports that, and leaves out the modules that it holds."""
    needed = in_order(modules, address)[:-1]
    shared = set() if address == main else set(needed) & set(in_order(modules, main))
    lines = [f"import {json.dumps(main)};"] if shared else []
    lines.append("globalThis.mciModules ??= {};")
    lines += [modules[each].code for each in (*needed, address) if each not in shared]
    if names := modules[address].exports:
        # Under other names, or one such as `open` would hide the browser's own from the modules above.
        lines.append(f"const {{{', '.join(f'{name}: ${name}' for name in names)}}} = {_kept(address)};")
        lines.append(f"export {{{', '.join(f'${name} as {name}' for name in names)}}};")
    return "\n".join([*lines, ""])
