package org.gemtrack.tracking;

import java.util.List;
import java.util.function.IntConsumer;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Status;
import org.gemtrack.fit.Track;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.fit.Workspace;
import org.gemtrack.stats.Sorter;

/** Finds tracks of any shape with GEM, which sees the clusters as points of one resolution. For one thread. */
final class MixtureSearch implements Search {
    private final Workspace workspace;

    MixtureSearch(TrackFinder finder, IntConsumer progress) {
        workspace = finder.workspace().reportingTo(progress);
    }

    @Override
    public Status propose(Readout readout, PlacedClusters event, List<Proposal> tracks) {
        Result result = workspace.find(event.points(readout.hits()));
        int[] clusterOf = event.clusters.ofHits(readout.hits().size());
        for (Track track : result.tracks()) {
            var clusters = new int[track.size()];
            for (int k = 0; k < clusters.length; k++) {
                clusters[k] = clusterOf[track.hit(k)];
            }
            tracks.add(new Proposal(Sorter.ascending(clusters), track.significance(), track, false));
        }
        return result.status();
    }
}
