package org.gemtrack.hits;

import java.util.Arrays;
import java.util.List;

/** The barycentres that a {@link Clustering} made of an event, and the hits behind each. Immutable. */
public final class Clusters {
    private final Hits barycentres;

    private final List<List<Integer>> members;

    /** Takes each cluster's hits. */
    Clusters(Hits hits, List<List<Integer>> members) {
        this.members = members;
        var axes = new double[hits.dimension()][members.size()];
        for (int a = 0; a < axes.length; a++) {
            for (int c = 0; c < members.size(); c++) {
                axes[a][c] = barycentre(hits, a, members.get(c));
            }
        }
        Hits places = Hits.of(axes);
        barycentres = hits.hasLayers()
                ? places.withLayers(members.stream()
                        .mapToInt(cluster -> hits.layer(cluster.get(0)))
                        .toArray())
                : places;
    }

    /** Measures from one of the hits, so that a coordinate that they all share stays exact. */
    private static double barycentre(Hits hits, int axis, List<Integer> cluster) {
        double origin = hits.at(axis, cluster.get(0)), moment = 0, total = 0;
        for (int hit : cluster) {
            double weight = weight(hits, hit);
            moment += weight * (hits.at(axis, hit) - origin);
            total += weight;
        }
        return origin + moment / total;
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
                .flatMap(c -> members.get(c).stream().mapToInt(hit -> hit))
                .sorted()
                .toArray();
    }
}
