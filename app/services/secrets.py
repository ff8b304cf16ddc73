"""Making secrets, and the hashes that are stored in their place."""

import base64
import hashlib
import hmac
import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

#: No 0, 1, I, L or O, which are mistaken for each other on a screen and over a radio.
CODE_LETTERS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"
CODE_LENGTH = 8
KEY_TRIES = 50
KEY_FILE = "server.key"

_noted: ContextVar[set[str]] = ContextVar("noted")


@contextmanager
def noting_secrets() -> Iterator[set[str]]:
    """Gathers the kinds of secret that are derived meanwhile, in this task or in a thread that it starts."""
    kinds: set[str] = set()
    earlier = _noted.set(kinds)
    try:
        yield kinds
    finally:
        _noted.reset(earlier)


def new_secret() -> str:
    return secrets.token_urlsafe(32)


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def plain_code(typed: str) -> str:
    return "".join(letter for letter in typed.upper() if letter.isalnum())


class Keyring:
    """Derives secrets from a seed and a key that is kept outside the database.

    So an invitation can be shown again, and a retried request answered the same, with no secret stored.
    """

    def __init__(self, data_dir: Path) -> None:
        path = self.path = data_dir / KEY_FILE
        with suppress(FileExistsError), open(path, "x", opener=private) as file:
            file.write(new_secret())
        for _ in range(KEY_TRIES):  # Another process may have made the file, and be about to fill it.
            if key := path.read_bytes():
                break
            time.sleep(0.02)
        else:  # It died first, so nothing was ever derived from the file.
            path.write_bytes(key := new_secret().encode())
        self._key = key

    def token(self, seed: str) -> str:
        return "mci_" + base64.urlsafe_b64encode(self._derive("token", seed)[:24]).decode()

    def code(self, seed: str) -> str:
        number, letters = int.from_bytes(self._derive("code", seed)), ""
        for _ in range(CODE_LENGTH):
            number, index = divmod(number, len(CODE_LETTERS))
            letters += CODE_LETTERS[index]
        return f"{letters[:4]}-{letters[4:]}"

    def signature(self, text: str) -> str:
        return base64.urlsafe_b64encode(self._derive("signature", text)[:18]).decode()

    def _derive(self, purpose: str, seed: str) -> bytes:
        _noted.get(set()).add(purpose)
        return hmac.digest(self._key, f"{purpose}\n{seed}".encode(), "sha256")


def private(path: str, flags: int) -> int:
    """An opener, for a file that only its owner may read."""
    return os.open(path, flags, 0o600)
