package org.gemtrack.gem.robust;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.Events;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compares with a look at every hit, in events of one leaf and of many. */
class NeighboursTest {
    private static double square(Event event, int from, int to) {
        return Stream.of(event.axes)
                .mapToDouble(axis -> Math.pow(axis[from] - axis[to], 2))
                .sum();
    }

    @ParameterizedTest
    @CsvSource({"50, 2", "1500, 1", "1500, 2", "1500, 3"})
    void aBallHoldsExactlyTheHitsWithinItsRadius(int size, int dimension) {
        Event event = Events.of(Events.uniform(size, dimension, 100), 1);
        var neighbours = new Neighbours(event);
        for (int seed : new int[] {0, size / 2, size - 1}) {
            int[] found = neighbours.within(seed, 20);
            assertThat(Arrays.stream(found, 0, neighbours.count).sorted().toArray())
                    .isEqualTo(IntStream.range(0, size)
                            .filter(hit -> square(event, seed, hit) <= 20 * 20)
                            .toArray());
        }
    }

    @ParameterizedTest
    @CsvSource({"12, 2", "50, 2", "1500, 2", "1500, 3"})
    void theNearestAreUnclaimedInOtherLayersAndInOrder(int size, int dimension) {
        int[] layers = IntStream.range(0, size).map(hit -> hit % 5).toArray();
        int[] claims = IntStream.range(0, size).map(hit -> hit % 3 / 2).toArray();
        Event event = Events.of(Events.uniform(size, dimension, 100).withLayers(layers), 1);
        var neighbours = new Neighbours(event);
        for (int seed : new int[] {0, size / 2, size - 1}) {
            int count = neighbours.nearest(seed, 20, claims);
            assertThat(Arrays.stream(neighbours.found, 0, count))
                    .containsExactlyElementsOf(IntStream.range(0, size)
                            .filter(hit -> claims[hit] == 0 && event.layer[hit] != event.layer[seed])
                            .boxed()
                            .sorted(Comparator.comparingDouble(hit -> square(event, seed, hit)))
                            .limit(20)
                            .toList());
        }
    }
}
