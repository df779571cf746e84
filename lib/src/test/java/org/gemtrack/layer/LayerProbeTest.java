package org.gemtrack.layer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.fit.Workspace;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Line;
import org.junit.jupiter.api.Test;

class LayerProbeTest {
    private static final TrackFinder FINDER =
            TrackFinder.of(Line.FIT).resolution(0.1).minHits(4).minLayers(4);

    /** Six layers, of which layer 1 misses a tenth of the particles and layer 3 is 0.15 too high. */
    private static Hits event(long seed) {
        var random = new SplittableRandom(seed);
        double y = random.nextDouble(-50, 50), slope = random.nextGaussian(0.2, 0.02);
        int[] layers = IntStream.range(0, 6)
                .filter(layer -> layer != 1 || random.nextDouble() < 0.9)
                .toArray();
        return Hits.of(
                        Arrays.stream(layers).mapToDouble(layer -> 10.0 * layer).toArray(),
                        Arrays.stream(layers)
                                .mapToDouble(layer ->
                                        random.nextGaussian(y + slope * 10 * layer + (layer == 3 ? 0.15 : 0), 0.1))
                                .toArray())
                .withLayers(layers);
    }

    @Test
    void aKnownInefficiencyAndMisalignmentComeBack() {
        List<Hits> events =
                LongStream.range(0, 20_000).mapToObj(LayerProbeTest::event).toList();
        LayerProbe probe = new LayerSurvey(events.subList(0, 500), FINDER, new double[] {1, 0}, 8).probe();
        Workspace workspace = FINDER.workspace();
        events.forEach(hits -> probe.add(hits, workspace.find(hits).tracks()));
        assertThat(probe.tallies().get(1).efficiency()).isCloseTo(0.9, within(0.007));
        assertThat(probe.tallies().get(2).efficiency()).isEqualTo(1);
        assertThat(probe.tallies().get(3).residualMean(1)).isCloseTo(0.15, within(0.005));
        // The hit's own error, and that of a line through the other five: 1/5 + 0.6² / 17.2.
        assertThat(probe.tallies().get(3).residualWidth(1)).isCloseTo(0.1 * Math.sqrt(1.221), withinPercentage(2));
    }

    @Test
    void theIntervalIsClopperPearsons() {
        var tally = new LayerTally(new double[] {1}, 8);
        tally.probes = 10;
        tally.passes = 10;
        assertThat(tally.efficiencyLow()).isCloseTo(Math.pow(0.15865, 0.1), within(1e-5));
        assertThat(tally.efficiencyHigh()).isEqualTo(1);
        tally.passes = 9;
        assertThat(tally.efficiencyHigh()).isCloseTo(Math.pow(1 - 0.15865, 0.1), within(1e-5));
    }
}
