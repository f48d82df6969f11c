"""The sensors, against geometry that is known, and against trimesh's own rays and distances."""

import numpy as np
import pytest
import trimesh

import worldwell
from harness import MEADOW, gallery

ENGINE = worldwell.Engine(threads=2)
SPECS = {
    "tunnel": gallery(3, roughness=0.3),
    "cave": {"kind": "cave", "seed": 3, "difficulty": 1, "resolution": 0.5},
    "indoor": {"kind": "indoor", "seed": 3, "size": [6, 6], "ceiling": True},
    "terrain": MEADOW | {"seed": 3},
}


@pytest.fixture(scope="module", params=SPECS)
def world(request):
    return ENGINE.generate(SPECS[request.param])


@pytest.fixture(scope="module")
def building():
    return ENGINE.generate(kind="indoor", seed=1, ceiling=True)


def in_the_air(world, count):
    route = next(mission.route for mission in world.missions if mission.route is not None)
    return route[np.random.default_rng(0).integers(len(route), size=count)] + [0, 0, 0.25]


def test_rays_agree_with_trimesh(world):
    origins, directions = in_the_air(world, 3000), np.random.default_rng(1).normal(size=(3000, 3))
    mesh, hits = trimesh.Trimesh(world.vertices, world.faces, process=False), world.cast(origins, directions)
    points, rays, faces = mesh.ray.intersects_location(origins, directions, multiple_hits=False)
    assert set(rays) == set(np.flatnonzero(np.isfinite(hits.distance)))
    np.testing.assert_allclose(hits.distance[rays], np.linalg.norm(points - origins[rays], axis=1), atol=2e-3)
    assert np.isclose(hits.normal[rays], mesh.face_normals[faces], atol=1e-3).all(1).mean() > 0.998
    missed = np.isinf(hits.distance)
    assert missed.any() == (world.kind == "terrain")
    assert ((hits.label == 0) == missed).all() and not hits.normal[missed].any()


def test_no_ray_slips_through_a_vertex():
    world = ENGINE.generate(SPECS["tunnel"])
    assert np.isfinite(world.cast([10, 0, 0], world.vertices - [10, 0, 0]).distance).all()


def test_the_lidar_is_that_of_scans_npz(world):
    settings = {"beams": 50, "rings": 3, "field_of_view": 200, "elevation": (-30, 10), "max_range": 7}
    scans = world.fetch({"scans.npz": settings | {"count": 40, "pitch": [-20, 20], "roll": [-20, 20]}}).scans
    scan = world.lidar(scans["positions"], scans["rotations"], **settings)
    np.testing.assert_allclose(scan.directions, scans["directions"], atol=1e-6)
    assert np.isclose(np.minimum(scan.distance, 7), scans["ranges"], atol=1e-3).mean() > 0.999
    points = scans["positions"][:, None, None] + np.einsum("nij,nrbj->nrbi", scans["rotations"], scan.points)
    assert np.abs(world.distance(points[scan.label > 0])).max() < 1e-3 and np.isnan(points[scan.label == 0]).all()


def test_rotation_turns_as_scans_npz_does():
    options = {"count": 1, "yaw": 30, "pitch": 20, "roll": 10}
    scans = ENGINE.generate(gallery(1), files={"scans.npz": options}).scans
    np.testing.assert_allclose(worldwell.rotation(30, 20, 10), scans["rotations"][0], atol=1e-5)


def test_a_depth_image_is_along_the_axis_and_the_right_way_round(building):
    """The start is in the south-west corner, whose walls have their faces at x = y = 0.1."""
    down, south = (
        building.depth([1.5, 1.5, 0.5], turn, width=8, height=6) for turn in worldwell.rotation([0, -90], [90, 0])
    )
    np.testing.assert_allclose(down.distance, np.full((6, 8), 0.5), atol=1e-5)
    assert [building.labels[label] for label in south.label[[0, -1], 3]] == ["wall", "floor"]
    np.testing.assert_allclose(south.points[0, 0], [1.4, 1.4 * 7 / 8, 1.4 * 5 / 8], atol=1e-5)


def test_distances_agree_with_trimesh_and_are_negative_behind_the_surface(world):
    random, mesh = np.random.default_rng(0), trimesh.Trimesh(world.vertices, world.faces, process=False)
    points = in_the_air(world, 30) + random.normal(size=(30, 3))
    nearest = [
        np.linalg.norm(
            trimesh.triangles.closest_point(mesh.triangles, np.tile(p, (len(mesh.faces), 1))) - p, axis=1
        ).min()
        for p in points
    ]
    np.testing.assert_allclose(np.abs(world.distance(points)), nearest, atol=1e-4)

    origins, directions = in_the_air(world, 5000), trimesh.unitize(random.normal(size=(5000, 3)))
    hits = world.cast(origins, directions)
    head_on = (hits.normal * directions).sum(1) < -0.5
    before, behind = (
        world.distance(origins[head_on] + (hits.distance[head_on, None] + step) * directions[head_on])
        for step in (-1e-3, 1e-3)
    )
    assert head_on.sum() > 500 and (before > 0).all() and (behind < 0).mean() > 0.995


def test_points_on_grid_lines_and_low_in_furniture_get_the_right_sign(building):
    cabinets = [o["position"] for o in building.data["objects"] if o["class"] in ("crate", "cabinet", "barrel")]
    assert len(cabinets) > 3 and (building.distance(np.add(cabinets, [0, 0, 0.15])) < 0).all()
    np.testing.assert_allclose(building.distance([[1.5, 1.5, 1], [0, 0, 1], [1.5, 1.5, -2]]), [1, -0.1, -2], atol=1e-5)


def test_the_sign_is_right_at_and_beyond_each_edge_of_a_terrain():
    world = ENGINE.generate(kind="terrain", seed=1, samples=65)
    for x, y in (1.6, 0), (-1.6, 0), (0, 1.6), (1.6, 1.6), (1.7, 0), (0, -3):
        assert np.sign(world.distance([[x, y, -5], [x, y, 5]])).tolist() == [-1, 1]


def test_each_object_is_labelled_with_its_class():
    seen = set()
    for seed in range(4):
        world = ENGINE.generate(kind="indoor", seed=seed, difficulty=3 * seed, ceiling=True)
        corners = world.vertices[world.faces]
        found = np.array(world.labels)[world.nearest(corners.mean(1)).label]
        assert set(found) == {thing["class"] for thing in world.data["objects"]} | {"floor", "wall", "ceiling"}
        seen |= set(found)

        # No face of an object may be taken for the building's own.
        heights = corners[..., 2]
        assert (heights[found == "floor"] == 0).all() and (heights[found == "ceiling"] > 2).all()
        assert (heights[found == "wall"].max(1) > 2).all()
        for victim in world.data["victims"]:
            image = world.depth(np.add(victim["position"], [0, 0, 0.5]), worldwell.rotation(pitch=90), field_of_view=40)
            assert {world.labels[label] for label in np.unique(image.label)} - {"floor"} == {"victim"}
    assert len(seen) > 25


@pytest.mark.parametrize(
    "spec", [{"kind": "tunnel", "style": "coal", "length": 150}, {"kind": "terrain", "samples": 300}], ids=str
)
def test_objects_outside_buildings_are_labelled_too(spec):
    world = ENGINE.generate(spec, seed=1, artifacts=9)
    found = {world.labels[label] for label in np.unique(world.nearest(world.vertices[world.faces].mean(1)).label)}
    assert found - {"floor", "wall", "ceiling", "ground"} == {thing["class"] for thing in world.data["objects"]}
    for thing in world.data["objects"][-9:]:
        middle = np.add(thing["position"], [0, 0, thing["size"][2] / 2])
        rays = np.random.default_rng(0).normal(size=(200, 3))
        assert world.labels.index(thing["class"]) in world.cast(middle + 0.4 * rays * thing["size"], -rays).label


def test_the_labels_keep_their_numbers(building):
    assert building.labels[:6] == ("none", "floor", "wall", "ceiling", "ground", "desk")
    assert building.labels.index("fire") == 35
    assert building.labels.index("lamp") == 58


def test_shapes_broadcast(building):
    assert building.cast([1.5, 1.5, 1], [0, 0, -9]).distance == pytest.approx(1)
    assert building.cast(np.ones((4, 1, 3)), np.ones((5, 3))).normal.shape == (4, 5, 3)
    assert building.lidar([1.5, 1.5, 1], worldwell.rotation([0, 90]), beams=7).label.shape == (2, 1, 7)
    assert building.lidar(np.empty((0, 3))).distance.shape == (0, 1, 360)
    assert np.isinf(building.cast([1.5, 1.5, 1], [0, 0, -1], max_range=0.9).distance)


@pytest.mark.parametrize(
    ("action", "words"),
    [
        (lambda world: world.cast([0, 0], [0, 0, 1]), r"origins must have the shape \[..., 3\]"),
        (lambda world: world.cast([0, 0, 0], [0, 0, 0]), "directions must not be zero"),
        (lambda world: world.distance([0, np.nan, 0]), "points must be finite"),
        (lambda world: world.lidar([0, 0, 0], 90), "rotations must have the shape"),
        (lambda world: world.lidar([0, 0, 0], np.ones((3, 3))), "worldwell.rotation"),
        (lambda world: world.lidar([0, 0, 0], beams=0), "beams must be more than 0"),
        (lambda world: world.depth([0, 0, 0], field_of_view=180), "field_of_view"),
    ],
)
def test_a_wrong_argument_is_named(building, action, words):
    with pytest.raises(ValueError, match=words):
        action(building)
