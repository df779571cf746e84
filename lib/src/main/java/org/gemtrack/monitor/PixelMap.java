package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.gemtrack.cluster.ClusterSignal;
import org.gemtrack.detector.Face;
import org.gemtrack.stats.Efficiency;
import org.gemtrack.stats.Mean;
import org.jspecify.annotations.Nullable;

/** A sensor folded into one pixel: where tracks crossed it, and what they found. Maps add exactly, in any order. */
public final class PixelMap implements Serializable {
    /** Along each axis. */
    public static final int BINS = 20;

    /** A pixel's middle lies off the lattice by more than this, in pitches. */
    private static final double OFF = 0.1;

    /** The share of such pixels that spoils the map. */
    private static final double TOO_MANY = 0.02;

    /** A bin, by its middle in pitches from the pixel's. A layer of strips has no v. */
    public static final class Bin implements Serializable {
        /** With fewer tracks or clusters, a bin has no value. */
        public static final int FEWEST = 5;

        public final double u, v;
        public final Mean size = new Mean(), charge = new Mean();
        private long tracks;

        private Bin(double u, double v) {
            this.u = u;
            this.v = v;
        }

        public Efficiency efficiency() {
            return new Efficiency(tracks, size.count(), 0);
        }
    }

    private final Bin[] bins;
    private long seeds, offLattice;

    /** Takes the number of coordinates that the sensor measures. */
    PixelMap(int coordinates) {
        bins = new Bin[coordinates == 1 ? BINS : BINS * BINS];
        Arrays.setAll(bins, k -> new Bin(middle(k % BINS), coordinates == 1 ? Double.NaN : middle(k / BINS)));
    }

    private static double middle(int bin) {
        return (2 * bin + 1 - BINS) / (2.0 * BINS);
    }

    /** Takes where a track crossed, and the cluster that it found, if any. */
    void add(Face face, double x, double y, @Nullable ClusterSignal found) {
        Bin bin = bins[
                index(face.withinPixel(0, x, y)) + (bins.length == BINS ? 0 : BINS * index(face.withinPixel(1, x, y)))];
        bin.tracks++;
        if (found != null) {
            bin.size.add(found.size());
            bin.charge.add(found.charge());
        }
    }

    private static int index(double withinPixel) {
        return Math.min(BINS - 1, (int) (BINS * (withinPixel + 0.5)));
    }

    /** Takes the middle of a pixel, to see that the lattice is where the folding has it. */
    void check(Face face, double x, double y) {
        seeds++;
        offLattice += Math.abs(face.withinPixel(0, x, y)) > OFF || Math.abs(face.withinPixel(1, x, y)) > OFF ? 1 : 0;
    }

    void add(PixelMap other) {
        seeds += other.seeds;
        offLattice += other.offLattice;
        for (int k = 0; k < bins.length; k++) {
            bins[k].tracks += other.bins[k].tracks;
            bins[k].size.add(other.bins[k].size);
            bins[k].charge.add(other.bins[k].charge);
        }
    }

    /** Tells whether the pixels lie on one even lattice. Gaps between chips, or a wrong extent, would smear the map. */
    public boolean isRegular() {
        return offLattice <= TOO_MANY * seeds;
    }

    /** Returns them row after row. */
    public List<Bin> bins() {
        return List.of(bins);
    }
}
