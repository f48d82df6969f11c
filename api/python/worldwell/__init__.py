"""Client for Worldwell, a service that generates worlds for robot simulation.

client = worldwell.Client("http://localhost:8080")  # or worldwell.Engine(), with no server
world = client.generate(kind="cave", difficulty=6)
world.vertices, world.faces, world.missions[0].route
"""

from .batch import Batch, Failure
from .client import Client, Engine
from .errors import SpecError, Unavailable, WorldwellError
from .sensors import Hits, Scan, rotation
from .stream import Stream, ramp
from .world import Mission, World

__version__ = "0.1.0"
__all__ = [
    "Batch",
    "Client",
    "Engine",
    "Failure",
    "Hits",
    "Mission",
    "Scan",
    "SpecError",
    "Stream",
    "Unavailable",
    "World",
    "WorldwellError",
    "ramp",
    "rotation",
]
