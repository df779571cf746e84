package org.gemtrack.mip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.gemtrack.shape.Measurement;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Spectra as real detectors spoil them. The true mode is 100, the width 6, and the threshold 30. */
class SpoiledSpectraTest {
    private static final double THRESHOLD = 30;

    private static double mip(SplittableRandom random, double sigma) {
        double u = random.nextDouble(-Math.PI / 2, Math.PI / 2), w = random.nextExponential();
        double landau = (Math.PI / 2 + u) * Math.tan(u) - Math.log(w * Math.cos(u) / (Math.PI / 2 + u));
        return 100 + 6 * (landau + 0.22278298) + sigma * random.nextGaussian();
    }

    private static double draw(String kind, SplittableRandom random) {
        double share = random.nextDouble(), sharp = THRESHOLD + 5 * random.nextExponential();
        double soft = 38 + 7 * random.nextExponential() + 4 * random.nextGaussian();
        return switch (kind) {
            case "clean" -> mip(random, 8);
            case "saturated" -> Math.min(200, mip(random, 8));
            case "saturated low" -> Math.min(150, mip(random, 8));
            case "saturated at several gains" -> Math.min(random.nextGaussian(190, 10), mip(random, 8));
            case "saturated far out" ->
                share < 0.002 ? random.nextGaussian(6500, 150) * (1 + 0.03 * mip(random, 0) / 6 - 0.5) : mip(random, 8);
            case "some noise" -> share < 0.35 ? sharp : mip(random, 8);
            case "mostly noise" -> share < 0.85 ? sharp : mip(random, 8);
            case "noise with a peak" -> share < 0.7 ? soft : mip(random, 8);
            case "noise under the peak" -> share < 0.6 ? THRESHOLD + 18 * random.nextExponential() : mip(random, 12);
            case "pairs" -> mip(random, 8) + (share < 0.15 ? mip(random, 8) : 0);
            case "many pairs" -> mip(random, 8) + (share < 0.4 ? mip(random, 8) : 0);
            case "broad" -> mip(random, 30);
            case "very broad" -> mip(random, 45);
            case "broad with noise" -> share < 0.4 ? sharp : mip(random, 30);
            case "all at once" ->
                Math.min(320, share < 0.5 ? sharp : mip(random, 10) + (share > 0.93 ? mip(random, 10) : 0));
            case "only noise" -> sharp;
            case "only noise with a peak" -> soft;
            case "only Gaussian noise" -> Math.abs(20 * random.nextGaussian());
            case "without a tail" -> random.nextGaussian(100, 33);
            default -> throw new IllegalArgumentException(kind);
        };
    }

    private static MipFit fit(String kind, int seed, int entries, double threshold) throws MipFit.Failure {
        var random = new SplittableRandom(seed);
        var spectrum = new Spectrum();
        DoubleStream.generate(() -> draw(kind, random))
                .filter(energy -> energy >= threshold)
                .limit(entries)
                .forEach(energy -> spectrum.add(Spectrum.bin(energy), 1));
        return MipFit.of(spectrum, threshold);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "clean",
                "saturated",
                "saturated low",
                "saturated at several gains",
                "some noise",
                "mostly noise",
                "noise with a peak",
                "noise under the peak",
                "pairs",
                "many pairs",
                "broad",
                "very broad",
                "broad with noise",
                "all at once"
            })
    void theModeAndTheWidthComeBackWithAnErrorThatCovers(String kind) throws MipFit.Failure {
        for (int entries : new int[] {2_000, 20_000}) {
            var pulls = new DescriptiveStatistics();
            var widths = new DescriptiveStatistics();
            for (int seed = 0; seed < 25; seed++) {
                MipFit fit = fit(kind, seed, entries, THRESHOLD);
                pulls.addValue((fit.mpv().value() - 100) / fit.mpv().error());
                widths.addValue(fit.width());
            }
            assertThat(pulls.getQuadraticMean())
                    .as("pulls of %d entries", entries)
                    .isLessThan(1.5);
            assertThat(widths.getMean()).as("widths of %d entries", entries).isCloseTo(6, withinPercentage(10));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"only noise", "only noise with a peak", "only Gaussian noise"})
    void noiseAloneGetsNoValueAndIsCalledNoise(String kind) {
        for (int run = 0; run < 40; run++) {
            int seed = run;
            assertThatThrownBy(() -> fit(kind, seed, seed % 2 == 0 ? 2_000 : 20_000, THRESHOLD))
                    .as("seed %d", seed)
                    .hasMessageContaining("only noise");
        }
    }

    @Test
    void aBroadPeakNeedsNoTail() throws MipFit.Failure {
        for (int seed = 0; seed < 10; seed++) {
            Measurement mpv = fit("without a tail", seed, 3000, THRESHOLD).mpv();
            assertThat(mpv.value()).isCloseTo(100, within(2 * mpv.error()));
            assertThat(mpv.error()).isLessThan(8);
        }
    }

    @Test
    void aPeakUnderTheThresholdIsNotCalledNoise() {
        assertThatThrownBy(() -> fit("clean", 1, 5000, 125)).hasMessage("the threshold cuts off the peak");
    }

    @Test
    void pairsAreNotTakenForThePeakAboveAHighThreshold() throws MipFit.Failure {
        for (int seed = 0; seed < 10; seed++) {
            assertThat(fit("pairs", seed, 20_000, 85).mpv().value()).isCloseTo(100, within(1.0));
        }
    }

    @Test
    void aFarBumpOfSaturatedSignalsIsNotThePeakAboveAHighThreshold() throws MipFit.Failure {
        for (int seed = 0; seed < 5; seed++) {
            assertThat(fit("saturated far out", seed, 90_000, 70).mpv().value()).isCloseTo(100, within(1.0));
        }
    }
}
