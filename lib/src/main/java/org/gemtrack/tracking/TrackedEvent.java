package org.gemtrack.tracking;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gemtrack.cluster.ClusterSignal;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Status;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.trackfit.Trajectory;
import org.gemtrack.vertex.Vertices;
import org.jspecify.annotations.Nullable;

/**
 * An event, and all that the {@link Tracker} made of it.
 *
 * @param passages one for each of the result's tracks
 * @param trackless the tests of the middle one of three stations, by lines through the outer two
 * @param shower null if it was not judged
 * @param vertices null unless they were sought
 */
public record TrackedEvent(
        Readout readout,
        Measurements measurements,
        Result result,
        List<Passage> passages,
        List<Crossing> trackless,
        @Nullable Boolean shower,
        @Nullable Vertices vertices) {
    public Detector detector() {
        return measurements.detector;
    }

    public LayerClusters clusters() {
        return measurements.clusters;
    }

    /** Returns the tracks that were fitted with their kinks. */
    public Stream<Trajectory> trajectories() {
        return passages.stream().map(Passage::trajectory).filter(Objects::nonNull);
    }

    /** Visits the crossings of every track. */
    public void forEachCrossing(Consumer<Crossing> visitor) {
        for (int t = 0; t < passages.size(); t++) {
            passages.get(t).crossings().forEach(visitor);
        }
    }

    /** Returns the hits that are on tracks. */
    public BitSet hitsOnTracks() {
        var hits = new BitSet();
        tracks().forEach(track -> Arrays.stream(track.hits()).forEach(hits::set));
        return hits;
    }

    public ClusterSignal signal(int cluster) {
        return ClusterSignal.of(readout.hits(), detector(), clusters(), cluster);
    }

    public List<Track> tracks() {
        return result.tracks();
    }

    /** Counts those of some events. */
    public static int tracks(List<TrackedEvent> events) {
        return events.stream().mapToInt(event -> event.tracks().size()).sum();
    }

    /** Returns a track's clusters in the layers that make tracks, ascending. */
    public int[] clustersOf(Track track) {
        int[] clusterOf = clusters().ofHits(readout.hits().size());
        return Arrays.stream(track.hits())
                .map(hit -> clusterOf[hit])
                .filter(cluster -> cluster < clusters().inLayers()
                        && detector().sensor(clusters().slot(cluster)).tracks())
                .distinct()
                .sorted()
                .toArray();
    }

    public boolean isShower() {
        return Boolean.TRUE.equals(shower);
    }

    /** Tells whether its tracks may measure the layers: it is no shower, and its search was not cut short. */
    public boolean isClean() {
        return !isShower() && result.status() == Status.OK;
    }

    /** Works out the hits in the aligned frame, with NaN for those that were not used. */
    public Hits alignedHits() {
        Hits raw = readout.hits();
        if (!detector().moves() && result.skipped() == 0) {
            return raw;
        }
        int[] clusterOf = clusters().ofHits(raw.size());
        return detector().place(readout, hit -> clusterOf[hit] >= 0);
    }
}
