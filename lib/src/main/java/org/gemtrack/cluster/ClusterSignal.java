package org.gemtrack.cluster;

import java.util.Arrays;
import org.gemtrack.detector.Detector;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.hits.Hits;

/**
 * What a cluster's pixels add up to. A pixel that was read twice counts once, with the larger of its signals.
 *
 * @param charge NaN if the hits have no energies, or their layer is binary; as is the seed's
 * @param seed the hit with most energy
 */
public record ClusterSignal(int size, double charge, int seed, double seedCharge) {
    public static ClusterSignal of(Hits hits, Detector detector, LayerClusters all, int cluster) {
        boolean analog = hits.hasEnergies() && !detector.isBinary(all.slot(cluster));
        int size = 0, seed = all.hit(cluster, 0);
        double charge = 0;
        for (int k = 0; k < all.pixels(cluster); k++) {
            int hit = all.hit(cluster, k);
            if (all.repeats() == 0 || !isOutdone(hits, detector.axes(), all, cluster, hit)) {
                size++;
                charge += analog ? hits.energy(hit) : Double.NaN;
                seed = analog && hits.energy(hit) > hits.energy(seed) ? hit : seed;
            }
        }
        return new ClusterSignal(size, charge, seed, analog ? hits.energy(seed) : Double.NaN);
    }

    /** Returns the logarithm of the charge of a cluster on y strips over that of its layer's x strips, among a track's; NaN without one. */
    public static double logRatio(Hits hits, Detector detector, LayerClusters all, int cluster, int[] track) {
        SensorId sensor = detector.sensor(all.slot(cluster)).id();
        int other = sensor.axis() == 1 ? detector.slot(new SensorId(sensor.number(), 0)) : -1;
        return Arrays.stream(track)
                .filter(each -> all.slot(each) == other)
                .mapToDouble(x -> Math.log(of(hits, detector, all, cluster).charge / of(hits, detector, all, x).charge))
                .findAny()
                .orElse(Double.NaN);
    }

    private static boolean isOutdone(Hits hits, Axes axes, LayerClusters all, int cluster, int hit) {
        for (int k = 0; k < all.pixels(cluster); k++) {
            int other = all.hit(cluster, k);
            int order = hits.hasEnergies() ? Double.compare(hits.energy(other), hits.energy(hit)) : 0;
            if (axes.u(hits, other) == axes.u(hits, hit)
                    && axes.v(hits, other) == axes.v(hits, hit)
                    && (order == 0 ? other < hit : order > 0)) {
                return true;
            }
        }
        return false;
    }
}
