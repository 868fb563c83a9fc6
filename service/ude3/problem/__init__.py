"""The question: variables, outputs, limits and revisions, and the one place that judges a result."""


def __getattr__(name: str) -> object:
    """`ude3.problem` was once a module. It loads on first use, so that `limits` can be read without NumPy."""
    if name != "Problem":
        raise AttributeError(f"module 'ude3.problem' has no attribute {name!r}")
    from ude3.problem.problem import Problem

    return Problem
