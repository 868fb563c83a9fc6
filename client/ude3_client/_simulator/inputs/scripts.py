"""What a script's text gives away: the scripts beside it that it uses, and whether it leaves the trial's folder."""

import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ude3_client._formats.text import open_text

_HEAD_CHARACTERS = 1 << 20
_SUFFIXES = {".py", ".sh", ".bash", ".jl", ".r", ".m", ".pl", ".rb", ".js", ".tcl", ".jar"}
_IMPORT = re.compile(r"^[ \t]*(?:from[ \t]+(\w+)|import[ \t]+([\w., \t]+))", re.MULTILINE)
_GOES_HOME = re.compile(
    r"""^[ \t]*(?:cd[ \t]+(?:--[ \t]+)?["']?(?:\$\{0%/\*\}|[$(`]+dirname[ \t]+["'$({]+(?:0|BASH_SOURCE)\b)"""
    r"|os\.chdir\(.*__file__)",
    re.MULTILINE,
)
_REMEMBERS_START = re.compile(r"\bPWD\b|\bpwd\b|\bOLDPWD\b|getcwd|\.cwd\(|cd[ \t]+-[ \t]*$", re.MULTILINE)


def head_of(path: Path) -> str:
    """The beginning of a text file. A binary one has none."""
    with open_text(path) as stream:
        start = stream.read(4096)
        return "" if "\0" in start else start + stream.read(_HEAD_CHARACTERS)


def is_script(path: Path) -> bool:
    return path.suffix.lower() in _SUFFIXES


def goes_home(script: Path, templates: Iterable[Path]) -> bool:
    """Whether it changes to its own folder for good, as OpenFOAM's Allrun does, before it can have used a template."""
    text = head_of(script)
    if not (leaving := _GOES_HOME.search(text)) or _REMEMBERS_START.search(text):
        return False
    before = re.sub(r"(?m)^\s*#.*", "", text[: leaving.start()])
    return not re.search(r"\$\{?[1-9@*]|argv", before) and not any(each.stem in before for each in templates)


def with_helpers(scripts: Iterable[Path]) -> list[Path]:
    """The scripts, and those beside them that they name or import, and so on."""
    found = list(scripts)
    for script in found:  # which grows
        with suppress(OSError):
            found += [helper for helper in _helpers(script) if helper not in found]
    return found


def _helpers(script: Path) -> list[Path]:
    text = head_of(script)
    words = set(re.findall(r"[\w.-]*\w", text))
    imported = re.findall(r"\w+", " ".join(" ".join(match) for match in _IMPORT.findall(text)))
    words |= {f"{name}.py" for name in imported}
    if script.suffix == ".m":  # MATLAB and Octave call a file by its bare name
        words |= {f"{word}.m" for word in words}
    helpers = [path for path in script.parent.iterdir() if is_script(path) and path.name in words and path.is_file()]
    packages = [script.parent / name for name in set(imported) if (script.parent / name).is_dir()]
    return sorted([*helpers, *(module for package in packages for module in package.rglob("*.py"))])
