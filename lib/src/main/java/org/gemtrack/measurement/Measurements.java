package org.gemtrack.measurement;

import java.util.Arrays;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Response;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.Plane;
import org.gemtrack.hits.Hits;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * What an event's clusters measure. A measurement is one number on a sensor's surface, along one of its axes, with a
 * weight: the inverse of its variance. A cluster of pixels gives two. One of strips has a weight of zero along them, so
 * that no later step need ask what kind of sensor it was. Immutable.
 */
public final class Measurements {
    public final Detector detector;
    public final LayerClusters clusters;

    /** Each cluster's, along x and then y. */
    private final double[] weights;

    public Measurements(LayerClusters clusters, Detector detector) {
        this.clusters = clusters;
        this.detector = detector;
        weights = new double[2 * clusters.inLayers()];
        for (int slot = 0; slot < detector.size(); slot++) {
            Response response = detector.sensor(slot).response();
            for (int c = clusters.start(slot); c < clusters.end(slot); c++) {
                for (int axis = 0; axis < detector.coordinates(slot); axis++) {
                    double error = response.along(axis).error(clusters.span(c, axis), clusters.span(c, 1 - axis));
                    double weight = error > 0 ? 1 / (error * error) : detector.weight(slot, axis),
                            doubt = clusters.doubt(c);
                    weights[2 * c + axis] = doubt > 0 ? 1 / (1 / weight + doubt * doubt) : weight;
                }
            }
        }
    }

    /** Returns a cluster's x for 0, and its y for 1. */
    public double value(int cluster, int axis) {
        return axis == 0 ? clusters.x(cluster) : clusters.y(cluster);
    }

    public double weight(int cluster, int axis) {
        return weights[2 * cluster + axis];
    }

    /** Returns the inverse variance of a cluster's time; zero if it has none, or its error is not known. */
    public double timeWeight(int cluster) {
        return clusters.hasTimes() && !Double.isNaN(clusters.time(cluster))
                ? detector.timeWeight(clusters.slot(cluster))
                : 0;
    }

    /** Returns the number of measurements that a cluster gives. */
    public int count(int cluster) {
        return weight(cluster, 1) > 0 ? 2 : 1;
    }

    /**
     * Returns the points that tracks are made of, for a search that knows nothing of sensors. A cluster stands at the
     * index of its first hit, and every other hit is NaN.
     */
    public Hits points(Readout event) {
        Hits raw = event.hits();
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
                points[axis][hit] = c < clusters.inLayers() ? aligned(c, axis) : raw.at(axis, hit);
            }
        }
        return event.at(points).hits();
    }

    private double aligned(int cluster, int axis) {
        Vector3D point = point(cluster);
        return detector.sensor(clusters.slot(cluster)).tracks()
                ? detector.axes().component(axis, point.getX(), point.getY(), point.getZ())
                : Double.NaN;
    }

    /** Returns where a cluster is in the aligned frame, as its u, v and w. */
    public Vector3D point(int cluster) {
        Plane plane = detector.sensor(clusters.slot(cluster)).plane();
        double x = clusters.x(cluster), y = clusters.y(cluster);
        return new Vector3D(plane.u(x, y), plane.v(x, y), plane.w(x, y) + clusters.lift(cluster));
    }
}
