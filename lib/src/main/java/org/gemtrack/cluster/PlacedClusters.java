package org.gemtrack.cluster;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Frame;
import org.gemtrack.hits.Hits;
import org.jspecify.annotations.Nullable;

/**
 * An event's clusters in a detector: where each is in the aligned frame, and what it measures. A measurement is one
 * coordinate along one of a sensor's own axes, with a weight. Immutable.
 */
public final class PlacedClusters {
    public final Detector detector;
    public final LayerClusters clusters;

    /** Each cluster's u, v and w, and then the weights of its x and its y. */
    private final double[] values;

    private final @Nullable BitSet shared;

    private static final int U = 0, V = 1, W = 2, WEIGHTS = 3, EACH = 5;

    public PlacedClusters(LayerClusters clusters, Detector detector) {
        this.clusters = clusters;
        this.detector = detector;
        shared = null;
        values = new double[EACH * clusters.inLayers()];
        for (int slot = 0; slot < detector.size(); slot++) {
            Frame frame = detector.sensor(slot).frame();
            for (int c = clusters.start(slot); c < clusters.end(slot); c++) {
                values[EACH * c + U] = frame.u(clusters.x(c), clusters.y(c));
                values[EACH * c + V] = frame.v(clusters.x(c), clusters.y(c));
                values[EACH * c + W] = frame.w(clusters.x(c), clusters.y(c)) + clusters.lift(c);
                values[EACH * c + WEIGHTS] = detector.weight(slot, 0);
                values[EACH * c + WEIGHTS + 1] = detector.weight(slot, 1);
            }
            if (!detector.sensor(slot).response().isPlain()) {
                weighBySize(slot);
            }
        }
        for (int c = 0; c < clusters.doubts.length; c++) {
            if (clusters.doubts[c] > 0) {
                doubt(c, clusters.doubts[c]);
            }
        }
    }

    private PlacedClusters(PlacedClusters other) {
        detector = other.detector;
        clusters = other.clusters;
        values = other.values.clone();
        shared = other.shared == null ? new BitSet() : (BitSet) other.shared.clone();
    }

    private void doubt(int cluster, double error) {
        values[EACH * cluster + WEIGHTS] = 1 / (1 / weight(cluster, 0) + error * error);
    }

    /** Returns these clusters with one known to be two particles', which adds an error to its x. */
    public PlacedClusters sharing(int cluster, double error) {
        var wider = new PlacedClusters(this);
        wider.doubt(cluster, error);
        Objects.requireNonNull(wider.shared).set(cluster);
        return wider;
    }

    public boolean isShared(int cluster) {
        return shared != null && shared.get(cluster);
    }

    private void weighBySize(int slot) {
        for (int c = clusters.start(slot); c < clusters.end(slot); c++) {
            for (int axis = 0; axis < detector.coordinates(slot); axis++) {
                double error = detector.sensor(slot)
                        .response()
                        .along(axis)
                        .error(clusters.span(c, axis), clusters.span(c, 1 - axis));
                values[EACH * c + WEIGHTS + axis] = error > 0 ? 1 / (error * error) : weight(c, axis);
            }
        }
    }

    public double u(int cluster) {
        return values[EACH * cluster + U];
    }

    public double v(int cluster) {
        return values[EACH * cluster + V];
    }

    public double w(int cluster) {
        return values[EACH * cluster + W];
    }

    /** Returns the inverse variance of a cluster's x, for 0, or of its y. It is zero if the cluster does not measure that. */
    public double weight(int cluster, int axis) {
        return values[EACH * cluster + WEIGHTS + axis];
    }

    /** Returns the inverse variance of a cluster's time; zero if it has none, or its error is not known. */
    public double timeWeight(int cluster) {
        return clusters.hasTimes() && !Double.isNaN(clusters.time(cluster))
                ? detector.timeWeight(clusters.slot(cluster))
                : 0;
    }
    /** Returns the number of measurements that a cluster gives. */
    public int measurements(int cluster) {
        return (weight(cluster, 0) > 0 ? 1 : 0) + (weight(cluster, 1) > 0 ? 1 : 0);
    }

    /** Returns the degrees of freedom that some clusters leave a line, which has two parameters in each view. */
    public int freedom(int[] some, int count) {
        int measurements = 0;
        for (int k = 0; k < count; k++) {
            measurements += measurements(some[k]);
        }
        return measurements - 2 * detector.axes().across();
    }

    /**
     * Returns the points that tracks are made of, for a search that knows nothing of sensors. A cluster stands at the
     * index of its first hit, and every other hit is NaN.
     */
    public Hits points(Hits raw) {
        boolean untouched = !detector.moves() && clusters.size() == raw.size();
        for (int slot = 0; untouched && slot < detector.size(); slot++) {
            untouched = detector.sensor(slot).tracks();
        }
        if (untouched) {
            return raw;
        }
        var points = new double[raw.dimension()][raw.size()];
        for (int axis = 0; axis < points.length; axis++) {
            Arrays.fill(points[axis], Double.NaN);
            for (int c = 0; c < clusters.size(); c++) {
                int hit = clusters.hit(c, 0);
                if (c >= clusters.inLayers()) {
                    points[axis][hit] = raw.at(axis, hit);
                } else if (detector.sensor(clusters.slot(c)).tracks()) {
                    points[axis][hit] = detector.axes().component(axis, u(c), v(c), w(c));
                }
            }
        }
        return Detector.withOthersOf(raw, points);
    }
}
