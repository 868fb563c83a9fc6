"""The reason of a failure in one line, in the simulator's own words where the failure's text quotes its logs."""

import re
from collections.abc import Iterable
from enum import IntEnum
from functools import lru_cache

LENGTH = 240
_CAUSE_LENGTH = 100  # beside the simulator's words
_LINE_LENGTH, _LINES = 400, 60  # what is looked at


class _Weight(IntEnum):
    """How surely a line of a log names the cause."""

    NOISE = 0
    PLAIN = 1
    TROUBLE = 2
    ERROR = 3


_HEADING = re.compile(r"(stderr|stdout)\.log (?:ends|says earlier):")
_FRAME = re.compile(r'\s+File ".*", line \d')
_PLACE = re.compile(r'folder: |\s+at \S.*:\d+|\s*File ".*", line \d|\s*Traceback \(|\s*raise \w')
_EXCEPTION = re.compile(r"[\w.]*[A-Za-z](?:Error|Exception)(?::|$)")
_ERROR = re.compile(r"\b(?:ERROR|FATAL|SEVERE)\b.*\w|(?i:^\W*(?:error|fatal)\b|\b(?:error|fatal|panic) ?[:!\]])")
_MARKED = re.compile(r"\W*(?:error|fatal|severe)\s*[:!\]]\s*[a-z]", re.IGNORECASE)  # as an error, whatever follows
_TROUBLE = re.compile(
    r"\b(?:can ?not|can't|could ?not|couldn't|unable|fail(?:s|ed|ure)?|not (?:found|converged?)|no such|no space|"
    r"no convergence|undefined|unknown|invalid|illegal|missing|denied|refused|too [a-z]+|exceed\w+|wrong|"
    r"diverg\w+|singular|overflow|out of memory|segmentation fault|floating.point exception|killed|assertion)\b",
    re.IGNORECASE,
)
# Such as "L2 error: 1e-3", "0 errors" and "failed = 0".
_MEASURE = re.compile(
    r"\b(?:errors?(?! code)(?: \w+)? *[=:] *[-+.\d]+(?:e[-+]?\d+)?|fail\w*(?: \w+)? *[=:] *0)\s*(?:$|[,;]|\w+ *=)|"
    r"\b(?:0|no) (?:errors?|fail)",
    re.I,
)
_ASIDE = re.compile(r"\W*(?:note|info|debug)\b|(?:\S+ ){0,3}\W*\w*warning\b", re.IGNORECASE)
# Banners, timings, progress and plain values.
_CHATTER = re.compile(
    r"\b(?:version|v\d+\.\d|copyright|elapsed|took|(?:cpu|wall|total|run|clock) ?time|start(?:ed|ing)|clean(?:ing )?up|"
    r"finished|done|bye)\b|^\W*(?:iter\w*|step|time|increment)\W+\d|^(?:real|user|sys) \d|"
    r"^[\w ()]+= *[-+.\de]+ ?\w*\.?$|\(c\)|licen[sc]ed to|(?-i:^\W*(?:[A-Z][\w-]* ){1,4}\d+\.[\d.]+\W*$)",
    re.IGNORECASE,
)
# A line that has no other words than these says that something went wrong, and not what.
_EMPTY_WORDS = re.compile(
    r"\bin \w+(?=[,:]|$)|^.*Card image:$|"
    r"\b(?:error|fatal|severe|simulations?|run|job|program|solver|analysis|execution|"
    r"abort\w*|interrupted|terminat\w+|stop\w*|exit\w*|fail\w*|due|to|with|an?|the|was|has|on|line|or|its|substitute|"
    r"code|status|see|log|above|for|details|occurred|foam|openfoam|s)\b|[\W\d_]+",
    re.IGNORECASE,
)
_SUMMING_UP = re.compile(r"at least one fatal|CalledProcessError")

_FOLDER = re.compile(r"(?<![^\s'\"(=])[^\s'\"(=]*[/\\](?=[\w-]+\.[a-zA-Z]+\b(?![/\\.]))")  # before a file's name
# An exit code, a signal or a quoted name is a reason in itself. Paths, dates and all else that has a digit differ
# from trial to trial.
_PARTICULAR = re.compile(
    r"(\b(?:code|status|signal):? -?\d+|'[a-z_]\w*')|"
    r"(?<![^\s'\"(=])[^\s'\"(=/\\]*[/\\][^\s'\")]+|[-+]?(?<![\w.])[\w.]*\d[\w.]*|"
    r"[-+]?\b(?:nan|inf|Mon|Tue|Wed|Thu|Fri|Sat|Sun|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)\b",
    re.IGNORECASE,
)


def headline(error: str) -> str:
    """Such as `Error: unknown subckt (the simulator exited with code 1)`."""
    cause, words = _reason(error)
    if not (cause and words):
        return _cut(cause or words, LENGTH)
    cause = _cut(cause, _CAUSE_LENGTH)
    return f"{_cut(words, LENGTH - len(cause))} ({cause})"


@lru_cache(maxsize=2048)  # a page asks about the same failures at each refresh
def kind(error: str) -> str:
    """Equal for failures that have one reason."""
    general = _PARTICULAR.sub(lambda found: found[1] or "#", _FOLDER.sub("", "\n".join(_reason(error))))
    return re.sub(r" *#(?:[-+ ,:]*#)* *", "#", general)  # however many numbers there are, and however padded


def first_and_last_errors(lines: Iterable[str]) -> list[str]:
    """Of the lines that a log marks as errors. The first is often the cause, and the others follow from it."""
    errors = [line for line in _messages(lines) if not _PLACE.match(line) and _weigh(line) is _Weight.ERROR]
    return list(dict.fromkeys(errors[:1] + errors[-1:]))


def _reason(error: str) -> tuple[str, str]:
    """How the trial ended, which is the first line, and what the rest adds to that."""
    cause, *rest = error.strip().splitlines() or [""]
    cause, rest = cause[: 2 * _LINE_LENGTH].strip(), rest[:_LINES] + rest[_LINES:][-_LINES:]
    if cause.startswith("Traceback") and rest:
        return _raised(rest)[:_LINE_LENGTH], ""
    logs: dict[str, list[str]] = {"stdout": [], "stderr": []}
    log = logs["stderr"]
    for line in rest:
        if heading := _HEADING.fullmatch(line):
            log = logs[heading[1]]
        elif not _PLACE.match(line):
            log.append(line)
    # An exit code says nothing, so any last words are better. A program that is cut short has no last words.
    is_cut_short = re.search("timed out|time limit|cancelled|from outside", cause)
    least = _Weight.ERROR if is_cut_short else _Weight.PLAIN if "exited with code" in cause else _Weight.TROUBLE
    lines = [line for each in logs.values() for line in _messages(each) if not _is_quoted(line, cause)]
    words = _telling(lines, least)
    return cause.partition(". The scheduler says")[0] if words else cause, words


def _raised(traceback: list[str]) -> str:
    """The line that follows the last frame, and so not an earlier exception that was handled."""
    last = max((at for at, line in enumerate(traceback) if _FRAME.match(line)), default=len(traceback))
    return next((line for line in traceback[last:] if line[:1].strip()), traceback[-1]).strip()


def _telling(lines: list[str], least: _Weight) -> str:
    """The first complaint and the last: either may be the cause, and to choose one might merge two causes."""
    weights = [_weigh(line) for line in lines]
    if (most := max(weights, default=_Weight.NOISE)) < least:
        return ""
    if most is _Weight.PLAIN:
        return next(line for line, weight in zip(lines[::-1], weights[::-1], strict=True) if weight is most)
    start = weights.index(most)
    first, last = lines[start], lines[start]
    for line, weight in zip(lines[start:], weights[start:], strict=True):
        if weight >= max(least, _Weight.TROUBLE) and not _SUMMING_UP.search(line):
            last = line
    return first if _PARTICULAR.sub("#", first) == _PARTICULAR.sub("#", last) else f"{first} … {last}"


def _weigh(line: str) -> _Weight:
    if _EXCEPTION.match(line) or (_MARKED.match(line) and (_EMPTY_WORDS.sub("", line) or "code:" in line)):
        return _Weight.TROUBLE if _SUMMING_UP.search(line) else _Weight.ERROR
    if _ASIDE.match(line) or _MEASURE.search(line) or not _EMPTY_WORDS.sub("", line):
        return _Weight.NOISE
    if _ERROR.search(line):
        return _Weight.TROUBLE if _SUMMING_UP.search(line) else _Weight.ERROR
    return _Weight.TROUBLE if _TROUBLE.search(line) else _Weight.NOISE if _CHATTER.search(line) else _Weight.PLAIN


def _messages(lines: Iterable[str]) -> list[str]:
    """Lines, with the message that Fortran programs wrap after `*ERROR`, or that follows a bare `ERROR:`, as one."""
    messages: list[str] = []
    joined = 0
    for line in filter(None, (" ".join(each[:_LINE_LENGTH].split()) for each in lines)):
        before = messages[-1] if messages else ""
        is_wrapped = before.startswith("*ERROR") and line[0].islower() and joined < 3
        if is_wrapped or (re.search(r"\b(?:ERROR|Error):(?: \(.*\))?$", before) and not joined):
            messages[-1], joined = f"{before} {line}"[:_LINE_LENGTH], joined + 1
        else:
            messages.append(line)
            joined = 0
    return messages


def _is_quoted(line: str, cause: str) -> bool:
    return f'"{line}"' in " ".join(cause.split())


def _cut(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[:length]}…"
