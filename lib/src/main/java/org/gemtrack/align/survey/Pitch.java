package org.gemtrack.align.survey;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Sorted;

/** Finds the size of a layer's pixels from its hits. */
public final class Pitch {
    /** A gap is a multiple of the pitch if it is within this share of a pitch from one. */
    private static final double TOLERANCE = 0.1;

    /** A finer lattice whose hits never touch comes from rounding, and not from pixels. */
    private static final int MOST_CELLS = 2048;

    /** In raw data, at least this share of hits touch another. */
    private static final double TOUCHING = 0.003;

    /** The hits after each in its event that are tried as its neighbour, which bounds the work of a huge event. */
    private static final int REACH = 200;

    private Pitch() {}

    /** Returns zero if the hits show none. */
    public static Pair of(LayerHits hits) {
        boolean strips = hits.axes.across() == 1;
        double[] us = hits.inside(hits.us), vs = hits.inside(hits.vs);
        var lattice = new Pair(step(us), strips ? 0 : step(vs));
        if (lattice.u() > 0 && (strips || lattice.v() > 0)) {
            boolean coarse = us[us.length - 1] - us[0] <= MOST_CELLS * lattice.u()
                    && vs[vs.length - 1] - vs[0] <= MOST_CELLS * lattice.v();
            if (coarse || touch(hits, lattice)) {
                return lattice;
            }
        }
        // A layer that was already turned has no lattice along the axes, but its clusters still show the step.
        var steps = new Pair(commonStep(hits, hits.us, hits.vs), strips ? 0 : commonStep(hits, hits.vs, hits.us));
        return steps.u() > 0 && (strips || steps.v() > 0) ? steps : Pair.ZERO;
    }

    /** Tells whether hits come in clusters, as raw pixels do and the middles of clusters do not. */
    static boolean touch(LayerHits hits, Pair pitch) {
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

    /** Returns the step of which nearly all gaps between values are multiples. Chips and wafers may leave others. */
    private static double step(double[] ascending) {
        double noise = 1e-6 * Math.max(Math.abs(ascending[0]), Math.abs(ascending[ascending.length - 1]));
        double[] gaps = IntStream.range(1, ascending.length)
                .mapToDouble(k -> ascending[k] - ascending[k - 1])
                .filter(gap -> gap > noise)
                .sorted()
                .toArray();
        if (gaps.length < 2 || (gaps.length < 20 && ascending.length < 4 * gaps.length)) {
            return 0;
        }
        double least = Sorted.quantile(gaps, 0.1);
        double guess = Sorted.median(Arrays.stream(gaps).filter(gap -> gap >= least && gap < 1.3 * least));
        double length = 0, steps = 0;
        int odd = 0;
        for (double gap : gaps) {
            double multiple = Math.rint(gap / guess);
            if (multiple > 0 && Math.abs(gap / guess - multiple) < TOLERANCE) {
                length += gap;
                steps += multiple;
            } else {
                odd++;
            }
        }
        return odd <= Math.max(1, gaps.length / 10) ? rounded(length / steps) : 0;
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
        double step = Sorted.quantile(steps, 0.02);
        long same = Arrays.stream(steps)
                .filter(other -> Math.abs(other - step) < 0.005 * step)
                .count();
        return same >= Math.max(20, steps.length / 10) ? rounded(step) : 0;
    }

    private static double rounded(double pitch) {
        return new BigDecimal(pitch).round(new MathContext(5)).doubleValue();
    }
}
