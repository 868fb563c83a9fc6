"""The optional libraries, and the advice for one that is missing."""

# As in pyproject.toml.
REQUIREMENTS = {
    "batch": "qtoolkit>=0.1.7,<0.2",
    "dask": "dask[distributed]>=2025.1",
    "excel": "python-calamine>=0.3",
    "gest": "gest-api>=0.2",
    "optuna": "optuna>=4.0",
    "pandas": "pandas>=2.2.2",
}


def install_command(extra: str) -> str:
    """It names the library. Neither of our distributions is on an index, and the user may have no clone."""
    return f"pip install '{REQUIREMENTS[extra]}'"


def needs_extra(feature: str, extra: str) -> str:
    return f"{feature} needs the {extra} extra: {install_command(extra)}"
