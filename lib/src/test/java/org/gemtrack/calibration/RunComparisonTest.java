package org.gemtrack.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.gemtrack.event.Key;
import org.gemtrack.event.Pad;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.sim.beamline.FrontEnd;
import org.junit.jupiter.api.Test;

/** A row of 40 channels, whose gains rise by a third along it. */
class RunComparisonTest {
    private static final LayerCalibration.Rules RULES = new LayerCalibration.Rules(200, 2000, 200, 0, 0);

    private final SplittableRandom random = new SplittableRandom(1);
    private final LayerSpectra layer = new LayerSpectra(SensorId.of(0));

    private static double gain(int channel) {
        return 60 + channel / 2.0;
    }

    private Map<Pad, Tally> lit(int from, int to, double scale) {
        var tallies = new HashMap<Pad, Tally>();
        for (int channel = from; channel < to; channel++) {
            Tally tally = LayerSpectra.tally(tallies, new Pad(0, channel));
            tally.locate(channel, 0);
            tally.cross(400, false);
            for (int hit = 0; hit < 400; hit++) {
                tally.count(hit % 100 == 0);
                tally.fill(
                        Math.max(
                                30,
                                Math.min(
                                        3000,
                                        scale * gain(channel) * (1 + 0.06 * FrontEnd.landau(random))
                                                + random.nextGaussian(0, 4))),
                        1);
            }
        }
        return tallies;
    }

    private Calibration calibrated() {
        return Calibration.of(layer, RULES, 0, Double.NaN, List.of());
    }

    @Test
    void aBeamThatMovesToOtherChannelsIsNoChangeOfGain() {
        IntStream.range(0, 3).forEach(run -> layer.add(Key.of((long) run), lit(10 * run, 10 * run + 20, 1)));
        assertThat(calibrated().runs())
                .hasSize(3)
                .allSatisfy(run -> assertThat(run.scale().value()).isOne());
    }

    @Test
    void aStepComesBackWithinOnePercentAndLeavesTheConstantsAsInTheFirstRun() {
        IntStream.range(0, 4)
                .forEach(run -> layer.add(Key.of((long) run), lit(5 * run, 5 * run + 25, run < 2 ? 1 : 1.05)));
        Calibration calibration = calibrated();
        assertThat(calibration.runs().stream()
                        .mapToDouble(run -> run.scale().value())
                        .toArray())
                .containsExactly(new double[] {1, 1, 1.05, 1.05}, within(0.005));
        assertThat(calibration.channels().stream()
                        .mapToDouble(channel -> channel.mpv() / gain(channel.channel()))
                        .average()
                        .orElseThrow())
                .isCloseTo(1, within(0.005));
    }

    @Test
    void aChannelThatIsDeadOrNoisyInOneRunIsNamedThereAndKeepsItsConstant() {
        IntStream.of(0, 2, 3).forEach(run -> layer.add(Key.of((long) run), lit(0, 40, 1)));
        Map<Pad, Tally> odd = lit(0, 40, 1);
        odd.put(new Pad(0, 7), new Tally());
        odd.get(new Pad(0, 7)).cross(400, true);
        IntStream.range(0, 900).forEach(hit -> odd.get(new Pad(0, 21)).count(true));
        layer.add(Key.of(1L), odd);
        Calibration calibration = calibrated();
        assertThat(calibration.runs())
                .extracting(RunValue::dead)
                .containsExactly(
                        new TreeSet<>(), new TreeSet<>(Set.of(new Pad(0, 7))), new TreeSet<>(), new TreeSet<>());
        assertThat(calibration.runs().get(1).noisy()).containsExactly(new Pad(0, 21));
        assertThat(calibration.channels())
                .allSatisfy(channel -> assertThat(channel.health()).isEqualTo(Health.OK));
    }

    @Test
    void aRunThatIsTakenOutLeavesTheOthers() {
        Map<Pad, Tally> kept = lit(0, 3, 1);
        layer.add(Key.of(1L), kept);
        layer.add(Key.of(2L), lit(0, 3, 2));
        assertThat(layer.remove(Key.of(2L))).isTrue();
        assertThat(layer.pads().get(new Pad(0, 1)).spectrum().bins())
                .isEqualTo(kept.get(new Pad(0, 1)).spectrum().bins());
        assertThat(layer.pads().get(new Pad(0, 1)).contents().hits()).isEqualTo(400);
    }
}
