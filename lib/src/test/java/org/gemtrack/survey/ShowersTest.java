package org.gemtrack.survey;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.gemtrack.cluster.Clusterer;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.Axes;
import org.gemtrack.hits.Hits;
import org.gemtrack.sim.PadBeam;
import org.gemtrack.sim.Scenario;
import org.gemtrack.sim.SimulatedEvent;
import org.gemtrack.sim.Telescope;
import org.gemtrack.stats.Vector2;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShowersTest {
    private static final Axes AXES = Axes.of(new double[] {0, 0, 1});

    private static Predicate<Hits> learn(List<Hits> sample, double resolution) {
        List<Readout> readouts = sample.stream().map(Readout::of).toList();
        Detector detector =
                new Survey(readouts, Description.blank(AXES)).described(new Vector2(resolution, resolution));
        var showers = new Showers(detector, Map.of(), () -> readouts);
        return hits -> showers.isShower(hits, new Clusterer(detector).cluster(Readout.of(hits)));
    }

    private static List<SimulatedEvent> events(Scenario scenario) {
        return IntStream.range(0, 2000)
                .mapToObj(index -> scenario.event(1, index))
                .toList();
    }

    private static List<Hits> hits(Scenario scenario) {
        return events(scenario).stream().map(SimulatedEvent::hits).toList();
    }

    private static double tagged(Predicate<Hits> showers, List<Hits> events) {
        return (double) events.stream().filter(showers).count() / events.size();
    }

    /** Puts so many events at a time into one. */
    private static List<Hits> piled(List<Hits> events, int count) {
        return IntStream.range(0, events.size() / count)
                .mapToObj(k -> {
                    List<Hits> some = events.subList(k * count, (k + 1) * count);
                    double[][] axes = IntStream.range(0, 3)
                            .mapToObj(axis -> some.stream()
                                    .flatMapToDouble(hits ->
                                            IntStream.range(0, hits.size()).mapToDouble(hit -> hits.at(axis, hit)))
                                    .toArray())
                            .toArray(double[][]::new);
                    return Hits.of(axes)
                            .withLayers(some.stream()
                                    .flatMapToInt(hits ->
                                            IntStream.range(0, hits.size()).map(hits::layer))
                                    .toArray());
                })
                .toList();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.1, 1})
    void showersAreTaggedAndMuonsAreNotWhateverTheRunHolds(double share) {
        PadBeam beam = PadBeam.withGains(1).angle(0.5);
        Predicate<Hits> showers = learn(hits(beam.real(44, share)), 1.6);
        assertThat(tagged(showers, hits(beam.real(44, 1)))).isGreaterThan(0.97);
        assertThat(tagged(showers, hits(beam.real(44, 0)))).isZero();
    }

    @Test
    void severalMuonsInANarrowBeamAreNoShower() {
        List<Hits> muons = hits(PadBeam.withGains(1).real(20, 0));
        Predicate<Hits> showers = learn(muons, 1.6);
        assertThat(tagged(showers, piled(muons, 2))).isLessThan(0.002);
        assertThat(tagged(showers, piled(muons, 5))).isLessThan(0.02);
    }

    @Test
    void norAreManyTracksOfPixelClusters() {
        List<Hits> tracks = hits(Telescope.misaligned(1));
        Predicate<Hits> showers = learn(tracks, 0.006);
        assertThat(tagged(showers, tracks)).isZero();
        assertThat(tagged(showers, piled(tracks, 10))).isZero();
    }
}
