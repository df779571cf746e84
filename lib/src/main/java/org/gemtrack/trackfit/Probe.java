package org.gemtrack.trackfit;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Sensor;
import org.gemtrack.detector.Side;
import org.gemtrack.stats.Vector2;

/**
 * Tests each layer with a track that was fitted without it. Efficiencies, residuals, spectra and the table of crossings
 * all come from this one result. For one thread.
 */
public final class Probe {
    /** Within this many of its errors from an edge or a masked channel, a track may really have crossed there. */
    public static final double MARGIN = 3;

    /** Without pixels, an edge is only that of the hits seen, which their errors carry up to this many resolutions outwards. */
    private static final double SMEARED_EDGE = 4;

    /**
     * When a track may test a layer.
     *
     * @param fewestHits the clusters that a track must have in the other layers
     * @param fewestLayers the other layers that it must have
     * @param window how far from a crossing a cluster is sought, in errors
     */
    public record Rules(int fewestHits, int fewestLayers, double window) implements Serializable {}

    private final Detector detector;
    private final Rules rules;
    private final Vector2[] cells;
    private final List<TimeReference> references;
    /** The two sides of a layer of strips may fail together, so neither lies between the other and a third. */
    private final double[] depths;

    /** By slot: the number of the track's clusters there, and the last of them. */
    private final int[] counts, owns;

    public Probe(Detector detector, Rules rules) {
        this.detector = detector;
        this.rules = rules;
        cells = detector.sensors().stream().map(Sensor::cell).toArray(Vector2[]::new);
        references = TimeReference.of(detector);
        depths = detector.sensors().stream().mapToDouble(Sensor::depth).toArray();
        counts = new int[detector.size()];
        owns = new int[detector.size()];
    }

    /**
     * Adds the crossings of the track that a smoother has just fitted. A layer without which it has no direction gets none.
     *
     * @param tests false if the track is to test no layer, as in a shower
     */
    public void cross(
            Smoother fit, PlacedClusters event, int[] clusters, int count, int track, boolean tests, Crossings into) {
        Arrays.fill(counts, 0);
        int layers = 0, freedom = event.freedom(clusters, count);
        for (int k = 0; k < count; k++) {
            int slot = event.clusters.slot(clusters[k]);
            layers += counts[slot]++ == 0 ? 1 : 0;
            owns[slot] = clusters[k];
        }
        int from = into.size(),
                first = event.clusters.slot(clusters[0]),
                last = event.clusters.slot(clusters[count - 1]);
        for (int slot = 0; slot < counts.length; slot++) {
            int own = counts[slot], otherLayers = layers - Math.min(1, own);
            if (otherLayers < 2 || detector.sensor(slot).role() == Sensor.Role.LEFT_OUT) {
                continue;
            }
            Prediction at = fit.without(slot);
            if (at.xx > 0
                    && !(detector.hasStrips()
                            && at.xx
                                    > Math.pow(
                                            detector.sensor(slot).face().size().u(), 2))) {
                int ndf = own == 0 ? freedom : freedom - own * event.measurements(owns[slot]);
                int cluster = own == 1 ? owns[slot] : match(at, event, slot, ndf);
                boolean stands = tests && count - own >= rules.fewestHits && otherLayers >= rules.fewestLayers;
                Side side = depths[slot] <= depths[first]
                        ? Side.BEFORE
                        : depths[slot] >= depths[last] ? Side.BEYOND : Side.BETWEEN;
                if (cluster >= 0 && event.isShared(cluster)) {
                    // Its middle is where neither particle was, so it tests nothing.
                    into.add(track, slot, at, -1, null, false);
                } else {
                    into.add(track, slot, at, cluster, stands ? side : null, stands && isLive(slot, at));
                }
            }
        }
        for (int r = 0; r < references.size(); r++) {
            int at = into.find(from, references.get(r).slot());
            // A cluster that is another track's vouches for that one alone.
            if (at < 0 || counts[into.slot(at)] == 0 || !references.get(r).matches(into, at)) {
                into.markOutOfTime(from);
            }
        }
    }

    /** The cluster may be another track's too, since two particles can make one. */
    private int match(Prediction at, PlacedClusters event, int slot, int ndf) {
        // A slow particle that scatters more in the other layers does so here too.
        double widening = ndf > 0 ? Math.max(1, at.chi2 / ndf) : 1;
        return at.nearest(event, slot, rules.window * rules.window * widening, null);
    }

    private boolean isLive(int slot, Prediction at) {
        Sensor sensor = detector.sensor(slot);
        double marginX = MARGIN * Math.sqrt(at.xx), marginY = MARGIN * Math.sqrt(at.yy);
        return sensor.face().flat()
                && isInside(sensor, 0, at.x, marginX)
                && (detector.coordinates(slot) == 1 || isInside(sensor, 1, at.y, marginY))
                && !sensor.mask()
                        .isNear(
                                at.x,
                                sensor.face().row(at.y),
                                cells[slot].u() / 2 + marginX,
                                cells[slot].v() / 2 + marginY);
    }

    private static boolean isInside(Sensor sensor, int axis, double place, double margin) {
        Face face = sensor.face();
        double inset = face.hasPitch()
                ? margin
                : Math.max(margin, SMEARED_EDGE * sensor.resolution().at(axis));
        return place - inset > face.low().at(axis)
                && place + inset < face.high().at(axis);
    }
}
