package org.gemtrack.align.coarse;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.GivenPlacement;
import org.gemtrack.detector.Sensor;
import org.gemtrack.stats.Vector2;

/**
 * A sensor's clusters in some events, as points with two coordinates in turn. In one view, the second is zero.
 *
 * @param middle that of its outline
 */
record LayerPoints(int slot, double depth, Vector2 pitch, Vector2 middle, GivenPlacement given, List<double[]> events) {
    static LayerPoints of(Detector detector, int slot, List<LayerClusters> events, GivenPlacement given) {
        Sensor sensor = detector.sensor(slot);
        List<double[]> points = events.stream()
                .map(event -> {
                    var own = new double[2 * event.count(slot)];
                    Arrays.setAll(
                            own,
                            k -> k % 2 == 0 ? event.x(event.start(slot) + k / 2) : event.y(event.start(slot) + k / 2));
                    return own;
                })
                .toList();
        return new LayerPoints(
                slot, sensor.depth(), sensor.pitch(), sensor.outline().middle(), given, points);
    }

    /** Returns what one of a pixel sensor's axes sees. */
    LayerPoints view(int axis) {
        List<double[]> points = events.stream()
                .map(both -> IntStream.range(0, both.length)
                        .mapToDouble(k -> k % 2 == 0 ? both[k + axis] : 0)
                        .toArray())
                .toList();
        return new LayerPoints(
                slot,
                depth,
                new Vector2(pitch.at(axis), 0),
                new Vector2(middle.at(axis), 0),
                GivenPlacement.NONE,
                points);
    }
}
