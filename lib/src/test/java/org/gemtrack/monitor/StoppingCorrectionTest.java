package org.gemtrack.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.stats.Efficiency;
import org.gemtrack.tracking.TrackSide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Six layers that are each 90% efficient. A track needs three hits in the layers that it does not test. */
class StoppingCorrectionTest {
    private static List<Efficiency> efficiencies(boolean backwards, double... reached) {
        var random = new SplittableRandom(1);
        List<EfficiencyCounts> tests =
                Stream.generate(EfficiencyCounts::new).limit(reached.length).toList();
        for (int track = 0; track < 50_000; track++) {
            double range = random.nextDouble();
            int[] hits = IntStream.range(0, reached.length)
                    .filter(layer -> random.nextDouble()
                            < (range < reached[backwards ? reached.length - 1 - layer : layer] ? 0.9 : 0.0005))
                    .toArray();
            for (int index = 0; index < reached.length; index++) {
                int layer = index;
                int[] others = Arrays.stream(hits).filter(hit -> hit != layer).toArray();
                if (others.length >= 3) {
                    TrackSide side = layer < others[0] - 1 || layer > others[others.length - 1] + 1
                            ? TrackSide.FAR
                            : layer < others[0]
                                    ? TrackSide.BEFORE
                                    : layer > others[others.length - 1] ? TrackSide.BEYOND : TrackSide.BETWEEN;
                    tests.get(layer).add(EfficiencyCounts.outcome(side, others.length < hits.length), 1);
                }
            }
        }
        List<StoppingCorrection> reaches = StoppingCorrection.of(tests);
        return IntStream.range(0, reached.length)
                .map(layer -> backwards ? reached.length - 1 - layer : layer)
                .mapToObj(layer -> reaches.get(layer).efficiency(tests.get(layer)))
                .toList();
    }

    @Test
    void whereNothingStopsEveryLayerIsMeasured() {
        assertThat(efficiencies(false, 1, 1, 1, 1, 1, 1))
                .allSatisfy(layer -> assertThat(layer.value()).isCloseTo(0.9, within(0.005)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void stoppingParticlesGiveTheRightValueOrNone(boolean backwards) {
        List<Efficiency> layers = efficiencies(backwards, 1, 1, 1, 0.9, 0.8, 0.4, 0, 0);
        assertThat(layers.subList(0, 5))
                .allSatisfy(layer -> assertThat(layer.value()).isCloseTo(0.9, within(0.01)));
        assertThat(layers.subList(5, 8))
                .allSatisfy(layer -> assertThat(layer.value()).isNaN());
    }

    @Test
    void anAbsorberInTheMiddleLeavesTheLastLayerMeasured() {
        assertThat(efficiencies(false, 1, 1, 1, 1, 0.6, 0.6, 0.6))
                .allSatisfy(layer -> assertThat(layer.value()).isCloseTo(0.9, within(0.01)));
    }

    @Test
    void aFewThatStopWidenTheLastLayersInterval() {
        Efficiency last = efficiencies(false, 1, 1, 1, 0.995, 0.988, 0.985).get(5);
        assertThat(last.value())
                .as("only those that stop in the last gap count as misses")
                .isCloseTo(0.9 * 0.985 / 0.988, within(0.003));
        assertThat(last.high() - last.value()).isGreaterThan(2 * (last.value() - last.low()));
        assertThat(last.high()).isBetween(0.9, 0.91);
    }
}
