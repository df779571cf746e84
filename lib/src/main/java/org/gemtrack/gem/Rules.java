package org.gemtrack.gem;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.hits.Clustering;
import org.gemtrack.shape.Shape;
import org.gemtrack.stats.Chance;

/** The settings of a {@code TrackFinder}, which documents them. They change only on a fresh copy. */
public final class Rules implements Serializable, Cloneable {

    public final List<Shape> shapes;

    /** Whether the method is the paper's. */
    public boolean published;

    /** Empty until given or estimated. */
    public double[] resolution = {};

    /** Zero until given or estimated. */
    public int minHits;

    public Clustering clustering = Clustering.NONE;
    public int minLayers;
    public boolean oneHitPerLayer;

    /** Bounds the time that a runaway event takes, at the cost of cutting short a real one with more. */
    public int maxTracks = 10_000;

    /** Bounds the time of a GEM that does not settle, at the cost of giving up on a slow one. */
    public int maxIterations = 200;

    public double penalty;
    /** The false tracks that an event of pure noise may give, on average. */
    public double falseTracks = Chance.USUAL_FALSE_TRACKS;

    /** The distances that a search may compute for each hit. It bounds the time of a runaway event. */
    public double maxWork = 20_000;

    public int components;
    public boolean byBic;

    /** More tells closer tracks apart, and splits wide ones. */
    public double scale = 30;

    /** Bounds the time of an MFit that keeps adding shapes to noise. */
    public int maxPaperTracks = 20;

    /** 2 + 4 + ... + 64: what UFit needs for six tracks of two kinds. */
    public int maxGemCalls = 126;

    public boolean removeDegenerate = true;
    public boolean removeDuplicates = true;

    public Rules(List<Shape> shapes) {
        this.shapes = shapes;
    }

    public Rules copy() {
        try {
            return (Rules) super.clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    /** A negative penalty says that chance alignments are rare, and a given number of tracks that there are so many. */
    public boolean testsSignificance() {
        return !published && penalty >= 0 && components == 0;
    }

    public boolean isComplete() {
        return resolution.length > 0 && minHits > 0;
    }

    public double[] resolutions(int dimension) {
        return IntStream.range(0, dimension).mapToDouble(this::resolution).toArray();
    }

    public double resolution(int axis) {
        return resolution[resolution.length == 1 ? 0 : axis];
    }
}
