package org.gemtrack.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.calibration.ChannelValue.Level;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.ChannelMask;
import org.gemtrack.event.Pad;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.mip.MipFitTest;
import org.gemtrack.mip.Spectrum;
import org.gemtrack.sim.beamline.FrontEnd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The layer has two chips of three channels. Expected values are simulated gains, and the rules in docs/calibration.md. */
class LayerCalibrationTest {
    private static final LayerCalibration.Rules RULES = new LayerCalibration.Rules(2000, 2000, 2000, 2, 3);

    private final LayerSpectra layer = new LayerSpectra(SensorId.of(0));

    private void put(int chip, int channel, Spectrum spectrum, long hits, long strays) {
        long entries = spectrum.entries();
        layer.pads()
                .put(
                        new Pad(chip, channel),
                        Tally.of(new Tally.Contents(
                                spectrum, 20, 0, entries, entries, hits, strays, null, 0, 0, false, false)));
    }

    private void lit(int chip, int channel, int entries, double gain) {
        put(chip, channel, MipFitTest.spectrum(3L * chip + channel, entries, gain, 20), entries, 0);
    }

    private List<ChannelValue> channels() {
        return new LayerCalibration(layer, RULES, 0, Double.NaN).channels();
    }

    @Test
    void aChannelTakesTheValueOfTheFinestSpectrumWithEnoughEntries() {
        lit(0, 0, 2000, 60);
        lit(0, 1, 1999, 60);
        lit(1, 0, 10, 90);
        put(0, 2, new Spectrum(), 5, 0);
        List<ChannelValue> channels = channels();
        assertThat(channels)
                .extracting(ChannelValue::source)
                .containsExactly(Level.CHANNEL, Level.CHIP, Level.CHIP, Level.LAYER, Level.LAYER, Level.LAYER);
        assertThat(channels).extracting(ChannelValue::entries).containsExactly(2000L, 1999L, 0L, 10L, 0L, 0L);
        assertThat(channels).allSatisfy(channel -> assertThat(channel.mpv()).isCloseTo(60, withinPercentage(1.5)));
    }

    @Test
    void aChipsValueOwesNothingToOtherChipsOrToAMaskedChannel() {
        lit(0, 0, 9000, 40);
        lit(1, 0, 1500, 90);
        lit(1, 1, 1500, 90);
        lit(1, 2, 9000, 40);
        layer.mark(
                ChannelMask.NONE
                        .withNamed(List.of(new Channel(Pad.id(1, 2), 0, 0)))
                        .plusHot(List.of(new Channel(Pad.id(0, 2), 0, 0))),
                RULES);
        List<ChannelValue> channels = channels();
        assertThat(channels.get(3).mpv()).isCloseTo(90, withinPercentage(1.5));
        assertThat(channels.get(5).mpv()).isNaN();
        assertThat(channels.get(5).health()).isEqualTo(Health.MASKED);
        assertThat(channels.get(2).health()).isEqualTo(Health.NOISY);
    }

    @Test
    void aFitThatFailsDoesNotFallBack() {
        var spike = new Spectrum();
        spike.add(Spectrum.bin(60), 2000);
        put(0, 0, spike, 2000, 0);
        lit(0, 1, 50_000, 60);
        ChannelValue channel = channels().get(0);
        assertThat(channel.source()).isEqualTo(Level.CHANNEL);
        assertThat(channel.failure()).isNotNull();
    }

    @ParameterizedTest
    @CsvSource({
        "15, 0, 0, 0, DEAD",
        "14, 0, 0, 0, UNLIT",
        "15, 0, 1, 0, OK",
        "15, 0, 1, 1, UNLIT",
        "100, 0, 151, 76, NOISY",
        "100, 0, 150, 149, OK",
        "100, 0, 152, 76, OK",
        // Chance gives one of six channels 145 strays for a mean of 100 less than once in ten thousand times.
        "100, 10, 200, 145, NOISY",
        "100, 10, 200, 144, OK"
    })
    void healthChangesAtTheDocumentedLimits(long usualHits, long usualStrays, long hits, long strays, Health health) {
        for (int other = 1; other < 6; other++) {
            put(other / 3, other % 3, new Spectrum(), usualHits, usualStrays);
        }
        put(0, 0, new Spectrum(), hits, strays);
        assertThat(channels().get(0).health()).isEqualTo(health);
    }

    @Test
    void aSilentChipIsDeadInALitLayer() {
        for (int channel = 0; channel < 3; channel++) {
            lit(0, channel, 100, 60);
        }
        assertThat(channels())
                .extracting(ChannelValue::health)
                .containsExactly(Health.OK, Health.OK, Health.OK, Health.DEAD, Health.DEAD, Health.DEAD);
    }

    @Test
    void aChannelWhoseOwnFitIsTooUncertainBorrowsWithAnErrorThatCovers() {
        IntStream.range(1, 6).forEach(other -> lit(other / 3, other % 3, 3000, 54 + 3 * other));
        // Few entries of a peak that noise has widened.
        var random = new SplittableRandom(1);
        var wide = new Spectrum();
        DoubleStream.generate(() -> 57 * (1 + 0.3 * FrontEnd.landau(random)) + random.nextGaussian(0, 15))
                .filter(energy -> energy > 20)
                .limit(25)
                .forEach(energy -> wide.add(Spectrum.bin(energy), 1));
        put(0, 0, wide, 25, 0);
        ChannelValue channel = new LayerCalibration(
                        layer, new LayerCalibration.Rules(10, 2000, 2000, 2, 3), 0, Double.NaN)
                .channels()
                .get(0);
        assertThat(channel.source()).isEqualTo(Level.CHIP);
        assertThat(channel.mpv()).isCloseTo(57, within(channel.peak().error()));
    }
}
