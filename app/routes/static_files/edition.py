"""Every static file of this version of the program, read once, and the addresses that name the version."""

import gzip
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from hashlib import sha256
from pathlib import Path

from app.paths import STATIC, TEMPLATES
from app.routes.static_files import modules

ROOT = "/static/"
MAIN = "/static/js/main.js"
#: The manifest's address stays the same, because an installed app is known by it.
VERSIONABLE = r"/static/(?!manifest\.)"
ADDRESS = re.compile(rf'(?<="){VERSIONABLE}[^"]+(?=")')
VERSIONED = re.compile(r"/static/v-([0-9a-f]+)/(.*)")
_BOARD_LIBRARY = re.compile(r"/static/vendor/(?!swagger-ui/).*\.(css|js|mjs|wasm)")
_SHEETS = re.compile(r"/static/css/([\w-]+(?:\+[\w-]+)+)\.css")


@dataclass(frozen=True)
class File:
    content: bytes

    @cached_property
    def compressed(self) -> bytes:
        return gzip.compress(self.content, mtime=0)


class Edition:
    def __init__(self, sources: Mapping[str, bytes], templates: bytes = b"") -> None:
        """`sources` are by their plain addresses. A change to any, or to a template, makes a new version."""
        self.sources = sources
        hashed = (each for address in sorted(sources) for each in (address.encode(), sources[address]))
        self.version = sha256(b"\0".join([*hashed, templates])).hexdigest()[:12]
        self._single = cache(self._make_single)
        # Anyone may ask for any mixture of style sheets, so only a few are kept.
        self._sheets = lru_cache(maxsize=8)(self._make_sheets)

    def address(self, plain: str) -> str:
        """Where a browser finds this version of a file, which it may keep for good."""
        return f"{ROOT}v-{self.version}/{plain.removeprefix(ROOT)}"

    def with_versions(self, text: str) -> str:
        return ADDRESS.sub(lambda found: self.address(found[0]), text)

    @cached_property
    def scripts(self) -> dict[str, modules.Module]:
        ours = (each for each in self.sources if each.startswith(f"{ROOT}js/") and each.endswith(".js"))
        return {each: modules.read(each, self.sources[each]) for each in ours}

    def _is_module(self, address: str) -> bool:
        """Any other script may be a classic one or a worker, and is served as it is written."""
        script = self.scripts[address]
        imported = any(address in each.imports for each in self.scripts.values())
        return bool(script.imports or script.exports or imported)

    def file(self, address: str) -> File | None:
        """`/static/css/a+b.css` is `a.css` and then `b.css`."""
        if address in self.sources:
            return self._single(address)
        sheets = _SHEETS.fullmatch(address)
        parts = dict.fromkeys(f"{ROOT}css/{name}.css" for name in sheets[1].split("+")) if sheets else {}
        return self._sheets(*parts) if parts and parts.keys() <= self.sources.keys() else None

    def _make_sheets(self, *addresses: str) -> File:
        return File(b"\n".join(self.sources[each] for each in addresses))

    def _make_single(self, address: str) -> File:
        if not address.startswith(f"{ROOT}js/") or address not in self.scripts:
            return File(self.sources[address])
        source = self.sources[address].decode()
        code = modules.joined(self.scripts, address, MAIN) if self._is_module(address) else source
        # The names in `mciModules` are not addresses to fetch, and stay plain.
        pieces = re.split(r'(mciModules\["[^"]+"\])', code)
        pieces[::2] = map(self.with_versions, pieces[::2])
        return File("".join(pieces).encode())

    def fetched_by_scripts(self) -> list[str]:
        """The files that a board may need but its page does not name, such as the barcode reader."""
        texts = (self.sources[each].decode() for each in self.scripts)
        named = {each for text in texts for each in ADDRESS.findall(text)}
        named.update(each for script in self.scripts.values() for each in script.later)
        named.update(each for each in self.sources if _BOARD_LIBRARY.fullmatch(each))
        return [self.address(each) for each in sorted(named & self.sources.keys())]


def read_edition(static: Path = STATIC, templates: Path = TEMPLATES) -> Edition:
    files = (each for each in static.rglob("*") if each.is_file() and not each.name.startswith("."))
    return Edition(
        {ROOT + each.relative_to(static).as_posix(): each.read_bytes() for each in files},
        b"".join(each.read_bytes() for each in sorted(templates.rglob("*.html"))),
    )


@cache
def current() -> Edition:
    return read_edition()
