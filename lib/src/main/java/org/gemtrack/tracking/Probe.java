package org.gemtrack.tracking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.Prediction;
import org.gemtrack.trackfit.Trajectory;

/**
 * Tests each layer with a track that was fitted without it. Efficiencies, residuals, spectra and the table of crossings
 * all come from this one result. For one thread.
 */
public final class Probe {
    /** Within this many of its errors from an edge or a masked channel, a track may really have crossed there. */
    public static final double MARGIN = 3;

    /** Without pixels, an edge is only that of the hits seen, which their errors carry up to this many resolutions outwards. */
    private static final double SMEARED_EDGE = 4;

    /** Two particles within so many cells of each other may make one cluster. */
    private static final double MERGING = 3;

    private final Detector detector;
    private final TrackingRules rules;
    private final Vector2[] cells;
    private final List<TimeReference> references;

    /** A track whose error on a layer is larger has too few other measurements to say where it crossed. */
    private final double largestVariance;

    /** The two sides of a layer of strips may fail together, so neither lies between the other and a third. */
    private final double[] depths;

    /** By slot: the depths of the nearest layers on either side that make tracks. */
    private final double[] previousDepths, nextDepths;

    /** By slot: the number of the track's clusters there, and the last of them. */
    private final int[] counts, owns;

    Probe(Detector detector, TrackingRules rules) {
        this.detector = detector;
        this.rules = rules;
        cells = detector.sensors().stream().map(Sensor::cell).toArray(Vector2[]::new);
        references = TimeReference.of(detector);
        largestVariance = Math.pow(detector.breadth(), 2);
        depths = detector.sensors().stream().mapToDouble(Sensor::depth).toArray();
        Supplier<DoubleStream> tracking =
                () -> Arrays.stream(detector.tracking()).mapToDouble(slot -> depths[slot]);
        previousDepths = Arrays.stream(depths)
                .map(own -> tracking.get().filter(depth -> depth < own).max().orElse(own))
                .toArray();
        nextDepths = Arrays.stream(depths)
                .map(own -> tracking.get().filter(depth -> depth > own).min().orElse(own))
                .toArray();
        counts = new int[detector.size()];
        owns = new int[detector.size()];
    }

    /**
     * Returns the crossings of one of an event's tracks.
     *
     * @param tests false if the track is to test no layer, as in a shower
     */
    List<Crossing> cross(Measurements event, Trajectory track, List<Trajectory> all, boolean tests) {
        Arrays.fill(counts, 0);
        int layers = 0;
        for (int cluster : track.clusters()) {
            layers += counts[event.clusters.slot(cluster)]++ == 0 ? 1 : 0;
            owns[event.clusters.slot(cluster)] = cluster;
        }
        var crossings = new ArrayList<Crossing>(counts.length);
        for (int slot = 0; slot < counts.length; slot++) {
            Prediction at = track.predictions()[slot];
            int own = counts[slot], otherLayers = layers - Math.min(1, own);
            if (otherLayers >= 2 && detector.sensor(slot).isUsed() && at.xx() < largestVariance) {
                int cluster = own == 1 ? owns[slot] : match(event, track, slot, all);
                boolean stands = tests
                        && track.size() - own >= rules.finder().fewestHits()
                        && otherLayers >= rules.finder().fewestLayers();
                boolean tested = stands && isLive(slot, at) && isAlone(slot, at, all);
                crossings.add(new Crossing(
                        event,
                        slot,
                        at,
                        cluster,
                        stands ? side(event, track, slot) : null,
                        tested ? Crossing.Test.TESTED : Crossing.Test.NONE));
            }
        }
        if (!references.isEmpty() && !isInTime(crossings)) {
            crossings.replaceAll(crossing -> crossing.sensor().tracks() ? crossing : crossing.outOfTime());
        }
        return crossings;
    }

    private TrackSide side(Measurements event, Trajectory track, int slot) {
        double first = depths[event.clusters.slot(track.clusters()[0])],
                last = depths[event.clusters.slot(track.clusters()[track.size() - 1])];
        if (depths[slot] <= first) {
            return first <= nextDepths[slot] ? TrackSide.BEFORE : TrackSide.FAR;
        }
        return depths[slot] < last
                ? TrackSide.BETWEEN
                : last >= previousDepths[slot] ? TrackSide.BEYOND : TrackSide.FAR;
    }

    /** A track whose other layers fit badly points badly, so its window is wider. A cluster that is another track's is no match. */
    private int match(Measurements event, Trajectory track, int slot, List<Trajectory> all) {
        Prediction at = track.predictions()[slot];
        int ndf = track.ndf() - counts[slot] * detector.coordinates(slot);
        int nearest =
                at.nearest(event, slot, rules.window() * rules.window() * (ndf > 0 ? Math.max(1, at.chi2() / ndf) : 1));
        return nearest >= 0 && !track.has(nearest) && all.stream().anyMatch(other -> other.has(nearest)) ? -1 : nearest;
    }

    /** A cluster that is another track's vouches for that one alone. */
    private boolean isInTime(List<Crossing> crossings) {
        return references.stream()
                .allMatch(reference ->
                        counts[reference.slot()] > 0 && crossings.stream().anyMatch(reference::matches));
    }

    private boolean isLive(int slot, Prediction at) {
        Sensor sensor = detector.sensor(slot);
        double marginX = MARGIN * Math.sqrt(at.xx()), marginY = MARGIN * Math.sqrt(at.yy());
        return sensor.face().flat()
                && isInside(sensor, 0, at.x(), marginX)
                && (detector.coordinates(slot) == 1 || isInside(sensor, 1, at.y(), marginY))
                && !sensor.mask()
                        .isNear(
                                at.x(),
                                sensor.face().row(at.y()),
                                cells[slot].u() / 2 + marginX,
                                cells[slot].v() / 2 + marginY);
    }

    private static boolean isInside(Sensor sensor, int axis, double place, double margin) {
        double inset = sensor.hasPitch()
                ? margin
                : Math.max(margin, SMEARED_EDGE * sensor.resolution().at(axis));
        return sensor.outline().spans(axis, place, inset);
    }

    /** Where two tracks come close, a cluster may be either's or both's, and lies where neither particle was. */
    @SuppressWarnings("ReferenceEquality")
    private boolean isAlone(int slot, Prediction at, List<Trajectory> all) {
        for (int t = 0; t < all.size(); t++) {
            Prediction other = all.get(t).predictions()[slot];
            if (other != at
                    && isNear(slot, at, other, 0)
                    && (detector.coordinates(slot) == 1 || isNear(slot, at, other, 1))) {
                return false;
            }
        }
        return true;
    }

    private boolean isNear(int slot, Prediction one, Prediction other, int axis) {
        double beyond = Math.abs(one.place(axis) - other.place(axis)) - MERGING * cells[slot].at(axis);
        return beyond < 0 || beyond * beyond < MARGIN * MARGIN * (one.variance(axis) + other.variance(axis));
    }
}
