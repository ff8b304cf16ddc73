"""A template names a static file by its plain address, and the page names this version of it."""

import re

from jinja2.ext import Extension

from app.routes.static_files import edition

_LINKED = re.compile(rf'(?:(?<=src=")|(?<=href=")){edition.VERSIONABLE}')


class VersionedAddresses(Extension):
    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        return _LINKED.sub("{{ static_files().address('') }}", source)
