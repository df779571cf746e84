package org.gemtrack.tracking;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Status;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.trackfit.Crossings;
import org.gemtrack.vertex.Vertices;
import org.jspecify.annotations.Nullable;

/**
 * An event, and all that the {@link Tracker} made of it.
 *
 * @param crossings those of the straight tracks; none unless they were asked for
 * @param shower null if it was not judged
 * @param vertices null unless they were sought
 * @param ambiguousHits those of the tracks whose x could as well go with another's y
 */
public record TrackedEvent(
        Readout readout,
        PlacedClusters placed,
        Result result,
        Crossings crossings,
        @Nullable Boolean shower,
        @Nullable Vertices vertices,
        BitSet ambiguousHits) {
    public Detector detector() {
        return placed.detector;
    }

    public LayerClusters clusters() {
        return placed.clusters;
    }

    public List<Track> tracks() {
        return result.tracks();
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
        return detector().place(raw, hit -> clusterOf[hit] >= 0);
    }
}
