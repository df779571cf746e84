package org.gemtrack.layer;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.gemtrack.hits.Hits;

/**
 * Where a layer is, as some hits show it.
 *
 * @param depth its place along the normal; NaN if its hits do not lie in one plane
 * @param low the least coordinate of its hits, on each axis
 * @param high the greatest
 */
record Plane(int layer, double depth, List<Double> low, List<Double> high) implements Serializable {
    /** Returns the layers that have hits, in order. Nine in ten of a flat one's are within a tolerance. */
    static List<Plane> of(List<Hits> sample, double[] normal, double tolerance) {
        var points = new TreeMap<Integer, List<double[]>>();
        for (Hits hits : sample) {
            for (int hit = 0; hit < hits.size(); hit++) {
                var point = new double[normal.length + 1];
                for (int a = 0; a < normal.length; a++) {
                    point[a] = hits.at(a, hit);
                    point[normal.length] += normal[a] * point[a];
                }
                if (hits.isFinite(hit)) {
                    points.computeIfAbsent(hits.layer(hit), unused -> new ArrayList<>())
                            .add(point);
                }
            }
        }
        var planes = new ArrayList<Plane>();
        points.forEach((layer, inLayer) -> {
            List<Double> low = new ArrayList<>(), high = new ArrayList<>();
            for (int a = 0; a < normal.length; a++) {
                DoubleSummaryStatistics range = column(inLayer, a).summaryStatistics();
                low.add(range.getMin());
                high.add(range.getMax());
            }
            double[] depths = column(inLayer, normal.length).sorted().toArray();
            int tail = depths.length / 20;
            boolean flat = depths[depths.length - 1 - tail] - depths[tail] <= tolerance;
            planes.add(new Plane(layer, flat ? depths[depths.length / 2] : Double.NaN, low, high));
        });
        return planes;
    }

    private static DoubleStream column(List<double[]> points, int index) {
        return points.stream().mapToDouble(point -> point[index]);
    }
}
