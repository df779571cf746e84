package org.gemtrack.shape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.Fixtures.along;
import static org.gemtrack.Fixtures.only;
import static org.gemtrack.Fixtures.point;

import java.util.List;
import java.util.SplittableRandom;
import org.gemtrack.fit.Track;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.fit.Workspace;
import org.gemtrack.hits.Hits;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LineTest {
    private static final TrackFinder FINDER =
            TrackFinder.of(Line.FIT).resolution(0.1).minHits(3);

    @Test
    void slopeErrorAndChi2AreThoseOfTheTextbook() {
        Hits hits = Hits.of(point(-3, -1, 1, 3), point(5.1, 4.9, 4.9, 5.1));
        Track track = only(FINDER.find(hits));
        Geometry line = track.geometry();
        assertThat(line.point(1)).isCloseTo(5, within(1e-12));
        assertThat(line.pointError(1)).isCloseTo(0.1 / Math.sqrt(4), within(1e-12));
        assertThat(line.slope(1, 0).orElseThrow().value()).isCloseTo(0, within(1e-9));
        assertThat(line.slope(1, 0).orElseThrow().error()).isCloseTo(0.1 / Math.sqrt(20), within(1e-9));
        assertThat(line.start(0)).isCloseTo(-3, within(1e-9));
        assertThat(line.end(0)).isCloseTo(3, within(1e-9));
        assertThat(track.chi2()).isCloseTo(4, within(1e-9));
        assertThat(track.ndf()).isEqualTo(2);
        assertThat(track.pValue().orElseThrow()).isCloseTo(Math.exp(-2), within(1e-9));
    }

    @ParameterizedTest
    @EnumSource(Line.class)
    void everyFitFindsTheAnglesOfAKnownLine(Line fit) {
        Hits hits = along(10, t -> point(1 + 3 * t, 2 + 4 * t, 12 * t));
        Geometry line = only(TrackFinder.of(fit)
                        .resolution(0.1, 0.2, 0.01)
                        .minHits(3)
                        .find(hits))
                .geometry();
        assertThat(line.theta().orElseThrow().value()).isCloseTo(Math.atan2(5, 12), within(1e-9));
        assertThat(line.phi().orElseThrow().value()).isCloseTo(Math.atan2(4, 3), within(1e-9));
        assertThat(line.slope(0, 2).orElseThrow().value()).isCloseTo(0.25, within(1e-9));
        assertThat(line.pathFactor(0, 0, 1)).isCloseTo(13.0 / 12, within(1e-9));
    }

    @ParameterizedTest
    @EnumSource(Line.class)
    void aVerticalLineIsFoundAndHasNoSlope(Line fit) {
        Geometry line = only(TrackFinder.of(fit).resolution(0.1).minHits(3).find(along(9, t -> point(2, 30 * t))))
                .geometry();
        assertThat(line.direction(1)).isCloseTo(1, within(1e-12));
        assertThat(line.slope(1, 0)).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(Line.class)
    void hitsWithoutWeightDoNotPullTheLine(Line fit) {
        var points = new Points(new double[][] {{0, 1, 2, 3, 1, 1}, {0, 0, 0, 0, 50, -90}}, point(1, 1));
        Model model = fit.model(points);
        assertThat(model.fit(new int[] {4, 2, 0, 5, 3, 1}, point(0, 1, 1, 0, 1, 1), 6))
                .isTrue();
        assertThat(model.distanceSquared(3)).isCloseTo(0, within(1e-12));
        assertThat(model.distanceSquared(4)).isCloseTo(2500, within(1e-6));
    }

    @Test
    void slopePullsHaveUnitWidthAndPValuesAreUniform() {
        var pulls = List.of(new DescriptiveStatistics(), new DescriptiveStatistics());
        var probabilities = new DescriptiveStatistics();
        double[] slopes = {0.7, -0.2};
        Workspace workspace = FINDER.resolution(0.3, 0.05, 0.1).workspace();
        for (int seed = 0; seed < 3000; seed++) {
            var random = new SplittableRandom(seed);
            Track track = only(workspace.find(along(
                    12,
                    t -> point(
                            random.nextGaussian(50 * t * slopes[0], 0.3),
                            random.nextGaussian(50 * t * slopes[1], 0.05),
                            random.nextGaussian(50 * t, 0.1)))));
            for (int axis = 0; axis < 2; axis++) {
                Measurement slope = track.geometry().slope(axis, 2).orElseThrow();
                pulls.get(axis).addValue((slope.value() - slopes[axis]) / slope.error());
            }
            probabilities.addValue(track.pValue().orElseThrow());
        }
        assertThat(pulls).allSatisfy(pull -> {
            assertThat(pull.getMean()).isCloseTo(0, within(0.1));
            assertThat(pull.getStandardDeviation()).isCloseTo(1, within(0.1));
        });
        assertThat(probabilities.getPercentile(25)).isCloseTo(0.25, within(0.03));
        assertThat(probabilities.getPercentile(75)).isCloseTo(0.75, within(0.03));
    }
}
