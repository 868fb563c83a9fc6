"""Keeps the import paths of earlier releases working. Each old name is the very module that it became."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_INSPECTION = ("design", "failures", "overview", "sample", "scales", "table", "workers")
MOVED = {
    **{f"ude3.{name}": f"ude3.problem.{name}" for name in ("definition", "limits", "presets", "validation")},
    **{f"ude3.{name}": f"ude3.app.{name}" for name in ("cli", "demo", "server", "welded_beam")},
    **{f"ude3.sessions.{name}": f"ude3.insight.{name}" for name in ("inspection", "metrics", "progress", "views")},
    **{f"ude3.sessions.inspection.{name}": f"ude3.insight.inspection.{name}" for name in _INSPECTION},
    **{
        f"ude3.engine.{name}": f"ude3.engine.paper.{name}"
        for name in ("adaptation", "epsilon", "population", "stagnation", "variation")
    },
    "ude3.settings": "ude3.api.settings",
    "ude3.scipy_style": "ude3.adapters.scipy.minimize",
    "ude3.scipy_constraints": "ude3.adapters.scipy.constraints",
}


class _Forwarder:
    """A finder and loader, as `importlib` describes them."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, _: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])


def install() -> None:
    sys.meta_path.insert(0, _Forwarder())
