"""A server's settings. Each may come from the environment, as UDE3_ and its name in capitals."""

from typing import Self

from pydantic import Field, SecretStr, field_validator, model_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from ude3_client._formats.hosts import is_loopback


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="UDE3_", env_ignore_empty=True, hide_input_in_errors=True)

    host: str = "127.0.0.1"
    port: int = Field(8000, ge=0, le=65535)
    database_url: SecretStr = SecretStr("ude3.db")
    root_path: str = Field("", pattern=r"^[A-Za-z0-9._~/-]*$")
    token: SecretStr | None = None
    worker_token: SecretStr | None = None

    @field_validator("root_path")
    @classmethod
    def _one_leading_slash(cls, path: str) -> str:
        return f"/{path.strip('/')}".rstrip("/")

    @field_validator("token", "worker_token")
    @classmethod
    def _fits_a_header(cls, token: SecretStr | None) -> SecretStr | None:
        if token is None:
            return None
        text = token.get_secret_value().strip()  # a token read from a file ends in a newline
        if not (text and text.isascii() and text.isprintable()):
            raise ValueError("must be printable ASCII; `openssl rand -hex 24` makes a good one")
        return SecretStr(text)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.token is None and not is_loopback(self.host):
            raise ValueError(
                f"Listening on {self.host!r} lets other machines in, so set UDE3_TOKEN first; "
                "`openssl rand -hex 24` makes a good one."
            )
        if self.worker_token is not None and self.token in (None, self.worker_token):
            raise ValueError("UDE3_WORKER_TOKEN limits nobody unless UDE3_TOKEN is set too, to another value.")
        return self
