"""Small programs that use only the public API."""

import sys
from pathlib import Path

# In a checkout, the examples run on the library beside them, whether or not one is installed.
_LIBRARY = Path(__file__).resolve().parents[1] / "clients" / "python"
if _LIBRARY.is_dir() and str(_LIBRARY) not in sys.path:
    sys.path.insert(0, str(_LIBRARY))
