package org.gemtrack.align.fine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.stats.PeakOverBackground;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lines miss a station by a distance in its plane. The errors that they were found with are 1, and the gate is at 5. */
class CoreFitTest {
    private static final double WIDTH = 0.4;

    /** Returns the χ² of tracks with Gaussian errors, among other lines whose density falls as some power of their distance. */
    private static double[] lines(double share, double fall) {
        var random = new SplittableRandom(1);
        return DoubleStream.generate(() -> random.nextDouble() < share
                        ? Math.hypot(random.nextGaussian(0, WIDTH), random.nextGaussian(0, WIDTH))
                        : 5 * Math.pow(random.nextDouble(), 1 / (2 - fall)))
                .map(distance -> distance * distance)
                .limit(5000)
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({"0.2, 0", "0.6, 0", "0.3, 1"})
    void theCoreHasTheTracksShareAndWidthWhateverTheOtherLinesAre(double share, double fall) {
        double[] chi2 = lines(share, fall);
        CoreFit core = CoreFit.of(chi2, 2).orElseThrow();
        assertThat(Math.sqrt(core.scale())).isCloseTo(WIDTH, withinPercentage(12));
        assertThat(core.power()).isCloseTo(1 - fall / 2, within(0.11));
        assertThat(core.mixture(chi2).share()).isCloseTo(share, within(0.04));
    }

    @Test
    void unrelatedHitsDoNotWidenTheErrors() {
        double[] chi2 = lines(0.2, 0);
        CoreFit core = CoreFit.of(chi2, 2).orElseThrow();
        PeakOverBackground mixture = core.mixture(chi2);
        double[] weights = IntStream.range(0, chi2.length)
                .mapToDouble(t -> core.weightInErrors(chi2[t], mixture.weight(t)))
                .toArray();
        assertThat(Math.sqrt(new org.hipparchus.stat.descriptive.moment.Mean().evaluate(chi2, weights) / 2))
                .isCloseTo(WIDTH, withinPercentage(8));
    }

    @Test
    void cleanTracksAndPureChanceHaveNone() {
        assertThat(CoreFit.of(lines(0.99, 0), 2)).isEmpty();
        assertThat(CoreFit.of(lines(0, 0), 2)).isEmpty();
    }
}
