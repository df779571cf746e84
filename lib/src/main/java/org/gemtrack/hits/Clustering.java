package org.gemtrack.hits;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Thins raw pixels before a fit: drops small stains, and then takes the energy-weighted barycentre of each cell of a
 * grid. Both take time in proportion to the hits, and neither joins hits of different layers. Immutable.
 */
public final class Clustering implements Serializable {
    /** Leaves every hit as it is. */
    public static final Clustering NONE = new Clustering(0, 0, 0);

    private static final long serialVersionUID = 1;

    private final double cell;
    private final int fewestHits;
    private final double pitch;

    private Clustering(double cell, int fewestHits, double pitch) {
        this.cell = cell;
        this.fewestHits = fewestHits;
        this.pitch = pitch;
    }

    /** Replaces the hits in each cell of this side by their barycentre. */
    public Clustering barycentres(double side) {
        return new Clustering(positive(side), fewestHits, pitch);
    }

    /** Drops connected components of fewer hits. Pixels of this pitch are connected if they touch, even at a corner. */
    public Clustering withoutStains(int fewest, double pixelPitch) {
        return new Clustering(cell, fewest, positive(pixelPitch));
    }

    private static double positive(double length) {
        if (!(length > 0 && Double.isFinite(length))) {
            throw new IllegalArgumentException("a cell's side must be positive and finite");
        }
        return length;
    }

    /** Tells whether this changes nothing. */
    public boolean isNone() {
        return cell == 0 && fewestHits <= 1;
    }

    /** Returns what is left of an event's finite hits. */
    public Clusters apply(Hits hits) {
        int[] kept = IntStream.range(0, hits.size()).filter(hits::isFinite).toArray();
        if (fewestHits > 1) {
            // Pixels sit in the middle of their cells, where rounding cannot move them to another.
            kept = new Grid(hits, kept, pitch, 0.5)
                    .removeComponents().stream()
                            .filter(component -> component.size() >= fewestHits)
                            .flatMapToInt(component -> component.stream().mapToInt(hit -> hit))
                            .sorted()
                            .toArray();
        }
        return new Clusters(
                hits,
                cell > 0
                        ? new Grid(hits, kept, cell, 0).cells()
                        : Arrays.stream(kept).mapToObj(List::of).toList());
    }
}
