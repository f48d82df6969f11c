"""Where the explorer believes that it is: noisy odometry, corrected by matching LiDAR scans to a map.

The matcher is the voxelised GICP of Koide's small_gicp, which also tells how firmly a scan fixes each direction.
"""

import numpy as np
import small_gicp  # type: ignore[import-not-found]
from scipy.spatial.transform import Rotation

from scene import Array, Scene

RANGE = 10.0  # m
RAYS = 1000  # in a scan: all round, in a pattern that does not repeat
FIELD = np.radians(22.5)  # above and below the level
RANGE_NOISE = 0.02  # m; this and the next are standard deviations
DRIFT = np.array([*np.radians([0.1, 0.1, 0.3]), 0.03, 0.03, 0.03])  # for each metre: about each axis, then m along it
VOXEL, THINNING = 0.5, 0.2  # m: the cells of the matcher's map, and between the points that it is given


def pose_at(place: Array, yaw: float) -> Array:
    pose = np.eye(4)
    pose[:2, :2] = [[np.cos(yaw), -np.sin(yaw)], [np.sin(yaw), np.cos(yaw)]]
    pose[:3, 3] = place
    return pose


def pose_of(twist: Array) -> Array:
    pose = np.eye(4)
    pose[:3, :3], pose[:3, 3] = Rotation.from_rotvec(twist[:3]).as_matrix(), twist[3:]
    return pose


def weigh(correction: Array, hessian: Array, distance: float) -> Array:
    """The Kalman update: in a direction that the scan does not pin down, such as along a smooth tube, odometry wins."""
    twist = np.concatenate([Rotation.from_matrix(correction[:3, :3]).as_rotvec(), correction[:3, 3]])
    return pose_of(np.linalg.solve(hessian + np.diag((distance * DRIFT) ** -2.0), hessian @ twist))


class Odometry:
    def __init__(self, scene: Scene, random: np.random.Generator) -> None:
        self.scene, self.random = scene, random
        self.map = small_gicp.GaussianVoxelMap(VOXEL)
        self.map.set_lru(horizon=10**6)  # it forgets nothing
        self.true: Array | None = None
        self.believed: Array = np.eye(4)

    def _scan(self, true: Array) -> Array:
        """Points in the sensor's frame."""
        up, around = self.random.uniform(-1, 1, RAYS) * np.sin(FIELD), self.random.uniform(0, 2 * np.pi, RAYS)
        level = np.sqrt(1 - up**2)
        rays = np.column_stack([level * np.cos(around), level * np.sin(around), up])
        ranges = self.scene.cast(true[:3, 3], rays @ true[:3, :3].T)[0] + self.random.normal(0, RANGE_NOISE, RAYS)
        return np.asarray(rays[ranges < RANGE] * ranges[ranges < RANGE, None])

    def follow(self, true: Array) -> Array:
        """Moves to a pose, scans there, and returns the pose that it believes in. It knows only its first."""
        cloud = small_gicp.preprocess_points(self._scan(true), downsampling_resolution=THINNING)[0]
        if self.true is None:
            self.believed = true
        else:
            move = np.linalg.inv(self.true) @ true
            distance = max(float(np.linalg.norm(move[:3, 3])), 0.01)
            error = pose_of(self.random.normal(0, distance * DRIFT))
            guess = self.believed @ move @ error
            match = small_gicp.align(self.map, cloud, guess)
            self.believed = guess @ weigh(np.linalg.inv(guess) @ match.T_target_source, match.H, distance)
        self.true = true
        self.map.insert(cloud, self.believed)
        return self.believed
