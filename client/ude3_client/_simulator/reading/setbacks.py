"""Finds lines which say in words that a name has no value, so that an earlier value does not stand in for it."""

import re
from collections.abc import Iterator

from ude3_client._simulator.reading.log import Window

PROBLEM = "this line says that it has no value"
UNCONVERGED = r"\b(?:(?:not|never|failed\sto)\sconverged?|(?:un|non-?)converged|no\sconvergence|diverged)\b"
_SIGN = re.compile(
    rf"""(?:{UNCONVERGED} | ^\W*(?:fatal\W+)?error\s*[:!] | ^\W*\*error\b
          | \b(?:failed|undefined|unavailable|invalid|nan|n/a|could\ ?n[o']t|can\ ?not|can't|unable\ to
                |not\ (?:found|available|defined|computed|calculated|evaluated|measured|reached))\b)
        (?!"?\s*[=:]\s*(?:0|false|no|none)\b)""",
    re.IGNORECASE | re.VERBOSE,
)
_STEMS = (b"fail", b"error", b"verge", b"undef", b"unav", b"inval", b"nan", b"n/a", b"not", b"n't", b"unab")
_DENIAL = re.compile(r"(?:^|[\s(])(?:0|no|none|not|never)\s+(?:\w+\s+)?$", re.IGNORECASE)
# "stress check failed" judges a value that exists, and "mass flow" or "mass = 2" is no remark on the mass.
_OTHER_SUBJECT = r"""(?!["']?\s*[=:]|\s+(?:check|limit|test|criteri|constraint|requirement|spec|target|margin|flow))"""


def whole_word(name: str) -> str:
    return rf"(?<![\w./\\-]){re.escape(name)}(?![\w/\\-]|\.\w)"


def setbacks(window: Window, name: str, after: int = -1) -> Iterator[int]:
    """Where such lines name it, from last to first, back to the line that holds position `after`."""
    subject = re.compile(whole_word(name) + _OTHER_SUBJECT, re.IGNORECASE)
    stop = after + len(window.after(after)) if after >= 0 else -1
    for count, position in enumerate(window.mentions(name)):
        if position <= stop or (count == 100 and not window.holds(_STEMS)):
            return
        if subject.match(window.text, position):
            rest = window.after(position + len(name))[:200]
            line = f"{window.before(position)}_{rest}"
            if not line.lstrip().startswith(("{", '"')) and _states_failure(line):
                yield position


def _states_failure(line: str) -> bool:
    return any(not _DENIAL.search(line, 0, sign.start()) for sign in _SIGN.finditer(line))
