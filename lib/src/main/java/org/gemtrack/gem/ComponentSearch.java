package org.gemtrack.gem;

import java.util.List;

/** A way to find the components of the event that a workspace has loaded. */
public interface ComponentSearch {

    /**
     * How a search went.
     *
     * @param gemCalls how many times it ran GEM on a whole mixture
     * @param capped whether it reached a cap on tracks, GEM calls or work
     */
    record SearchStatus(int gemCalls, boolean converged, boolean capped) {}

    /** Adds the tracks to the list, each fitted with unit weights to hits that no other has. */
    SearchStatus run(List<Component> tracks);
}
