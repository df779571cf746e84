package org.gemtrack.tracking;

import java.util.List;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.gem.Work;

/** Finds the straight tracks of an event that have at most one cluster in each sensor. */
public interface Follower {
    List<Candidate> find(PlacedClusters event);

    /** Returns what the last event cost. */
    Work work();

    /**
     * Returns the one that suits a detector, for one thread.
     *
     * @param tails how many times the usual scattering is allowed for, since some particles scatter far more than most
     * @param fewest the fewest sensors that make a track, at least three
     * @param mostWork the bound on work for each cluster
     */
    static Follower of(Detector detector, double tails, int fewest, double mostWork) {
        return detector.hasStrips()
                ? new StripFollower(detector, tails, fewest, mostWork)
                : new TrackFollower(detector, tails, fewest, mostWork);
    }
}
