package org.gemtrack.tracking;

import java.util.List;
import java.util.function.IntConsumer;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Readout;
import org.gemtrack.finding.FindingRules;
import org.gemtrack.finding.LayerSearch;
import org.gemtrack.fit.Status;
import org.gemtrack.fit.Track;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.trackfit.Trajectory;
import org.jspecify.annotations.Nullable;

/** Finds an event's tracks: which clusters belong together, and how they lie. */
interface Search {
    /** Adds the tracks to a list, and returns how the search ended. */
    Status find(Readout readout, Measurements event, List<Proposal> tracks);

    /**
     * A track that a search found. It has one of the two fits at least.
     *
     * @param clusters ascending
     * @param shape the mixture's fit, unless the one with kinks replaces it
     * @param ambiguous whether its x could as well go with another track's y
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Proposal(
            int[] clusters,
            double significance,
            @Nullable Track shape,
            @Nullable Trajectory trajectory,
            boolean ambiguous) {}

    /** Returns the search through layers. */
    static Search throughLayers(Detector detector, FindingRules rules, IntConsumer progress) {
        var search = new LayerSearch(detector, rules, progress);
        return (readout, event, tracks) -> {
            if (event.clusters.inLayers() < rules.fewest()) {
                return readout.hits().size() == 0 ? Status.EMPTY : Status.TOO_FEW_HITS;
            }
            for (LayerSearch.Found found : search.find(readout.hits(), event)) {
                if (tracks.size() == rules.mostTracks()) {
                    return Status.TRACK_LIMIT;
                }
                tracks.add(new Proposal(
                        found.trajectory().clusters(),
                        found.significance(),
                        null,
                        found.trajectory(),
                        found.ambiguous()));
            }
            return search.wasCutShort() ? Status.TRACK_LIMIT : Status.OK;
        };
    }
}
