"""What the dashboard shows. No reply grows with the number of trials. Neither does the work, unless a user asks."""

from typing import Any

View = dict[str, Any]
