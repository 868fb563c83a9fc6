"""The files and folders that are copied for each trial, and the place of each in the trial's folder."""

import os
import shutil
import stat
from collections.abc import Callable, Collection, Iterator
from pathlib import Path

from ude3_client._errors import InvalidRequest
from ude3_client._simulator.reading.files import PARAMS
from ude3_client._simulator.sites.supervisor import RECORDS, STDERR, STDOUT
from ude3_client._simulator.study import Study

_RESERVED = (Path(PARAMS), Path(STDOUT), Path(STDERR), RECORDS)


class Sources:
    """`is_output` says whether the simulator writes a place, to be read afterwards."""

    def __init__(self, study: Study, is_output: Callable[[Path], bool]) -> None:
        self.home = Path(os.path.normpath(study.path.parent))
        self._study, self._is_output = study, is_output
        self._sources: dict[Path, Path] = {}  # by their place
        self.from_elsewhere: dict[str, Path] = {}  # places by the name that the study gave, the longest first

    def source_of(self, name: str) -> Path:
        return Path(os.path.normpath(self.home / os.path.expanduser(name)))  # noqa: PTH111 - Path's raises for ~nobody

    def place_of(self, name: str) -> Path | None:
        """Where a trial has its own copy of what the study calls `name`, if it has one."""
        source = self.source_of(name)
        within = (
            place / source.relative_to(each) for place, each in self._sources.items() if source.is_relative_to(each)
        )
        return next(within, None) if name else None

    def is_written(self, place: Path) -> bool:
        return place in _RESERVED or self._is_output(place)

    def add(self, name: str) -> Path:
        """Have a file copied. Its place is within a folder that is copied, or as beside the study, or its bare name."""
        source = self.source_of(name)
        is_beside = source.is_relative_to(self.home)
        place = source.relative_to(self.home) if is_beside else self.place_of(name) or Path(source.name)
        if not os.access(source, os.R_OK):
            cure = "write / between folders" if "\\" in name else "paths are relative to the study file"
            raise InvalidRequest(f"{name} is missing or unreadable at {source}; {cure}")
        if self._study.runs.resolve().is_relative_to(source.resolve()):
            raise InvalidRequest(f"{name} holds the trials' own folders; list the files in it instead")
        if place in _RESERVED or place in self._sources:
            raise InvalidRequest(f"a trial's folder would hold {place} twice; list it once, or rename it")
        if self._is_output(place):
            raise InvalidRequest(f"{name} is both an input and the output; have the results written elsewhere")
        self._sources[place] = source
        if not is_beside or name.startswith(("/", "~", "..")):
            places = {**self.from_elsewhere, name.rstrip("/"): place, str(source): place}
            self.from_elsewhere = dict(sorted(places.items(), key=lambda item: -len(item[0])))
        return place

    def walk(self) -> Iterator[tuple[Path, Path]]:
        """Each place with its source, a folder before what it holds."""
        for place, source in self._sources.items():
            yield from self._walk(place, source, ())

    def copy_to(self, folder: Path, left_out: Collection[Path]) -> None:
        """Links are followed, so that no trial writes to an original, and each copy is the trial's to change."""
        for place, source in self.walk():
            copy = folder / place
            copy.parent.mkdir(parents=True, exist_ok=True)
            if source.is_dir():
                copy.mkdir(exist_ok=True)
            elif source.is_symlink() and not source.exists():  # to what the simulator will make
                copy.unlink(missing_ok=True)
                copy.symlink_to(source.readlink())
            else:
                copy.touch() if place in left_out else shutil.copyfile(source, copy)
                copy.chmod(stat.S_IMODE(source.stat().st_mode) | stat.S_IWUSR)

    def _walk(self, place: Path, source: Path, above: tuple[Path, ...]) -> Iterator[tuple[Path, Path]]:
        if not source.is_dir():
            if not above or source.is_file() or not source.exists():  # a pipe or a socket cannot be copied
                yield place, source
            return
        if (real := source.resolve()) in above or (above and self._study.runs.resolve().is_relative_to(real)):
            raise InvalidRequest(f"{source} links back to a folder that holds it, so it cannot be copied; remove it")
        yield place, source
        for inner in sorted(source.iterdir()):
            if inner != self._study.path and not str(inner).startswith(str(self._study.database)):
                yield from self._walk(place / inner.name, inner, (*above, real))
