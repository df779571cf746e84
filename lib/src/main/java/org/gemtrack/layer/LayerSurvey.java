package org.gemtrack.layer;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.detector.Axes;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.hits.Hits;

/** Where a detector's layers are, which is needed to tell that a track missed one. Immutable. */
public final class LayerSurvey implements Serializable {
    private static final long serialVersionUID = 1;

    /** Nearer to an edge, in resolutions, a track may really have passed outside. */
    private static final double MARGIN = 4;

    final double[] normal;
    final double[] resolution;
    final int fewestHits;
    final int fewestLayers;
    final double window;
    final int[] layers;
    final double[] depths;

    /** The area in which tracks are counted, by layer and axis. */
    final double[][] low, high;

    /**
     * Surveys the layers from a sample of events.
     *
     * @param finder what finds the tracks, with its resolution and fewest hits set
     * @param normal the layers' unit normal
     * @param window how far from a track a hit is sought, in resolutions
     */
    public LayerSurvey(List<Hits> sample, TrackFinder finder, double[] normal, double window) {
        this.normal = normal.clone();
        this.window = window;
        resolution = finder.resolutions(normal.length);
        fewestHits = finder.fewestHits();
        fewestLayers = Math.max(2, finder.fewestLayers());
        double depthResolution = IntStream.range(0, normal.length)
                .mapToDouble(a -> Math.abs(normal[a]) * resolution[a])
                .sum();
        List<Plane> planes = Plane.of(sample, normal, 6 * depthResolution);
        layers = planes.stream().mapToInt(Plane::layer).toArray();
        depths = planes.stream().mapToDouble(Plane::depth).toArray();
        low = planes.stream().map(plane -> inset(plane.low(), MARGIN)).toArray(double[][]::new);
        high = planes.stream().map(plane -> inset(plane.high(), -MARGIN)).toArray(double[][]::new);
    }

    private double[] inset(List<Double> edge, double margin) {
        return IntStream.range(0, normal.length)
                .mapToDouble(
                        a -> isAcross(a) ? edge.get(a) + margin * resolution[a] : -margin * Double.POSITIVE_INFINITY)
                .toArray();
    }

    /** Tells whether a hit can miss a track along an axis, which it cannot along the normal. */
    public boolean isAcross(int axis) {
        return Axes.isAcross(normal, axis);
    }

    /** Returns a new probe, for one thread and one run. */
    public LayerProbe probe() {
        return new LayerProbe(this);
    }
}
