package org.gemtrack.refit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Frame;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Sensor;
import org.gemtrack.detector.Side;
import org.jspecify.annotations.Nullable;

/** Finds where tracks cross each layer, and the cluster there. For one thread. */
final class Prober {
    /** Within this many of its errors from an edge or a masked channel, a track may really have crossed there. */
    private static final double MARGIN = 3;

    private final Detector detector;
    private final Tracking rules;
    private final int across;

    /** The track's clusters in each slot. */
    private final int[] counts;

    Prober(Detector detector, Tracking rules) {
        this.detector = detector;
        this.rules = rules;
        across = detector.axes().across();
        counts = new int[detector.size()];
    }

    /** Takes the smoothed fit of some clusters. A layer without which it has no direction gets no crossing. */
    List<Crossing> probe(Refit refit, Placed event, int[] clusters) {
        Arrays.fill(counts, 0);
        int layers = 0, first = Integer.MAX_VALUE, last = -1;
        for (int cluster : clusters) {
            int slot = event.clusters.slot(cluster);
            layers += counts[slot]++ == 0 ? 1 : 0;
            first = Math.min(first, slot);
            last = Math.max(last, slot);
        }
        var crossings = new ArrayList<Crossing>(counts.length);
        for (int slot = 0; slot < counts.length; slot++) {
            int others = clusters.length - counts[slot], otherLayers = layers - Math.min(1, counts[slot]);
            Estimate track = refit.without(slot);
            if (otherLayers >= 2 && track.uu > 0 && detector.sensor(slot).role() != Sensor.Role.LEFT_OUT) {
                int cluster = match(refit, event, slot, clusters, across * (others - 2));
                boolean stands = others >= rules.fewestHits() && otherLayers >= rules.fewestLayers();
                Side side = slot <= first ? Side.BEFORE : slot >= last ? Side.BEYOND : Side.BETWEEN;
                crossings.add(crossing(refit, event, slot, cluster, stands ? side : null));
            }
        }
        return crossings;
    }

    /** The cluster may be another track's, since two particles can make one. */
    private int match(Refit refit, Placed event, int slot, int[] clusters, int ndf) {
        if (counts[slot] == 1) {
            for (int cluster : clusters) {
                if (event.clusters.slot(cluster) == slot) {
                    return cluster;
                }
            }
        }
        Estimate track = refit.without(slot);
        // A slow particle that scatters more in the other layers does so here too.
        double gate = rules.window() * rules.window() * (ndf > 0 ? Math.max(1, track.chi2 / ndf) : 1);
        return track.nearest(refit.station(slot), slot, refit.ray, event, gate, null);
    }

    private Crossing crossing(Refit refit, Placed event, int slot, int cluster, @Nullable Side side) {
        Station at = refit.station(slot);
        Estimate track = refit.without(slot);
        Frame frame = at.sensor.frame();
        Axes axes = detector.axes();
        double x = at.x + at.alongX(track.u, track.v), y = at.y + at.alongY(track.u, track.v);
        double[] point = axes.vector(frame.u(x, y), frame.v(x, y), frame.w(x, y));
        double[] error = axes.vector(
                error(track, at, frame.ux(), frame.uy()),
                error(track, at, frame.vx(), frame.vy()),
                error(track, at, frame.wx(), frame.wy()));
        Crossing.Match match = null;
        if (cluster >= 0) {
            double du = refit.ray.offsetU(event, cluster) - track.u, dv = refit.ray.offsetV(event, cluster) - track.v;
            double dx = at.alongX(du, dv), dy = at.alongY(du, dv);
            double u = frame.ux() * dx + frame.uy() * dy, v = frame.vx() * dx + frame.vy() * dy;
            match = new Crossing.Match(
                    cluster,
                    axes.vector(u, v, Double.NaN),
                    axes.vector(
                            u / width(track, at, frame.ux(), frame.uy()),
                            v / width(track, at, frame.vx(), frame.vy()),
                            Double.NaN));
        }
        boolean tested = side != null && isLive(at.sensor, x, y, error(track, at, 1, 0), error(track, at, 0, 1));
        return new Crossing(slot, point, error, new Pair(x, y), tested, side, match);
    }

    /** Returns the error of a combination of the crossing's two coordinates on the sensor. */
    private static double error(Estimate track, Station at, double byX, double byY) {
        return Math.sqrt(variance(track, at, byX, byY));
    }

    /** Returns the same with a cluster's own error added. */
    static double width(Estimate track, Station at, double byX, double byY) {
        double x = byX * at.sensor.resolution().u(),
                y = byY * at.sensor.resolution().v();
        return Math.sqrt(variance(track, at, byX, byY) + x * x + y * y);
    }

    private static double variance(Estimate track, Station at, double byX, double byY) {
        return track.variance(
                byX * at.alongX(1, 0) + byY * at.alongY(1, 0), byX * at.alongX(0, 1) + byY * at.alongY(0, 1));
    }

    private boolean isLive(Sensor sensor, double x, double y, double errorX, double errorY) {
        Face face = sensor.face();
        double marginX = MARGIN * errorX, marginY = MARGIN * errorY;
        return x - marginX > face.low().u()
                && x + marginX < face.high().u()
                && (across == 1
                        || (y - marginY > face.low().v()
                                && y + marginY < face.high().v()))
                && !sensor.hot()
                        .isNear(
                                x,
                                y,
                                sensor.cell().u() / 2 + marginX,
                                sensor.cell().v() / 2 + marginY);
    }
}
