"""Finds modules, so that a new subject registers itself by existing."""

import pkgutil
from importlib import import_module


def import_from_subpackages(package_name: str, only: str | None = None) -> None:
    """Imports the modules of each package inside `package_name`: all of them, or those named `only`."""
    for subpackage in pkgutil.iter_modules(import_module(package_name).__path__, f"{package_name}."):
        if subpackage.ispkg:
            for module in pkgutil.iter_modules(import_module(subpackage.name).__path__):
                if only in (None, module.name):
                    import_module(f"{subpackage.name}.{module.name}")
