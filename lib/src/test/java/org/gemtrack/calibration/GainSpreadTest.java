package org.gemtrack.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gemtrack.mip.MipFitTest;
import org.gemtrack.mip.Spectrum;
import org.gemtrack.spectrum.Peak;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GainSpreadTest {
    private static double spread(int channels, int entries, double spread) {
        var random = new SplittableRandom(channels + entries);
        List<Spectrum> spectra = IntStream.range(0, channels)
                .mapToObj(seed -> MipFitTest.spectrum(seed, entries, 60 * random.nextGaussian(1, spread), 25))
                .toList();
        double noise = 60 * Math.hypot(0.06, spread);
        return GainSpread.among(spectra, new Peak(60, 0.1, 3.6, noise, 1, true, null));
    }

    @ParameterizedTest
    @CsvSource({"5, 0.08", "20, 0.08", "1000, 0.08", "20, 0.03", "100, 0.2"})
    void theSimulatedSpreadComesBackFromFewEntriesOrMany(int entries, double spread) {
        assertThat(spread(1000, entries, spread)).isCloseTo(spread, withinPercentage(15));
    }

    @Test
    void equalGainsHaveNextToNone() {
        assertThat(spread(1000, 200, 0)).isLessThan(0.005);
    }

    @Test
    void threeChannelsCannotTell() {
        assertThat(spread(3, 1000, 0.08)).isNaN();
    }
}
