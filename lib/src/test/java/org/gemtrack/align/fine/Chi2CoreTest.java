package org.gemtrack.align.fine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class Chi2CoreTest {
    /** Returns the χ² of some tracks with a mean of 0.4, among others up to 25 whose number grows as some power. */
    private static double[] lines(double share, double power) {
        var random = new SplittableRandom(1);
        return DoubleStream.generate(() -> random.nextDouble() < share
                        ? 0.4 * random.nextExponential()
                        : 25 * Math.pow(random.nextDouble(), 1 / power))
                .limit(5000)
                .toArray();
    }

    @Test
    void aCoreAmongUnrelatedHitsKeepsItsWidth() {
        Chi2Core core = Chi2Core.of(lines(0.2, 1)).orElseThrow();
        assertThat(core.scale()).isCloseTo(0.2, within(0.04));
        assertThat(Arrays.stream(lines(0.2, 1))
                                .filter(chi2 -> chi2 < core.cut())
                                .average()
                                .orElseThrow()
                        * core.widening())
                .isCloseTo(0.4, within(0.08));
    }

    @Test
    void tailsWidenItByLessThanThreeTimes() {
        assertThat(Math.sqrt(Chi2Core.of(lines(0.2, 0.55)).orElseThrow().widening()))
                .isBetween(2.0, 3.0);
    }

    @Test
    void cleanTracksAndPureChanceHaveNone() {
        assertThat(Chi2Core.of(lines(0.99, 1))).isEmpty();
        assertThat(Chi2Core.of(lines(0, 1))).isEmpty();
    }
}
