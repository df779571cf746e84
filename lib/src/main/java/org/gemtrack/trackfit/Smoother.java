package org.gemtrack.trackfit;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Detector;

/**
 * Fits a track that is straight between layers and has a kink in each. It runs a filter from each end, which gives what
 * General Broken Lines gives, and at every layer the track fitted without that layer. For one thread.
 */
public final class Smoother {
    private static final double VAGUE = 10;

    /** The line through the first and last clusters, from which every state is an offset. */
    public final Ray ray = new Ray();

    private final Detector detector;
    private final Intersection[] intersections;
    private final double[] kinks;

    /** By slot: what its own clusters say of the track just behind it, and what those before and after it say. */
    private final InformationFilter[] own, upstream, downstream;

    private final InformationFilter both;
    private final Prediction prediction = new Prediction();
    private final TrackState whole = new TrackState();
    private int first, last;

    /** By slot, and then for all: the sum of the clusters' weights in time, and of those times their times. */
    private final double[] timeWeights, timeSums;

    /** Takes a factor by which every layer's scattering is widened. */
    public Smoother(Detector detector, double widening) {
        this.detector = detector;
        intersections = Intersection.of(detector);
        kinks = detector.sensors().stream()
                .mapToDouble(sensor -> widening * sensor.scattering())
                .toArray();
        own = filters();
        upstream = filters();
        downstream = filters();
        both = new InformationFilter(detector.axes());
        timeWeights = new double[detector.size() + 1];
        timeSums = new double[timeWeights.length];
        if (detector.hasStrips()) {
            // Without one of its strips, a track may have too few to fix it. It then gets vast errors, and not
            // nonsense.
            upstream[0].bound(
                    VAGUE
                            * detector.sensors().stream()
                                    .mapToDouble(sensor -> sensor.face().size().length())
                                    .max()
                                    .orElse(1),
                    VAGUE);
        }
    }

    private InformationFilter[] filters() {
        return Stream.generate(() -> new InformationFilter(detector.axes()))
                .limit(detector.size())
                .toArray(InformationFilter[]::new);
    }

    /** Lays the ray through a track's clusters, which ascend. Returns false if they do not pass through the layers. */
    public boolean aim(PlacedClusters event, int[] clusters, int count) {
        if (count < 2) {
            return false;
        }
        first = event.clusters.slot(clusters[0]);
        last = event.clusters.slot(clusters[count - 1]);
        if (first == last
                || !(detector.hasStrips()
                        ? aimThroughStrips(event, clusters, count)
                        : ray.join(event, clusters[0], clusters[count - 1]))) {
            return false;
        }
        for (Intersection at : intersections) {
            at.aim(ray);
        }
        return true;
    }

    /** A strip is no point, so the ray is the straight line that fits all clusters best. */
    private boolean aimThroughStrips(PlacedClusters event, int[] clusters, int count) {
        ray.set(0, 0, 0, 0, 0);
        both.clear();
        double depth = event.w(clusters[0]);
        for (int k = 0; k < count; k++) {
            Intersection at = intersections[event.clusters.slot(clusters[k])];
            at.aim(ray);
            both.drift(event.w(clusters[k]) - depth);
            both.measure(ray, at, event, clusters[k]);
            depth = event.w(clusters[k]);
        }
        both.join(both, upstream[0]);
        both.solve(whole);
        ray.set(whole.u, whole.v, depth, whole.slopeU, whole.slopeV);
        return Double.isFinite(whole.u + whole.v + ray.scattering.uu + ray.scattering.vv);
    }
    /** Fits a track's clusters, which ascend. Returns false if they do not pass through the layers. */
    public boolean fit(PlacedClusters event, int[] clusters, int count) {
        if (!aim(event, clusters, count)) {
            return false;
        }
        for (InformationFilter filter : own) {
            filter.clear();
        }
        for (int k = 0; k < count; k++) {
            int slot = event.clusters.slot(clusters[k]);
            own[slot].measure(ray, intersections[slot], event, clusters[k]);
        }
        runFilters();
        if (event.clusters.hasTimes() || timeWeights[own.length] > 0) {
            sumTimes(event, clusters, count);
        }
        return true;
    }

    private void sumTimes(PlacedClusters event, int[] clusters, int count) {
        Arrays.fill(timeWeights, 0);
        Arrays.fill(timeSums, 0);
        for (int k = 0; k < count; k++) {
            double weight = event.timeWeight(clusters[k]),
                    term = weight > 0 ? weight * event.clusters.time(clusters[k]) : 0;
            int slot = event.clusters.slot(clusters[k]);
            timeWeights[slot] += weight;
            timeWeights[own.length] += weight;
            timeSums[slot] += term;
            timeSums[own.length] += term;
        }
    }

    /** Fits a perfect track along the normal, with a cluster in every layer that makes tracks. */
    public void fitNormal() {
        fitNormal(slot -> true);
    }

    /** Fits the same with clusters in only some of those layers. */
    public void fitNormal(IntPredicate seen) {
        ray.set(0, 0, 0, 0, 0);
        for (int slot = 0; slot < intersections.length; slot++) {
            intersections[slot].aim(ray);
            own[slot].clear();
            if (detector.sensor(slot).tracks() && seen.test(slot)) {
                own[slot].expect(intersections[slot], detector, slot);
            }
        }
        runFilters();
    }

    private void runFilters() {
        // Each step of a filter waits for the last, so the processor is given two to work on.
        for (int ahead = 1, back = intersections.length - 2; back >= 0; ahead++, back--) {
            upstream[ahead].join(upstream[ahead - 1], own[ahead - 1]);
            upstream[ahead].drift(intersections[ahead].depth - intersections[ahead - 1].depth);
            upstream[ahead].scatter(ray, kinks[ahead]);
            downstream[back].join(downstream[back + 1], own[back + 1]);
            downstream[back].scatter(ray, kinks[back + 1]);
            downstream[back].drift(intersections[back].depth - intersections[back + 1].depth);
        }
    }

    public Intersection intersection(int slot) {
        return intersections[slot];
    }

    /** Returns the depth midway between the track's first and last layers. */
    public double middle() {
        return (intersections[first].depth + intersections[last].depth) / 2;
    }

    /** Returns the fitted track at its middle. If a layer is just there, the slope is that behind it. */
    public TrackState atMiddle() {
        double middle = middle();
        int split = first;
        while (split + 1 < last && intersections[split + 1].depth <= middle) {
            split++;
        }
        both.join(upstream[split], downstream[split]);
        both.join(both, own[split]);
        both.drift(middle - intersections[split].depth);
        both.solve(whole);
        return whole;
    }

    /**
     * Returns where the track fitted without a layer crosses it. That means nothing unless the track has clusters in two
     * other layers, and it holds only until the next call.
     */
    public Prediction without(int slot) {
        both.join(upstream[slot], downstream[slot]);
        prediction.from(both, ray, intersections[slot]);
        prediction.timeWeight = timeWeights[own.length] - timeWeights[slot];
        prediction.time =
                prediction.timeWeight > 0 ? (timeSums[own.length] - timeSums[slot]) / prediction.timeWeight : 0;
        return prediction;
    }
}
