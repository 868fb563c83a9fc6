"""Everything that outside programs may rely on, one line each. Run this module to pin what is new."""

import dataclasses
import inspect
from pathlib import Path

import typer.main

import ude3
import ude3_client
from ude3.api.app import create_app
from ude3.api.settings import Settings
from ude3.app.cli import app as command_line
from ude3.sessions.operations import Sessions
from ude3.storage.database import Database

PINNED = Path(__file__).with_name("surface.txt")


def surface():
    return {*python_names(ude3), *python_names(ude3_client), *commands(), *http_api()}


def python_names(package):
    for name in package.__all__:
        value, path = getattr(package, name), f"python {package.__name__}.{name}"
        yield path
        if inspect.isfunction(value):
            yield from parameters(path, value)
        if not inspect.isclass(value):
            continue
        yield from (f"{path} is a {base.__name__}" for base in value.__mro__[1:-1] if base.__name__[0] != "_")
        if dataclasses.is_dataclass(value):
            yield from (f"{path}.{field.name}" for field in dataclasses.fields(value) if field.name[0] != "_")
        own = [base for base in reversed(value.__mro__) if base.__module__.startswith("ude3")]
        for member, definition in {name: each for base in own for name, each in vars(base).items()}.items():
            if member == "__init__" and name in ("Client", "Optimizer", "Result", "Trial"):
                yield from parameters(path, definition)
            elif not member.startswith("_") or member in ("__getitem__", "__len__", "__enter__"):
                yield f"{path}.{member}"
                if inspect.isroutine(definition):
                    yield from parameters(f"{path}.{member}", getattr(value, member))


def parameters(path, function):
    named = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    for position, parameter in enumerate(named):
        place = "by keyword" if parameter.kind >= parameter.KEYWORD_ONLY else f"at {position}"
        yield f"{path} takes {parameter.name} {place}"
        if parameter.default is not parameter.empty:
            yield f"{path} can do without {parameter.name}"


def commands():
    for name, command in typer.main.get_command(command_line).commands.items():
        yield f"command {name}"
        yield from (f"command {name} {flag}" for parameter in command.params for flag in parameter.opts)
    yield from (f"setting UDE3_{name.upper()}" for name in Settings.model_fields)


def http_api():
    schema = create_app(Settings(), Sessions(Database("never-opened.db"))).openapi()

    def fields(path, node, is_request):
        if "$ref" in node:
            node = schema["components"]["schemas"][node["$ref"].rpartition("/")[2]]
        yield from (f"{path} = {value}" for value in node.get("enum", ()))
        yield from [f"{path}: {node['type']}"] if "type" in node else ()
        for option in (*node.get("anyOf", ()), *node.get("oneOf", ())):
            yield from fields(path, option, is_request)
        if "items" in node:
            yield from fields(f"{path}[]", node["items"], is_request)
        for name, field in node.get("properties", {}).items():
            yield from fields(f"{path}.{name}", field, is_request)
            if is_request != (name in node.get("required", ())):
                yield f"{path}.{name} is {'optional' if is_request else 'always there'}"

    for route, operations in schema["paths"].items():
        for method, operation in operations.items():
            path = f"http {method.upper()} {route}"
            yield path
            for parameter in operation.get("parameters", ()):
                yield from fields(f"{path} ?{parameter['name']}", parameter["schema"], True)
            bodies = {"request": operation.get("requestBody", {})} | operation["responses"]
            for part, body in bodies.items():
                if content := body.get("content", {}).get("application/json"):
                    yield from fields(f"{path} {part} $", content["schema"], part == "request")


if __name__ == "__main__":
    kept = set(PINNED.read_text().splitlines()) if PINNED.exists() else set()
    PINNED.write_text("".join(f"{line}\n" for line in sorted(kept | surface())))
