package org.gemtrack.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.Fixtures.along;
import static org.gemtrack.Fixtures.join;
import static org.gemtrack.Fixtures.only;
import static org.gemtrack.Fixtures.padFinder;
import static org.gemtrack.Fixtures.perfect;
import static org.gemtrack.Fixtures.point;
import static org.gemtrack.Fixtures.smear;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Line;
import org.gemtrack.sim.FreeTracks;
import org.gemtrack.sim.PadBeam;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrackFinderTest {
    @Test
    void pValuesAreThoseOfTheChiSquaredDistribution() {
        for (int hits = 8; hits < 14; hits++) {
            Track track = only(TrackFinder.of(Line.FIT)
                    .resolution(0.1)
                    .minHits(5)
                    .find(smear(along(hits, t -> point(20 * t, 0)), 0.1, hits)));
            assertThat(track.pValue().orElseThrow())
                    .isCloseTo(
                            1 - new ChiSquaredDistribution(hits - 2).cumulativeProbability(track.chi2()),
                            within(1e-12));
        }
    }

    private static final TrackFinder FINDER =
            TrackFinder.of(Line.FIT).resolution(0.1).minHits(8);
    private static final Hits CROSS =
            smear(join(along(20, t -> point(80 * t, 60 * t)), along(20, t -> point(80 * t, 50 - 60 * t))), 0.1, 1);

    private static final Hits NARROW_CROSS =
            smear(join(along(200, t -> point(80 * t, 2 * t)), along(200, t -> point(80 * t, 1 - 2 * t))), 0.1, 1);

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5})
    void linesAmongNoiseAreFoundInAnyDimension(int dimension) {
        assertThat(perfect(
                        FINDER,
                        FreeTracks.of(dimension, 0.1, "line").tracks(0, 8).noise(0.2),
                        500))
                .isGreaterThan(0.99);
    }

    @Test
    void twoLinesStandOutOfSeventyPercentNoise() {
        assertThat(perfect(
                        FINDER,
                        FreeTracks.of(2, 0.1, "line").tracks(2, 2).hits(13, 13).noise(0.7),
                        500))
                .isGreaterThan(0.98);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 30, 43.6})
    void aPadBeamWithPileUpIsFoundAtAnyAngle(double degrees) {
        assertThat(perfect(padFinder(), PadBeam.withGains(1).angle(Math.toRadians(degrees)), 5000))
                .isGreaterThan(0.985);
    }

    @Test
    void thePapersMethodFindsCleanLines() {
        assertThat(perfect(
                        FINDER.method(Method.PAPER).scaleCriterion(200),
                        FreeTracks.of(2, 0.1, "line").tracks(1, 4),
                        200))
                .isGreaterThan(0.95);
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void aGivenNumberOfComponentsIsKept(Method method) {
        assertThat(FINDER.method(method).components(1).find(CROSS).tracks()).hasSize(1);
        assertThat(FINDER.method(method).components(2).find(CROSS).tracks())
                .extracting(track -> Math.round(
                        100 * track.geometry().slope(1, 0).orElseThrow().value()))
                .containsExactlyInAnyOrder(75L, -75L);
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void everyFitSaysHowItEnded(Method method) {
        TrackFinder finder = FINDER.method(method);
        assertThat(finder.find(CROSS).status()).isEqualTo(Status.OK);
        assertThat(finder.find(Hits.of(point(), point())).status()).isEqualTo(Status.EMPTY);
        assertThat(finder.find(along(7, t -> point(t, t))).status()).isEqualTo(Status.TOO_FEW_HITS);
        assertThat(finder.find(along(30, t -> point(1, 1))).status()).isEqualTo(Status.TOO_FEW_HITS);
        assertThat(finder.maxTracks(1).find(CROSS).status()).isEqualTo(Status.TRACK_LIMIT);
        assertThat(finder.maxIterations(1).find(NARROW_CROSS).status()).isEqualTo(Status.NOT_CONVERGED);
    }

    @Test
    void thePapersCleaningRemovesAShapeThatOnlyStraysHold() {
        Hits hits = join(along(30, t -> point(100 * t, 0)), along(3, t -> point(20 + 30 * t, 40 + 9 * t)));
        assertThat(only(FINDER.method(Method.PAPER).find(hits)).size()).isGreaterThanOrEqualTo(30);
    }

    @Test
    void aHitThatIsNotFiniteIsCountedAndKeepsItsIndex() {
        Hits broken = Hits.of(point(Double.NaN, 1), point(0, Double.POSITIVE_INFINITY));
        Result result = FINDER.find(join(broken, along(8, t -> point(10 * t, t))));
        assertThat(result.skipped()).isEqualTo(2);
        assertThat(only(result).hits()).containsExactly(2, 3, 4, 5, 6, 7, 8, 9);
    }

    @Test
    void aRowOfHitsInOneLayerIsNoTrack() {
        Hits row = along(10, t -> point(0, 30 * t)).withLayers(new int[10]);
        assertThat(FINDER.find(row).tracks()).hasSize(1);
        assertThat(FINDER.minLayers(3).find(row).tracks()).isEmpty();
    }

    @Test
    void aTrackCanBeHeldToItsBestHitInEachLayer() {
        Hits hits = Hits.of(point(0, 10, 20, 20, 30, 40), point(0, 0, 0.15, 0, 0, 0))
                .withLayers(new int[] {0, 1, 2, 2, 3, 4});
        assertThat(only(FINDER.minHits(4).find(hits)).size()).isEqualTo(6);
        assertThat(only(FINDER.minHits(4).oneHitPerLayer(true).find(hits)).hits())
                .containsExactly(0, 1, 3, 4, 5);
    }

    @Test
    void settingsThatDoNotSuitTheHitsAreRefused() {
        assertThatThrownBy(() -> FINDER.resolution(1, 1, 1).find(CROSS)).hasMessageContaining("3 values");
        assertThatThrownBy(() -> FINDER.minLayers(3).find(CROSS)).hasMessageContaining("no layers");
        assertThatIllegalArgumentException().isThrownBy(() -> FINDER.resolution(0));
        assertThatIllegalArgumentException().isThrownBy(() -> Hits.of(point(1), point(1, 2)));
    }

    @Test
    void aWarmWorkspaceAllocatesLittleButTheResult() {
        Hits hits = FreeTracks.of(2, 0.1, "line")
                .tracks(3, 3)
                .hits(200, 200)
                .noise(0.2)
                .event(1, 0)
                .hits();
        Workspace workspace = FINDER.workspace();
        workspace.find(hits);
        workspace.find(hits);
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        workspace.find(hits);
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(600 * Integer.BYTES + 3 * 1000);
    }
}
