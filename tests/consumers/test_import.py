"""`python -m worldwell import`, on files that cavern, ezdxf and rasterio write from the data here."""

import json
import math
import os
import subprocess
import sys
from itertools import pairwise

import ezdxf
import numpy as np
import pytest
import rasterio
from rasterio.transform import from_origin

from program import ROOT, generate

pytestmark = pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")

STATIONS = {"A1": [0.5, 0, 0], "A2": [20.5, 0, -1], "A3": [40.5, 5, -2], "Bé": [20.5, -15, 0]}
LEGS = [["A1", "A2"], ["A2", "Bé"], ["A3", "A2"]]
SURVEY = """
*begin cave
*fix 1 500000 4000000 100
*date 2020.01.02
1 2 20 000 0
2 3 20 000 0
*date 2020.01.02-2020.01.05
2 a_side_passage_with_a_long_name 15 090 0
*date 2020.01.02-2022.01.05
3 a_side_passage_with_a_long_name 25.1 143 0
3 .. 2 270 0
*flags surface
1 hill 30 180 10
*flags not surface
*data cartesian from to dx dy dz
3 4 0 10 0
*data passage station left right up down
4 1 3 2 1
3 1 3 2 1
2 1 - 2 1
*data passage station left right up down
a_side_passage_with_a_long_name 1 1 400 1
*end cave
"""


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments):
    command = [sys.executable, "-m", "worldwell", "import", *map(str, arguments)]
    variables = os.environ | {"PYTHONPATH": str(ROOT / "api/python"), "PYTHONUTF8": "1"}
    return subprocess.run(command, env=variables, capture_output=True, encoding="utf-8", check=False)


def imported(*arguments):
    """The spec and the notes."""
    result = run(*arguments)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout), result.stderr


def refusal(*arguments):
    result = run(*arguments)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (1, "", 1), result.stderr
    return result.stderr


def write(name, content):
    with open(name, "wb") as file:
        file.write(content.encode() if isinstance(content, str) else content)
    return name


def lines_of(spec):
    return [np.array([spec["nodes"][node] for node in chain]) for chain in spec.get("passages") or spec["tunnels"]]


def length_of(spec):
    return sum(math.dist(*leg) for line in lines_of(spec) for leg in pairwise(line))


def survey(*options, text=SURVEY):
    subprocess.run(["cavern", "-q", *options, write("cave.svx", text)], check=True, capture_output=True)
    return "cave.3d"


def table(rows, separator=",", decimal="."):
    return "".join(separator.join(str(cell).replace(".", decimal) for cell in row) + "\r\n" for row in rows)


def station_rows():
    return [[name, *point] for name, point in STATIONS.items()]


def plan():
    """In feet: a straight drift, a half circle, and a block that is placed twice."""
    drawing = ezdxf.new(units=ezdxf.units.FT)
    drawing.layers.add("Old").off()
    space = drawing.modelspace()
    space.add_line((0, 0), (100, 0), {"layer": "Drifts"})
    space.add_lwpolyline([(100, 0, 1), (100, 100, 0)], "xyb", dxfattribs={"layer": "Drifts"})
    drawing.blocks.new("Stub").add_polyline3d([(0, 0, 0), (25, 0, 0)])
    for point in (0, 0), (100, 100):
        space.add_blockref("Stub", point, {"layer": "Stubs", "rotation": 90, "xscale": 2})
    space.add_arc((0, -500), 50, 0, 90, dxfattribs={"layer": "Old"})
    space.add_text("Level 1")
    drawing.saveas("plan.dxf")
    return "plan.dxf"


def geojson(lines, **members):
    geometries = [{"type": "MultiLineString", "coordinates": lines}, {"type": "Point", "coordinates": [0, 0]}, None]
    features = [{"type": "Feature", "properties": {}, "geometry": geometry} for geometry in geometries]
    return write("lines.geojson", json.dumps({"type": "FeatureCollection", "features": features} | members))


def slope(rows=33, columns=33):
    """Rises by 0.1 for each column and by 0.2 for each row."""
    return np.add.outer(np.arange(rows) * 0.2, np.arange(columns) * 0.1).astype("float32")


def raster(values, name="ground.tif", cell=2, corner=(500000, 4000000), crs="EPSG:32633", **profile):
    """Row 0 of the values is the southernmost."""
    if name.endswith(".tif"):
        profile |= {"crs": crs, "transform": from_origin(*corner, cell, cell)}
    rows, columns = values.shape
    with rasterio.open(name, "w", width=columns, height=rows, count=1, dtype=values.dtype, **profile) as file:
        file.write(values[::-1], 1)
    return name


def array(values):
    np.save("ground.npy", values)
    return "ground.npy"


def ground(*arguments):
    """The heights, their spacing and the notes."""
    spec, notes = imported(*arguments)
    return np.array(spec["base"]["heights"]), spec["base"]["spacing"], notes


def assert_slope(heights, east, north):
    assert heights.shape[0] == heights.shape[1]
    assert np.diff(heights, axis=1) == pytest.approx(east, abs=0.002)
    assert np.diff(heights, axis=0) == pytest.approx(north, abs=0.002)


def test_a_survey_keeps_its_underground_legs_and_wall_distances():
    spec, notes = imported(survey())
    assert "splays (1)" in notes and "surface legs (1)" in notes and "5 stations and 5 legs" in notes
    assert (spec["kind"], spec["curve"], spec["tidy"], "seed" in spec) == ("cave", "straight", True, False)
    assert spec["nodes"]["cave.1"] == [500000, 4000000, 100]
    # The walls were measured walking south, so the farther wall, on the right, is to the west.
    assert spec["nodes"]["cave.4"] == pytest.approx([499999, 4000050, 100.5], abs=0.1)
    assert spec["sections"] == {
        **{f"cave.{name}": [4, 3] for name in "234"},
        "cave.a_side_passage_with_a_long_name": [2, 60],
    }


def test_a_survey_has_the_positions_that_dump3d_prints():
    spec, notes = imported(survey(text=SURVEY.split("*data passage")[0] + "*end cave"))
    dump = [line.split() for line in subprocess.check_output(["dump3d", "cave.3d"], text=True).splitlines()]
    nodes = {words[4][1:-1]: list(map(float, words[1:4])) for words in dump if words[0] == "NODE"}
    assert spec["nodes"] == {name: point for name, point in nodes.items() if name not in ("", "cave.hill")}
    assert spec["radius"] == [0.7, 1.5] and "no wall distances" in notes


def test_surveys_that_cannot_be_used_are_named():
    assert "format v7" in refusal(survey("--3d-version=7"))
    subprocess.run(["extend", survey(), "flat.3d"], check=True, capture_output=True)
    assert "extended elevation" in refusal("flat.3d")
    assert "ends too early" in refusal(write("cut.3d", np.fromfile("cave.3d", "u1")[:-9].tobytes()))


@pytest.mark.parametrize("headers", [True, False])
@pytest.mark.parametrize(
    ("separator", "decimal", "encoding"),
    [(",", ".", "utf-8-sig"), (";", ",", "cp1252"), ("\t", ",", "utf-16"), ("  ", ",", "utf-8"), (" ", ".", "utf-8")],
)
def test_tables_as_people_save_them(separator, decimal, encoding, headers):
    titles = [["Höhle survey", "", ""], ["Surveyed by", "the club"], []]
    stations = table(
        titles + [["Station", "Easting (m)", "Northing", "Z"]] * headers + station_rows(), separator, decimal
    )
    legs = table(titles + [["From", "To"]] * headers + LEGS, separator)
    for name, text in {"stations.csv": stations, "legs.csv": legs, "both.txt": stations + legs}.items():
        write(name, text.encode(encoding))
    for files in ["legs.csv", "stations.csv"], ["both.txt"]:
        spec, _ = imported(*files)
        assert spec["nodes"] == STATIONS
        assert spec["passages"] == [["A1", "A2", "A3"], ["A2", "Bé"]]


@pytest.mark.parametrize("first", [0, 1])
def test_stations_with_no_names_are_numbered_as_the_legs_number_them(first):
    np.savetxt("nodes.dat", [*STATIONS.values(), STATIONS["A2"], [90, 0, 0], [99, 0, 0]])
    np.savetxt("links.dat", np.array([[0, 1], [4, 2], [1, 3], [5, 6], [5, 6]]) + first)
    spec, notes = imported("nodes.dat", "links.dat", "--kind", "tunnel")
    assert spec["tunnels"] == [[str(node + first) for node in chain] for chain in ([0, 1, 2], [1, 3], [5, 6])]
    assert "2 separate parts" in notes and "same position (1)" in notes and "radius" not in spec


def test_units_and_sections_come_from_the_header():
    text = "Z (m),X (ft),Y (ft),Name,Width (m),Height (m)\n1,0,0,a,3,2\n2,100,0,b,,\n"
    spec, _ = imported(write("line.csv", text))
    assert spec["nodes"] == {"a": [0, 0, 1], "b": [30.48, 0, 2]} and spec["sections"] == {"a": [3, 2]}
    spec, _ = imported(write("line.csv", "name x y z left right up down\na 0 0 0 30 10 5 5\nb 50 0 0"), "--units", "ft")
    assert spec["nodes"]["a"] == [0, 3.048, 0] and spec["sections"] == {"a": [12.19, 3.05]}
    spec, _ = imported(write("line.csv", "id,lat,lon,alt\na,60,10,5\nb,60,10.001,6\n"))
    assert spec["nodes"]["b"] == pytest.approx([55.8, 0, 6], abs=0.01)


@pytest.mark.parametrize("names", [("X", "Y"), ("E", "N"), ("start", "end")])
def test_a_leg_between_stations_named_like_columns_is_no_header(names):
    text = "name,x,y,z\n{0},0,0,0\n{1},9,0,0\nC,9,9,0\nfrom,to\n{0},{1}\n{1},C\n".format(*names)
    assert imported(write("cave.csv", text))[0]["passages"] == [[*names, "C"]]


@pytest.mark.parametrize(
    ("rows", "last"),
    [
        ("a,0,0,0\nb,0.4,0.2,-30", [0.4, 0.2, -30]),
        ('a,990,0,0\nb,"1,000",0,0', [1000, 0, 0]),
        ('a,"5,200,000","1,000",0\nb,"5,200,030","1,000",0', [5200030, 1000, 0]),
        ('a,"1,000","2,000","0,000"\nb,"31,000","2,000","0,500"', [31, 2, 0.5]),
    ],
)
def test_a_shaft_is_not_in_degrees_and_commas_may_group_thousands(rows, last):
    assert imported(write("cave.csv", "name,x,y,z\n" + rows))[0]["nodes"]["b"] == last


def test_a_table_may_give_each_leg_its_own_coordinates():
    spec, _ = imported(write("legs.csv", "x1,y1,z1,x2,y2,z2\n0,0,0,9,0,1\n9,0,1,9,9,2\n"))
    assert (spec["nodes"], spec["passages"]) == ([[0, 0, 0], [9, 0, 1], [9, 9, 2]], [[0, 1, 2]])


def test_the_largest_network_fits_a_spec_by_giving_up_its_names():
    rows = [[f"a.long.name.of.a.station.{i}", 500000.123 + i, 4000000.123, 1000.123] for i in range(20001)]
    result = run(write("long.csv", table(rows[:-1])))
    assert len(json.loads(result.stdout)["nodes"]) == 20000 and len(result.stdout) < 1 << 20
    assert "numbered from 0" in result.stderr
    assert "20,001 stations" in refusal(write("long.csv", table(rows)))


def test_a_plan_has_its_units_bulges_blocks_and_layers():
    spec, notes = imported(plan())
    assert spec["kind"] == "tunnel" and len(spec["tunnels"]) == 1
    assert length_of(spec) == pytest.approx((200 + 50 * math.pi) * 0.3048, rel=0.002)
    assert "hidden layer Old (1)" in notes and "TEXT (1)" in notes
    assert length_of(imported("plan.dxf", "--layers", "stubs", "--units", "m")[0]) == pytest.approx(100)
    [arc] = lines_of(imported("plan.dxf", "--layers", "Old")[0])
    assert np.linalg.norm((arc[1:] + arc[:-1]) / 2 - [0, -152.4, 0], axis=1) == pytest.approx(15.24, abs=0.05)
    assert "Drifts, Old, Stubs" in refusal("plan.dxf", "--layers", "Shafts")


@pytest.mark.parametrize(
    ("line", "crs", "length"),
    [
        ([[10, 60], [10.001, 60], [10.001, 60.001]], None, 55.8 + 111.41),
        ([[179.9995, 0], [-179.9995, 0]], "urn:ogc:def:crs:OGC:1.3:CRS84", 111.32),
        ([[0, 0, 0], [30, 0, 40]], None, 50),
        ([[6e6, 2e6, 0], [6e6 + 60, 2e6, 80]], "urn:ogc:def:crs:EPSG::2227", 30.48),
        ([[0, 8399738], [100, 8399738]], "EPSG:3857", 50),
    ],
)
def test_geojson_becomes_metres(line, crs, length):
    spec, notes = imported(geojson([line], crs=crs and {"type": "name", "properties": {"name": crs}}))
    assert length_of(spec) == pytest.approx(length, abs=0.02) and "Point (1)" in notes


def test_each_format_of_heights_has_north_at_the_last_row():
    picture = raster((slope() * 1000).round().astype("uint16"), "ground.png")
    for arguments in (
        [raster(slope(33, 40) + 1500)],
        [array(slope()), "--spacing", 2],
        [picture, "--spacing", 2, "--height-scale", 0.001],
    ):
        heights, spacing, _ = ground(*arguments)
        assert (len(heights), spacing) == (33, 2) and abs(heights.mean()) < 1
        assert_slope(heights, 0.1, 0.2)
    heights, spacing, notes = ground(picture)
    assert (np.ptp(heights), spacing) == pytest.approx((3.2, 1)) and "--height-scale" in notes and "--spacing" in notes


def test_heights_in_feet_and_cells_in_degrees():
    heights, spacing, _ = ground(raster(slope(), cell=10, crs="EPSG:2227"))
    assert spacing == pytest.approx(3.048, abs=1e-4)
    assert_slope(heights, 0.03048, 0.06096)
    assert_slope(ground(raster(slope(), crs="EPSG:26910+6360"))[0], 0.03048, 0.06096)
    heights, spacing, _ = ground(raster(slope(), cell=0.01, corner=(10, 60.165), crs="EPSG:4326"))
    assert (len(heights), spacing) == pytest.approx((9, 558), abs=0.1)
    assert_slope(heights, 0.1, 0.2 * 558 / 1114.1)
    moon = ground(raster(slope(), cell=0.001, corner=(0, 0.0165), crs="+proj=longlat +R=1737400"))
    assert moon[1] == pytest.approx(30.32, abs=0.01)


@pytest.mark.parametrize(
    ("options", "samples", "spacing", "middle"),
    [
        ([], 201, 10, "(504005, 3996995)"),
        (["--size", 100, "--centre", 501005, 3998995], 11, 10, "(501005, 3998995)"),
        (["--thin", 2], 257, 20, "(504005, 3996995)"),
        (["--size", 3840], 257, 15, "(504005, 3996995)"),
    ],
)
def test_a_large_model_is_cropped_or_thinned(options, samples, spacing, middle):
    heights, found, notes = ground(raster(slope(601, 801), cell=10), *options)
    assert (len(heights), found) == (samples, spacing) and middle in notes
    assert_slope(heights, 0.01 * spacing, 0.02 * spacing)


def test_the_window_avoids_cells_with_no_data_or_fills_them():
    values = slope(101, 700)
    values[:, 250:500] = 7777
    heights, _, notes = ground(raster(values, nodata=7777))
    assert "moved" in notes and "Filled" not in notes
    assert_slope(heights, 0.1, 0.2)
    assert "100% of the window has no data" in refusal("ground.tif", "--centre", 500700, 3999900)

    values = slope()
    values[10:14, 10:13], values[20, 20] = -9999, np.nan
    heights, _, notes = ground(array(values))
    assert "Filled 13 " in notes
    assert_slope(heights, 0.1, 0.2)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.csv", "", "is empty"),
        ("a.csv", b"PK\3\4\0\0", "is not text"),
        ("a.csv", "name,x,y,z\na,0,0,0\nb,9,?,0\n", "The y on line 3"),
        ("a.csv", "0,0,0\n9,?,?\n9,9,0\n", "The y on line 2"),
        ("a.csv", "a,0,0,0\na,9,0,0\n", "second position on line 2"),
        ("a.csv", "a,0,0,0\nb,9,0,0\na,c\n", "unknown station 'c'"),
        ("a.csv", "from,to,tape,compass,clino\na,b,9,0,0\n", "cavern"),
        ("a.csv", "1,2,3,4,5,6\n", "Add a header"),
        ("a.csv", "0,0,0\n200000,0,0\n", "200.0 km"),
        ("a.xlsx", "PK", "as CSV"),
        ("a.json", '{"kind": "cave"}', "no `type`"),
        ("a.geojson", '{"type": "Point", "coordinates": [0, 0]}', "no legs or lines"),
        ("a.geojson", '{"type": "LineString", "coordinates": [[0, 0], [NaN, 0]]}', "not a number"),
        *[(f"a.{suffix}", "Some words", f"a.{suffix}") for suffix in ("3d", "dxf", "geojson", "tif", "png", "npy")],
    ],
)
def test_a_bad_file_gets_one_line(name, content, cause):
    assert cause in refusal(write(name, content))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--kind", "cave"], "holds heights"),
        (["--layers", "A"], "does not apply"),
        (["--centre", -5, 0], "is outside"),
        (["--size", 30000], "20,000 m"),
        (["--thin", 40], "Change --size or --thin"),
        (["--spacing", 0.001], "0.001 m apart"),
        (["--height-scale", 1e4], "heights run from"),
        (["ground.npy"], "too many files"),
    ],
)
def test_a_bad_option_gets_one_line(options, cause):
    assert cause in refusal(array(slope()), *options)


@pytest.mark.parametrize(("module", "name"), [("ezdxf", "a.dxf"), ("rasterio", "a.tif")])
def test_a_missing_library_is_named_and_only_its_formats_need_it(module, name):
    write(f"{module}.py", "raise ImportError('not installed')")  # The working folder comes first on Python's path.
    assert f"pip install {module}" in refusal(write(name, "0"))
    assert imported(array(slope()))[0]["kind"] == "terrain"


@pytest.mark.parametrize(
    "make_file",
    [
        pytest.param(lambda: survey(text=SURVEY.replace(" 400 ", " 2 ")), id="survex"),
        pytest.param(lambda: write("cave.csv", table(station_rows() + LEGS)), id="table"),
        plan,
        pytest.param(lambda: geojson([[[10, 60], [10.001, 60], [10.002, 60.0003]]]), id="geojson"),
    ],
)
def test_an_imported_network_builds(make_file, tmp_path):
    spec, _ = imported(make_file())
    world = json.loads((generate(spec | {"seed": 1}, tmp_path / "world") / "world.json").read_text())
    assert world["kind"] == spec["kind"]
    assert world["metrics"]["length"] == pytest.approx(length_of(spec), rel=0.1)


@pytest.mark.parametrize("name", ["ground.tif", "ground.png", "ground.npy"])
def test_imported_ground_builds(name, tmp_path):
    values = (slope() * 1000).round().astype("uint16")
    path = array(values) if name.endswith(".npy") else raster(values, name)
    spec, _ = imported(path, "--spacing", 10, "--height-scale", 0.01)
    heights = np.load(generate(spec | {"seed": 1}, tmp_path / "world", "heightmap.npy") / "heightmap.npy")
    rises = heights[:, -1].mean() - heights[:, 0].mean(), heights[-1].mean() - heights[0].mean()
    assert rises == pytest.approx((32, 64), abs=8)
