package org.gemtrack.align;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.gemtrack.align.fine.Events;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.refit.Placed;
import org.gemtrack.refit.Refit;

/** The unbiased residuals that some tracks' clusters have in a detector. */
final class Residuals {
    /** A layer under test has no cluster on a track, so its nearest one within this χ² is taken. */
    private static final double WINDOW = 1e12;

    private final List<DoubleStream.Builder> values;

    Residuals(Detector detector, List<Events.Found> tracks) {
        values = Stream.generate(DoubleStream::builder)
                .limit(2L * detector.size())
                .toList();
        var refit = new Refit(detector, 1);
        for (Events.Found track : tracks) {
            var event = new Placed(track.event().clusters, detector);
            refit.smooth(event, track.clusters(), track.clusters().length);
            for (int cluster : track.clusters()) {
                add(refit, event, cluster);
            }
            for (int slot = 0; slot < detector.size(); slot++) {
                if (detector.sensor(slot).role() == Sensor.Role.UNDER_TEST) {
                    add(
                            refit,
                            event,
                            refit.without(slot).nearest(refit.station(slot), slot, refit.ray, event, WINDOW, null));
                }
            }
        }
    }

    private void add(Refit refit, Placed event, int cluster) {
        if (cluster >= 0) {
            int slot = event.clusters.slot(cluster);
            values.get(2 * slot).add(refit.ray.offsetU(event, cluster) - refit.without(slot).u);
            values.get(2 * slot + 1).add(refit.ray.offsetV(event, cluster) - refit.without(slot).v);
        }
    }

    /** Can be asked once for each slot and axis. */
    double[] of(int slot, int axis) {
        return values.get(2 * slot + axis).build().filter(Double::isFinite).toArray();
    }
}
