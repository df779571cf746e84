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
    private final Knowledge[] own, upstream;
    private final Estimate[] without;
    private final Knowledge forward = new Knowledge(), backward = new Knowledge();
    private final Estimate whole = new Estimate();
    private int first, last;

    /** Takes a factor by which every layer's scattering is widened. */
    public Refit(Detector detector, double widening) {
        stations = Station.of(detector);
        kinks = detector.sensors().stream()
                .mapToDouble(sensor -> widening * sensor.scattering())
                .toArray();
        own = Stream.generate(Knowledge::new).limit(stations.length).toArray(Knowledge[]::new);
        upstream = Stream.generate(Knowledge::new).limit(stations.length).toArray(Knowledge[]::new);
        without = Stream.generate(Estimate::new).limit(stations.length).toArray(Estimate[]::new);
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

    /** Takes a perfect track along the normal, with a hit in every layer that makes tracks. */
    void loadNormal() {
        ray.set(0, 0, 0, 0, 0);
        for (int slot = 0; slot < stations.length; slot++) {
            stations[slot].aim(ray);
            own[slot].clear();
            if (stations[slot].sensor.tracks()) {
                own[slot].measure(stations[slot], 0, 0);
            }
        }
    }

    public Station station(int slot) {
        return stations[slot];
    }

    /** Returns the depth midway between the track's first and last layers. */
    public double middle() {
        return (stations[first].depth + stations[last].depth) / 2;
    }

    /** Returns the track at its middle. If a layer is just there, the slope is that behind it. */
    public Estimate fit() {
        double middle = middle();
        int split = first;
        while (split + 1 < last && stations[split + 1].depth <= middle) {
            split++;
        }
        forward.clear();
        for (int slot = first; slot <= split; slot++) {
            cross(forward, slot, slot < split ? stations[slot + 1].depth : middle);
        }
        backward.clear();
        for (int slot = last; slot > split; slot--) {
            cross(backward, slot, slot > split + 1 ? stations[slot - 1].depth : middle);
        }
        forward.add(backward);
        forward.solve(whole);
        return whole;
    }

    /** Finds, for every layer, where the track fitted without that layer crosses it. */
    public void smooth() {
        int end = stations.length - 1;
        forward.clear();
        for (int slot = 0; slot <= end; slot++) {
            forward.scatter(ray, kinks[slot]);
            upstream[slot].set(forward);
            forward.add(own[slot]);
            forward.drift(stations[Math.min(end, slot + 1)].depth - stations[slot].depth);
        }
        backward.clear();
        for (int slot = end; slot >= 0; slot--) {
            upstream[slot].add(backward);
            upstream[slot].solve(without[slot]);
            cross(backward, slot, stations[Math.max(0, slot - 1)].depth);
        }
    }

    /** Returns what {@link #smooth()} found. It means nothing unless the track has hits in two other layers. */
    public Estimate without(int slot) {
        return without[slot];
    }

    private void cross(Knowledge filter, int slot, double nextDepth) {
        filter.add(own[slot]);
        filter.scatter(ray, kinks[slot]);
        filter.drift(nextDepth - stations[slot].depth);
    }
}
