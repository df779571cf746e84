"""Tests scripts/from-root on real ROOT files. GEMTRACK names another launcher than this tree's, beside which it lies."""

import shlex
import unittest
from pathlib import Path

import awkward
import numpy
import pandas
import pyarrow.parquet
import uproot
from numpy.testing import assert_allclose
from test_docs import Example, from_root, gemtrack, write_tree

SHIFTS = numpy.array([0, 0.3, -0.2, 0.5, 0])


def telescope(events):
    """One track in each event, through five planes of 50 um pixels that are shifted in x."""
    random, plane = numpy.random.default_rng(1), numpy.arange(5)
    x, y = (random.uniform(-4, 4, (events, 1)) + random.normal(0, 0.05, (events, 1)) * plane for _ in "xy")
    lists = {"plane": plane + 0 * x, "col": (x - SHIFTS) / 0.05 + 127.5, "row": y / 0.05 + 127.5}
    return {"event_number": numpy.arange(events)} | {
        name: awkward.from_regular(numpy.rint(values).astype("int32")) for name, values in lists.items()
    }


class FromRoot(Example):
    def test_two_commands_lead_from_columns_and_rows_to_aligned_tracks(self):
        write_tree("run.root", telescope(2000), "daq/hits")
        Path("telescope.geo").write_text("".join(
            f"[p{k}]\ntype = pixels\nnumber_of_pixels = 256, 256\npixel_pitch = 50um, 50um\nposition = 0, 0, {25 * k}mm\n"
            for k in range(5)))
        printed = from_root("run.root", "--output", "converted").stdout.splitlines()[-1]
        gemtrack(*shlex.split(printed.replace("GEOMETRY_FILE", "telescope.geo"))[1:])

        self.assertGreater(len(pandas.read_parquet("out/tracks")), 1980)
        off = pandas.read_parquet("out/alignment/layers").shift_x - SHIFTS
        assert_allclose(numpy.diff(off, 2), 0, atol=0.005)

    def test_an_rntuple_and_a_tree_of_one_name_both_arrive_whole(self):
        branches = telescope(700)
        write_tree("a/run.root", branches)
        Path("b").mkdir()
        with uproot.recreate("b/run.root") as file:
            file.mkrntuple("hits", awkward.Array(branches | {"detector": [["p0", "p1"]] * 700}))
        self.assertEqual(from_root("a/run.root", "b/run.root", "--output", "both").returncode, 0)
        for folder in "ab":
            self.assertGreater(pyarrow.parquet.ParquetFile(f"both/{folder}/run.parquet").num_row_groups, 1)
            self.assertEqual(awkward.from_parquet(f"both/{folder}/run.parquet").col.to_list(), branches["col"].to_list())
        self.assertIn("would replace", from_root("a/run.root", "--output", "both/a").stderr)

    def test_a_branch_that_cannot_be_read_is_named_and_skipped(self):
        with uproot.recreate("odd.root", compression=None) as file:
            file.mktree("hits", {"x": "float64", "odd": "int16"}).extend({"x": numpy.ones(3), "odd": numpy.ones(3, "int16")})
        # The leaf now has a class that uproot does not know.
        Path("odd.root").write_bytes(Path("odd.root").read_bytes().replace(b"TLeafS", b"TLeafQ"))
        job = from_root("odd.root", "--output", "odd")
        self.assertIn("skipped the branch odd", job.stderr)
        self.assertEqual(pandas.read_parquet("odd").x.tolist(), [1, 1, 1])

    def test_branches_of_one_name_are_both_kept(self):
        with uproot.recreate("twins.root", compression=None) as file:
            file.mktree("hits", {"twin1": "float64", "twin2": "float64"}).extend({"twin1": [1.0], "twin2": [2.0]})
        Path("twins.root").write_bytes(Path("twins.root").read_bytes().replace(b"twin2", b"twin1"))
        from_root("twins.root", "--output", "twins")
        self.assertEqual(pandas.read_parquet("twins").to_dict("list"), {"twin1": [1], "twin1_": [2]})

    def test_several_trees_need_a_choice_and_a_bad_file_spares_the_others(self):
        with uproot.recreate("two.root") as file:
            file.mktree("empty", {"x": "float64"})
            file.mktree("folder/hits", {"x": "float64"}).extend({"x": numpy.ones(3)})
        Path("bad.root").write_text("no ROOT file")
        self.assertIn("--tree: empty, folder/hits", from_root("two.root", "--output", "two").stderr)
        job = from_root("two.root", "bad.root", "--tree", "hits", "--output", "two")
        self.assertEqual((job.returncode, "from-root: bad.root" in job.stderr), (2, True))
        self.assertEqual([path.name for path in Path("two").iterdir()], ["two.parquet"])
        self.assertEqual(from_root("two.root", "--tree", "empty", "--output", "empty").returncode, 0)


if __name__ == "__main__":
    unittest.main()
