package org.gemtrack.tracking;

import java.util.List;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.Status;
import org.gemtrack.fit.Track;
import org.gemtrack.shape.Line;
import org.jspecify.annotations.Nullable;

/** Proposes an event's tracks: which clusters belong together. The fit comes after it. */
interface Search {
    /** Adds the tracks to a list, and returns how the search ended. */
    Status propose(Readout readout, PlacedClusters event, List<Proposal> tracks);

    /**
     * A track that a search found.
     *
     * @param clusters ascending
     * @param fitted the search's own fit, if it has one that can be published
     * @param ambiguous whether its x could as well go with another track's y
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Proposal(
            int[] clusters, double significance, @Nullable Track fitted, boolean ambiguous) {
        private static final String LINE = Line.FIT.label();

        boolean isStraight() {
            return fitted == null || fitted.shape().equals(LINE);
        }
    }
}
