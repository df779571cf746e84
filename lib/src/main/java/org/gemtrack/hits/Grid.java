package org.gemtrack.hits;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The occupied cells of a grid that starts at the hits' least coordinates. Each layer has cells of its own. */
final class Grid {
    /** A cell's index on each axis, then its layer. */
    private static final class Place {
        final long[] indices;

        Place(long[] indices) {
            this.indices = indices;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Place place && Arrays.equals(indices, place.indices);
        }

        /** The usual hash gives one value to a whole diagonal of a large grid. */
        @Override
        public int hashCode() {
            long hash = 0;
            for (long index : indices) {
                hash = (hash + index) * 0x9e3779b97f4a7c15L;
            }
            return (int) (hash >>> 32);
        }
    }

    private final int dimension;
    private final Map<Place, Integer> numbers = new HashMap<>();
    private final List<Place> places = new ArrayList<>();
    private final int[] cells;

    /** Places some of the hits. The grid starts a fraction of a cell before the least of them. */
    Grid(Hits hits, int[] chosen, double side, double lead) {
        dimension = hits.dimension();
        var origin = new double[dimension];
        Arrays.setAll(
                origin,
                a -> Arrays.stream(chosen)
                        .mapToDouble(hit -> hits.at(a, hit))
                        .min()
                        .orElse(0));
        cells = new int[chosen.length];
        for (int k = 0; k < chosen.length; k++) {
            var place = new Place(new long[dimension + 1]);
            for (int a = 0; a < dimension; a++) {
                place.indices[a] = (long) ((hits.at(a, chosen[k]) - origin[a]) / side + lead + 1e-4);
            }
            place.indices[dimension] = hits.hasLayers() ? hits.layer(chosen[k]) : 0;
            cells[k] = numbers.computeIfAbsent(place, unused -> places.size());
            if (cells[k] == places.size()) {
                places.add(place);
            }
        }
    }

    int size() {
        return places.size();
    }

    /** Returns the cell of the k-th hit that was placed. */
    int cell(int k) {
        return cells[k];
    }

    /** Returns for each cell the first of those that it is connected to, through cells that touch. */
    int[] components() {
        int[] component = new int[size()], queue = new int[size()];
        Arrays.fill(component, -1);
        var probe = new Place(new long[dimension + 1]);
        int around = (int) Math.pow(3, dimension);
        for (int first = 0, head = 0, tail = 0; first < size(); first++) {
            if (component[first] < 0) {
                component[first] = first;
                queue[tail++] = first;
            }
            for (; head < tail; head++) {
                for (int step = 0; step < around; step++) {
                    Integer next = numbers.get(move(places.get(queue[head]), step, probe));
                    if (next != null && component[next] < 0) {
                        component[next] = first;
                        queue[tail++] = next;
                    }
                }
            }
        }
        return component;
    }

    /** Each digit of the step, in base 3, moves one axis. */
    private Place move(Place from, int step, Place to) {
        for (int a = 0, digits = step; a < dimension; a++, digits /= 3) {
            to.indices[a] = from.indices[a] + digits % 3 - 1;
        }
        to.indices[dimension] = from.indices[dimension];
        return to;
    }
}
