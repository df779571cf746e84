package org.gemtrack.tracking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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

    /** Two particles within so many cells of each other may make one cluster. */
    private static final double MERGING = 3;

    private final Detector detector;
    private final TrackingRules rules;
    private final int fewest;
    private final Vector2[] cells;
    private final ActiveArea[] areas;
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
        fewest = rules.fewestClusters(detector);
        areas = IntStream.range(0, detector.size())
                .mapToObj(slot -> new ActiveArea(detector, slot))
                .toArray(ActiveArea[]::new);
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
                int cluster = own == 1 ? owns[slot] : match(event, track, slot, own, all);
                boolean stands = tests
                        && track.size() - own >= fewest
                        && otherLayers >= rules.finder().fewestLayers();
                crossings.add(new Crossing(
                        event,
                        slot,
                        at,
                        cluster,
                        stands ? side(event, track, slot) : null,
                        stands ? test(slot, at, all) : Crossing.Test.NONE));
            }
        }
        if (!references.isEmpty() && !isInTime(crossings)) {
            crossings.replaceAll(crossing -> crossing.sensor().tracks() ? crossing : crossing.outOfTime());
        }
        return crossings;
    }

    /** Returns the crossing of one slot by a line that has no cluster there. */
    Crossing cross(Measurements event, Trajectory line, int slot, TrackSide side) {
        Prediction at = line.predictions()[slot];
        return new Crossing(event, slot, at, match(event, line, slot, 0, List.of()), side, test(slot, at, List.of()));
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
    private int match(Measurements event, Trajectory track, int slot, int own, List<Trajectory> all) {
        Prediction at = track.predictions()[slot];
        int ndf = track.ndf() - own * detector.coordinates(slot);
        int nearest =
                at.nearest(event, slot, rules.window() * rules.window() * (ndf > 0 ? Math.max(1, at.chi2() / ndf) : 1));
        return nearest >= 0 && !track.has(nearest) && all.stream().anyMatch(other -> owns(other, event, nearest, at))
                ? -1
                : nearest;
    }

    /** The pixels of a layer under test are the nearest track's. */
    private boolean owns(Trajectory track, Measurements event, int cluster, Prediction rival) {
        int slot = event.clusters.slot(cluster);
        Prediction at = track.predictions()[slot];
        return detector.sensor(slot).tracks()
                ? track.has(cluster)
                : event.count(cluster) == 2
                        && at.distance(event, cluster) < rival.distance(event, cluster)
                        && areas[slot].mayBeHit(at);
    }

    /** A cluster that is another track's vouches for that one alone. */
    private boolean isInTime(List<Crossing> crossings) {
        return references.stream()
                .allMatch(reference ->
                        counts[reference.slot()] > 0 && crossings.stream().anyMatch(reference::matches));
    }

    private Crossing.Test test(int slot, Prediction at, List<Trajectory> all) {
        if (!detector.sensor(slot).face().flat() || isNearMask(slot, at) || !isAlone(slot, at, all)) {
            return Crossing.Test.NONE;
        } else if (areas[slot].holds(at)) {
            return Crossing.Test.TESTED;
        }
        return areas[slot].mayBeHit(at) && areas[slot].isOfInterest(at, 0, 0)
                ? Crossing.Test.NEAR_EDGE
                : Crossing.Test.NONE;
    }

    private boolean isNearMask(int slot, Prediction at) {
        Sensor sensor = detector.sensor(slot);
        return !sensor.mask().isEmpty()
                && sensor.mask()
                        .isNear(
                                at.x(),
                                sensor.face().row(at.y()),
                                cells[slot].u() / 2 + MARGIN * Math.sqrt(at.xx()),
                                cells[slot].v() / 2 + MARGIN * Math.sqrt(at.yy()));
    }

    /** Where two tracks come close, a cluster may be either's or both's, and lies where neither particle was. */
    @SuppressWarnings("ReferenceEquality")
    private boolean isAlone(int slot, Prediction at, List<Trajectory> all) {
        for (int t = 0; t < all.size(); t++) {
            Prediction other = all.get(t).predictions()[slot];
            if (other != at
                    && isNear(slot, at, other, 0)
                    && (detector.coordinates(slot) == 1 || isNear(slot, at, other, 1))
                    && areas[slot].mayBeHit(other)) {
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
