"""Options that several commands take."""

from typing import Annotated

from typer import Argument, Option

Url = Annotated[str | None, Option("--url", metavar="URL", help="The server. Also UDE3_URL; the token is UDE3_TOKEN.")]
AsJson = Annotated[bool, Option("--json", help="Print JSON alone on standard output.")]
Name = Annotated[str, Argument(metavar="NAME", help="A session's name, or a study file.", show_default=False)]
