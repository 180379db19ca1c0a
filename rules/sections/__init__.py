"""One module a CFR section. A module in this folder registers its rules by being here."""

import importlib
import pkgutil

for _section in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_section.name}")
