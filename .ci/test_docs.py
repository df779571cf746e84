"""Runs the manual's Python examples, as they are printed, on real files and the real program.

To test another example, add a subclass of Example that prepares its files and calls python() with its page and heading,
and add the heading to TESTED. GEMTRACK names another launcher than this tree's, such as that of an unpacked archive.
"""

import contextlib
import io
import os
import re
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import awkward
import numpy
import pandas
import uproot
from numpy.testing import assert_allclose, assert_array_equal

HOME = Path(__file__).resolve().parent.parent
LAUNCHER = Path(os.environ.get("GEMTRACK", HOME / "scripts/gemtrack")).absolute()
PATIENCE_SECONDS = 900

ARRAYS = "python.md", "A tree with 2D arrays"
PANDAS = "python.md", "Tables in pandas"
AWKWARD = "python.md", "Tables in awkward"
AWKWARD_JOIN = "python.md", "A join in awkward"
MAP = "raw-run.md", "4. Make your own map"
IN_MIPS = "calorimeter.md", "6. Apply the constants"
PYSPARK = "spark.md", "2. Write the program"
TESTED = [ARRAYS, PANDAS, AWKWARD, AWKWARD_JOIN, MAP, IN_MIPS, PYSPARK]


def blocks(page, language):
    """Returns a page's blocks of code in a language, each with the heading above it."""
    found, heading = [], None
    text = (HOME / "docs" / page).read_text(encoding="utf-8")
    for match in re.finditer(r"^#+ (?P<heading>[^\n]*)|^```(?P<language>\w*)\n(?P<code>.*?)^```", text, re.M | re.S):
        heading = match["heading"] or heading
        if match["language"] == language:
            found.append((heading, match["code"]))
    return found


def block(page, heading, language):
    found = [code for above, code in blocks(page, language) if above == heading]
    if len(found) != 1:
        raise AssertionError(f'docs/{page} has {len(found)} {language} blocks under "{heading}"; expected one')
    return found[0]


def python(page, heading):
    """Runs the Python under a heading. Returns its variables, and what it printed as `printed`."""
    variables = {}
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(compile(block(page, heading, "python"), f"docs/{page}, {heading}", "exec"), variables)
    return SimpleNamespace(**variables, printed=output.getvalue())


def shell(page, heading):
    """Runs the gemtrack command under a heading."""
    program, *arguments = shlex.split(block(page, heading, "sh"), comments=True)
    if program != "scripts/gemtrack":
        raise AssertionError(f'docs/{page} runs {program} under "{heading}"; expected scripts/gemtrack')
    gemtrack(*arguments)


def gemtrack(*arguments):
    job = subprocess.run([LAUNCHER, *arguments], capture_output=True, text=True, timeout=PATIENCE_SECONDS)
    if job.returncode != 0:
        raise AssertionError(f"gemtrack {shlex.join(arguments)} exited with {job.returncode}:\n{job.stderr}")


class Example(unittest.TestCase):
    """Gives a class's tests one new working directory, which has the project's conf/."""

    @classmethod
    def setUpClass(cls):
        cls.enterClassContext(contextlib.chdir(cls.enterClassContext(tempfile.TemporaryDirectory())))
        Path("conf").symlink_to(HOME / "conf")


EVENTS, LAYERS, SIDE = 120, 7, 8
PAD_MM, GAP_MM = 5.5, 15.0
NUMBER = numpy.arange(EVENTS)

# Every tenth event is empty. In the others a muon crosses all layers, and every second muon moves one pad in x a layer.
MUON = NUMBER % 10 != 9
STEP, ROW = NUMBER % 2, NUMBER % SIDE


def adc():
    """Returns adc[event][layer][channel]: noise below 10 counts, and the muons' signals of 60 or more."""
    counts = numpy.random.default_rng(1).integers(0, 10, (EVENTS, LAYERS, SIDE * SIDE), dtype=numpy.int16)
    for event in NUMBER[MUON]:
        for layer in range(LAYERS):
            counts[event, layer, ROW[event] * SIDE + STEP[event] * layer] = 60 + layer
    return counts


def write_tree(path, branches, name="ecal"):
    Path(path).parent.mkdir(exist_ok=True)
    types = {
        name: numpy.dtype((values.dtype, values.shape[1:])) if isinstance(values, numpy.ndarray) else values.type.content
        for name, values in branches.items()
    }
    with uproot.recreate(path) as file:
        file.mktree(name, types).extend(branches)


def from_root(*arguments):
    return subprocess.run([sys.executable, LAUNCHER.with_name("from-root"), *arguments], capture_output=True, text=True)


def convert(recipe, branches):
    """Writes a TTree and runs a recipe on it, in steps so small that the recipe's loop must write several files."""
    write_tree("run.root", branches)
    iterate = uproot.TTree.iterate
    with mock.patch.object(uproot.TTree, "iterate", lambda *a, **k: iterate(*a, **{**k, "step_size": EVENTS // 3})):
        python(*recipe)
    shell(*recipe)


class Muons:
    """Checks on an output made of the muons above. A subclass gives its key, and each row's place in the tree."""

    def assert_muons(self, entry, n_hits, y, dxdz):
        order = numpy.argsort(entry)
        assert_array_equal(numpy.asarray(entry)[order], NUMBER[MUON])
        assert_array_equal(n_hits, LAYERS)
        assert_allclose(numpy.asarray(y)[order], ROW[MUON] * PAD_MM, atol=1e-3)
        assert_allclose(numpy.asarray(dxdz)[order], STEP[MUON] * PAD_MM / GAP_MM, atol=1e-3)

    def test_every_entry_of_every_piece_is_an_event(self):
        self.assertEqual(len(list(Path().glob("run-*.parquet"))), 3)
        events = python(*PANDAS).events
        status = events.status.set_axis(self.entry(events)).sort_index()
        assert_array_equal(status.index, NUMBER)
        assert_array_equal(status, numpy.where(MUON, "ok", "empty"))

    def test_pandas_gives_each_muon_its_event(self):
        example = python(*PANDAS)
        tracks = example.tracks
        self.assertEqual(example.key, self.key)
        self.assert_muons(self.entry(tracks), tracks.n_hits, tracks.y, tracks.dxdz)
        assert_array_equal(tracks.n_hits_event, LAYERS)
        assert_array_equal(tracks.n_tracks, 1)

    def test_awkward_reads_the_muons_and_their_lists(self):
        example = python(*AWKWARD)
        tracks = example.tracks
        self.assert_muons(self.entry(tracks).to_list(), tracks.n_hits.to_list(), tracks.y, tracks.dxdz)
        self.assertEqual(awkward.sort(tracks.hit_index).to_list(), [list(range(LAYERS))] * MUON.sum())
        self.assertEqual(example.first_hits.to_list(), [hits[0] for hits in tracks.hit_index.to_list()])

    def test_awkward_gives_each_muon_its_event(self):
        tracks = python(*AWKWARD_JOIN).tracks
        self.assert_muons(self.entry(tracks.parent).to_list(), tracks.parent.n_hits.to_list(), tracks.y, tracks.dxdz)


class TreeWithLists(Muons, Example):
    """The SiW-ECAL tree of 2022, whose event numbers restart in each cycle, with a 2D branch that nothing uses."""

    key = ["id_run", "cycle", "event"]
    EVENTS_A_CYCLE = 7

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        event, layer = numpy.repeat(NUMBER[MUON], LAYERS), numpy.tile(numpy.arange(LAYERS), MUON.sum())
        hits = {
            "hit_x": (STEP[event] * layer * PAD_MM).astype("float32"),
            "hit_y": (ROW[event] * PAD_MM).astype("float32"),
            "hit_z": (layer * GAP_MM).astype("float32"),
            "hit_slab": layer,
            "hit_chip": numpy.zeros_like(layer),
            "hit_chan": ROW[event] * SIDE + STEP[event] * layer,
            "hit_energy": numpy.ones(len(layer), "float32"),
            "hit_isHit": numpy.ones_like(layer),
            "hit_isMasked": numpy.zeros_like(layer),
        }
        cycle, number = divmod(NUMBER.astype("int32"), cls.EVENTS_A_CYCLE)
        branches = {"id_run": numpy.full(EVENTS, 90320, "int32"), "cycle": cycle, "event": number, "adc": adc()}
        branches |= {name: awkward.unflatten(values, MUON * LAYERS) for name, values in hits.items()}
        for part, entries in enumerate(numpy.split(NUMBER, 3)):
            write_tree(f"run-{part}.root", {name: values[entries] for name, values in branches.items()})
        from_root(*Path().glob("*.root"), "--output", ".").check_returncode()
        gemtrack("reconstruct", "run-*.parquet", "--config", "conf/siw-ecal-2022.conf", "--output", "out")

    def entry(self, table):
        return table["cycle"] * self.EVENTS_A_CYCLE + table["event"]

    def test_the_unused_2d_branch_was_in_the_input(self):
        self.assertEqual(awkward.from_parquet("run-0.parquet").adc.to_list(), adc()[: EVENTS // 3].tolist())


class TreeWithArrays(Muons, Example):
    key = ["event"]

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        convert(ARRAYS, {"event": NUMBER, "adc": adc(), "time": adc().astype("float32")})

    def entry(self, table):
        return table["event"]

    def test_a_hit_has_the_indices_and_the_value_of_its_channel(self):
        hits = awkward.from_parquet("run-0.parquet").hits[1]
        self.assertEqual(hits.layer.to_list(), [0, 1, 2, 3, 4, 5, 6])
        self.assertEqual(hits.channel.to_list(), [8, 9, 10, 11, 12, 13, 14])
        self.assertEqual(hits.energy.to_list(), [60, 61, 62, 63, 64, 65, 66])


class NoTracks(Example):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        Path("hits.csv").write_text("run,event,x,y\n5,1,0,0\n5,1,1,1\n5,2,3,3\n")
        gemtrack("reconstruct", "hits.csv", "--resolution", "0.1", "--output", "out")

    def test_pandas_joins_to_no_rows_with_all_columns(self):
        example = python(*PANDAS)
        self.assertEqual((example.key, len(example.events), len(example.tracks)), (["run", "event"], 2, 0))
        self.assertLessEqual({"chi2", "status"}, set(example.tracks.columns))

    def test_awkward_reads_no_rows_with_all_columns(self):
        example = python(*AWKWARD)
        self.assertEqual((example.tracks.chi2.to_list(), example.first_hits.to_list()), ([], []))

    def test_awkward_joins_to_no_rows(self):
        example = python(*AWKWARD_JOIN)
        self.assertEqual((len(example.events), example.tracks.parent.status.to_list()), (2, []))

    def test_from_parquet_fails_as_the_manual_warns(self):
        with self.assertRaisesRegex(IndexError, "0 out of bounds"):
            awkward.from_parquet("out/tracks")


class RepeatedKeys(Example):
    def test_joins_refuse_events_that_cannot_be_told_apart(self):
        line = [0.0, 1.0, 2.0, 3.0, 4.0]
        pandas.DataFrame({"event": [1, 1], "x": [line, line], "y": [line, line]}).to_parquet("twice.parquet")
        gemtrack("reconstruct", "twice.parquet", "--resolution", "0.1", "--output", "out")
        for join in PANDAS, AWKWARD_JOIN:
            with self.subTest(join), self.assertRaises(pandas.errors.MergeError):
                python(*join)


class WalkThrough(Example):
    """Runs a page's commands as they are printed, in a folder that looks like the launcher's own."""

    def walk(self, page, **environment):
        """Also checks that the page shows what they print. Digits may differ between machines. Returns what Python left."""
        for name in "scripts", "jobs", "lib":
            if (LAUNCHER.parent.parent / name).exists() and not Path(name).exists():
                Path(name).symlink_to(LAUNCHER.parent.parent / name)
        printed, example = "", None
        for heading, commands in blocks(page, "sh"):
            job = subprocess.run(["bash", "-ec", commands], env=os.environ | environment, capture_output=True, text=True,
                                 timeout=PATIENCE_SECONDS)
            self.assertEqual(job.returncode, 0, f"{heading}\n{job.stderr[-3000:]}")
            printed += job.stdout
        for heading, _ in blocks(page, "python"):
            if (page, heading) != PYSPARK:
                example = python(page, heading)
                printed += example.printed
        shown = [line for _, text in blocks(page, "text") for line in text.splitlines()]
        self.assertTrue(shown)
        for line in shown:
            self.assertIn(self.shape(line), [self.shape(each) for each in printed.splitlines()], printed)
        return example, printed

    @staticmethod
    def shape(line):
        return re.sub(r"-?\d[\d.,]*", "0", line).replace(" ", "")


class RawRun(WalkThrough):
    def test_the_map_and_the_scan_show_what_was_simulated(self):
        example, _ = self.walk("raw-run.md")
        self.assertGreater(len(example.found), 10_000)
        self.assertAlmostEqual(example.found.mean(), 0.98, delta=0.005)
        squares = [float(square) for square in re.findall(r"\b[01]\.\d\d\b", example.printed)]
        self.assertGreater(len(squares), 30, example.printed)
        self.assertAlmostEqual(numpy.median(squares), 0.98, delta=0.011)

        truth = pandas.read_csv("scan/_truth.csv")
        assert_allclose(pandas.read_parquet("study/layers").query("layer == 3").efficiency, truth.efficiency, atol=0.012)
        assert_allclose(pandas.read_parquet("study/sensors").charge, truth.charge, rtol=0.02)
        self.assertIn("Efficiency against run", Path("study/report.html").read_text(encoding="utf-8"))


class Campaign(WalkThrough):
    def test_every_run_counts_once_and_every_change_is_in_the_table(self):
        self.walk("campaign.md")
        assert_array_equal(pandas.read_parquet("all/runs").events, [4000] * 4 + [3500] + [4000] * 3)
        found = pandas.read_parquet("all/conditions").rename(columns={"first_run": "run"})
        truth = pandas.read_csv("week/_truth.csv").query("run != 5")
        self.assertEqual(len(truth.merge(found[["run", "layer", "change"]].drop_duplicates())), len(truth))


class Strips(WalkThrough):
    def test_the_stereo_angles_come_back(self):
        self.walk("strips.md")
        turns = pandas.read_parquet("out/alignment/layers").query("side == 'x'").set_index("layer").turn
        off = numpy.degrees(turns) - pandas.read_csv("strips/_truth.csv", index_col="layer").turn
        assert_allclose(off, off.mean(), atol=0.2)


class Stream(WalkThrough):
    def test_the_delays_come_back(self):
        self.walk("streams.md")
        off = pandas.read_parquet("out/alignment/layers").set_index("layer").delay - pandas.read_csv("stream/_truth.csv").delay
        assert_allclose(off, off.mean(), atol=0.5)
        self.assertIn(">Times<", Path("out/report.html").read_text(encoding="utf-8"))


class Calorimeter(WalkThrough):
    def test_the_gains_come_back_and_only_the_dead_pad_has_changed(self):
        example, printed = self.walk("calorimeter.md")
        self.assertIn("errors: none.\nChanged in health: layer 3 chip 5 channel 63 (ok to dead).", printed)
        fitted = pandas.read_parquet("constants/mip_channels").query("source == 'channel'")
        both = fitted.merge(pandas.read_csv("beam/_gains.csv"), on=["layer", "chip", "channel"], suffixes=("", "_true"))
        self.assertAlmostEqual((both.mpv / both.mpv_true).median(), 1, delta=0.004)
        self.assertAlmostEqual(example.events.query("shower == False").mips.median(), 8.5, delta=0.5)


class PySpark(WalkThrough):
    def test_sql_and_the_job_find_the_beam_on_a_spark_that_uses_kryo(self):
        Path("tracks.py").write_text(block(*PYSPARK, "python"))
        Path("spark-defaults.conf").write_text(
            "spark.master local[2]\nspark.ui.enabled false\nspark.serializer org.apache.spark.serializer.KryoSerializer\n")
        _, printed = self.walk(
            "spark.md", PATH=f"{Path(sys.executable).parent}:{os.environ['PATH']}", PYSPARK_PYTHON=sys.executable,
            SPARK_CONF_DIR=os.getcwd(), SPARK_LOCAL_IP="127.0.0.1", SPARK_LOCAL_HOSTNAME="localhost")

        shown = [float(slope) for slope in re.findall(r"^\| +\d\| *(\S+)\|$", printed, re.M)]
        assert_allclose(shown, numpy.tan(numpy.radians([0, 30, 43.6])), atol=0.03)
        assert_allclose(pandas.read_parquet("out/tracks").groupby("run").dxdz.mean(), shown, atol=0.005)


class Demo(Example):
    def test_most_lit_channels_get_a_fit_of_their_own(self):
        gemtrack("demo")
        lit = pandas.read_parquet("gemtrack-demo/mip_channels").query("health == 'ok'")
        self.assertGreater((lit.source == "channel").mean(), 0.5)


class Manual(unittest.TestCase):
    def test_every_link_leads_to_a_page_and_a_heading(self):
        for page in [*HOME.glob("*.md"), *(HOME / "docs").glob("*.md")]:
            for name, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text(encoding="utf-8")):
                target = page.parent / name if name else page
                with self.subTest(page=page.name, link=f"{name}#{anchor}"):
                    self.assertTrue(target.exists())
                    if anchor:
                        headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
                        self.assertIn(anchor, [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings])

    def test_every_python_block_has_a_test(self):
        pages = [page.name for page in (HOME / "docs").glob("*.md")]
        self.assertCountEqual([(page, heading) for page in pages for heading, _ in blocks(page, "python")], TESTED)


if __name__ == "__main__":
    unittest.main()
