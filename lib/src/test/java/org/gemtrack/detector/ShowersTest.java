package org.gemtrack.detector;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gemtrack.align.survey.Survey;
import org.gemtrack.hits.Hits;
import org.gemtrack.sim.PadBeam;
import org.gemtrack.sim.Scenario;
import org.gemtrack.sim.SimulatedEvent;
import org.gemtrack.sim.Telescope;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShowersTest {
    private static final Axes AXES = Axes.of(new double[] {0, 0, 1});

    private static Showers learn(List<Hits> sample, double resolution) {
        var survey =
                new Survey(sample.stream().map(hits -> new Readout(hits, null)).toList(), Description.blank(AXES));
        return Showers.of(survey.described(new Pair(resolution, resolution)), Map.of(), () -> sample);
    }

    private static List<SimulatedEvent> events(Scenario scenario) {
        return IntStream.range(0, 2000)
                .mapToObj(index -> scenario.event(1, index))
                .toList();
    }

    private static List<Hits> hits(Scenario scenario) {
        return events(scenario).stream().map(SimulatedEvent::hits).toList();
    }

    private static double tagged(Showers showers, List<Hits> events) {
        return (double) events.stream().filter(showers::isShower).count() / events.size();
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
        Showers showers = learn(hits(beam.real(44, share)), 1.6);
        assertThat(tagged(showers, hits(beam.real(44, 1)))).isGreaterThan(0.97);
        assertThat(tagged(showers, hits(beam.real(44, 0)))).isZero();
    }

    @Test
    void severalMuonsInANarrowBeamAreNoShower() {
        List<Hits> muons = hits(PadBeam.withGains(1).real(20, 0));
        Showers showers = learn(muons, 1.6);
        assertThat(tagged(showers, piled(muons, 2))).isLessThan(0.002);
        assertThat(tagged(showers, piled(muons, 5))).isLessThan(0.02);
    }

    @Test
    void norAreManyTracksOfPixelClusters() {
        List<Hits> tracks = hits(Telescope.misaligned(1));
        Showers showers = learn(tracks, 0.006);
        assertThat(tagged(showers, tracks)).isZero();
        assertThat(tagged(showers, piled(tracks, 10))).isZero();
    }
}
