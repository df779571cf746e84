package org.gemtrack.history;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.tracking.TrackedEvent;

/**
 * Hints at hot channels without a count of each. Clusters are counted in a few buckets by a hash of their place, and a
 * channel that fires by itself fills one with clusters on no track. Sketches add exactly.
 */
final class HotChannelSketch implements Serializable {
    private static final int BITS = 8, BUCKETS = 1 << BITS;

    /** A bucket stands out with surely so many times the strays that it should have. */
    private static final double FACTOR = 2;

    /** By slot and bucket: all clusters, and then those on tracks. */
    private final int[] counts;

    HotChannelSketch(int layers) {
        counts = new int[2 * BUCKETS * layers];
    }

    void add(TrackedEvent event) {
        LayerClusters clusters = event.clusters();
        for (int c = 0; c < clusters.inLayers(); c++) {
            counts[bucket(clusters, c)]++;
        }
        event.forEachCrossing(crossing -> {
            if (crossing.hasCluster()) {
                counts[bucket(clusters, crossing.cluster()) + 1]++;
            }
        });
    }

    private static int bucket(LayerClusters clusters, int cluster) {
        long place = ((long) Float.floatToRawIntBits((float) clusters.x(cluster)) << Integer.SIZE)
                + Float.floatToRawIntBits((float) clusters.y(cluster));
        long hash = (place ^ (place >>> 29)) * 0x9e3779b97f4a7c15L;
        return 2 * (BUCKETS * clusters.slot(cluster) + (int) (hash >>> (Long.SIZE - BITS)));
    }

    void add(HotChannelSketch other) {
        Arrays.setAll(counts, k -> counts[k] + other.counts[k]);
    }

    /** Tells whether some layer seems to have a channel that fires in so many events by itself. */
    boolean hasHotBucket(double fewest) {
        return IntStream.range(0, counts.length / (2 * BUCKETS)).anyMatch(slot -> hasHotBucket(slot, fewest));
    }

    /** The beam makes strays too, so a bucket is expected to have the layer's share of them. */
    private boolean hasHotBucket(int slot, double fewest) {
        double[] onTracks = IntStream.range(BUCKETS * slot, BUCKETS * (slot + 1))
                .mapToDouble(k -> counts[2 * k + 1])
                .toArray();
        double[] strays = IntStream.range(0, BUCKETS)
                .mapToDouble(k -> counts[2 * (BUCKETS * slot + k)] - onTracks[k])
                .toArray();
        double floor = Math.max(0, Quantiles.of(Arrays.stream(strays), 0.75));
        double share = Math.max(
                0,
                Quantiles.weightedMedian(
                        IntStream.range(0, BUCKETS).boxed().toList(),
                        k -> (long) onTracks[k],
                        k -> strays[k] / onTracks[k]));
        return IntStream.range(0, BUCKETS).anyMatch(k -> {
            double expected = 1 + floor + (share > 0 ? share * onTracks[k] : 0);
            return strays[k] > fewest && strays[k] > FACTOR * expected + SteadyState.SIGMAS * Math.sqrt(expected);
        });
    }
}
