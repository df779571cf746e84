package org.gemtrack.hits;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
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
    private final Map<Place, List<Integer>> cells = new LinkedHashMap<>();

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
        for (int hit : chosen) {
            var place = new Place(new long[dimension + 1]);
            for (int a = 0; a < dimension; a++) {
                place.indices[a] = (long) ((hits.at(a, hit) - origin[a]) / side + lead + 1e-4);
            }
            place.indices[dimension] = hits.hasLayers() ? hits.layer(hit) : 0;
            cells.computeIfAbsent(place, unused -> new ArrayList<>()).add(hit);
        }
    }

    /** Returns the hits of each cell. */
    List<List<Integer>> cells() {
        return List.copyOf(cells.values());
    }

    /** Returns the hits of each group of cells that touch, by a flood fill that empties the grid. */
    List<List<Integer>> removeComponents() {
        var components = new ArrayList<List<Integer>>();
        var probe = new Place(new long[dimension + 1]);
        int around = (int) Math.pow(3, dimension);
        while (!cells.isEmpty()) {
            var queue = new ArrayDeque<>(List.of(cells.keySet().iterator().next()));
            var component = new ArrayList<>(cells.remove(queue.element()));
            for (Place from = queue.poll(); from != null; from = queue.poll()) {
                for (int step = 0; step < around; step++) {
                    List<Integer> touching = cells.remove(move(from, step, probe));
                    if (touching != null) {
                        component.addAll(touching);
                        queue.add(new Place(probe.indices.clone()));
                    }
                }
            }
            components.add(component);
        }
        return components;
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
