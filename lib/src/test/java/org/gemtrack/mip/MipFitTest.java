package org.gemtrack.mip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.gemtrack.fit.Track;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Line;
import org.gemtrack.shape.Measurement;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

public class MipFitTest {
    /** Draws a spectrum whose Landau width and noise are 6% of its mode. */
    public static Spectrum spectrum(long seed, int entries, double mode, double threshold) {
        var random = new SplittableRandom(seed);
        var spectrum = new Spectrum();
        for (int i = 0; i < entries; i++) {
            double u = random.nextDouble(-Math.PI / 2, Math.PI / 2), w = random.nextExponential();
            double landau = (Math.PI / 2 + u) * Math.tan(u) - Math.log(w * Math.cos(u) / (Math.PI / 2 + u));
            double energy = mode * (1 + 0.06 * (landau + 0.22278298 + random.nextGaussian()));
            if (energy > threshold) {
                spectrum.add(Spectrum.bin(energy), 1);
            }
        }
        return spectrum;
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-4, 1, 62.3, 9e4})
    void anyUnitWorksUnconfigured(double mode) throws MipFit.Failure {
        MipFit fit = MipFit.of(spectrum(1, 200_000, mode, 0), 0);
        assertThat(fit.mpv().value()).isCloseTo(mode, withinPercentage(0.15));
        assertThat(fit.width()).isCloseTo(0.06 * mode, withinPercentage(2));
        assertThat(fit.noise()).isCloseTo(0.06 * mode, withinPercentage(4));
        assertThat(fit.chi2PerNdf()).isBetween(0.5, 1.6);
    }

    @ParameterizedTest
    @CsvSource({"200, 30", "1500, 30", "1500, 52"})
    void errorsAreHonestAtFewEntriesAndAHighThreshold(int entries, double threshold) throws MipFit.Failure {
        var pulls = new DescriptiveStatistics();
        for (int seed = 0; seed < 600; seed++) {
            Measurement mpv =
                    MipFit.of(spectrum(seed, entries, 62, threshold), threshold).mpv();
            pulls.addValue((mpv.value() - 62) / mpv.error());
        }
        assertThat(pulls.getMean()).isCloseTo(0, within(0.15));
        assertThat(pulls.getStandardDeviation()).isCloseTo(1, within(0.1));
    }

    @Test
    void aSpectrumWithoutAMipPeakFailsWithAReason() {
        var random = new SplittableRandom(1);
        Spectrum flat = new Spectrum(), constant = new Spectrum(), gaussian = new Spectrum();
        for (int i = 0; i < 50_000; i++) {
            flat.add(Spectrum.bin(random.nextDouble(10, 100)), 1);
            constant.add(Spectrum.bin(5), 1);
            gaussian.add(Spectrum.bin(random.nextGaussian(100, 10)), 1);
        }
        for (Spectrum spectrum : List.of(flat, constant, gaussian, new Spectrum())) {
            assertThatThrownBy(() -> MipFit.of(spectrum, 0)).isInstanceOf(MipFit.Failure.class);
        }
        assertThatThrownBy(() -> MipFit.of(spectrum(1, 5000, 62, 75), 75)).isInstanceOf(MipFit.Failure.class);
    }

    @Test
    void theModeGrowsFasterThanThePath() {
        double path = 1 / Math.cos(Math.toRadians(43.6));
        assertThat(PathCorrection.LANDAU.growth(path, 0.06)).isCloseTo(1.4076, within(1e-4));
        assertThat(PathCorrection.COSINE.growth(path, 0.06)).isCloseTo(1.3809, within(1e-4));
        // A path through a layer twice as thick is twice the path through the thin one.
        assertThat(PathCorrection.LANDAU.growth(2, 0.06)
                        * PathCorrection.LANDAU.growth(path, PathCorrection.xi(0.06, 2)))
                .isCloseTo(PathCorrection.LANDAU.growth(2 * path, 0.06), within(1e-12));
    }

    @Test
    void splitChargeAndMeetingTracksAreNotIsolated() {
        double[] x = {0, 10, 20, 30, 40, 0, 10, 30, 40, 0}, y = {0, 0, 0, 0, 0, -20, -10, 10, 20, 3};
        Hits hits = Hits.of(x, y).withLayers(new int[] {0, 1, 2, 3, 4, 0, 1, 3, 4, 0});
        List<Track> tracks = TrackFinder.of(Line.FIT)
                .resolution(0.5)
                .minHits(4)
                .oneHitPerLayer(true)
                .penalty(-3)
                .find(hits)
                .tracks();
        var isolation = new Isolation(new double[] {1, 0}, new double[] {0.5, 0.5}, 8);
        assertThat(tracks.stream()
                        .flatMap(track -> Arrays.stream(track.hits())
                                .filter(hit -> isolation.isIsolated(hits, hit, track, tracks))
                                .boxed()))
                .containsExactlyInAnyOrder(1, 3, 4, 5, 6, 7, 8);
    }
}
