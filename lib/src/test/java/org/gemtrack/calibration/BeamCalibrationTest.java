package org.gemtrack.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gemtrack.calibration.ChannelValue.Level;
import org.gemtrack.detector.Description;
import org.gemtrack.event.Key;
import org.gemtrack.event.Pad;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.geometry.Axes;
import org.gemtrack.hits.Hits;
import org.gemtrack.mip.PathCorrection;
import org.gemtrack.shape.Line;
import org.gemtrack.sim.PadBeam;
import org.gemtrack.survey.Showers;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.Tracker;
import org.gemtrack.tracking.TrackingRules;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** From the hits of a simulated beam to its channels' gains, with the settings of conf/siw-ecal.conf. */
class BeamCalibrationTest {
    /** Channels get about 130 entries each. */
    private static final int EVENTS = 160_000;

    private static final int SEED = 1, SAMPLE = 2000;
    private static final double THICKNESS = 0.32;
    private static final PadBeam BEAM = PadBeam.withGains(SEED);

    private static final TrackingRules TRACKING = new TrackingRules(
            TrackFinder.of(Line.FIT)
                    .resolution(1.6, 1.6, 0.1)
                    .minHits(4)
                    .minLayers(4)
                    .oneHitPerLayer(true),
            TrackingRules.SearchMethod.AUTO,
            true,
            10_000,
            20_000,
            TrackingRules.TAILS,
            8,
            0.003);
    private static final SpectrumFiller.Rules FILLING =
            new SpectrumFiller.Rules(PathCorrection.LANDAU, 0.06, THICKNESS, 4, 0.001, 70, 5.5, 0, -1);
    private static final LayerCalibration.Rules FITTING =
            new LayerCalibration.Rules(120, 2000, 200, PadBeam.CHIPS, PadBeam.CHANNELS);

    private static Calibration scan;

    @BeforeAll
    static void calibrateAScanInAngle() {
        scan = calibrate(0, 0, 30, 43.6);
    }

    /** Takes the energy that a hit must exceed, and each run's angle in degrees. */
    private static Calibration calibrate(double threshold, double... angles) {
        IntFunction<Readout> events = event -> {
            int run = event * angles.length / EVENTS;
            Hits hits =
                    BEAM.angle(Math.toRadians(angles[run])).event(SEED, event).hits();
            return readout(run, event, hits, threshold);
        };
        List<Readout> sample = IntStream.range(0, SAMPLE)
                .mapToObj(k -> events.apply(k * (EVENTS / SAMPLE)))
                .toList();
        Setup found = Setup.of(Description.blank(Axes.of(0, 0, 1)), TRACKING, null, () -> sample)
                .withoutHotPads(sample);
        Setup setup = found.measuring(new Showers(found.detector(), Map.of(), () -> sample));
        var tracker = new Tracker(setup);
        var filler = new SpectrumFiller(FILLING, setup, layer -> OptionalDouble.of(THICKNESS), true);
        IntStream.range(0, EVENTS).mapToObj(events).map(tracker::track).forEach(filler::add);
        return filler.spectra().stream()
                .map(layer -> Calibration.of(layer, FITTING, 0, THICKNESS, List.of()))
                .reduce(Calibration.NONE, Calibration::plus);
    }

    private static Readout readout(long run, long event, Hits all, double threshold) {
        int[] kept = IntStream.range(0, all.size())
                .filter(hit -> all.energy(hit) > threshold)
                .toArray();
        var places = new double[3][kept.length];
        var energies = new double[kept.length];
        var layers = new int[kept.length];
        var pads = new long[kept.length];
        for (int k = 0; k < kept.length; k++) {
            for (int axis = 0; axis < 3; axis++) {
                places[axis][k] = all.at(axis, kept[k]);
            }
            energies[k] = all.energy(kept[k]);
            layers[k] = all.layer(kept[k]);
            pads[k] = Pad.id(PadBeam.chip(places[0][k], places[1][k]), PadBeam.channel(places[0][k], places[1][k]));
        }
        Hits hits = Hits.of(places).withLayers(layers).withEnergies(energies);
        return new Readout(Key.of(run, event), Key.of(run), hits, null, pads, energies, null);
    }

    private static double gain(ChannelValue channel) {
        return BEAM.gain(
                channel.layer().number(), channel.pad().chip(), channel.pad().channel());
    }

    private static List<ChannelValue> tried(Calibration calibration) {
        return calibration.channels().stream()
                .filter(channel -> channel.source() == Level.CHANNEL)
                .toList();
    }

    private static List<ChannelValue> fitted(Calibration calibration) {
        return tried(calibration).stream()
                .filter(channel -> channel.peak().isFitted())
                .toList();
    }

    /** Returns the states of the channels that have a gain, or of those that have none. */
    private static List<Health> health(Calibration calibration, boolean live) {
        return calibration.channels().stream()
                .filter(channel -> (gain(channel) > 0) == live)
                .map(ChannelValue::health)
                .distinct()
                .toList();
    }

    private static <T> DescriptiveStatistics statistics(Collection<T> items, ToDoubleFunction<T> value) {
        return new DescriptiveStatistics(items.stream().mapToDouble(value).toArray());
    }

    private static double meanOverGain(List<ChannelValue> channels) {
        return statistics(channels, channel -> channel.mpv() / gain(channel)).getMean();
    }

    @Test
    void knownGainsComeBackWithHonestErrors() {
        List<ChannelValue> fitted = fitted(scan);
        var pulls = statistics(
                fitted,
                channel -> (channel.mpv() - gain(channel)) / channel.peak().error());
        assertThat(fitted.size()).isGreaterThan(4000);
        assertThat(meanOverGain(fitted)).isCloseTo(1, within(0.004));
        assertThat(pulls.getStandardDeviation()).isCloseTo(1, within(0.1));
    }

    @Test
    void theCorrectedValueIsFlatInAngle() {
        var runs = AnglePeaks.means(peaks -> peaks.bin().run(), scan.angles()).values();
        var raw = statistics(runs, AnglePeaks.Mean::raw);
        var corrected = statistics(runs, AnglePeaks.Mean::corrected);
        assertThat(raw.getMax() / raw.getMin()).isCloseTo(1.41, within(0.015));
        assertThat(corrected.getMax() / corrected.getMin()).isLessThan(1.005);
    }

    @Test
    void exactlyTheChannelsWithoutGainAreDead() {
        assertThat(health(scan, true)).containsExactly(Health.OK);
        assertThat(health(scan, false)).containsExactly(Health.DEAD);
    }

    /** The MIP value is about 62, and 87 before correction. Raw energies seldom fall below 70, whatever the threshold. */
    @ParameterizedTest
    @ValueSource(ints = {0, 65})
    void aTiltedRunAloneGivesTheGains(int threshold) {
        Calibration tilted = calibrate(threshold, 43.6);
        int tried = tried(tilted).size();
        assertThat(tried).isGreaterThan(3000);
        assertThat(1 - (double) fitted(tilted).size() / tried).isLessThan(0.02);
        assertThat(meanOverGain(fitted(tilted))).isCloseTo(1, within(0.004));
        assertThat(health(tilted, true)).containsExactlyInAnyOrder(Health.OK, Health.UNLIT);
        assertThat(health(tilted, false)).containsExactlyInAnyOrder(Health.DEAD, Health.UNLIT);
    }
}
