package org.gemtrack.survey;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.gemtrack.detector.Stagger;
import org.gemtrack.stats.Lattice;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;

/** Finds the size of a layer's pixels from its hits. */
final class PitchFinder {
    /** A hit lies along an axis from another if it is off that axis by less than this share of the step. */
    private static final double TOLERANCE = 0.1;

    /** A finer lattice whose hits never touch comes from rounding, and not from pixels. */
    private static final int MOST_CELLS = 2048;

    /** In raw data, at least this share of hits touch another. */
    private static final double TOUCHING = 0.003;

    /** The hits after each in its event that are tried as its neighbour, which bounds the work of a huge event. */
    private static final int REACH = 200;

    private PitchFinder() {}

    /** The pitch is zero if the hits show none. */
    static StaggerFinder.Tiling of(LayerHits hits) {
        boolean strips = hits.coordinates == 1;
        var lattice = new Vector2(step(hits.inside(hits.us)), strips ? 0 : step(hits.inside(hits.vs)));
        IntToDoubleFunction nearest =
                axis -> axis == 0 ? commonStep(hits, hits.us, hits.vs) : commonStep(hits, hits.vs, hits.us);
        return (strips ? Optional.<StaggerFinder.Tiling>empty() : StaggerFinder.of(hits, lattice, nearest))
                .orElseGet(() -> new StaggerFinder.Tiling(ofGrid(hits, lattice, nearest), Stagger.NONE));
    }

    private static Vector2 ofGrid(LayerHits hits, Vector2 lattice, IntToDoubleFunction nearest) {
        boolean strips = hits.coordinates == 1;
        double[] us = hits.inside(hits.us), vs = hits.inside(hits.vs);
        if (lattice.u() > 0 && (strips || lattice.v() > 0)) {
            boolean coarse = us[us.length - 1] - us[0] <= MOST_CELLS * lattice.u()
                    && vs[vs.length - 1] - vs[0] <= MOST_CELLS * lattice.v();
            if (coarse || touch(hits, lattice)) {
                return lattice;
            }
        }
        // A layer that was already turned has no lattice along the axes, but its clusters still show the step.
        var steps = new Vector2(nearest.applyAsDouble(0), strips ? 0 : nearest.applyAsDouble(1));
        return steps.u() > 0 && (strips || steps.v() > 0) ? steps : Vector2.ZERO;
    }

    /** Tells whether hits come in clusters, as raw pixels do and the middles of clusters do not. */
    static boolean touch(LayerHits hits, Vector2 pitch) {
        int touching = 0;
        for (int a = 0, end = 0; a < hits.size; a++) {
            end = a < end ? end : hits.endOfEvent(a);
            for (int b = a + 1; b < Math.min(end, a + REACH); b++) {
                double du = Math.abs(hits.us[b] - hits.us[a]), dv = Math.abs(hits.vs[b] - hits.vs[a]);
                touching += du + dv > 0 && du <= 1.5 * pitch.u() && dv <= 1.5 * pitch.v() ? 1 : 0;
            }
        }
        return touching > TOUCHING * hits.size;
    }

    private static double step(double[] ascending) {
        Lattice lattice = Lattice.of(ascending);
        return lattice.isRegular() ? rounded(lattice.step()) : 0;
    }

    /** Returns the distance to the next hit along an axis, if it is very often the same one. */
    private static double commonStep(LayerHits hits, double[] along, double[] across) {
        DoubleStream.Builder nearest = DoubleStream.builder();
        for (int first = 0, end; first < hits.size; first = end) {
            end = hits.endOfEvent(first);
            for (int a = first; a < end && end - first <= REACH; a++) {
                double least = Double.POSITIVE_INFINITY;
                for (int b = first; b < end; b++) {
                    double step = along[b] - along[a];
                    least = Math.abs(across[b] - across[a]) < TOLERANCE * step ? Math.min(least, step) : least;
                }
                nearest.add(least);
            }
        }
        double[] steps = nearest.build().filter(Double::isFinite).sorted().toArray();
        // The least steps only: two hot pixels are always the same distance apart too.
        double step = Quantiles.of(steps, 0.02);
        long same = Arrays.stream(steps)
                .filter(other -> Math.abs(other - step) < 0.005 * step)
                .count();
        return same >= Math.max(20, steps.length / 10) ? rounded(step) : 0;
    }

    static double rounded(double pitch) {
        return new BigDecimal(pitch).round(new MathContext(6)).doubleValue();
    }
}
