package org.gemtrack.hits;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The barycentres that a {@link Clustering} made of an event, and the hits behind each. Immutable. */
public final class Clusters {
    private final Hits barycentres;

    // Each cluster's hits, as linked lists.
    private final int[] first;
    private final int[] next;

    /** Takes each hit's cluster, or -1. */
    Clusters(Hits hits, int[] cluster, int count) {
        first = new int[count];
        next = new int[hits.size()];
        Arrays.fill(first, -1);
        for (int hit = 0; hit < next.length; hit++) {
            if (cluster[hit] >= 0) {
                next[hit] = first[cluster[hit]];
                first[cluster[hit]] = hit;
            }
        }
        var axes = new double[hits.dimension()][count];
        for (int c = 0; c < count; c++) {
            double total = 0;
            for (int hit = first[c]; hit >= 0; hit = next[hit]) {
                double weight = weight(hits, hit);
                total += weight;
                for (int a = 0; a < axes.length; a++) {
                    axes[a][c] += weight * (hits.at(a, hit) - hits.at(a, first[c]));
                }
            }
            for (int a = 0; a < axes.length; a++) {
                axes[a][c] = hits.at(a, first[c]) + axes[a][c] / total;
            }
        }
        Hits places = Hits.of(axes);
        barycentres = hits.hasLayers()
                ? places.withLayers(Arrays.stream(first).map(hits::layer).toArray())
                : places;
    }

    /** A hit without a positive energy counts only where no other in its cell has one. */
    private static double weight(Hits hits, int hit) {
        double energy = hits.hasEnergies() ? hits.energy(hit) : 1;
        return energy > 0 && Double.isFinite(energy) ? energy : 1e-100;
    }

    public Hits barycentres() {
        return barycentres;
    }

    /** Returns the indices in the event of the hits behind some barycentres, ascending. */
    public int[] hitsOf(int... clusters) {
        return Arrays.stream(clusters)
                .flatMap(c -> IntStream.iterate(first[c], hit -> hit >= 0, hit -> next[hit]))
                .sorted()
                .toArray();
    }
}
