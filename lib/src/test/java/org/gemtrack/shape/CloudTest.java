package org.gemtrack.shape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gemtrack.Fixtures.along;
import static org.gemtrack.Fixtures.join;
import static org.gemtrack.Fixtures.only;
import static org.gemtrack.Fixtures.parameter;
import static org.gemtrack.Fixtures.perfect;
import static org.gemtrack.Fixtures.point;
import static org.gemtrack.Fixtures.smear;

import java.util.SplittableRandom;
import org.gemtrack.fit.Method;
import org.gemtrack.fit.Track;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.hits.Hits;
import org.gemtrack.sim.FreeTracks;
import org.junit.jupiter.api.Test;

class CloudTest {
    private static Hits cloud(int hits, double x, double sigmaX, double sigmaY, double sigmaZ) {
        var random = new SplittableRandom(hits);
        return along(
                hits,
                t -> point(
                        random.nextGaussian(x, sigmaX),
                        random.nextGaussian(0, sigmaY),
                        random.nextGaussian(0, sigmaZ)));
    }

    @Test
    void aShowerHasItsAxisLengthsAndEccentricity() {
        Track shower = only(TrackFinder.of(Line.FIT, Ellipsoid.FIT)
                .resolution(0.1)
                .minHits(30)
                .find(cloud(2000, 0, 3, 10, 6)));
        assertThat(shower.shape()).isEqualTo("ellipsoid");
        assertThat(Math.abs(shower.geometry().direction(1))).isGreaterThan(0.995);
        assertThat(parameter(shower, "sigma_major")).isCloseTo(10, withinPercentage(5));
        assertThat(parameter(shower, "sigma_middle")).isCloseTo(6, withinPercentage(5));
        assertThat(parameter(shower, "eccentricity")).isCloseTo(Math.sqrt(1 - 0.09), within(0.01));
    }

    @Test
    void aShowerAmongLinesIsOneObject() {
        TrackFinder finder =
                TrackFinder.of(Line.FIT, Ellipsoid.FIT).resolution(0.3).minHits(10);
        assertThat(perfect(
                        finder,
                        FreeTracks.of(3, 0.3, "line", "ellipsoid")
                                .tracks(1, 4)
                                .hits(20, 40)
                                .noise(0.03),
                        200))
                .isGreaterThan(0.95);
    }

    @Test
    void bicChoosesTheSizeOfAGaussianMixture() {
        Hits hits = join(cloud(100, 0, 1, 1, 1), cloud(150, 10, 2, 2, 2), cloud(200, 30, 3, 3, 3));
        assertThat(TrackFinder.of(Point.FIT)
                        .resolution(0.1)
                        .minHits(5)
                        .componentsByBic(6)
                        .find(hits)
                        .tracks())
                .extracting(track -> Math.round(track.geometry().point(0)))
                .containsExactly(30L, 10L, 0L);
    }

    @Test
    void lrmmFailsOnAVerticalLineThatGemFinds() {
        Hits vertical = smear(along(30, t -> point(0, 50 * t)), 0.1, 1),
                level = smear(along(30, t -> point(50 * t, 0)), 0.1, 1);
        assertThat(Math.abs(direction(Line.FIT, vertical).direction(0))).isLessThan(0.005);
        assertThat(Math.abs(direction(RegressionLine.FIT, level).direction(1))).isLessThan(0.005);
        assertThat(Math.abs(direction(RegressionLine.FIT, vertical).direction(0)))
                .isGreaterThan(0.02);
    }

    private static Geometry direction(Shape shape, Hits hits) {
        return only(TrackFinder.of(shape)
                        .method(Method.PAPER)
                        .resolution(0.1)
                        .minHits(5)
                        .components(1)
                        .find(hits))
                .geometry();
    }
}
