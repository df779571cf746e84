package org.gemtrack.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StreamSurveyTest {
    /** Returns three layers' times of particles that come so far apart on average, each with a delay, and a fourth layer's of noise. */
    private static SortedMap<Integer, double[]> stream(double spacing, double... delays) {
        var random = new SplittableRandom(1);
        double[] passed = random.doubles(5000, 0, 5000 * spacing).toArray();
        var layers = new TreeMap<Integer, double[]>();
        Arrays.stream(delays)
                .forEach(delay -> layers.put(
                        layers.size(),
                        Arrays.stream(passed)
                                .map(time -> random.nextGaussian(time + delay, 5))
                                .sorted()
                                .toArray()));
        layers.put(3, random.doubles(5000, 0, 5000 * spacing).sorted().toArray());
        return layers;
    }

    @Test
    void delaysOfUpToAMillisecondAreFoundAndALayerOfNoiseIsNamed() {
        var survey = new StreamSurvey(stream(20_000, 500, 990_000, 0), Map.of(), true);
        assertThat(survey.delays().get(1) - survey.delays().get(0)).isCloseTo(989_500, within(8.0));
        assertThat(survey.delays().get(2) - survey.delays().get(0)).isCloseTo(-500, within(8.0));
        assertThat(survey.uncorrelated()).containsExactly(3);
        assertThat(survey.gap()).isBetween(25.0, 130.0);
        assertThat(survey.isDense()).isFalse();
    }

    @Test
    void clustersOfNoiseAreNoPeak() {
        SortedMap<Integer, double[]> layers = stream(4000, 0, 300, 0);
        layers.replaceAll((layer, times) -> Arrays.stream(times)
                .flatMap(time -> DoubleStream.of(time, time + 1, time + 3))
                .sorted()
                .toArray());
        assertThat(new StreamSurvey(layers, Map.of(), true).uncorrelated()).containsExactly(3);
    }

    @Test
    void aRateThatLeavesNoGapsIsNamed() {
        assertThat(new StreamSurvey(stream(3, 0, 0, 0), Map.of(), false).isDense())
                .isTrue();
    }

    @Test
    void aStreamWithoutGapsIsCutIntoBoundedEventsWhereverItBegins() {
        long[] times = new SplittableRandom(1).longs(20_000, 0, 40_000).sorted().toArray(),
                later = Arrays.copyOfRange(times, 5000, times.length);
        var cutter = new EventCutter(50);
        long[] cuts = Arrays.stream(cutter.forcedCuts(times, times.length))
                .mapToLong(hit -> times[hit])
                .toArray();
        assertThat(IntStream.range(1, cuts.length).mapToLong(k -> cuts[k] - cuts[k - 1]))
                .isNotEmpty()
                .allMatch(length -> length <= 64 * 50);
        assertThat(cuts)
                .endsWith(Arrays.stream(cutter.forcedCuts(later, later.length))
                        .mapToLong(hit -> later[hit])
                        .toArray());
    }

    @Test
    void framesThatFollowEachOtherAreParted() {
        double[] frames =
                IntStream.range(0, 2000).mapToDouble(frame -> frame * 115_200.0).toArray();
        var survey = new StreamSurvey(new TreeMap<>(Map.of(0, frames, 1, frames, 2, frames)), Map.of(), false);
        assertThat(survey.isDense()).isFalse();
        assertThat(EventCutter.of(survey.gap(), 115_200).gap()).isZero();
        assertThat(EventCutter.of(40, 25).gap()).isOne();
    }
}
