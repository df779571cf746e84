package org.gemtrack.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.Fixtures.perfect;
import static org.gemtrack.Fixtures.point;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.Fixtures;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Line;
import org.gemtrack.sim.FreeTracks;
import org.gemtrack.sim.PadBeam;
import org.gemtrack.sim.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TuningTest {
    private static TrackFinder tuned(Scenario scenario, int events) {
        return TrackFinder.of(Line.FIT)
                .tunedTo(IntStream.range(0, events)
                        .mapToObj(index -> scenario.event(3, index).hits())
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({"2, 0.002, 1, 0", "2, 0.1, 6, 0.4", "3, 0.5, 4, 0.1"})
    void theSimulatedResolutionComesBack(int dimension, double sigma, int tracks, double noise) {
        Scenario scenario =
                FreeTracks.of(dimension, sigma, "line").tracks(1, tracks).noise(noise);
        TrackFinder finder = tuned(scenario, 200);
        assertThat(finder.resolutions(dimension)[0] / sigma).isCloseTo(1, within(0.05));
        assertThat(perfect(finder, scenario, 200)).isGreaterThan(0.96);
    }

    @Test
    void padsAreKnownNoBetterThanTheirPitchThoughMostResidualsAreZero() {
        TrackFinder finder = tuned(PadBeam.withGains(1), 1000);
        assertThat(finder.resolutions(3)[0]).isCloseTo(5.5 / Math.sqrt(12), within(0.01));
        assertThat(finder.fewestHits()).isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource({"2, 0.4, 0.05", "3, 0.03, 0.3"})
    void axesWhoseErrorsDifferGetTheirOwn(int dimension, double ofX, double ofOthers) {
        var random = new SplittableRandom(1);
        List<Hits> sample = IntStream.range(0, 200)
                .mapToObj(index -> Fixtures.map(
                        FreeTracks.of(dimension, 0, "line")
                                .tracks(1, 3)
                                .noise(0.1)
                                .event(3, index)
                                .hits(),
                        point -> IntStream.range(0, dimension)
                                .mapToDouble(axis -> random.nextGaussian(point[axis], axis == 0 ? ofX : ofOthers))
                                .toArray()))
                .toList();
        double[] found = TrackFinder.of(Line.FIT).tunedTo(sample).resolutions(dimension);
        assertThat(found[1] / ofOthers).isCloseTo(1, within(0.3));
        assertThat(found[0] / ofX).isCloseTo(1, within(dimension == 2 ? 0.1 : 1.5));
    }

    @Test
    void oblongPixelsInLayersNeedNoResolution() {
        var random = new SplittableRandom(1);
        List<Hits> sample = Stream.generate(() -> {
                    double x = random.nextDouble(20),
                            y = random.nextDouble(17),
                            dx = random.nextGaussian(0, 0.2),
                            dy = random.nextGaussian(0, 0.2);
                    return Fixtures.along(
                                    6,
                                    t -> point(
                                            0.25 * Math.rint((x + dx * t) / 0.25),
                                            0.05 * Math.rint((y + dy * t) / 0.05),
                                            100 * t))
                            .withLayers(new int[] {0, 1, 2, 3, 4, 5});
                })
                .limit(500)
                .toList();
        TrackFinder finder = TrackFinder.of(Line.FIT).tunedTo(sample);
        assertThat(finder.resolutions(3)[0]).isCloseTo(0.25 / Math.sqrt(12), within(0.005));
        assertThat(finder.resolutions(3)[1]).isCloseTo(0.05 / Math.sqrt(12), within(0.001));
        assertThat(sample).allMatch(event -> finder.find(event).noise() == 0);
    }

    @Test
    void noiseFreeHitsNeedNoSettings() {
        assertThat(perfect(TrackFinder.of(Line.FIT), FreeTracks.of(2, 0, "line").tracks(1, 4), 20))
                .isEqualTo(1);
    }

    @Test
    void whatIsGivenIsKept() {
        List<Hits> sample = List.of(FreeTracks.of(2, 0.1, "line").event(1, 0).hits());
        assertThat(TrackFinder.of(Line.FIT).resolution(0.3, 0.2).tunedTo(sample).resolutions(2))
                .containsExactly(0.3, 0.2);
        assertThat(TrackFinder.of(Line.FIT).minHits(17).tunedTo(sample).fewestHits())
                .isEqualTo(17);
    }

    @Test
    void eventsWithNothingToGoByStillGetAStatus() {
        TrackFinder finder = TrackFinder.of(Line.FIT);
        assertThat(finder.find(Hits.of(point(), point())).status()).isEqualTo(Status.EMPTY);
        assertThat(finder.find(Hits.of(point(1, 1, 1, 1), point(2, 2, 2, 2))).status())
                .isEqualTo(Status.TOO_FEW_HITS);
    }
}
