package org.gemtrack.refit;

import java.util.stream.Stream;
import org.gemtrack.detector.Detector;

/**
 * Fits a track that is straight between layers and has a kink in each. It gives what General Broken Lines gives, by a
 * filter from each end. For one thread.
 */
public final class Refit {
    /** The line through the first and last clusters, from which every estimate is an offset. */
    public final Ray ray = new Ray();

    private final Station[] stations;
    private final double[] kinks;

    /** By slot: what its own cluster says of the track just behind it, and what those before and after it say. */
    private final Knowledge[] own, upstream, downstream;

    private final Estimate[] without;
    private final Knowledge both = new Knowledge();
    private final Estimate whole = new Estimate();
    private int first, last;

    /** Takes a factor by which every layer's scattering is widened. */
    public Refit(Detector detector, double widening) {
        stations = Station.of(detector);
        kinks = detector.sensors().stream()
                .mapToDouble(sensor -> widening * sensor.scattering())
                .toArray();
        own = noKnowledge();
        upstream = noKnowledge();
        downstream = noKnowledge();
        without = Stream.generate(Estimate::new).limit(stations.length).toArray(Estimate[]::new);
    }

    private Knowledge[] noKnowledge() {
        return Stream.generate(Knowledge::new).limit(stations.length).toArray(Knowledge[]::new);
    }

    /** Takes a track's clusters, ascending. Returns false if they do not pass through the layers. */
    public boolean load(Placed event, int[] clusters, int count) {
        first = event.clusters.slot(clusters[0]);
        last = event.clusters.slot(clusters[count - 1]);
        if (first == last || !ray.join(event, clusters[0], clusters[count - 1])) {
            return false;
        }
        for (int slot = 0; slot < stations.length; slot++) {
            stations[slot].aim(ray);
            own[slot].clear();
        }
        for (int k = 0; k < count; k++) {
            int slot = event.clusters.slot(clusters[k]);
            own[slot].measure(stations[slot], ray.offsetU(event, clusters[k]), ray.offsetV(event, clusters[k]));
        }
        return true;
    }

    /** Loads a track and fits it. Returns false if its clusters do not pass through the layers. */
    public boolean smooth(Placed event, int[] clusters, int count) {
        boolean crosses = load(event, clusters, count);
        if (crosses) {
            smooth();
        }
        return crosses;
    }

    /** Fits a perfect track along the normal, with a hit in every layer that makes tracks. */
    void smoothNormal() {
        ray.set(0, 0, 0, 0, 0);
        for (int slot = 0; slot < stations.length; slot++) {
            stations[slot].aim(ray);
            own[slot].clear();
            if (stations[slot].sensor.tracks()) {
                own[slot].measure(stations[slot], 0, 0);
            }
        }
        smooth();
    }

    public Station station(int slot) {
        return stations[slot];
    }

    /** Returns the depth midway between the track's first and last layers. */
    public double middle() {
        return (stations[first].depth + stations[last].depth) / 2;
    }

    /** Runs both filters, and finds for every layer where the track fitted without that layer crosses it. */
    private void smooth() {
        // Each step of a filter waits for the last, so the processor is given two to work on.
        for (int ahead = 1, back = stations.length - 2; back >= 0; ahead++, back--) {
            upstream[ahead].join(upstream[ahead - 1], own[ahead - 1]);
            upstream[ahead].drift(stations[ahead].depth - stations[ahead - 1].depth);
            upstream[ahead].scatter(ray, kinks[ahead]);
            downstream[back].join(downstream[back + 1], own[back + 1]);
            downstream[back].scatter(ray, kinks[back + 1]);
            downstream[back].drift(stations[back].depth - stations[back + 1].depth);
        }
        for (int slot = 0; slot < stations.length; slot++) {
            both.join(upstream[slot], downstream[slot]);
            both.solve(without[slot]);
        }
    }

    /** Returns the smoothed track at its middle. If a layer is just there, the slope is that behind it. */
    public Estimate fit() {
        double middle = middle();
        int split = first;
        while (split + 1 < last && stations[split + 1].depth <= middle) {
            split++;
        }
        both.join(upstream[split], downstream[split]);
        both.join(both, own[split]);
        both.drift(middle - stations[split].depth);
        both.solve(whole);
        return whole;
    }

    /** Returns the smoothed track without a layer. It means nothing unless the track has hits in two other layers. */
    public Estimate without(int slot) {
        return without[slot];
    }
}
