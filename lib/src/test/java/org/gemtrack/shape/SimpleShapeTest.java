package org.gemtrack.shape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.Fixtures.along;
import static org.gemtrack.Fixtures.join;
import static org.gemtrack.Fixtures.only;
import static org.gemtrack.Fixtures.parameter;
import static org.gemtrack.Fixtures.smear;

import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gemtrack.fit.Track;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.hits.Hits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimpleShapeTest {
    /** Fixes the first axes and leaves the others free: a plane, a line or a point. */
    private static final class Flat extends SimpleShape {
        private static final long serialVersionUID = 1;

        private final int fixed;

        Flat(int fixed) {
            super(fixed, fixed);
            this.fixed = fixed;
        }

        @Override
        protected Optional<double[]> fit(Points points, int[] hits, double[] weights, int count) {
            var moments = new Moments(points);
            return moments.take(hits, weights, count) ? Optional.of(moments.mean) : Optional.empty();
        }

        @Override
        protected double distanceSquared(double[] mean, Points points, int hit) {
            return IntStream.range(0, fixed)
                    .mapToDouble(a -> Math.pow(points.scaled(a, hit) - mean[a], 2))
                    .sum();
        }
    }

    @ParameterizedTest
    @CsvSource({"3, 1", "3, 2", "3, 3", "4, 2", "1, 1"})
    void aSurfaceACurveOrAPointStandsOutFromNoise(int dimension, int fixed) {
        var random = new SplittableRandom(1);
        Hits flat = along(
                60,
                t -> IntStream.range(0, dimension)
                        .mapToDouble(a -> a < fixed ? 7 : random.nextDouble(50))
                        .toArray());
        Hits noise = along(40, t -> random.doubles(dimension, 0, 50).toArray());
        var finder = TrackFinder.of(new Flat(fixed)).resolution(0.1).minHits(8);
        Track track = only(finder.find(join(smear(flat, 0.1, 1), noise)));
        assertThat(track.shape()).isEqualTo("flat");
        assertThat(track.size()).isBetween(57, 63);
        assertThat(parameter(track, "p0")).isCloseTo(70, within(0.5));
        assertThat(finder.find(noise).tracks()).isEmpty();
    }

    @Test
    void impossibleNumbersAreRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> new Flat(0));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TrackFinder.of(new Flat(3)).requireDimension(2))
                .withMessageContaining("flat");
    }
}
