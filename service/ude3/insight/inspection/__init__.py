"""What the dashboard shows. No reply grows with the number of trials, and neither does the work to make it."""

from typing import Any

View = dict[str, Any]
