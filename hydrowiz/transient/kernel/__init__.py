"""The inner loops of a simulation.

Each module here is typed Python with a `.pxd` file beside it, which gives Cython the C types. Where a C compiler is
present the install compiles them, and elsewhere the same source runs as it is. Setting HYDROWIZ_KERNEL=plain chooses
the source even where it was compiled.

Inside the kernel a pressure is a *grade*: p + ρ·g·z, in Pa. Gravity then only moves the level at which the liquid
boils. The term ρ·g·z is a point's *static* part.

Compiled code does not see a method that a Python subclass overrides, so a new device belongs in these modules.
"""

from __future__ import annotations

import os
import sys
from importlib.machinery import EXTENSION_SUFFIXES, SOURCE_SUFFIXES, FileFinder, SourceFileLoader

MODULES = ("stores", "nodes", "pipes", "stepper", "stopping")
_FOLDER = __path__[0]

IS_COMPILED = os.environ.get("HYDROWIZ_KERNEL") != "plain" and all(
    os.path.exists(os.path.join(_FOLDER, module + EXTENSION_SUFFIXES[0])) for module in MODULES
)
DESCRIPTION = "compiled kernel" if IS_COMPILED else "plain Python kernel"

if not IS_COMPILED and os.path.isdir(_FOLDER):
    # Compiled modules cannot work with plain ones, so if one is missing, none is loaded.
    sys.path_importer_cache[_FOLDER] = FileFinder(_FOLDER, (SourceFileLoader, SOURCE_SUFFIXES))
