package org.gemtrack.jobs.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gemtrack.jobs.cli.Duck.assertSame;
import static org.gemtrack.jobs.cli.Duck.number;
import static org.gemtrack.jobs.cli.Duck.numbers;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Duck.write;
import static org.gemtrack.jobs.cli.Gemtrack.output;
import static org.gemtrack.jobs.cli.Gemtrack.run;

import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.UUID;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Six planes of 10 µm about a slab, which kinks the tracks of run 1 by 2 mrad and those of run 2 by 4. They share no code with the fit. */
class ScatteringTest {
    /** Highland's formula gives 2 mrad for this many radiation lengths and a muon of 2 GeV. */
    private static final double SLAB = 0.1036;

    private static final String PLANES = "--set input.length-unit=mm --set fit.resolution=0.01 --set fit.search=layers";

    @TempDir
    static Path dir;

    private static Path hits, first;

    @BeforeAll
    static void fireTwoBeams() throws IOException {
        var random = new SplittableRandom(1);
        var text = new StringBuilder("run,event,layer,x,y,z\n");
        for (int event = 0; event < 6000; event++) {
            int run = 1 + event / 3000;
            double[][] views = new double[2][];
            Arrays.setAll(views, view -> new double[] {
                random.nextDouble(-5, 5), random.nextGaussian(0, 2e-3), random.nextGaussian(0, 2e-3 * run)
            });
            for (int layer = 0; layer < 6; layer++) {
                double z = 100 * (layer + layer / 3);
                text.append(run + "," + event + "," + layer);
                for (double[] view : views) {
                    text.append(","
                            + random.nextGaussian(view[0] + view[1] * z + view[2] * Math.max(0, z - 300), 0.01));
                }
                text.append("," + z + "\n");
            }
        }
        hits = write(dir.resolve("hits.parquet"), "from '" + Files.writeString(dir.resolve("hits.csv"), text) + "'");
        first = write(dir.resolve("first.parquet"), "from '" + hits + "' where run = 1");
    }

    private static Path slab(String more) throws IOException {
        return Files.writeString(
                dir.resolve(UUID.randomUUID() + ".conf"),
                "detector.scattering = 0\ndetector.layers.9 { passive = true, depth = 300, material = " + SLAB + " }\n"
                        + more);
    }

    private static void assertWholeTracks(Path out, int events) {
        assertThat(number("select count(*) from %s where n_hits = 6", table(out, "tracks")))
                .isBetween(0.99 * events, 1.0 * events);
        assertThat(number("select sum(chi2) / sum(ndf) from %s", table(out, "tracks")))
                .isCloseTo(1, within(0.06));
    }

    @Test
    void aGivenSlabAndMomentumExplainTheKinks() throws IOException {
        assertWholeTracks(output(dir, "reconstruct", first, PLANES, "--config", slab("beam.momentum = 2")), 3000);
    }

    @Test
    void eachRunsMomentumIsLearnedFromAGivenSlabAndStored() throws IOException {
        Path out = output(dir, "reconstruct", hits, PLANES, "--align --config", slab(""));
        assertWholeTracks(out, 6000);
        assertThat(numbers("select momentum * run from %s", table(out, "runs")))
                .hasSize(2)
                .allSatisfy(product -> assertThat(product).isCloseTo(2, withinPercentage(6)));
        assertThat(out.resolve("alignment/beams.csv")).exists();
        assertSame(output(dir, "reconstruct", hits, "--config", out.resolve("alignment/detector.conf")), out, "tracks");
    }

    @Test
    void aSlabThatNobodyNamedIsFoundAndItsTracksAreKept() throws IOException {
        Path out = dir.resolve("unseen");
        assertThat(run("reconstruct", first, PLANES, "--align --output", out)
                        .succeeded()
                        .out())
                .contains("It is now the passive layer 6");
        assertWholeTracks(out, 3000);
        assertThat(ConfigFactory.parseString(Files.readString(out.resolve("alignment/detector.conf")))
                        .getDouble("detector.layers.6.depth"))
                .isCloseTo(300, within(5.0));
    }

    @Test
    void aPassiveLayerWithHitsIsRefused() throws IOException {
        run(
                        "reconstruct",
                        first,
                        PLANES,
                        "--config",
                        slab("beam.momentum = 2\ndetector.layers.2 { passive = true, depth = 200, material = 0.1 }"),
                        "--output",
                        dir.resolve("refused"))
                .refused("passive", "2");
    }
}
