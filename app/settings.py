"""Settings, read from `MCI_` environment variables."""

from contextlib import suppress
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Annotated

from platformdirs import user_data_path
from pydantic import Field, HttpUrl, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="MCI_", env_ignore_empty=True)

    data_dir: Path = Field(default_factory=lambda: user_data_path("mci-command", appauthor=False))
    database_url: str | None = None
    #: Whose `X-Forwarded-` headers are believed.
    trusted_proxies: Annotated[tuple[IPv4Network | IPv6Network, ...], NoDecode] = (
        IPv4Network("127.0.0.1"),
        IPv6Network("::1"),
    )
    #: Where people reach the server, if that is through a proxy. It has no slash at its end.
    public_url: str | None = None

    @field_validator("trusted_proxies", mode="before")
    @classmethod
    def _networks(cls, given: object) -> object:
        if not isinstance(given, str):
            return given
        try:
            listed = [] if given.strip().lower() == "none" else given.replace(",", " ").split()
            return [ip_network(each) for each in listed]
        except ValueError as error:
            raise ValueError(f"{error}. List addresses or networks, like 10.0.0.5,10.1.0.0/24") from None

    @field_validator("public_url")
    @classmethod
    def _origin(cls, given: str | None) -> str | None:
        if given is None:
            return None
        with suppress(ValueError):
            url = HttpUrl(given)
            if url.path == "/" and not (url.query or url.fragment or url.username or url.password):
                return str(url).rstrip("/?#")
        raise ValueError("Give a scheme and a host with no path, like https://mci.example.org")
