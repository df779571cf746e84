package org.gemtrack.tracking;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.Status;
import org.gemtrack.gem.robust.Significance;
import org.jspecify.annotations.Nullable;

/** Finds straight tracks with one cluster in each layer, and keeps those that chance would not give. For one thread. */
final class LayerSearch implements Search {
    private static final BitSet NONE = new BitSet(0);

    private final @Nullable Pairing pairing;
    private final TrackingRules rules;
    private final int fewest;
    private final Follower follower;
    private final Chance chance;
    private final EndTrimmer trimmer;

    LayerSearch(Detector detector, TrackingRules rules, IntConsumer progress) {
        this.rules = rules;
        fewest =
                Math.max(3, Math.max(rules.finder().fewestHits(), rules.finder().fewestLayers()));
        follower = Follower.of(detector, rules.tails(), fewest, rules.mostWork());
        follower.work().listener = progress;
        chance = new Chance(detector, rules.tails());
        trimmer = new EndTrimmer(detector, rules.tails());
        pairing = detector.hasStrips() ? new Pairing(detector, rules.tails()) : null;
    }

    @Override
    public Status propose(Readout readout, PlacedClusters event, List<Proposal> tracks) {
        if (event.clusters.inLayers() < fewest) {
            return readout.hits().size() == 0 ? Status.EMPTY : Status.TOO_FEW_HITS;
        }
        List<Candidate> found = follower.find(event);
        BitSet open = pairing == null || found.size() < 2 ? NONE : pairing.decide(readout.hits(), event, found);
        chance.load(event.clusters);
        trimmer.load(event.clusters, found);
        double least = event.clusters.inLayers() < Significance.FEWEST_JUDGED
                ? Double.NEGATIVE_INFINITY
                : -Math.log10(rules.falseTracks());
        for (int t = 0; t < found.size(); t++) {
            Candidate whole = found.get(t);
            Candidate candidate = Double.isFinite(rules.falseTracks()) ? trimmer.trim(event, whole, fewest) : whole;
            if (candidate == null) {
                continue;
            }
            double significance = chance.significance(event, candidate);
            if (significance >= least) {
                if (tracks.size() == rules.mostTracks()) {
                    return Status.TRACK_LIMIT;
                }
                chance.take(event.clusters, candidate);
                tracks.add(new Proposal(candidate.clusters(), significance, null, open.get(t)));
            }
        }
        return follower.work().isSpent() ? Status.TRACK_LIMIT : Status.OK;
    }
}
