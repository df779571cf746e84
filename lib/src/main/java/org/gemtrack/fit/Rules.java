package org.gemtrack.fit;

import java.io.Serializable;
import java.util.List;
import org.gemtrack.hits.Clustering;
import org.gemtrack.shape.Shape;

/** The settings of a {@link TrackFinder}, which documents them. They change only on a fresh copy. */
final class Rules implements Serializable, Cloneable {
    private static final long serialVersionUID = 1;

    final List<Shape> shapes;
    Method method = Method.ROBUST;

    /** Empty until given or estimated. */
    double[] resolution = {};

    /** Zero until given or estimated. */
    int minHits;

    Clustering clustering = Clustering.NONE;
    int minLayers;
    boolean oneHitPerLayer;
    int maxTracks = 10_000;
    int maxIterations = 200;
    double penalty;
    int components;
    boolean byBic;
    double scale = 30;
    int maxPaperTracks = 20;
    int maxGemCalls = 126;
    boolean removeDegenerate = true;
    boolean removeDuplicates = true;

    Rules(List<Shape> shapes) {
        this.shapes = shapes;
    }

    Rules copy() {
        try {
            return (Rules) super.clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    boolean isComplete() {
        return resolution.length > 0 && minHits > 0;
    }

    double resolution(int axis) {
        return resolution[resolution.length == 1 ? 0 : axis];
    }
}
