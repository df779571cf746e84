package org.gemtrack.monitor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gemtrack.stats.Efficiency;
import org.gemtrack.stats.FalseAlarm;
import org.gemtrack.tracking.TrackSide;

/**
 * Which tracks may test a layer, where particles can stop. A track with hits on both sides of the layer surely crossed
 * it. One that ends short of the layer counts only if such tracks find hits there as often.
 *
 * @param doubt the share of the tracks that count whose particles may still have stopped
 */
public record StoppingCorrection(Set<TrackSide> sides, double doubt) {
    /** With more doubt than this, an outer layer's efficiency says more of the particles than of the layer. */
    private static final double MOST_DOUBT = 0.02;

    /** Noise alone gives a layer that no particle reaches an efficiency up to this. */
    private static final double CHANCE = 0.05;

    private static final int FEWEST_TESTS = 10;

    /** Takes each layer's tests, in order of depth. */
    public static List<StoppingCorrection> of(List<EfficiencyCounts> layers) {
        var backwards = new ArrayList<>(layers);
        Collections.reverse(backwards);
        double[] before = doubts(backwards, TrackSide.BEFORE), beyond = doubts(layers, TrackSide.BEYOND);
        boolean anyStop = Arrays.stream(before).sum() + Arrays.stream(beyond).sum() > 0;
        var reaches = new ArrayList<StoppingCorrection>();
        for (int k = 0; k < layers.size(); k++) {
            var doubts = Map.of(
                    TrackSide.BEFORE,
                    before[layers.size() - 1 - k],
                    TrackSide.BETWEEN,
                    0.0,
                    TrackSide.BEYOND,
                    beyond[k],
                    TrackSide.FAR,
                    anyStop ? 1.0 : 0.0);
            var sides = EnumSet.complementOf(EnumSet.of(TrackSide.ASTRAY));
            sides.removeIf(side -> doubts.getOrDefault(side, 0.0) > MOST_DOUBT);
            if (!isBracketed(layers.get(k)) && anyStop) {
                sides.remove(TrackSide.BETWEEN);
            }
            reaches.add(new StoppingCorrection(
                    sides,
                    sides.stream()
                            .mapToDouble(side -> doubts.getOrDefault(side, 0.0))
                            .max()
                            .orElse(0)));
        }
        return reaches;
    }

    /** Takes the layers in the order in which particles would stop, and returns the doubt of each one's tests on that side. */
    private static double[] doubts(List<EfficiencyCounts> layers, TrackSide side) {
        boolean allStop = layers.stream()
                .anyMatch(tests -> !isBracketed(tests)
                        && tests.on(side).tests() >= FEWEST_TESTS
                        && tests.on(side).value() < CHANCE);
        var doubts = new double[layers.size()];
        double stopped = 0;
        for (int k = 0; k < doubts.length; k++) {
            Efficiency inside = layers.get(k).on(TrackSide.BETWEEN),
                    open = layers.get(k).on(side);
            if (open.tests() > 0 && isBracketed(layers.get(k))) {
                double expected = inside.value() * open.tests(), lost = expected - open.passes();
                double variance = expected * (1 - inside.value()) * (1 + (double) open.tests() / inside.tests());
                boolean stops = lost > FalseAlarm.sigmas(doubts.length) * Math.sqrt(variance + 1);
                doubts[k] = stops ? 1 : 0;
                // The last gap that can be judged stands for those behind it.
                stopped = stops ? lost / (inside.passes() + expected) : 0;
            } else if (open.tests() > 0) {
                doubts[k] = allStop || stopped > MOST_DOUBT ? 1 - open.value() : stopped;
            }
        }
        return doubts;
    }

    /** A few tracks seem to pass a layer that no particle reaches, since they pick up noise behind it. */
    private static boolean isBracketed(EfficiencyCounts tests) {
        Efficiency inside = tests.on(TrackSide.BETWEEN);
        return inside.tests() >= FEWEST_TESTS && (10 * inside.tests() >= tests.size() || inside.value() >= 0.5);
    }

    public Efficiency efficiency(EfficiencyCounts tests) {
        Efficiency all = sides.stream().map(tests::on).reduce(new Efficiency(0, 0, doubt), Efficiency::plus);
        // Lines that go astray have at least as much room as those along the beam. One that finds a hit was a
        // particle's.
        Efficiency astray = tests.on(TrackSide.ASTRAY);
        return all.doubted((astray.tests() - astray.passes() / all.value()) / all.tests());
    }
}
