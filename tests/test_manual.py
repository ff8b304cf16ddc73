"""The manual names every command, option and setting, and its links lead somewhere."""

import pkgutil
import re
from importlib import import_module
from pathlib import Path

from pydantic_settings import BaseSettings
from typer.main import get_command

import app
from app.cli import main
from app.vocabulary import ROLES

ROOT = Path(__file__).parents[1]
PAGES = {path: path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *ROOT.glob("docs/**/*.md"))}


def commands(command, words="mci"):
    if not hasattr(command, "commands"):
        yield words, [name for each in command.params for name in each.opts if name.startswith("--")]
    for name, each in getattr(command, "commands", {}).items():
        yield from commands(each, f"{words} {name}")


def descendants(parent):
    return [each for child in parent.__subclasses__() for each in (child, *descendants(child))]


def says(text, words):
    return re.search(rf"(?<![\w-]){re.escape(words)}(?![\w-])", text)


def test_every_command_is_documented_and_each_option_on_a_page_that_names_its_command():
    found, missing = dict(commands(get_command(main))), []
    assert "--demo" in found["mci serve"]
    for command, options in found.items():
        text = "\n".join(each for each in PAGES.values() if says(each, command))
        missing += [f"{command}: {words}" for words in (command, *options) if not says(text, words)]
    assert missing == []


def test_every_setting_is_documented():
    for module in pkgutil.walk_packages(app.__path__, "app."):
        if not module.name.endswith("__main__"):
            import_module(module.name)
    names = {
        f"{each.model_config['env_prefix']}{field}".upper()
        for each in descendants(BaseSettings)
        if each.__module__.startswith("app.")
        for field in each.model_fields
    }
    assert "MCI_DATA_DIR" in names
    assert [name for name in names if not says("\n".join(PAGES.values()), name)] == []


def anchors(path):
    titles = re.findall(r"^#+ (.+)$", PAGES.get(path, ""), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def test_every_link_leads_somewhere_and_every_page_is_linked():
    linked, broken = {ROOT / "README.md"}, []
    for page, text in PAGES.items():
        for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
            target = (page.parent / file).resolve() if file else page
            linked.add(target)
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {file}#{anchor}")
    assert broken == []
    assert PAGES.keys() - linked == set()


def test_each_role_has_a_card_that_fits_a_page():
    for role in ROLES:
        assert len(PAGES[ROOT / f"docs/roles/{role}.md"].split()) < 350, role
