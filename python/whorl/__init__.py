"""Very large non-repeating patterns by Hofstetter Kurt's Inductive Rotation.

`Image` is a picture that is drawn where it is sliced, `open` reads a store in the same way, `render` writes files,
and `Pattern` answers exact questions about tiles and overlap depth.
"""

from ._array import Array
from ._cells import Cells
from ._drivers import offer_cpu_driver as _offer_cpu_driver
from ._errors import Bug, DataError, DeviceError, Error, UsageError
from ._image import Image, Store, open, render
from ._native import version as __version__
from ._pattern import Pattern, Stack, Tile
from ._statistics import Statistics

__all__ = ["Array", "Bug", "Cells", "DataError", "DeviceError", "Error", "Image", "Pattern", "Stack", "Statistics",
           "Store", "Tile", "UsageError", "__version__", "open", "render"]

_offer_cpu_driver()
