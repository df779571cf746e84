package org.gemtrack.trackfit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.gemtrack.detector.Beam;
import org.gemtrack.detector.Detector;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.propagation.Intersection;
import org.gemtrack.propagation.Navigator;
import org.gemtrack.propagation.Propagator;
import org.gemtrack.propagation.TrackState;
import org.jspecify.annotations.Nullable;

/**
 * A track's measurements and kinks, as linear functions of its state's offset from a reference track. The fit and the
 * derivatives for alignment both read this. It is reused, to spare allocation.
 */
public final class LinearTrack {
    /** A track with too few measurements gets errors of so many times the detector's size, and not nonsense. */
    public static final double VAGUE = 10;

    public final Detector detector;
    final Navigator navigator;
    final Propagator propagator;
    final InformationFilter vague;
    final TrackState reference = new TrackState();

    /** By stop: where the reference track meets it, its first measurement, and the weight and the mean of its times. */
    final Intersection[] intersections;

    final int[] firstAt;
    private final double[] timeWeights, times;

    /** In the order of the stops. Those beyond the size are spare. */
    final List<Row> rows = new ArrayList<>();

    int size;

    private final Intersection lifted = new Intersection();

    /** One measurement: its derivative by the state, its distance from the reference track, and its inverse variance. */
    static final class Row {
        final TrackState by = new TrackState();
        double value, weight;
        int stop, axis;
    }

    public LinearTrack(Detector detector) {
        this.detector = detector;
        navigator = new Navigator(detector);
        propagator = navigator.newPropagator();
        vague = InformationFilter.prior(detector.axes(), VAGUE * detector.breadth(), Beam.ANY_DIRECTION.times(VAGUE));
        intersections =
                Stream.generate(Intersection::new).limit(navigator.size()).toArray(Intersection[]::new);
        firstAt = new int[navigator.size() + 1];
        timeWeights = new double[navigator.size()];
        times = new double[navigator.size()];
    }

    /**
     * Takes a track's clusters, which ascend, and a state near it.
     *
     * @param shares the part of each cluster's weight that the track gets; null for all of it
     */
    public void load(Measurements event, int[] clusters, double @Nullable [] shares, TrackState near) {
        aim(near);
        for (int stop = 0, k = 0; stop < intersections.length; stop++) {
            int slot = cross(stop);
            for (; k < clusters.length && event.clusters.slot(clusters[k]) == slot; k++) {
                add(event, clusters[k], stop, shares == null ? 1 : shares[k]);
            }
            firstAt[stop + 1] = size;
        }
    }

    /** Takes a perfect track, with a usual cluster in some slots. */
    void loadPerfect(TrackState state, IntPredicate slots) {
        aim(state);
        for (int stop = 0; stop < intersections.length; stop++) {
            int slot = cross(stop);
            for (int axis = 0;
                    navigator.stop(stop).tracks() && slots.test(slot) && axis < detector.coordinates(slot);
                    axis++) {
                add(stop, axis, intersections[stop], intersections[stop].place(axis), detector.weight(slot, axis));
            }
            firstAt[stop + 1] = size;
        }
    }

    private void aim(TrackState state) {
        propagator.aim(reference.set(state));
        size = 0;
    }

    /** Returns the stop's slot. */
    private int cross(int stop) {
        propagator.cross(navigator.stop(stop).surface(), 0, intersections[stop]);
        timeWeights[stop] = 0;
        return navigator.stop(stop).slot();
    }

    private void add(Measurements event, int cluster, int stop, double share) {
        double lift = event.clusters.lift(cluster), timeWeight = share * event.timeWeight(cluster);
        if (lift != 0) {
            propagator.cross(navigator.stop(stop).surface(), lift, lifted);
        }
        for (int axis = 0; axis < event.count(cluster); axis++) {
            Intersection at = lift == 0 ? intersections[stop] : lifted;
            add(stop, axis, at, event.value(cluster, axis), share * event.weight(cluster, axis));
        }
        if (timeWeight > timeWeights[stop]) {
            timeWeights[stop] = timeWeight;
            times[stop] = event.clusters.time(cluster);
        }
    }

    private void add(int stop, int axis, Intersection at, double place, double weight) {
        if (size == rows.size()) {
            rows.add(new Row());
        }
        Row row = rows.get(size++);
        row.by.set(at.derivative(axis));
        row.value = place - at.place(axis);
        row.weight = weight;
        row.stop = stop;
        row.axis = axis;
    }

    public int ndf() {
        return size - 2 * detector.axes().across();
    }

    int firstStop() {
        return rows.get(0).stop;
    }

    int lastStop() {
        return rows.get(size - 1).stop;
    }

    /** Gives a filter the measurements of a stop. */
    void measure(int stop, InformationFilter filter) {
        for (int k = firstAt[stop]; k < firstAt[stop + 1]; k++) {
            Row row = rows.get(k);
            filter.measure(row.by, row.value, row.weight);
        }
        filter.measureTime(times[stop], timeWeights[stop]);
    }

    /** Lets a filter pass a stop, for a particle that scatters some times as much as the usual one. */
    void scatter(int stop, double softness, InformationFilter filter) {
        filter.scatter(intersections[stop], softness * navigator.stop(stop).scattering());
    }
}
