package org.gemtrack.gem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.Fixtures.point;

import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.Fixtures;
import org.gemtrack.hits.Hits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventTest {
    @Test
    void hitsAreInResolutionsAndNumberedFromTheOutermostInwards() {
        Event event = Events.of(Hits.of(new double[] {1, -6, 5, 0}, new double[] {0, 0, 8, -8}), 0.5, 2);
        assertThat(event.axes[0]).containsExactly(-12, 10, 0, 2);
        assertThat(event.axes[1]).containsExactly(0, 4, -4, 0);
    }

    @Test
    void theOrderOfTheInputChangesNothingEvenWhereDistancesTie() {
        List<double[]> grid = IntStream.range(0, 49)
                .mapToObj(k -> point(k % 7, Math.floorDiv(k, 7)))
                .toList();
        List<double[]> mixed =
                IntStream.range(0, 49).mapToObj(k -> grid.get(k * 10 % 49)).toList();
        assertThat(Events.of(Fixtures.of(mixed), 1).axes).isDeepEqualTo(Events.of(Fixtures.of(grid), 1).axes);
    }

    @Test
    void copiesAreOneHitThatStandsForAllOfThem() {
        Event event = Events.of(Hits.of(new double[] {9, 0, 9, 1, 9}, new double[5]), 1);
        assertThat(event.size).isEqualTo(3);
        assertThat(event.inputIndices(event.all, 1)).containsExactly(0, 2, 4);
    }

    @Test
    void sentinelsAndNumbersThatAreNotFiniteAreLeftOut() {
        Event event = Events.of(Hits.of(new double[] {0, -999_999, 1, Double.NaN, 2, 3, 4}, new double[7]), 1);
        assertThat(event.inputIndices(event.all, event.size)).containsExactly(0, 2, 4, 5, 6);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4})
    void uniformHitsHaveTheVolumeOfTheirCubeHoweverItIsTurned(int dimension) {
        Hits turned = Fixtures.map(Events.uniform(2000, dimension, 10), place -> {
            double x = place[0], y = place[1];
            place[0] = 0.6 * x - 0.8 * y;
            place[1] = 0.8 * x + 0.6 * y;
            return place;
        });
        assertThat(Events.of(turned, 1).volume(0) / Math.pow(10, dimension)).isCloseTo(1, within(0.06));
    }
}
